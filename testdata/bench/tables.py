def main() -> None:
    size = 1500000
    prime = [True] * size
    i = 2
    while i * i < size:
        if prime[i]:
            for j in range(i * i, size, i):
                prime[j] = False
        i += 1
    tally: dict[str, int] = {}
    for i in range(2, size):
        if prime[i]:
            key = str(i % 1000)
            if key in tally:
                tally[key] += 1
            else:
                tally[key] = 1
    row = [1.0] * 1000
    for r in range(1, 1000):
        for c in range(1, 1000):
            row[c] = (row[c] + row[c - 1]) / 2 + r % 3
    print(len(tally), tally["997"], int(row[999]))


main()
