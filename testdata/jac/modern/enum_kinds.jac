# Enums with mixed-in types, aliases, methods and flags.

import from enum { Enum, Flag, IntEnum, IntFlag, StrEnum, auto }

def attempt(action: any) {
    try {
        print(action());
    } except Exception as e {
        print(type(e).__name__, e);
    }
}

class Planet(Enum) {
    static has EARTH: any = (6, 2);
    static has HOME: any = (6, 2);
    static has MARS: any = (1, 4);
    def __init__(self: Planet, mass: any, radius: any) {
        self.density = mass / radius;
    }
    @classmethod
    def _missing_(cls: any, v: any) {
        return cls.__members__.get(str(v).upper());
    }
}

class Level(IntEnum) {
    static has LOW: any = auto();
    static has HIGH: any = 10;
    static has TOP: any = auto();
}

class Mode(StrEnum) {
    static has FAST: any = auto();
}

class Colour(str, Enum) {
    static has RED: any = "red";
}

class Access(Flag) {
    static has READ: any = auto();
    static has WRITE: any = auto();
    static has RUN: any = auto();
}

class Bits(IntFlag) {
    static has A: any = 1;
    static has B: any = 2;
}

with entry {
    print(list(Planet), Planet.HOME, Planet.MARS.density, Planet("mars"), Planet["EARTH"].value, len(Planet), list(Planet.__members__));
    attempt(lambda  : Planet(3));
    attempt(lambda  : Planet["PLUTO"]);
    attempt(lambda  : Planet.MARS < Planet.EARTH);
    attempt(lambda  : setattr(Planet, "MARS", 1));
    attempt(lambda  : setattr(Planet.MARS, "value", 1));
    print(Level.TOP, repr(Level.TOP), Level.LOW + 1, max(Level), f'{Level.HIGH:03d}', Level(10).name, {10: "ten"}[Level.HIGH], list(reversed(Level)));
    print(Mode.FAST, Mode.FAST == "fast", Mode.FAST.upper(), Colour.RED, Colour.RED == "red", repr(Colour("red")), f'{Colour.RED:>12}', Colour);
    both = Access.READ | Access.RUN;
    print(both, repr(both), Access.RUN in both, list(both), ~both, both & Access.WRITE, bool(Access(0)), Access(5) is both, len(both));
    print(Bits.A | 2, repr(Bits.A | Bits.B), list(Enum("Side", "LEFT RIGHT")));
}
