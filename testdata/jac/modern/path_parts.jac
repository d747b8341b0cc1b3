# What a Path says of its own text.

import from pathlib { Path }
import from attempts { attempt }

with entry {
    print([Path(name).suffixes for name in ["a/log.tar.gz", "log", ".env", ".env.local", "log.", ""]]);
    print(Path("a/log.tar.gz").with_stem("old"), Path("a/log").with_stem("old"));
    print([Path("/farm/coop").is_relative_to(base) for base in ["/", "/farm", "/far", "farm", ".", "/farm/coop/nest"]]);
    print(Path("farm/coop").relative_to("."), Path("farm/coop").relative_to("farm/coop"));
    print([Path("/farm/coop/hens.txt").match(p) for p in ["*.txt", "coop/*", "farm/*", "/*/*/*", "/*.txt", "[!h]*", "hen?.txt"]]);
    attempt(Path("a").match, "");
}
