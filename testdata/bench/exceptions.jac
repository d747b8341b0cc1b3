# Exceptions from a called function and from a built-in operation, and try blocks that catch nothing.
class Odd(Exception) {}
def half(n: int) -> int {
    if n % 2 == 1 { raise Odd(n); }
    return n // 2;
}
def count(limit: int) -> int {
    (total, table) = (0, {0: 1, 1: 2, 2: 3});
    for n in range(limit) {
        try { total += half(n); } except Odd { total -= 1; }
        try { total += table[n % 4]; } except KeyError { total += 5; } finally { total += 1; }
    }
    return total;
}
with entry { print(count(1000000)); }
