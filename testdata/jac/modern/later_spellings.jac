# What releases after 0.8 added.
import type from nowhere { Ghost }

type Names[T] = list[T] | None;

obj Stack[T, E = Exception] {
    has _items: list[T] = [],
        top: T {
            getter -> T { return self._items[-1]; }
            setter(item: T);
        }
    has size: int postinit;

    def postinit { self.size = 0; }
    def pop -> T abst;
}

impl Stack.top.setter(item: T) {
    self._items.append(item);
}

obj Pile[T](Stack[T]) {
    def pop -> T { self._items.pop() }
    class def make -> Self { cls() }
    static def empty -> Self { Self() }
}

enum Level: int { LOW = 1, HIGH = 2 }

enum Tone: str { SOFT = "soft" }

node Person {
    has age: int;
}

edge Knows: Person --> Person {}

walker Adults {
    can with Root entry {
        visit [-->[?:Person, age >= 18]];
    }

    can with Person entry {
        -> _ { report here.age; }
    }
}

def first[T](items: list[T]) -> T { items[0] }

sv glob side = "server";

cl {
    def page -> any {
        root = document.body;
        return <p {**props}>left to the browser</p>;
    }
}

test "a test with a title" {
    assert False;
}

with entry {
    pile = Pile.make().empty();
    pile.top = 4;
    print(pile.top, pile.pop(), Level.HIGH + 1, Tone.SOFT.upper(), first([7 as int]), side);

    root() ++> [Person(9), Person(40)];
    print((root spawn Adults()).reports, [root -->][?age < 18], [root -->](?:Person, age > 9), AccessLevel.READ == ReadPerm);

    for i = 0 while i < 2 with i += 1 {
        forever {
            print(i, end=" ");
            break;
        }
    }
    `node = lambda (n) { n + 1; };
    twice = lambda (n: int) -> int {
        m = n * 2;
        m
    };
    print(`node(1), twice(4), sorted(["b", "aa"], key=lambda s: -len(s), reverse=True), {"f": lambda a, b=2: a * b, "g": 0}["f"](3));
    print((lambda a: int, b: dict = {} : [a, b])(1), (lambda s: {s: 1})("k"), (lambda *all: all[1:])(1, 2));
}
