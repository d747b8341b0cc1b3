# Very many short walks, each with a field of its own, over nodes whose abilities fire.
node gate {
    has passed = 0;
    can count with probe entry { passed += visitor.load; }
}
walker probe {
    has load;
    has anchor steps = 0;
    steps += 1;
    take --> node::gate;
}
walker init {
    gates = [spawn node::gate, spawn node::gate, spawn node::gate];
    gates[0] ++> gates[1];
    gates[1] ++> gates[2];
    steps = 0;
    for i = 0 to i < 400000 by i += 1: steps += spawn gates[i % 3] walker::probe(load=i % 7);
    std.out(steps, gates[2].passed);
}
