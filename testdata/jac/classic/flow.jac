walker init {
    for i = 0 to i < 10 by i += 1 {
        if i == 1: continue;
        elif i == 4: break;
        else: std.out("round", i);
    }
    std.out("left at", i);

    for place, word in ["x", "y"]: std.out(place, word);
    for key, count in {"p": 1}: std.out(key, count);
    for key in {"q": 1}: std.out(key);

    rounds = 0;
    while true { rounds += 1; if rounds == 50000: break; }
    std.out(rounds);

    // An else belongs to the nearest if, try or take.
    if true: if false: std.out("no"); else: std.out("inner else");
    if true: take null else: std.out("nothing to take");

    try { x = [1][3]; } else with e { std.out(e["type"], e["line"], e["mod"]); }
    try: unknown + 1; else (e): std.out(e["msg"]);
    try { 1 / 0; }

    for x in [1, 2] { if x == 2: skip; std.out("before the skip"); }
    std.out("never");
    with exit { std.out("exit still runs"); }
}
