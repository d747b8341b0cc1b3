// "ignore" binds the walker that says it, and nobody else.
node room {
    has name;
    can arrive with guard entry { std.out("entry", <-->.name); }
    can list_doors { std.out("called", <-->.name, node::room.name, (<--> <-->).name, <-->.length); }
}

walker other { std.out("other walker", <-->.name); }

walker guard {
    can look { std.out("own ability", <-->.name); }
    if here.name == "hall" {
        ignore here;
        take -->;
        skip;
    }
    if here.name == "study" {
        std.out("body", <-->.name);
        ::look;
        here::list_doors;
        spawn here walker::other;
    }
}

walker init {
    hall = spawn node::room(name="hall");
    study = spawn hall ++> node::room(name="study");
    spawn study ++> node::room(name="attic");
    spawn hall walker::guard;
}
