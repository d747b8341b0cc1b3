# Classes that descend from str, int, list, dict, tuple and the exceptions.

def attempt(action: any) {
    try {
        print(action());
    } except Exception as e {
        print(type(e).__name__, e);
    }
}

class Tally(dict) {
    def __missing__(self: Tally, key: any) {
        return 0;
    }
}

class Lower(dict) {
    def __setitem__(self: Lower, key: any, v: any) {
        super().__setitem__(key.lower(), v);
    }
    def __getitem__(self: Lower, key: any) {
        return super().__getitem__(key.lower());
    }
}

class Stack(list) {
    def __init__(self: Stack, name: any, items: any) {
        super().__init__(items);
        self.name = name;
    }
    def top(self: Stack) {
        return self[-1];
    }
}

class Word(str) {
    def shout(self: Word) {
        return self.upper() + "!";
    }
}

class Even(int) {
    def __new__(cls: any, n: any) {
        return super().__new__(cls, n * 2);
    }
}

class Pair(tuple) {
    def __new__(cls: any, a: any, b: any) {
        return tuple.__new__(cls, (a, b));
    }
}

class Tags(set) {}

with entry {
    tally = Tally(z=9);
    for letter in "abca" {
        tally[letter] += 1;
    }
    print(tally, len(tally), tally.get("q"), tally == {"z": 9, "a": 2, "b": 1, "c": 1}, {**tally}, max(tally, key=tally.get));
    lower = Lower();
    lower["KEY"] = 1;
    print(lower, lower["Key"], "key" in lower, list(lower.items()));
    stack = Stack("s", [3, 1]);
    stack.append(2);
    stack += [0];
    stack.sort();
    print(stack, stack.top(), stack.name, type(stack).__name__, type(stack + [1]).__name__, stack[1:], list(reversed(stack)), bool(Stack("e", [])));
    word = Word("hey");
    print(word, repr(word), word.shout(), {"hey": 1}[word], "-".join([word, word]), f'{word:>5}', word * 2, word < "z", "e" in word);
    print(Even(4), Even(4) + 1, -Even(1), [0, 1, 2][Even(1)], Even(2) / 8, f'{Even(8):x}', isinstance(Even(1), int), round(Even(3)), abs(Even(-1)));
    (a, b) = Pair(1, 2);
    print(a, b, Pair(1, 2), Pair(1, 2) in {(1, 2)}, "%d-%d" % Pair(3, 4), Tags([1]), Tags([1]) | {2});
}

class Refused(ValueError) {
    def __init__(self: Refused, code: any, why: any) {
        super().__init__(f'{code}: {why}');
        self.code = code;
    }
}

class Quiet(Exception) {
    def __init__(self: Quiet, code: any) {
        self.code = code;
    }
}

with entry {
    for error in [Refused(4, "no"), Quiet(7), KeyError("k"), Exception(), Exception(1, "b"), OSError(5, "Broken", "f"), StopIteration(3)] {
        print(repr(error), "|", error, "|", error.args, error.__cause__);
    }
    print(vars(Refused(4, "no")), StopIteration(3).value, SystemExit(2).code, OSError(5, "Broken").errno);
    attempt(lambda  : open("no/such/file"));
    attempt(lambda  : ValueError(code=1));
}
