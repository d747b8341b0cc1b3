# Connecting, referring, filtering and deleting.

node Town {
    has name: str,
        size: int = 1;

    def __repr__ -> str {
        return self.name;
    }

    def onward -> list {
        return [-->];
    }
}

node Port(Town) {
    def __repr__ -> str {
        return self.name.upper();
    }
}

edge Road {
    has km: int = 1;
}

edge Motorway(Road) {}

edge Ferry {}

with entry {
    (a, b, c, d) = (Town("a"), Town("b", 5), Port("c", 9), Port("d"));
    print(a +>: Road(10) :+> b, a +>: Motorway : km=80 :+> [c, b], d <+: Ferry :<+ c, b ++> d);
    print([a -->], [b <--], [c <-->], a.onward(), [node a -->], [[b, c] -->]);
    print([a ->:Motorway:->], [a ->:Road:km < 50:->], [b <-:Road:km > 5, km != 10:<-], [c <-:Ferry:->]);
    print([edge a -->], [edge a --> b], [edge d <--]);
    print([a --> -->], [a ->:Road:-> ->:Ferry:->], [a --> (`?Port) -->], [a --> [c, d]]);
    print([a -->](?size > 5), [a -->](`?Port), [a, b, c](`?Town:size > 1, name != "c"), [edge a -->](?km == 80));
    print([t.size for t in [a -->](=size=2)]);

    road = [edge a -->][0];
    print(road.__jac__.source.archetype, road.__jac__.target.archetype, len(b.__jac__.edges), a.__jac__.id.hex == jid(a));
    del road;
    print([edge a -->], a del --> b, a del --> b, [a -->]);
    root ++> a;
    print(jobj(jid(a)), &jid(a), [root --> -->]);
    del c;
    print([a -->], [d <--]);
}
