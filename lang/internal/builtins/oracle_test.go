package builtins

import (
	"context"
	"flag"
	"io"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/value"
)

var (
	seed     = flag.Uint64("seed", 1, "of the cases that are compared with python3")
	rounds   = flag.Int("rounds", 500, "cases of each kind")
	messages = flag.Bool("messages", false, "also compare the text of errors, which differs between versions of Python")
)

// oracle evaluates one expression a line, and prints the outcome as [trials.add] does.
const oracle = `
import json, sys
inf, nan = float("inf"), float("nan")
getattr(sys, "set_int_max_str_digits", int)(0)

def after(target: object, statement: str) -> object:
    exec(statement, globals(), {"x": target})
    return target

for line in sys.stdin:
    try:
        print(ascii(eval(line)))
    except Exception as error:
        print("raises", type(error).__name__, ascii(str(error)))
`

func newThread(tb testing.TB) *Thread {
	t := value.NewThread(context.Background(), host.OS{}, io.Discard, io.Discard)
	tb.Cleanup(t.Close)
	return t
}

// trials is a list of Python expressions, each with what this package makes of it.
type trials struct {
	*rand.Rand
	t                     *Thread
	expressions, outcomes []string
}

func (r *trials) add(expression string, evaluate func() Value) {
	var outcome string
	if err := r.t.Try(func() { outcome = value.ASCIIRepr(r.t, evaluate()) }); err != nil && err.Fatal != nil {
		outcome = err.Fatal.Error()
	} else if err != nil {
		outcome = "raises " + value.TypeName(err.Exception) + " " + r.show(value.Str(value.ToStr(r.t, err.Exception)))
	}
	r.expressions, r.outcomes = append(r.expressions, expression), append(r.outcomes, outcome)
}

func (r *trials) show(values ...Value) string {
	shown := make([]string, len(values))
	for i, v := range values {
		shown[i] = value.ASCIIRepr(r.t, v)
	}
	return strings.Join(shown, ", ")
}

func (r *trials) binary(op value.Op, x, y Value) {
	r.add("("+r.show(x)+") "+op.String()+" ("+r.show(y)+")", func() Value { return value.Binary(r.t, op, x, y) })
}

func (r *trials) call(name string, args ...Value) {
	r.add(name+"("+r.show(args...)+")", func() Value { return value.Apply(r.t, Lookup(name), args...) })
}

func (r *trials) method(self Value, name string, args ...Value) {
	r.add("("+r.show(self)+")."+name+"("+r.show(args...)+")", func() Value { return value.CallMethod(r.t, self, name, args...) })
}

// change compares what a statement about x leaves of it.
func (r *trials) change(x Value, statement string, run func()) {
	r.add("after("+r.show(x, value.Str(statement))+")", func() Value {
		run()
		return x
	})
}

func withoutMessage(outcome string) string {
	if words := strings.Fields(outcome); !*messages && words[0] == "raises" {
		return words[1]
	}
	return outcome
}

func TestAgreesWithPython(t *testing.T) {
	if exec.Command("python3", "-c", "import sys; assert sys.version_info >= (3, 11)").Run() != nil {
		t.Skip("needs python3, version 3.11 or later")
	}
	r := &trials{Rand: rand.New(rand.NewPCG(*seed, 0)), t: newThread(t)}
	for range *rounds {
		for _, kind := range trialKinds {
			kind(r)
		}
	}
	python := exec.Command("python3", "-W", "ignore", "-c", oracle)
	python.Stdin = strings.NewReader(strings.Join(r.expressions, "\n"))
	output, err := python.Output()
	wanted := strings.Split(strings.TrimSpace(strings.ReplaceAll(string(output), "\r", "")), "\n")
	if err != nil || len(wanted) != len(r.outcomes) {
		t.Fatalf("python3 answered %d of %d cases: %v", len(wanted), len(r.outcomes), err)
	}
	failures := 0
	for i, got := range r.outcomes {
		if withoutMessage(got) != withoutMessage(wanted[i]) {
			if failures++; failures <= 20 {
				t.Errorf("%.200s\n\t got %.200s\n\twant %.200s", r.expressions[i], got, wanted[i])
			}
		}
	}
	t.Logf("%d of %d cases differ (seed %d)", failures, len(wanted), *seed)
}
