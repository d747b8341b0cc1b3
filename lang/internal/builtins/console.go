package builtins

import (
	"context"
	"errors"
	"io"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

func (n namespace) defineConsole() {
	n.function("print(*values, sep?, end?, file?, flush?)", printValues)
	n.function("input(prompt?, /)", input)
	for _, name := range []string{"exit", "quit"} {
		n.function(name+"(code?)", func(_ *Thread, a []Value) Value {
			value.Throw(value.NewException(value.SystemExit, a[0].Or(value.None)))
			return value.None
		})
	}
}

// lineBuffer is print's buffer between calls. A call takes it, since a __str__ may print too.
type lineBuffer struct{ spare []byte }

func printValues(t *Thread, a []Value) Value {
	separator, end, file := printOption(a[1], "sep", " "), printOption(a[2], "end", "\n"), a[3]
	buffer := value.Local[lineBuffer](t)
	line := buffer.spare[:0]
	buffer.spare = nil
	for i, v := range a[0].Tuple() {
		if i > 0 {
			line = append(line, separator...)
		}
		line = value.AppendStr(t, line, v)
		t.CheckString(len(line))
	}
	line = append(line, end...)
	if file.Given() {
		value.CallMethod(t, file, "write", value.Str(string(line)))
	} else if _, err := t.Stdout.Write(line); err != nil {
		value.RaiseOS(err)
	}
	buffer.spare = line
	switch {
	case !isOn(t, a[4]):
	case file.Given():
		value.CallMethod(t, file, "flush")
	default:
		flushOutput(t)
	}
	return value.None
}

func printOption(v Value, name, fallback string) string {
	if v.Given() && !value.Unwrap(v).IsStr() {
		value.Raise(value.TypeError, "%s must be None or a string, not %s", name, value.TypeName(v))
	}
	return kit.StrOr(v, name, fallback)
}

func flushOutput(t *Thread) {
	if buffered, ok := t.Stdout.(interface{ Flush() error }); ok {
		check(buffered.Flush())
	}
}

// check raises an error of the host as Python would.
func check(err error) {
	if err != nil {
		value.RaiseOS(err)
	}
}

func input(t *Thread, a []Value) Value {
	prompt := value.ToStr(t, a[0].Or(value.ASCII("")))
	flushOutput(t)
	line, err := t.Host.ReadLine(t.Context, prompt)
	if t.Context.Err() != nil {
		value.Abort(context.Cause(t.Context))
	}
	if errors.Is(err, io.EOF) {
		value.Raise(value.EOFError, "EOF when reading a line")
	}
	check(err)
	return value.Str(line)
}
