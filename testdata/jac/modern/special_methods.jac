# Operators and built-in functions on instances, and the errors of those that lack them.

def attempt(action: any) {
    try {
        print(action());
    } except Exception as e {
        print(type(e).__name__, e);
    }
}

class Money {
    def __init__(self: Money, cents: any) {
        self.cents = cents;
    }
    def __repr__(self: Money) {
        return f'Money({self.cents})';
    }
    def __format__(self: Money, spec: any) {
        return format(self.cents / 100, spec or ".2f");
    }
    def __add__(self: Money, other: any) {
        return Money(self.cents + other.cents) if isinstance(other, Money) else NotImplemented;
    }
    def __radd__(self: Money, other: any) {
        return self if other == 0 else NotImplemented;
    }
    def __eq__(self: Money, other: any) {
        return isinstance(other, Money) and self.cents == other.cents;
    }
    def __lt__(self: Money, other: any) {
        return self.cents < other.cents;
    }
    def __abs__(self: Money) {
        return Money(abs(self.cents));
    }
    def __round__(self: Money, digits: any = 0) {
        return Money(round(self.cents, -2));
    }
    def __float__(self: Money) {
        return self.cents / 100;
    }
    def __index__(self: Money) {
        return self.cents;
    }
    def __bool__(self: Money) {
        return self.cents != 0;
    }
}

with entry {
    purse = [Money(250), Money(-5), Money(0)];
    print(sum(purse), sorted(purse), max(purse), purse[0] > purse[1], purse[0] != Money(250), purse.index(Money(0)));
    print(f'{purse[0]} {purse[0]:7.1f} {purse[0]!r}', abs(purse[1]), round(Money(149)), float(purse[0]), hex(purse[0]), "ab" * Money(2), list(filter(None, purse)));
    attempt(lambda  : Money(1) + 1);
    attempt(lambda  : Money(1) <= Money(2));
    attempt(lambda  : {Money(1)});
    attempt(lambda  : -Money(1));
    attempt(lambda  : len(Money(1)));
    attempt(lambda  : Money(1)[0]);
    attempt(lambda  : 1 in Money(1));
}

class Squares {
    def __getitem__(self: Squares, i: any) {
        if i >= 4 {
            raise IndexError(i);
        }
        return i * i;
    }
    def __len__(self: Squares) {
        return 4;
    }
}

class Countdown {
    def __init__(self: Countdown, n: any) {
        self.n = n;
    }
    def __iter__(self: Countdown) {
        return self;
    }
    def __next__(self: Countdown) {
        if self.n == 0 {
            raise StopIteration("done");
        }
        self.n -= 1;
        return self.n;
    }
}

with entry {
    print(list(Squares()), 9 in Squares(), list(reversed(Squares())), dict(zip(Countdown(3), Squares())), next(Countdown(0), "end"));
    attempt(lambda  : next(Countdown(0)));
    attempt(lambda  : next([1]));
    attempt(lambda  : list(zip("ab", "abc", strict=True)));
    attempt(lambda  : "a" + 1);
    attempt(lambda  : [1] + (2,));
    attempt(lambda  : None < 1);
    attempt(lambda  : sorted([1, "a"]));
    attempt(lambda  : [1]["a"]);
    attempt(lambda  : "abc"[1.0]);
    attempt(lambda  : {}[[]]);
    attempt(lambda  : int(None));
    attempt(lambda  : float("1,5"));
    attempt(lambda  : range(1.5));
    attempt(lambda  : ",".join([1]));
    attempt(lambda  : 2.0 ** 5000);
    loop = [1];
    table = {"list": loop};
    loop.append(table);
    print(loop, table, loop == loop, (loop,));
    print(complex(1, 2) * complex("3-1j"), abs(complex(3, 4)), complex(2) == 2, {1: "int", 1.0: "float", True: "bool"});
}
