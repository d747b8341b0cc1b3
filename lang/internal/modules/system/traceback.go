package system

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

func buildTraceback(_ *Thread, m *value.Module) {
	m.Func("format_exc(limit?, chain?)", func(t *Thread, _ []Value) Value { return value.Str(traceback(t, handled(t))) })
	m.Func("format_exception(exc, value?, tb?)", func(t *Thread, a []Value) Value {
		return value.NewList(kit.Strs(slices.Collect(strings.Lines(traceback(t, a[1].Or(a[0]))))))
	})
	m.Func("print_exc(limit?, file?, chain?)", kit.Void(func(t *Thread, a []Value) { printTraceback(t, handled(t), a[1]) }))
	m.Func("print_exception(exc, value?, tb?, limit?, file?)", kit.Void(func(t *Thread, a []Value) { printTraceback(t, a[1].Or(a[0]), a[4]) }))
}

func printTraceback(t *Thread, exception, file Value) {
	if !file.Given() {
		file = value.Wrap(standardOutput{errors: true})
	}
	value.CallMethod(t, file, "write", value.Str(traceback(t, exception)))
}

// traceback lays an exception out as Python does. Only the one being handled still has its calls.
func traceback(t *Thread, exception Value) string {
	var b strings.Builder
	if exception.Given() && exception.Same(handled(t)) {
		b.WriteString("Traceback (most recent call last):\n")
		for _, call := range slices.Backward(t.Handling.Trace) {
			if file := call.At.File; file != nil {
				line, _ := call.At.Position()
				fmt.Fprintf(&b, "  File %q, line %d, in %s\n    %s\n", file.Name, line, call.Name, strings.TrimSpace(file.Line(line)))
				t.CheckString(b.Len())
			}
		}
	}
	b.WriteString(value.TypeName(exception))
	if message := value.ToStr(t, exception); message != "" {
		b.WriteString(": " + message)
	}
	return b.String() + "\n"
}
