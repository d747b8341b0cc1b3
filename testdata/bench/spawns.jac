# Very many short walks, each with a field of its own, over nodes whose abilities fire.
node Gate {
    has passed: int = 0;
    can count with Probe entry { self.passed += visitor.load; }
}
walker Probe {
    has load: int, steps: int = 0;
    can move with Gate entry { self.steps += 1; visit [-->(`?Gate)]; }
}
with entry {
    gates = [Gate(), Gate(), Gate()];
    gates[0] ++> gates[1] ++> gates[2];
    steps = 0;
    for i in range(400000) { steps += (gates[i % 3] spawn Probe(load=i % 7)).steps; }
    print(steps, gates[2].passed);
}
