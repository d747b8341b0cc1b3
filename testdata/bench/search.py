from collections import deque


class Town:
    def __init__(self, n: int) -> None:
        self.n, self.out = n, []


class Road:
    def __init__(self, source: Town, target: Town) -> None:
        self.source, self.target = source, target


def flood(start: Town) -> int:
    total, seen, queue = 0, {start}, deque([start])
    while queue:
        here = queue.popleft()
        total += here.n
        for road in here.out:
            if road.target not in seen:
                seen.add(road.target)
                queue.append(road.target)
    return total


size = 100000
towns = [Town(i) for i in range(size)]
for i in range(size):
    for k in (1, 7, 311):
        towns[i].out.append(Road(towns[i], towns[(i * k + 1) % size]))
print(sum([flood(towns[i]) for i in range(8)]))
