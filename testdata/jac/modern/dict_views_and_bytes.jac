# Views of dictionaries, changes during a loop, bytes and bytearrays.

def attempt(action: any) {
    try {
        print(action());
    } except Exception as e {
        print(type(e).__name__, e);
    }
}

with entry {
    stock = dict(zip("abc", [3, 1, 2]), d=0);
    (keys, values, items) = (stock.keys(), stock.values(), stock.items());
    stock["e"] = 5;
    print(keys, values, items, len(keys), ("a", 3) in items, 5 in values, list(reversed(items))[0]);
    print(sorted(keys & {"a", "z"}), sorted(keys - ["a"]), keys == set("abcde"), {"a"} < keys, keys.isdisjoint("xy"));
    print(stock.popitem(), stock.setdefault("f", []), stock | {"a": 0}, dict.fromkeys("xy"), sorted(stock.keys(), reverse=True));
}

def grow(container: any, add: any) {
    for item in container {
        add(item);
    }
}

with entry {
    numbers = {1, 2};
    attempt(lambda  : grow(stock, stock.pop));
    attempt(lambda  : grow(numbers, lambda n: any : numbers.add(n + 10)));
    attempt(lambda  : dict([(1, 2, 3)]));
    attempt(lambda  : {}.popitem());
    print({8, 1, 16, 3}, set(range(20, 0, -3)), frozenset([1]) | {2}, {1} in {frozenset([1])}, set());
    data = "naïve ☃".encode();
    print(data, len(data), data[2], data[:2].upper(), data.split(), data.hex(), bytes.fromhex("61 62"), data.decode("ascii", "replace"));
    attempt(lambda  : data[:3].decode());
    attempt(lambda  : "☃".encode("latin-1"));
    attempt(lambda  : data + "x");
    print(258 .to_bytes(2, "little"), int.from_bytes(b'\xff', "big", signed=True), bytes([65, 66]), b'%d' % 3);
    buffer = bytearray(b'abc');
    buffer[0] = 65;
    buffer += b'de';
    buffer.append(33);
    del buffer[1:3];
    print(buffer, buffer.pop(), buffer[1:], buffer.upper(), buffer.decode(), buffer == b'Ade', bytes(buffer));
    print("hello".translate(str.maketrans("el", "ip", "o")), "Straße".casefold(), "ΟΔΟΣ".lower(), "{0[k]} {w.real:>{n}}".format({"k": 1}, w=2, n=3));
}
