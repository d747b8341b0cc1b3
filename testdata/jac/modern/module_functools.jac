import functools;
import operator;
import from functools { cached_property, cmp_to_key, lru_cache, partial, reduce, singledispatch, total_ordering }
import from attempts { attempt }

@functools.cache
def fib(n: int) -> int {
    return n if n < 2 else fib(n - 1) + fib(n - 2);
}

@lru_cache(maxsize=2)
def noisy(n: int) -> int {
    print("working out", n);
    return n;
}

def loud(f: any) -> any {
    @functools.wraps(f)
    def wrapper(*args: any) -> str {
        return f(*args).upper();
    }
    return wrapper;
}

"""Say hello."""
@loud
def greet(name: str) -> str {
    return "hi " + name;
}

@total_ordering
obj Version {
    has number: int;

    def __eq__(other: Version) -> bool {
        return self.number == other.number;
    }

    def __lt__(other: Version) -> bool {
        return self.number < other.number;
    }

    @cached_property
    def label -> str {
        print("labelling");
        return f"v{self.number}";
    }
}

@singledispatch
def kind(x: any) -> str {
    return "other";
}

@kind.register
def of_int(x: int) -> str {
    return "whole";
}

with entry {
    kind.register(list)(len);
    print(kind(True), kind([0, 0]), kind("x"));
    print(fib(90), fib.cache_info(), [noisy(n) for n in [1, 2, 1, 3, 2]]);
    print(greet("you"), greet.__name__, greet.__doc__, greet.__wrapped__("me"));
    v = Version(2);
    print(v >= Version(2), v > Version(3), v <= Version(1), v.label, v.label);
    print(reduce(operator.mul, range(1, 6)), partial(int, base=2)("101"), sorted([1, 3, 2], key=cmp_to_key(lambda a: int, b: int : b - a)));
    print(operator.itemgetter(1, 0)("ab"), operator.attrgetter("number")(v), operator.methodcaller("split", ",")("a,b"));
    attempt(reduce, max, []);
    attempt(fib, []);
}
