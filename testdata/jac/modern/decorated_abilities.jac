# An ability's decorators are given a function of its owner and the other party.

import functools;

def traced(label: str) {
    def decorate(ability: any) {
        @functools.wraps(ability)
        def wrapper(owner: any, other: any) {
            print(label, ability.__name__, owner, other);
            ability(owner, other);
        }
        return wrapper;
    }
    return decorate;
}

def never(ability: any) { return lambda *args: any : None; }

node Gate {
    has name: str;

    @traced("node")
    can creak with Fox entry { print(self.name, "creaks at", visitor.name); }
}

edge Lane {
    @traced("edge")
    can rustle with entry { print("rustle"); }
}

walker Fox {
    has name: str = "Rex";

    @traced("outer")
    @traced("inner")
    can prowl with Gate entry;

    @never
    can bark with Gate exit { print("unheard"); }
}

impl Fox.prowl {
    if here.name == "coop" { disengage; }
    visit [edge -->];
}

walker Cub(Fox) {
    can prowl with Gate entry {
        super.prowl(here);
        print("cub follows");
    }
}

with entry {
    yard = Gate("yard");
    yard +>:Lane:+> Gate("coop");
    yard spawn Fox();
    Gate("shed") spawn Cub("Kit");
}
