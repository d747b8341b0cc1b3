node boat: vehicle: named {
    can describe { ::vehicle:describe; std.out("afloat with", wheels, "wheels"); }
    has wheels = 0, hull = name + "'s hull";
}
node vehicle { has wheels = 4, seats = 2; can describe { std.out(seats, "seats"); } }
node named { has anchor name = "?"; can greet with entry { std.out("this is", name); } }
node ferry: vehicle: boat;
node root { has visits = 0; }
edge generic { has weight = 1; }
type point { has x = 0, y = global.height; }
global height = 3, twice = global.height * 2;

// A variable may be named as a short prefix is.
walker short {
    n = here;
    n::describe;
    n::describe(seats=9);
    std.out(n::boat.length);
}

walker init {
    root {
        here.visits += 1;
        b = spawn here ++> node::boat(name="Tern");
        std.out(b.context, here.context, -->.edge.weight);
        std.out((spawn node::ferry).context.keys);
        spawn b walker::short;
        std.out(spawn type::point(x=global.twice));
        try { global.depth = 1; } else with e { std.out(e["msg"]); }
        try { std.out(height); } else with e { std.out(e["msg"]); }
        take --> node::vehicle;
    }
    named, lorry: std.out("a block matches descendants");
}
