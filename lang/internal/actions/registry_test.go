package actions

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/value"
)

func TestManualHasEveryAction(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/actions.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range Names() {
		setName, short, _ := strings.Cut(name, ".")
		_, section, _ := strings.Cut(string(manual), "\n## "+setName+"\n")
		section, _, _ = strings.Cut(section, "\n## ")
		if !strings.Contains(section, "`"+short+"(") && !strings.Contains(section, "`"+short+"`") {
			t.Errorf("docs/actions.md lacks %s", name)
		}
	}
}

// Whatever its arguments are, an action gives a value or raises an exception that Jac can catch.
func TestNoArgumentBreaksAnAction(t *testing.T) {
	run := newRun(t, host.Sealed{})
	run.Limits.StringBytes, run.Limits.IntBits = 1<<12, 1<<12
	vector := value.NewList([]value.Value{value.Int(1), value.Float(1e308)})
	samples := []value.Value{
		value.None, value.Int(-1), value.Int(1 << 62), value.Float(0.5), value.Str(""), value.Str("2020-01-31"), uploaded,
		value.NewList(nil), vector, value.NewList([]value.Value{vector, vector}), value.NewDict(0).Value(),
	}
	var tryAll func(action *value.Builtin, args []value.Value)
	tryAll = func(action *value.Builtin, args []value.Value) {
		result := value.None
		if err := run.Try(func() { result = action.Call(run, slices.Clone(args), nil) }); err != nil && err.Fatal != nil || !result.IsSet() {
			t.Fatalf("%s%s: %v", action.Name, value.Repr(run, value.Tuple(args...)), err)
		}
		if len(args) < min(3, len(action.Signature.Params)) {
			for _, sample := range samples {
				tryAll(action, append(args, sample))
			}
		}
	}
	for _, name := range Names() {
		// std and net need a graph, and these two would take the handle from the actions after them.
		if !strings.HasPrefix(name, "std.") && !strings.HasPrefix(name, "net.") && name != "fh.delete" && name != "fh.detach" {
			tryAll(Find(name), nil)
		}
	}
}
