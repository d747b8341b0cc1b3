# The options of dataclasses.field.

import dataclasses;
import heapq;
import from dataclasses { dataclass, field, fields }
import from attempts { attempt }

@dataclass(order=True, unsafe_hash=True)
class Chore {
    has urgency: int;
    has details: dict = field(compare=False);
}

@dataclass(order=True)
class DailyChore(Chore) {
    has hour: int = dataclasses.field(default=6, repr=False, metadata={"unit": "h"});
}

@dataclass
class Coop {
    has hens: list = field(default_factory=list);
    has eggs: int = field(init=False, default=0);
    has size: int = field(init=False);

    def postinit { self.size = len(self.hens); }
}

with entry {
    chores = [];
    for (urgency, what) in [(2, "sweep"), (1, "feed"), (1, "water")] { heapq.heappush(chores, Chore(urgency, {"do": what})); }
    print(heapq.heappop(chores), Chore(1, {}) == Chore(1, {"a": 1}), len({Chore(1, {}), Chore(1, {"a": 1})}));
    attempt(Chore, 1);

    print(DailyChore(1, {}), DailyChore(1, {"a": 1}, 5) < DailyChore(1, {}));
    print([(f.name, f.repr, f.compare, dict(f.metadata)) for f in fields(DailyChore)]);

    print(Coop(["Ada"]), Coop().hens is Coop().hens, [f.<>init for f in fields(Coop)]);
    attempt(Coop, [], 3);
}
