# Floats in loops: the Mandelbrot set, and a product of matrices.
def escapes(side: int) -> int {
    total = 0;
    for row in range(side) {
        for column in range(side) {
            (cx, cy) = (3.0 * column / side - 2.0, 2.0 * row / side - 1.0);
            (x, y, n) = (0.0, 0.0, 0);
            while n < 100 and x ** 2 + y * y <= 4.0 {
                (x, y) = (x * x - y * y + cx, 2.0 * x * y + cy);
                n += 1;
            }
            total += n;
        }
    }
    return total;
}
def trace_of_square(n: int) -> float {
    a = [[(i * j) % 7 / 4 for j in range(n)] for i in range(n)];
    square = [[0.0] * n for _ in range(n)];
    for i in range(n) {
        for j in range(n) {
            for k in range(n) { square[i][j] += a[i][k] * a[k][j]; }
        }
    }
    return sum(square[i][i] for i in range(n));
}
with entry { print(escapes(250), trace_of_square(130)); }
