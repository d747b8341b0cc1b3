# Shared by the programs in this folder.

"""Print what action(*args) gives, or the exception that it raises."""
def attempt(action: any, *args: any) {
    try {
        print(repr(action(*args)));
    } except Exception as e {
        print(f"{type(e).__name__}: {e}");
    }
}
