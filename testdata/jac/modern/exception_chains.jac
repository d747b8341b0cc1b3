# An exception remembers the one that was being handled, however it arose.

def chain(action: any) {
    try {
        try { 1 / 0; } except ZeroDivisionError as first { action(first); }
    } except Exception as e {
        print(repr(e), repr(e.__context__), repr(e.__cause__), e.__suppress_context__);
    }
}

def raised(first: any) { raise KeyError("fox"); }
def caused(first: any) { raise KeyError("fox") from first; }
def uncaused(first: any) { raise KeyError("fox") from None; }
def again(first: any) { raise first; }
def nested(first: any) { try { [][0]; } except IndexError { int("x"); } }
def after(first: any) {
    try { [][0]; } except IndexError { }
    {}["hen"];
}

with entry {
    for action in [raised, caused, uncaused, again, nested, after, lambda first: any : {}["hen"]] { chain(action); }
    try { {}["hen"]; } except KeyError as e { print(e.__context__); }
}
