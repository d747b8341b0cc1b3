import from copy { copy, deepcopy }

obj Crate {
    has items: list,
        outer: Crate | None = None;
}

obj Ticket {
    has number: int;

    def __deepcopy__(memo: dict) -> Ticket {
        return Ticket(self.number + 1);
    }
}

with entry {
    shared = [1];
    crate = Crate([shared, shared, {"k": (shared, )}]);
    crate.outer = crate;
    (shallow, deep) = (copy(crate), deepcopy(crate));
    shared.append(2);
    print(shallow.items, shallow.outer is crate);
    print(deep.items, deep.outer is deep, deep.items[0] is deep.items[2]["k"][0]);
    print(deepcopy([Ticket(1), {3}, "text"]));
}
