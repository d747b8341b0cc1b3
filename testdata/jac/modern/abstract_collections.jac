# The classes of collections.abc lend methods to their subclasses.

import from collections.abc { Iterator, MutableSequence, Sequence }
import from types { GeneratorType }
import from attempts { attempt }

obj Countdown(Iterator) {
    has left: int;

    def __next__ {
        if self.left == 0 { raise StopIteration; }
        self.left -= 1;
        return self.left;
    }
}

obj Row(Sequence) {
    has items: list;

    def __len__ { return len(self.items); }
    def __getitem__(i: int) { return self.items[i]; }
}

obj Shelf(Row, MutableSequence) {
    def __setitem__(i: int, item: any) { self.items[i] = item; }
    def __delitem__(i: int) { del self.items[i]; }
    def insert(i: int, item: any) { self.items.insert(i, item.upper()); }
}

with entry {
    print(list(Countdown(3)), isinstance(Countdown(1), GeneratorType), isinstance((n for n in []), GeneratorType));

    row = Row(["a", "b", "a"]);
    print(row.index("a", 1), row.count("a"), "b" in row, list(reversed(row)));
    attempt(hasattr, row, "append");

    shelf = Shelf([]);
    shelf.append("a");
    shelf.extend("bc");
    shelf += shelf;
    print(shelf.pop(), shelf.pop(0), shelf);
    shelf.remove("B");
    shelf.reverse();
    print(shelf);
    shelf.clear();
    attempt(shelf.pop);
}
