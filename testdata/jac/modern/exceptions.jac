import from attempts { attempt }

class Spoiled(ValueError) {
    def init(self: Spoiled, what: str, days: int) {
        super.init(f"{what} is {days} days old");
        self.days = days;
    }
}

obj Gate {
    has name: str,
        forgives: bool = False;

    def __enter__ -> str {
        print("enter", self.name);
        return self.name;
    }

    def __exit__(kind: any, error: any, trace: any) -> bool {
        print("exit", self.name, repr(error));
        return self.forgives;
    }
}

def stages(n: int) -> str {
    try {
        10 // n;
        [0][n - 1];
    } except (ZeroDivisionError, KeyError) {
        return "handled";
    } else {
        return "fine";
    } finally {
        print("finally", end=" ");
    }
}

def overruled -> str {
    for attempt in range(2) {
        try {
            raise KeyError;
        } finally {
            continue;
        }
    }
    with Gate("door") {
        return "left by return";
    }
}

def throw(what: any) {
    raise what;
}

def endless(n: int) -> int {
    return endless(n + 1);
}

with entry {
    for n in range(3) {
        attempt(stages, n);
    }
    print(overruled());
    try {
        try {
            int("x");
        } except ValueError as first {
            raise Spoiled("milk", 9) from first;
        }
    } except ValueError as e {
        print(repr(e), e.days, e.args, repr(e.__cause__), e.__context__ is e.__cause__);
    }
    with Gate("outer", forgives=True) as name, Gate("inner") {
        raise KeyError(name);
    }
    attempt(throw, "text");
    attempt(throw, LookupError);
    try {
        assert 1 > 2, "order";
    } except AssertionError as e {
        print(e.args);
    }
    try {
        endless(0);
    } except RecursionError {
        print("too deep");
    }
}
