# Comprehensions and unpacking.
import from attempts { attempt }

def pair(items: any) -> tuple {
    (a, b) = items;
    return (b, a);
}

with entry {
    x = "outer";
    print([(x, y) for x in range(4) if x % 2 for y in range(x) if y != 1], x);
    print({k: v for (k, v) in zip("abc", range(3)) if v}, {n % 3 for n in range(9)}, [[r * c for c in range(2)] for r in range(2)]);
    print([last for word in ["a", "bcd"] if (last := len(word)) > 1], last);

    (first, *middle, (p, [q, r])) = [1, 2, 3, (4, "xy")];
    print(first, middle, p, q, r, [*"ab", *middle], {** {"a": 1}, "a": 2, ** {"b": 3}}, (*middle, ));
    row = [0, 1, 2, 3, 4];
    (row[0], row[-1]) = (row[-1], row[0]);
    row[1:3] = "abc";
    del row[::3];
    a = b = [];
    a += "z";
    print(row, row[::-1], b);
    for items in ["ab", "abc", "a", 5] {
        attempt(pair, items);
    }
}
