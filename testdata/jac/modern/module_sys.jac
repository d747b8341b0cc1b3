# sys and traceback.
import sys;
import traceback;

def divide(n: int) -> float {
    return 1 / n;
}

with entry {
    print(sys.maxsize, sys.float_info.epsilon, sys.version_info >= (3, 12), sys.exc_info());
    print(sys.stdout.write("written\n"));
    try {
        divide(0);
    } except ZeroDivisionError {
        print(sys.exc_info()[0], repr(sys.exception()));
        traceback.print_exc(file=sys.stdout);
    }
    print(traceback.format_exc(), traceback.format_exception(KeyError("k")));
    try {
        sys.exit(3);
    } except Exception {
        print("an exit is no Exception");
    } except SystemExit as e {
        print("exit", e.code);
    }
}
