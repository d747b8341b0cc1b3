# pprint breaks containers, objects and strings that do not fit.

import from pprint { pformat, pprint }

node Coop { has name: str, hens: list; }
obj Sign { has text: str; def __repr__ { return "<" + self.text + ">"; } }

with entry {
    pprint([Coop("north", ["Ada", "Bea", Coop("inner", list(range(4)))]), Sign("no foxes " * 4)], width=30);
    pprint("eggs for sale, by the dozen\n\nask at the gate", width=20);
    pprint({"sign": "eggs for sale, by the dozen", "word": "e" * 30}, width=26, indent=2);
    pprint({"eggs": list(range(22)), "rows": [1, list(range(12)), 2, 3]}, width=30, compact=True);
    for depth in [1, 2, 3] { print(pformat([1, (2,), {"a": [3], "b": []}], depth=depth)); }
    try { pformat([], depth=0); } except ValueError as e { print(e); }
}
