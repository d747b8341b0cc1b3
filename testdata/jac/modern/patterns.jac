obj Point {
    has x: int,
        y: int;
}

enum Suit { HEARTS, SPADES }

def describe(subject: any) -> str {
    match subject {
        case None | False:
            return "nothing";
        case 1 | "one" as unit:
            return f"unit {unit}";
        case Suit.SPADES:
            return "spades";
        case int(n) if n < 0:
            return f"negative {n}";
        case [first, *rest, [inner]]:
            return f"nested {first} {rest} {inner}";
        case [_, _]:
            return "two";
        case {"kind": "pen", "ink": str(colour), **others}:
            return f"pen {colour} {others}";
        case Point(x=0, y=height):
            return f"on the axis at {height}";
        case Point() | str():
            return "point or text";
        case _:
            return "unknown";
    }
}

with entry {
    for subject in [
        None, 0, 1.0, Suit.SPADES, Suit.HEARTS, -4, (1, 2, 3, [4]), (1, 2), "ab",
        {"kind": "pen", "ink": "red", "nib": 2}, {"kind": "pen", "ink": 3}, Point(0, 5), Point(1, 5)
    ] {
        print(describe(subject));
    }
}
