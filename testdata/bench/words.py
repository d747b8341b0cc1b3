def tally(lines: int) -> dict[str, int]:
    seen: dict[str, int] = {}
    for i in range(lines):
        for piece in f"user{i % 4001},page{i % 211},{200 + i % 5}".split(","):
            seen[piece] = seen.get(piece, 0) + 1
    return seen


seen = tally(500000)
print(len(seen), seen["page7"], seen["204"])
