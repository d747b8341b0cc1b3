// What "take" accepts.
node stop { has name; }

walker try_take {
    has what;
    root: try { take what else: std.out("nothing"); } else with e { std.out(e["msg"]); }
    stop: std.out("at", here.name);
}

walker init {
    a = spawn here ++> node::stop(name="a");
    for what in [a, [a], -->, true and a, null, false and a, 0, "", [], {}, <--, true, 1, "a", {"to": a}] {
        spawn here walker::try_take(what=what);
    }
}
