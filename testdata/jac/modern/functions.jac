# Parameters, closures, lambdas, decorators and pipes.
import from attempts { attempt }

def every_kind(a: int, /, b: int = 2, *rest: int, c: int, d: int = 4, **named: int) -> tuple {
    return (a, b, rest, c, d, named);
}

def remember(item: int, seen: list = []) -> list {
    seen.append(item);
    return seen;
}

def counter -> any {
    count = 0;
    def step(size: int = 1) -> int {
        nonlocal count;
        count += size;
        return count;
    }
    return step;
}

glob calls = 0;

def tagged(tag: str) -> any {
    def decorate(f: any) -> any {
        def wrapper(*args: any, **named: any) -> str {
            global calls;
            calls += 1;
            return f"<{tag}>{f(*args, **named)}</{tag}>";
        }
        return wrapper;
    }
    return decorate;
}

@tagged("b")
@tagged("i")
def shout(word: str) -> str {
    return word.upper();
}

def init -> str {
    return "a function may be called init";
}

def forgets_global {
    calls += 1;
}

with entry {
    print(every_kind(1, c=3), every_kind(*[1, 5, 6], 7, **{"c": 0, "a": 9}));
    attempt(every_kind, 1);
    attempt(lambda : remember(1, 2, 3));
    attempt(lambda : remember(1, item=2));
    attempt(lambda : remember());
    print(remember(1), remember(2), remember(3, []));

    (one, other) = (counter(), counter());
    print(one(), one(5), other());
    print([f() for f in [lambda : i for i in range(2)]], [f() for f in [lambda i: int = i : i for i in range(2)]]);
    print(shout(word="hey"), calls, init(), (def twice(n: int) -> int { return 2 * n; })(4));
    attempt(forgets_global);

    [3, 1, 2] |> sorted |> print;
    print <| 1 + 2 |> str;
    (7, 2) |> divmod |> print;
    print(1 + "abc" :> len);
}
