package python

import (
	"io"
	"slices"
	"testing"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// inPython runs body on a thread with a Python of its own, and gives it a way to evaluate Python's expressions.
func inPython(tb testing.TB, body func(t *Thread, eval func(code string) Value)) {
	if _, err := interpreter(host.OS{}); err != nil {
		tb.Skip("needs Python: ", err)
	}
	t := value.NewThread(tb.Context(), host.OS{}, io.Discard, io.Discard)
	defer t.Close()
	Lend(t, nil, "main.jac", ".")
	err := t.Try(func() {
		builtins := connected(t, "the test").importModule("builtins")
		body(t, func(code string) Value {
			return value.CallMethod(t, builtins, "eval", value.Str(code), value.NewDict(0).Value())
		})
	})
	if err != nil && err.Fatal != nil {
		tb.Fatal(err.Fatal)
	} else if err != nil {
		tb.Fatal(value.TypeName(err.Exception), err.Exception.Instance().Get("args").Tuple()[0].Str())
	}
}

func BenchmarkStart(b *testing.B) {
	for b.Loop() {
		inPython(b, func(*Thread, func(string) Value) {})
	}
}

func BenchmarkCall(b *testing.B) {
	list := func(item Value) Value { return value.NewList(slices.Repeat([]Value{item}, 1000)) }
	for _, c := range []struct {
		name, function string
		argument       Value
	}{
		{"int", "lambda n: n", value.Int(1)},
		{"handle", "lambda _: object()", value.None},
		{"callback", "lambda f: f(1)", kit.Func("same(x)", kit.First)},
		{"floats", "lambda items: items[:]", list(value.Float(0.5))},
		{"strings", "lambda items: items[:]", list(value.Str("a few words"))},
	} {
		b.Run(c.name, func(b *testing.B) {
			inPython(b, func(t *Thread, eval func(string) Value) {
				function := eval(c.function)
				for b.Loop() {
					value.Apply(t, function, c.argument)
				}
			})
		})
	}
}
