class Spoke:
    def __init__(self, n: int) -> None:
        self.n, self.out, self.into = n, {}, {}


class Edge:
    def __init__(self, source: Spoke, target: Spoke) -> None:
        self.source, self.target = source, target


hub = Spoke(-1)
spokes = [Spoke(i) for i in range(400000)]
for spoke in spokes:
    hub.out[spoke] = spoke.into[hub] = Edge(hub, spoke)
for spoke in spokes:
    if spoke.n % 3 == 0:
        del hub.out[spoke], spoke.into[hub]
    elif spoke.n % 3 == 1:
        for source in spoke.into:
            del source.out[spoke]
        spoke.into.clear()
print(sum([spoke.n for spoke in hub.out]))
