node room { has anchor name, floor, lit; }
edge door { has width; }

graph house {
    has anchor hall;
    strict digraph "the house" {
        rankdir = LR; node [shape=box]
        hall [node=room, name="Front hall", floor=-1, lit]
        subgraph upstairs { bed [node=room name=bed floor=1.5]; bath [node="room"; name=bath] }
        hall:n -> { bed bath } [edge=door, width=80]
        bed -- attic
        bath [lit=false]
    }
}

walker init {
    root: take spawn here ++> graph::house;
    room { std.out(here.context, -[door]->.edge.width); take -->; }
    generic: std.out("a node with no type");
}
