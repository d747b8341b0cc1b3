# The order of abilities under the rules of 0.8.

node Room {
    has name: str;

    can leave_any with exit { print(self.name, "untyped exit"); }
    can leave with Guest exit { print(self.name, "typed exit"); }
    can meet with Guest entry { print(self.name, "typed entry, for", visitor.name); }
    can meet_any with entry { print(self.name, "untyped entry"); }
}

edge Door {
    can creak with Guest entry { print("the door creaks"); }
}

walker Guest {
    has name: str;

    can finish with exit { print("ends at", here.name); }
    can leave with Room exit { print("walker leaves", here.name); }
    can arrive with Room entry {
        print("walker enters", here.name);
        visit [edge -->];
    }
    can cross with Door entry { print("walker crosses"); }
    can begin with entry { print("begins at", here.name); }
}

walker Shy(Guest) {
    can arrive with Room entry {
        print("skips");
        skip;
        print("not reached");
    }
}

walker Quitter(Guest) {
    can quit with Room entry {
        disengage;
    }
}

with entry {
    hall = Room("hall");
    hall +>: Door :+> Room("den");
    for guest in [Guest("Gus"), Shy("Sue"), Quitter("Quin")] {
        print("--", (hall spawn guest).name);
    }
}
