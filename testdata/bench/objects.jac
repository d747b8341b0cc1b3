# Floats in small objects, with methods.
import math;
obj Vec {
    has x: float, y: float;
    def plus(other: Vec) -> Vec { return Vec(self.x + other.x, self.y + other.y); }
    def times(k: float) -> Vec { return Vec(self.x * k, self.y * k); }
    def size -> float { return math.sqrt(self.x * self.x + self.y * self.y); }
}
def orbit(steps: int) -> float {
    (at, speed) = (Vec(1.0, 0.0), Vec(0.0, 1.0));
    for _ in range(steps) {
        r = at.size();
        speed = speed.plus(at.times(-0.001 / (r * r * r)));
        at = at.plus(speed.times(0.001));
    }
    return at.size();
}
with entry { print(f"{orbit(600000):.6f}"); }
