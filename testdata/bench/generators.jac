# Generator functions in a pipeline, and generator expressions.
def numbers(limit: int) -> object { for n in range(limit) { yield n; } }
def squares(source: object) -> object { for n in source { if n % 3 != 0 { yield n * n; } } }
with entry {
    print(sum(squares(numbers(3000000))) % 1000003, sum(1 for n in range(150000) if any(n % k == 0 for k in (7, 11, 13))));
}
