# The rest of 0.7: imports, functions, implementations, lambdas and ignore.
import:py math;
import:py from os.path, basename, dirname as folder;

glob total = 0;

enum Size {
    SMALL = 1,
    can unit -> str { return "cm"; },
}

node Post {
    has n: int;
    can twice -> int;
}

walker Skipper {
    can start with `root entry;
    can show with Post entry { print(here.twice(), [<--]); }
}

:node:Post:can:twice -> int {
    :g: total;
    total += 1;
    return 2 * self.n;
}

:walker:Skipper:can:start {
    ignore [-->][0];
    print(len([-->]), "posts, one ignored");
    visit [-->];
    report "prints nothing";
}

can outer -> str {
    can inner -> str;
    :can:inner -> str { return "inner"; }
    return inner();
}

with entry {
    root ++> [Post(1), Post(2)];
    root spawn Skipper();
    pass;
    print(total, math.floor(2.5), basename("a/b"), folder("a/b"), (with n: int can n + 1)(1), Size.unit(), outer());
}
