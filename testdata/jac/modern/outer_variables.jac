# What "nonlocal" and "global" may reach.

glob eggs = "global";

def through_a_function(count: int) {
    def middle {
        def inner { nonlocal count; count += 1; }
        inner();
    }
    middle();
    return count;
}

def set_further_down {
    def lay { nonlocal eggs; eggs += 1; }
    eggs = 1;
    lay();
    return eggs;
}

def only_declared {
    eggs: int;
    def lay { nonlocal eggs; eggs = 3; }
    try { print(eggs); } except NameError { print("no value yet"); }
    lay();
    return eggs;
}

def through_a_type {
    for hens in [4] { }
    obj Coop { def fill { nonlocal hens; hens += 1; } }
    Coop().fill();
    return hens;
}

def from_an_impl(step: int = 1) -> int;

impl from_an_impl(step: int = 6) -> int {
    total = 0;
    (lambda () { nonlocal total; total += step; return; })();
    return total;
}

with entry {
    print(through_a_function(0), set_further_down(), only_declared(), through_a_type(), from_an_impl(), eggs);
}
