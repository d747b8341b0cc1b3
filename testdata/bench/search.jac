# A breadth-first walk of a graph with cycles, with a visited set.
node Town { has n: int; }
walker Flood {
    has seen: set = set(), total: int = 0;
    can spread with Town entry {
        self.total += here.n;
        for next in [-->] {
            if next not in self.seen { self.seen.add(next); visit next; }
        }
    }
}
with entry {
    size = 100000;
    towns = [Town(n=i) for i in range(size)];
    for i in range(size) {
        for k in (1, 7, 311) { towns[i] ++> towns[(i * k + 1) % size]; }
    }
    print(sum([(towns[i] spawn Flood(seen={towns[i]})).total for i in range(8)]));
}
