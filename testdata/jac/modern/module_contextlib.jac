import from contextlib { ExitStack, closing, contextmanager, nullcontext, redirect_stdout, suppress }
import from io { StringIO }

@contextmanager
def section(name: str) {
    print("open", name);
    try {
        yield name.upper();
    } except KeyError as e {
        print("swallowed", e);
    } finally {
        print("close", name);
    }
}

with entry {
    with section("a") as a, section("b") {
        print(a);
        {}["key"];
    }
    with suppress(ZeroDivisionError), section("c") {
        1 / 0;
    }
    with ExitStack() as stack {
        print([stack.enter_context(section(name)) for name in "de"]);
        stack.callback(print, "callback");
        later = stack.pop_all();
    }
    print("still open");
    later.close();

    with redirect_stdout(StringIO()) as caught, nullcontext(5) as five {
        print("hidden", five);
    }
    with closing(caught) {
        print(repr(caught.getvalue()));
    }
    print(caught.closed);
}
