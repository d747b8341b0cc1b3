import from collections { ChainMap, Counter, OrderedDict, UserDict, defaultdict, deque, namedtuple }
import from collections.abc { Iterable, Mapping, Sequence }
import from attempts { attempt }

class Lowered(UserDict) {
    def __setitem__(self: Lowered, key: str, value: any) {
        super.__setitem__(key.lower(), value);
    }
}

class Squares(Mapping) {
    def __getitem__(self: Squares, n: int) -> int {
        return {1: 1, 2: 4}[n];
    }

    def __iter__(self: Squares) -> any {
        return iter([1, 2]);
    }

    def __len__(self: Squares) -> int {
        return 2;
    }
}

with entry {
    letters = Counter("mississippi");
    print(letters, letters.most_common(2), letters["z"], letters.total(), "".join(Counter(a=2, b=1).elements()));
    print(letters - Counter("sss"), letters & Counter("sip"), Counter("ab") + Counter("bc"), Counter("a") <= letters);

    groups = defaultdict(list);
    for word in ["ant", "bee", "ape"] {
        groups[word[0]].append(word);
    }
    nested = defaultdict(lambda : defaultdict(int));
    nested["x"]["y"] += 2;
    print(groups, groups.get("z"), "z" in groups, dict(nested["x"]));

    recent = OrderedDict(a=1, b=2, c=3);
    recent.move_to_end("a");
    print(recent.popitem(last=False), recent, recent == OrderedDict(a=1, c=3), recent == {"a": 1, "c": 3});

    window = deque(range(5), maxlen=3);
    window.appendleft(9);
    window.rotate(1);
    print(window, window[-1], 9 in window, list(reversed(window)), window.popleft(), len(window));
    attempt(deque().pop);

    Point = namedtuple("Point", "x y", defaults=[0]);
    (x, y) = p = Point(3);
    print(p, x, p.y, p._replace(y=1), p._asdict(), Point._make([1, 2]) == (1, 2), Point._fields);
    attempt(p._replace(x=5).count, 5);

    settings = ChainMap({"size": 1}, {"size": 2, "colour": "red"});
    settings["shape"] = "round";
    print(settings, settings["size"], dict(settings), len(settings), settings.new_child({"size": 0})["size"], settings.parents);
    attempt(settings.__getitem__, "weight");

    names = Lowered({"Ada": 1}, Bob=2);
    names.setdefault("CY", 3);
    print(names, names.pop("ada"), list(names.items()), "bob" in names, names == {"bob": 2, "cy": 3});
    print(Squares().get(3, "none"), list(Squares().values()), {** Squares()}, 2 in Squares());
    print([isinstance(v, Mapping) for v in [{}, names, []]], isinstance("a", Sequence), isinstance(1, Iterable));
}
