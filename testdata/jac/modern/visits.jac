# The queue: positions, else, repeats, reports and nested walks.

node Stop {
    has name: str;
}

node Depot(Stop) {
    can hail with Tour entry {
        visitor.seen.append("!");
    }
}

walker Tour {
    has position: int,
        seen: list = [];

    can go with Stop entry {
        self.seen.append(here.name);
        visit :self.position: [-->] else {
            self.seen.append(".");
        }
    }
}

walker Census {
    can start with `root entry {
        visit [-->] + [-->];
    }

    can count with Stop | `root entry {
        -> Depot {
            report "".join((here spawn Tour(0)).seen);
        }
    }
}

with entry {
    (a, b, c, d, e) = [Stop(name) for name in "abcd"] + [Depot("e")];
    a ++> [b, c];
    b ++> d;
    root ++> e ++> c;
    for position in [-1, 0, 1, 99] {
        print(position, "".join((Tour(position) spawn a).seen));
    }
    print("".join(([d, e] spawn Tour(-1)).seen));
    root spawn Census();
}
