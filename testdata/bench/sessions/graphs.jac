node Item { has weight: int; }

walker tree {
    has size: int;
    can build with `root entry {
        items = [Item(weight=0)];
        here ++> items[0];
        for i in range(1, self.size) {
            item = Item(weight=i % 10);
            items[(i - 1) // 4] ++> item;
            items.append(item);
        }
        print(len(items));
    }
}

walker hub {
    has size: int;
    can build with `root entry {
        for i in range(self.size) { here ++> Item(weight=i % 10); }
        print(self.size);
    }
}

walker add {
    can one with `root entry { here ++> Item(weight=1); print(1); }
}

walker Count {
    has seen: int = 0;
    can start with `root entry { visit [-->]; }
    can step with Item entry { self.seen += 1; visit [-->]; }
}

walker count {
    can all with `root entry { print((here spawn Count()).seen); }
}
