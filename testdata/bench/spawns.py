from __future__ import annotations

from collections import deque


class Gate:
    def __init__(self) -> None:
        self.passed = 0
        self.following: list[Gate] = []


class Probe:
    def __init__(self, load: int) -> None:
        self.load, self.steps = load, 0

    def run(self, start: Gate) -> Probe:
        waiting = deque([start])
        while waiting:
            gate = waiting.popleft()
            gate.passed += self.load
            self.steps += 1
            waiting.extend(gate.following)
        return self


gates = [Gate(), Gate(), Gate()]
gates[0].following.append(gates[1])
gates[1].following.append(gates[2])
steps = 0
for i in range(400000):
    steps += Probe(i % 7).run(gates[i % 3]).steps
print(steps, gates[2].passed)
