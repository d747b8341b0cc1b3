# A breadth-first walk of a graph with cycles, with a visited set.
node town: has n;
walker flood {
    has anchor total = 0;
    with entry: ignore here;
    total += here.n;
    for next in --> { ignore next; take next; }
}
walker init {
    size = 100000;
    towns = [];
    for i = 0 to i < size by i += 1: towns.l::append(spawn node::town(n=i));
    for i = 0 to i < size by i += 1 {
        for k in [1, 7, 311]: towns[i] ++> towns[(i * k + 1) % size];
    }
    all = 0;
    for i = 0 to i < 8 by i += 1: all += spawn towns[i] walker::flood;
    std.out(all);
}
