def queens(n: int, row: int, cols: list[int]) -> int:
    if row == n:
        return 1
    found = 0
    for col in range(n):
        if safe(cols, row, col):
            found += queens(n, row + 1, cols + [col])
    return found


def safe(cols: list[int], row: int, col: int) -> bool:
    for r, c in enumerate(cols):
        if c == col or abs(c - col) == row - r:
            return False
    return True


def ackermann(m: int, n: int) -> int:
    if m == 0:
        return n + 1
    if n == 0:
        return ackermann(m - 1, 1)
    return ackermann(m - 1, ackermann(m, n - 1))


print(queens(9, 0, []), sum([ackermann(2, 300) for _ in range(20)]))
