def label(n: int) -> list {
    said = [];
    switch n {
        case 1:
            said.append("one");
        case 2 | 3:
            said.append("few");
            break;
        default:
            said.append("many");
    }
    return said;
}

with entry {
    for i = 0 to i < 7 by i += 2 {
        if i == 2 {
            continue;
        }
        print(i, end=" ");
    } else {
        print("ran out at", i);
    }
    for n in [4, 5] {
        divisor = 2;
        while divisor < n {
            if n % divisor == 0 {
                break;
            }
            divisor += 1;
        } else {
            print(n, "is prime");
        }
    }
    print([label(n) for n in [1, 3, 9]]);
    print(1 < 2 < 2, 0 or [] or "last", 1 and None, not 1 == 2, "a" if [] else "b" if {0} else "c", True && False || 3);

    # The order of operators is not Python's.
    print(6 & 3 == 2, 1 << 2 < 5, 2 ** 3 ** 2, -3 ** 2);

    missing = None;
    print(missing?.upper, missing?[0], "ab"?[1], "ab"?.upper());
}
