# The same walk in the 0.7 spelling, which follows the paper.

node Room {
    has name: str;

    can leave with Guest exit { print(self.name, "exit"); }
    can meet with Guest entry { print(self.name, "entry, for", here.name); }
}

edge Door {}

walker Guest {
    has name: str;

    can leave with Room exit { print("walker leaves", here.name); }
    can arrive with Room entry {
        print("walker enters", here.name);
        visit :e:[-:Door:->];
    }
}

walker Shy :Guest: {
    can hide with Room entry {
        skip;
    }
}

walker Wrecker {
    can wreck with root entry {
        visit [-->];
        doomed = [-->][0];
        del doomed;
    }
    can look with Room entry { print("still stands:", here.name); }
}

walker Twice {
    can again with root entry {
        try {
            here spawn self;
        } except Exception as e {
            print(e);
        }
    }
}

with entry {
    hall = Room("hall");
    hall +:Door:+> Room("den");
    for guest in [Guest("Gus"), Shy("Sue")] {
        print("--", (hall spawn guest).name);
    }
    root ++> [hall, Room("shed")];
    root spawn Wrecker();
    root spawn Twice();
    try {
        root ++> hall;
    } except ValueError as e {
        print(e);
    }
}
