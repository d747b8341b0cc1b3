# Attribute look-up: descriptors, hooks, super and what classes say of themselves.

def attempt(action: any) {
    try {
        print(action());
    } except Exception as e {
        print(type(e).__name__, e);
    }
}

class Positive {
    def __set_name__(self: Positive, owner: any, name: any) {
        self.name = "_" + name;
    }
    def __get__(self: Positive, instance: any, owner: any) {
        return self if instance is None else getattr(instance, self.name);
    }
    def __set__(self: Positive, instance: any, amount: any) {
        if amount <= 0 {
            raise ValueError(self.name + " must be positive");
        }
        setattr(instance, self.name, amount);
    }
}

class Order {
    static has count: any = Positive();
    static has made: any = 0;
    def __init__(self: Order, count: any) {
        self.count = count;
        Order.made += 1;
    }
    @property
    def double(self: Order) {
        return self.count * 2;
    }
    @classmethod
    def single(cls: any) {
        return cls(1);
    }
    @staticmethod
    def unit() {
        return "box";
    }
}

class Rush(Order) {
    def __init__(self: Rush, count: any) {
        super().__init__(count + 10);
    }
    @property
    def double(self: Rush) {
        return super().double + 1;
    }
}

with entry {
    order = Order(3);
    print(order.count, order.double, vars(order), order.unit(), Rush.single().double, Order.made, type(Order.count).__name__);
    attempt(lambda  : Order(0));
    attempt(lambda  : setattr(order, "double", 1));
    attempt(lambda  : order.cuont);
    attempt(lambda  : Order.missing);
    attempt(lambda  : setattr(str, "shout", 1));
    attempt(lambda  : setattr([], "append", 1));
    attempt(lambda  : setattr(object(), "x", 1));
    attempt(lambda  : Positive(1));
    order.__dict__.update({"note": "fragile"});
    order.__dict__["_count"] = 8;
    print(order.note, order.count, hasattr(order, "note"), getattr(order, "none", "-"));
    delattr(order, "note");
    attempt(lambda  : delattr(order, "note"));
    print(Rush.__mro__, Rush.__bases__, order.__class__.__name__, Order.__subclasses__());
    print(order.single == Order.single, order.unit.__name__, callable(order), callable(Order), callable(order.single));
}

class Recorder {
    def __init__(self: Recorder) {
        object.__setattr__(self, "log", []);
    }
    def __getattr__(self: Recorder, name: any) {
        if name.startswith("no") {
            raise AttributeError(name);
        }
        return name.upper();
    }
    def __setattr__(self: Recorder, name: any, v: any) {
        self.log.append(name);
        super().__setattr__(name, v);
    }
}

with entry {
    r = Recorder();
    r.size = 2;
    print(r.size, r.colour, r.log, hasattr(r, "nothing"));
}

class Plugin {
    static has known: any = [];
    def __init_subclass__(cls: any) {
        super().__init_subclass__();
        Plugin.known.append(cls.__name__);
    }
}

class Csv(Plugin) {}

class Only {
    static has one: any = None;
    def __new__(cls: any) {
        if cls.one is None {
            cls.one = super().__new__(cls);
        }
        return cls.one;
    }
}

with entry {
    print(Plugin.known, Only() is Only(), int | None, isinstance(2, int | str), issubclass(bool, (str, int)));
    print(type("Made", (Order,), {"colour": "red"})(2).colour);
}
