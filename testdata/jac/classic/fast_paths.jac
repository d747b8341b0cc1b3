# What the executor does in one step agrees with what it does in two.
node spot: has n;
walker where { has anchor n; n = here.n; }
walker init {
    numbers = [0, 1, 2, 3, 7, 8, 1000003, 2 ^ 52 - 1, 2 ^ 52, 2 ^ 53 + 1, 2 ^ 63 - 1, 2 ^ 70, 2.5, -1, -7, -8];
    differ = [];
    for a in numbers {
        for b in numbers[1:16] {
            quotient = a / b;
            if ((a / b).int != quotient.int): differ.l::append([a, b]);
        }
    }
    std.out(differ);
    try { (1 / 0).int; } else { std.out("no quotient"); }

    for round = 0 to round < 3 by round += 1 {
        near = --> node::spot;
        looped = [];
        for spot in --> node::spot: looped.l::append(spot.n);
        if (--> node::spot): any = true;
        else: any = false;
        std.out((--> node::spot).length == near.length, looped == near.n, any, spawn near walker::where);
        spawn here ++> node::spot(n=round);
    }
}
