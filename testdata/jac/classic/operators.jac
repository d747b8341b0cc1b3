walker init {
    // Precedence and grouping.
    assert 2 + 3 * 4 ^ 2 == 50 and 2 ^ 3 ^ 2 == 512 and -2 ^ 2 == -4 and 2 ^ -1 == 0.5;
    assert (true or false and false) == false;  // one level, from the left
    assert not 1 > 2;
    assert (9 > 5 > 2) == false;
    assert (0 or "b") == "b" and ("" and 1) == "" and (1 && 2 || 3) == 2;
    assert 4 not in [1, 2] and "el" in "hello" and "k" in {"k": 1};

    // Signs that could start an arrow.
    n = 1;
    assert (n<-1) == false and 7--2 == 9 and n<+2;
    assert [1] + [n] + [3] == [1, 1, 3] and n - [n][0] == 0;

    // An assignment is an expression, and += makes a new list.
    a = b = [1];
    a += [2];
    assert a == [1, 2] and b == [1] and (n += 4) == 5;
    a[0:1] = [7, 8];
    std.out(a, -7 % 3, 7 / 2, 3 ^ 50, .5 + 1, true + true);

    // Casts and types.
    std.out(2.9.int, "4".float, 3.str + "x", "ab".list, 1.type, [1.5.type], null.type, '{"a": [1]}'.dict);
    assert "a".type == str and [].type == list and here.type == node and int.type == type and 1.type != float;

    // Strings end at the first matching quote.
    std.out("a\tb" 'c"d', "\x41\u00e9\101\0".list.length, "\q", "back\\", "last\");
    std.out({"b": 1, "a": 2, "c": 3}.{c, b}, {"k" + "1": {}}.keys);
}
