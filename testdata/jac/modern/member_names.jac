# A member with no value follows the highest so far, and a type within a type has both names.

import from enum { Flag }

enum Grade { FIRST, TOP = 10, LOW = 3, NEXT }
enum Frost { HARD = -5, HARDER = -9, MILD }
enum Right(Flag) { WRITE = 4, READ = 1, RUN }

obj Farm {
    obj Coop { obj Nest { } }
}

with entry {
    print(list(Grade), Frost.MILD.value, Right.RUN.value);
    print(Farm.Coop.Nest, Farm.Coop.Nest.__qualname__, Farm.Coop.Nest.__name__, Farm.__qualname__);
}
