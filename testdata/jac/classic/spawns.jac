// Where the place of a spawn ends, and when an arrow connects.
node stop { has anchor name; }
node sign { has text; }
edge rail { has km = 1; }
walker name_of { has anchor found; found = here.name; }
walker fresh_list { has anchor items; items.l::append(here.name); }

walker init {
    a = spawn here --> node::stop(name="a");
    b = spawn here +[rail(km=5)]+> node::stop(name="b");
    spawn --> node::stop(name="c");
    std.out(-->.name, -[rail]->.edge.km);

    std.out(spawn --> node::stop(name == "a") walker::name_of, spawn --> walker::name_of, spawn -->[1] w::name_of);
    std.out(spawn --> node::stop(name == "a") + -[rail]-> node::stop walker::name_of);
    std.out(spawn spawn a ++> node::stop(name="d") walker::name_of);
    std.out(spawn --> walker::fresh_list(items=[]));

    // On a set, each member gets a node of its own.
    signs = spawn --> node::stop --> node::sign(text="halt");
    std.out(signs.length, (--> --> node::sign).text, (spawn [] ++> node::sign).length);

    // The new node may be connected further.
    spawn node::stop(name="e") ++> a;
    std.out((--> node::stop(name == "a") <-- node::stop).name);

    // As a statement, a chain connects its first link to the rest. As a value it is followed.
    --> node::stop(name == "b") -[rail(km=2)]-> a;
    --> node::stop(name == "c") -[rail]-> --> node::stop(name == "b");
    std.out((--> node::stop(name == "c") -[rail]-> -[rail]->).name);

    // "-->" gives its right side and "++>" its left.
    std.out((a --> b).name, (a ++> b).name);
    a !--> b;
    b not -[rail(km > 100)]-> a;
    std.out((node::stop(name == "b") -[rail]->).name, (node::stop(name == "a") --> node::stop).name);
}
