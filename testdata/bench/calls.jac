# Many calls of small functions: Pascal's triangle by plain recursion.
def choose(n: int, k: int) -> int {
    if k == 0 or k == n { return 1; }
    return choose(n - 1, k - 1) + choose(n - 1, k);
}
with entry { print(sum([choose(22, k) for k in range(23)])); }
