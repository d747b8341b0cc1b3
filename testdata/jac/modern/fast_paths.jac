# What the executor does without making a value agrees with what it does with one.
node Town { has size: int; }
node Port(Town) {}
edge Road { has miles: int = 1; }

def counted(start: int, stop: int, step: int) -> bool {
    seen = [];
    for n in range(start, stop, step) { seen.append(n); }
    return seen == list(range(start, stop, step)) == [n for _ in [0] for n in range(start, stop, step)];
}

def shadowed(town: Town) -> list {
    range = lambda n: int : ["mine", n];
    len = lambda x: any : type(x).__name__;
    seen = [len([1]), len([town -->])];
    for item in range(2) { seen.append(item); }
    return seen;
}

def agrees(town: Town) -> bool {
    kept = [town ->:Road:miles < 4:-> -->];
    large = [t for t in kept if t.size > 2];
    looped = [];
    for t in [town ->:Road:miles < 4:-> -->](?size > 2) { looped.append(t); }
    near = [town -->];
    ports = [t for t in near if isinstance(t, Port)];
    return looped == large == [town ->:Road:miles < 4:-> -->](?size > 2)
        and len([town ->:Road:miles < 4:-> -->](?size > 2)) == len(large)
        and (True if [town -->](`?Port) else False) == bool(ports)
        and [town -->(`?Port)] == ports
        and near == [[town] -->];
}

with entry {
    top = 2 ** 63 - 1;
    bounds = [(0, 5, 1), (5, 0, -2), (3, 3, 1), (0, 5, -1), (top - 3, top, 2), (-top, -top - 1, -1), (True, 3, 1)];
    print(all([counted(*b) for b in bounds]));
    try { counted(0, 5, 0); } except ValueError as e { print(e); }

    towns = [Port(i) if i % 4 == 0 else Town(i) for i in range(12)];
    for i in range(11) {
        for k in range(i + 1) { towns[i] +>: Road(miles=k) :+> towns[(i * k + k // 2) % 12]; }
    }
    print(all([agrees(town) for town in towns]), shadowed(towns[1]));

    # A loop goes through the nodes that were there when it began, and may follow edges itself.
    hub = Town(0);
    hub ++> [Town(1), Town(2)];
    for t in [hub -->] { hub ++> Town(t.size * 10 + len([hub -->])); }
    print([t.size for t in [hub -->]]);

    # One place meets more classes than it remembers, and they change.
    classes = [type(f"C{n}", (), {"get": lambda self: any : self.v}) for n in range(12)];
    objects = [c() for c in classes];
    for (n, o) in enumerate(objects) {
        for pad in range(n) { setattr(o, f"pad{pad}", None); }
        o.v = n;
    }
    for round in range(3) {
        print([o.get() + o.v for o in objects + objects[:3]]);
        classes[round].get = lambda self: any : 100;
    }

    pairs = [(1, 2), (1, 2, 0), (1, 1.5), (0, "a"), (2,), ()];
    print(sorted(pairs) == sorted(pairs, key=list), [k + str(v) for (k, v) in {"a": 1, "b": 2}.items()]);
    texts = ["é" * n + str(-n) for n in range(40)];
    print(all([f"{t}|" + t == "|".join([t, t]) and len(t) == n + len(str(-n)) for (n, t) in enumerate(texts)]));
}
