import math


class Vec:
    def __init__(self, x: float, y: float) -> None:
        self.x, self.y = x, y

    def plus(self, other: "Vec") -> "Vec":
        return Vec(self.x + other.x, self.y + other.y)

    def times(self, k: float) -> "Vec":
        return Vec(self.x * k, self.y * k)

    def size(self) -> float:
        return math.sqrt(self.x * self.x + self.y * self.y)


def orbit(steps: int) -> float:
    at, speed = Vec(1.0, 0.0), Vec(0.0, 1.0)
    for _ in range(steps):
        r = at.size()
        speed = speed.plus(at.times(-0.001 / (r * r * r)))
        at = at.plus(speed.times(0.001))
    return at.size()


print(f"{orbit(600000):.6f}")
