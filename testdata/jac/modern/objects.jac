# obj, class, inheritance and impl.
import from attempts { attempt }

obj Animal {
    static has born: int = 0;
    has name: str,
        tricks: list = [],
        tag: str by postinit;

    def postinit {
        Animal.born += 1;
        self.tag = self.name[0] + str(Animal.born);
    }

    def describe -> list {
        return ["animal"];
    }

    static def kingdom -> str {
        return "fauna";
    }
}

obj Swimmer(Animal) {
    has depth: int = 1;

    override def describe -> list {
        return ["swims"] + super.describe();
    }
}

obj Flier(Animal) {
    def describe -> list;
}

obj Duck(Swimmer, Flier) {}

impl Flier.describe -> list {
    return ["flies"] + super.describe();
}

obj Coin {
    has pence: int;

    def init(pounds: int) {
        self.pence = 100 * pounds;
    }

    def __repr__ -> str {
        return f"{self.pence}p";
    }
}

# It has a constructor and a printed form made for it, which hide those that it would inherit.
obj Token(Coin) {}

obj Tool {
    obj Handle {}

    def use -> str abs;
}

obj Later;

impl Later {
    has size: int = 3;
}

class Plain {
    has shared: list = [];

    def init(self: Plain, n: int) {
        self.n = n;
    }

    @classmethod
    def zero(cls: type) -> Plain {
        return cls(0);
    }

    def motto() -> str {
        return "called on the class";
    }
}

with entry {
    (duck, cat) = (Duck("Dot", depth=2), Animal(name="Cat"));
    duck.tricks.append("dive");
    print(duck, cat, Animal.born, duck.kingdom());
    print(duck.describe(), isinstance(duck, Flier), issubclass(Flier, Swimmer), type(duck), Later() == Later(), Later());
    attempt(Animal);
    attempt(lambda : cat.wings);
    print(Coin(2), Token(2), Tool.Handle());
    attempt(Token, 1, 2);
    attempt(Tool);
    Plain(1).shared.append(1);
    print(Plain.zero().n, Plain(2).shared, vars(Plain(3)), Plain.motto());
}
