# eval, locals and globals.
import from attempts { attempt }

glob rate = 3;

def priced(count: int) -> tuple {
    extra = 1;
    return (eval("count * rate + extra"), locals());
}

with entry {
    print(priced(2), globals()["rate"], "priced" in globals());
    print(eval(" 2 ** 3 ** 2 "), eval("-3 ** 2"), eval("2 ** -1 * 4"), eval("1, 'a'"), eval("[n * n for n in range(rate)]"));
    print(eval("a + b", {"a": 1}, {"b": 2}));
    attempt(eval, "rate", {});
    attempt(eval, "len('a')", {"__builtins__": {}});
    attempt(eval, "1 / 0");
    for text in ["1 +", "a = 1", "", "1 2"] {
        try {
            print(type(eval(text)).__name__);
        } except SyntaxError {
            print("not an expression:", text);
        }
    }
}
