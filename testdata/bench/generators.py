from collections.abc import Iterator


def numbers(limit: int) -> Iterator[int]:
    for n in range(limit):
        yield n


def squares(source: Iterator[int]) -> Iterator[int]:
    for n in source:
        if n % 3 != 0:
            yield n * n


print(sum(squares(numbers(3000000))) % 1000003, sum(1 for n in range(150000) if any(n % k == 0 for k in (7, 11, 13))))
