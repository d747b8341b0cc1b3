// A walker reads and clears its own report, which holds those of the walkers that it spawned.
node desk { can look { std.out("ability", std.get_report()); } }

walker leaf { report "leaf"; std.out("leaf", std.get_report(), global.info["report"]); }

walker middle {
    has clears = false;
    report "middle";
    spawn here walker::leaf;
    (spawn node::desk)::look;
    if clears: std.clear_report();
    report "last";
}

walker failing { report "failing"; 1 / 0; }

walker init {
    report "init";
    spawn here walker::middle(clears=true);
    std.out("init", std.get_report());
    spawn here walker::middle;
    try { spawn here walker::failing; }
    std.out("init", std.get_report());
    std.clear_report();
    std.out("init", std.get_report());
}
