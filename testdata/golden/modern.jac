import from collections { deque, defaultdict, Counter, OrderedDict }
import from pathlib { Path }
import from types { SimpleNamespace }
import datetime, re, uuid;

enum Mood { CALM, WILD }

obj Pair { has left: any, right: any = None; }

obj Late { has later: int by postinit, now: int = 1; def postinit {} }

class Plain {
    def init(self: Plain, n: int) { self.n = n; }
}

node Shelf { has things: any = None; }
node Leaf { has n: int; }
edge Holds { has why: str = "because"; }
walker Errand { has steps: int = 3; }

walker fill {
    can go with `root entry {
        ring = Pair([]);
        ring.left.append(ring);
        hub = Shelf("x" * 2000);
        here ++> hub;
        for n in range(300) { hub ++> Leaf(n); }
        for things in [
            [None, True, -7, 2 ** 70, 0.5, float("inf"), "née\n", b"\x00\xff", bytearray(b"a")],
            [(1, (2,)), {3}, frozenset([4]), range(1, 9, 2), {(1, 2): "pair", "$key": {}}],
            [Mood.WILD, Pair(1, Mood.CALM), Plain(6), Pair, Late()],
            [hub, Holds("loose"), Errand()],
            [deque([1, 2], 5), defaultdict(list, {"a": [1]}), Counter("aab"), OrderedDict(b=1)],
            [datetime.date(2020, 2, 29), datetime.datetime(2021, 3, 4, 5, 6, 7), datetime.timedelta(days=2), uuid.UUID(int=5), complex(1, 2)],
            [datetime.time(1, 2, tzinfo=datetime.timezone.utc), Path("a/b"), SimpleNamespace(a=1), re.compile("a+", re.I)],
            ring,
            ring
        ] {
            here +>:Holds():+> Shelf(things);
        }
        grant(hub, level=ConnectPerm);
    }
}

walker show {
    can go with `root entry {
        (scalars, containers, classes, elements, library, values, more, ring, same) = [shelf.things for shelf in [->:Holds:->]];
        print(scalars);
        print(containers);
        print(classes[:2], classes[0] is Mood.WILD, classes[2].n, classes[3] is Pair, hasattr(classes[4], "later"));
        print(len(elements[0].things), sum([leaf.n for leaf in [elements[0] -->]]), elements[1], elements[2]);
        print(library);
        print(values);
        print(more[0], more[1].name, more[2], more[3]);
        print(ring is same, ring.left[0] is ring);
    }
}
