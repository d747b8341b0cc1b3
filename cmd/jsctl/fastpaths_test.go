package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// These tests write programs that do one thing both by a fast path of the executor and by the
// general one, and print where the two differ. See also testdata/jac/modern/fast_paths.jac.

const outcomeFunction = `
def outcome(action: any, *args: any) -> str {
    try { return repr(action(*args)); } except Exception as e { return type(e).__name__; }
}
`

func expectAgreement(t *testing.T, program string) {
	t.Helper()
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, "both.jac"), outcomeFunction+program+"with entry { print(\"compared\"); }\n")
	if got := runProgram(t, dir, "both.jac"); got != "compared\n" {
		t.Errorf("the paths differ:\n%.3000s", got)
	}
}

func TestOperatorsAgreeInEveryShape(t *testing.T) {
	t.Parallel()
	var program strings.Builder
	program.WriteString(`
import operator;
obj Box { has v: any; }
glob g: any = 0, edges = [0, 1, 2, 3, 7, 8, 3037000500, 2**32 + 1, 2**53 + 1, 2**62, 2**63 - 2, 2**63 - 1, 2**63];
glob values = edges + [-n for n in edges] + [0.0, -0.0, 2.5, -7.0, 1e200, float("inf"), float("nan"), True, None];
def compare(label: str, fast: any, general: any) {
    for a in values {
        if outcome(fast, a) != outcome(general, a) { print(label, repr(a), outcome(fast, a), outcome(general, a)); }
    }
}
`)
	arithmetic := []string{
		"return a OP K;", "k = K; return a OP k;", "a OP= K; return a;", "k = K; a OP= k; return a;",
		"global g; g = a; g OP= K; return g;", "b = Box(a); b.v OP= K; return b.v;", "b = [a]; b[0] OP= K; return b[0];",
	}
	comparisons := []string{
		"return a OP K;", "if a OP K { return True; } return False;", "k = K; return True if a OP k else False;",
		"while [a][0] OP K { return True; } return False;",
	}
	functions := 0
	add := func(shape, op, k, general string) {
		body := strings.NewReplacer("OP", op, "K", k).Replace(shape)
		functions++
		fmt.Fprintf(&program, "def f%d(a: any) -> any { %s }\nwith entry { compare(%[2]q, f%[1]d, lambda a: any : %[3]s); }\n", functions, body, general)
	}
	for _, k := range []string{"0", "1", "2", "3", "8", "(-1)", "9007199254740993", "9223372036854775806", "9223372036854775807", "2.5"} {
		for op, name := range map[string]string{"+": "add", "-": "sub", "*": "mul", "/": "truediv", "//": "floordiv", "%": "mod", "&": "and_", ">>": "rshift"} {
			for _, shape := range arithmetic {
				add(shape, op, k, fmt.Sprintf("operator.%s(a, %s)", name, k))
			}
			add("return K OP a;", op, k, fmt.Sprintf("operator.%s(%s, a)", name, k))
		}
		for op, name := range map[string]string{"==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"} {
			for _, shape := range comparisons {
				add(shape, op, k, fmt.Sprintf("operator.%s(a, %s)", name, k))
			}
			add("if a % 4 OP K { return True; } return False;", op, k, fmt.Sprintf("operator.%s(operator.mod(a, 4), %s)", name, k))
		}
	}
	add("return a ** 2;", "", "", "pow(a, 2)")
	expectAgreement(t, program.String())
}

func TestGeneratorsAgreeAsStepsAndAsCoroutines(t *testing.T) {
	t.Parallel()
	var program strings.Builder
	program.WriteString(`
import itertools;
def guarded -> any { try { sent = yield "first"; yield sent; } except KeyError { yield "caught"; } return "inner"; }
def drive(function: any, moves: tuple) -> list {
    (box, seen) = ([], []);
    g = function(box);
    box.append(g);
    for move in moves {
        try {
            if move == "next" { seen.append(next(g)); }
            elif move == "send" { seen.append(g.send(7)); }
            elif move == "throw" { seen.append(g.throw(KeyError(1))); }
            else { seen.append(g.close()); }
        } except Exception as e { seen.append(repr(e)); }
    }
    return seen + [outcome(list, g)];
}
def compare(label: str, steps: any, coroutine: any) {
    for moves in itertools.product(["next", "send", "throw", "close"], repeat=3) {
        if drive(steps, moves) != drive(coroutine, moves) { print(label, moves, drive(steps, moves), drive(coroutine, moves)); }
    }
}
`)
	for i, body := range []string{
		"yield 1; yield; return 3;",
		"for i in range(3) { for j in [0, 1, 2] { if j == 1 { continue; } if i == j and i { break; } yield (i, j); } else { yield i; } }",
		"n = 0; while n < 6 { n += 1; if n == 2 { continue; } elif n == 5 { return n; } yield n; }",
		"n = 2; while n { yield n; n -= 1; } else { yield 'out'; }",
		"yield from guarded(); yield from 'ab'; yield from (n * n for n in range(3) if n);",
		"for (i, c) in enumerate('xy') { yield from [i, c]; }",
		"yield 1; yield 1 // 0;",
		"yield 1; yield next(iter([]));",
		"yield 1; yield next(box[0]);",
		"fs = []; for n in range(2) { fs.append(lambda : n); yield fs[0](); }",
		"for n in 5 { yield n; }",
	} {
		// A yield whose value is used needs a coroutine.
		fmt.Fprintf(&program, `def s%d(box: list) -> any { %s }
def c%[1]d(box: list) -> any { if not box { unused = yield 0; } %[2]s }
with entry { compare(%[2]q, s%[1]d, c%[1]d); }
`, i, body)
	}
	expectAgreement(t, program.String())
}

func TestCallsAgreeWithSpreadCalls(t *testing.T) {
	t.Parallel()
	var program strings.Builder
	program.WriteString(`
obj Pair { has a: any, b: any = 2, c: any = 3; }
obj Checked { has a: any = 1, late: any by postinit, b: any = 2; def postinit { self.late = self.a; } }
node Place { has a: any, b: any = []; }
obj Holder { def method(a: any, b: any = 2) -> any { return (a, b); } }
def none -> any { return (); }
def one(a: any) -> any { return [a]; }
def three(a: any, b: any, c: any) -> any { return (a, b, c); }
def optional(a: any, b: any = 2, c: any = 3, d: any = 4) -> any { return (a, b, c, d); }
def named(a: any, *, b: any, c: any = 3) -> any { return (a, b, c); }
def rest(a: any, *more: any, **others: any) -> any { return (a, more, others); }
glob holder = Holder(), callees = [Pair, Checked, Place, holder.method, none, one, three, optional, named, rest, max, range, str, dict];
def compare(label: str, plain: any, spread: any) {
    for f in callees + callees {
        for _ in range(2) { # a call site learns, and then remembers
            if outcome(plain, f) != outcome(spread, f) { print(label, f, outcome(plain, f), outcome(spread, f)); }
        }
    }
}
`)
	for _, positional := range []string{"", "10,", "10, 20,", "10, 20, 30,", "10, 20, 30, 40,"} {
		for _, named := range []string{"", "a=5", "b=6", "c=7, b=6", "b=6, a=5", "z=0"} {
			args := strings.TrimSuffix(positional+named, ",")
			for _, callee := range []string{"f", "holder.method"} {
				fmt.Fprintf(&program, "with entry { compare(%q, lambda f: any : %s(%[1]s), lambda f: any : %[2]s(*[%s], **dict(%s))); }\n",
					args, callee, positional, named)
			}
		}
	}
	expectAgreement(t, program.String())
}

// raisers end in every way that a function can. Each is run by several statements in several kinds of try.
const raisers = `
import contextlib;
glob log = [], table = {1: 10}, total = 0;
def plain(n: int) -> int { if n == 0 { raise KeyError(n); } return n; }
def looping(n: int) -> int { for i in range(3) { while True { if i == n { raise ValueError(i); } break; } } return n; }
def deeper(n: int) -> int { x = plain(n); return x + 1; }
def mapped(n: int) -> int { return list(map(plain, [n]))[0]; }
def again(n: int) -> int { try { return plain(n); } except KeyError { log.append("seen"); raise; } }
def another(n: int) -> int { try { return table[n]; } except KeyError as e { raise ValueError(n) from e; } }
def passing(n: int) -> int { try { plain(n); } except OSError { return -1; } return n; }
def tidy(n: int) -> int { try { return plain(n); } finally { log.append("tidied"); } }
def overruled(n: int) -> int { try { plain(n); } finally { return 7; } }
def recursive(n: int) -> int { if n == 0 { raise KeyError(); } try { return recursive(n - 1); } except KeyError { raise ValueError(n); } }
def meddling(n: int) -> int { global total; total = 100; return plain(n); }
def items(n: int) { yield 1; if n == 0 { raise KeyError(n); } }
def generated(n: int) -> int { return sum(items(n)); }
obj Checked { has n: int = 1; def postinit { if self.n == 0 { raise ValueError("none"); } } def check(n: int) -> int { if n == 0 { raise KeyError(n); } return n; } }
glob checked = Checked();
def trial(body: any, n: int) -> str {
    global total;
    (total, result) = (1, None);
    log.clear();
    try { result = [body(n)]; } except Exception as e { result = (e, e.__cause__, e.__context__); }
    return repr((result, total, log));
}
def compare(label: str, quick: any, general: any) {
    for n in [1, 0, 1, 0, 2, 5] { # a call site learns, and then remembers
        if trial(quick, n) != trial(general, n) { print(label, n, trial(quick, n), trial(general, n)); }
    }
}
`

func TestExceptionsAgreeByShortCutAndByPanic(t *testing.T) {
	t.Parallel()
	values := []string{"table[n]", "[1, 2][n]", "checked.check(n)", "Checked(n)", "plain(plain(n - 1))", "plain(n=n)", "max([n], key=plain)"}
	for _, name := range strings.Fields("plain looping deeper mapped again another passing tidy overruled recursive meddling generated") {
		values = append(values, name+"(n)")
	}
	statements := []string{"VALUE;", "x = VALUE;", "return VALUE;", "x += VALUE;", "total += VALUE;", "for i = 0 to len(log) < 2 by i += VALUE { log.append(i); }"}
	tries := []string{
		`try { BODY } except KeyError as e { log.append(repr(e)); } else { log.append("else"); }`,
		`try { BODY } finally { log.append("finally"); }`,
		`try { try { BODY } except ValueError { raise; } } except Exception as e { return (e, e.__cause__); }`,
		`try { 1 / 0; } except ZeroDivisionError { try { BODY } except Exception as e { return (e, e.__context__); } }`,
		`with contextlib.suppress(KeyError) { BODY }`,
	}
	var program strings.Builder
	program.WriteString(raisers)
	for _, try := range tries {
		for _, statement := range statements {
			for _, value := range values {
				define := func(value string) string {
					name, body := fmt.Sprint("f", program.Len()), strings.Replace(try, "BODY", strings.Replace(statement, "VALUE", value, 1)+" log.append(x);", 1)
					fmt.Fprintf(&program, "def %s(n: int) -> any { global total; x = 3; %s return x; }\n", name, body)
					return name
				}
				quick, general := define(value), define("(None or "+value+")")
				fmt.Fprintf(&program, "with entry { compare(%q, %s, %s); }\n", try+statement+value, quick, general)
			}
		}
	}
	expectAgreement(t, program.String())
}
