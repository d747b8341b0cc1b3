package system

import (
	"io"
	"math"
	"runtime"
	"unicode"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

var (
	versionClass   = kit.NewRecordClass("sys.version_info", "major minor micro releaselevel serial")
	floatInfoClass = kit.NewRecordClass("sys.float_info", "max min dig mant_dig epsilon")
)

func buildSys(t *Thread, m *value.Module) {
	platform := runtime.GOOS
	if platform == "windows" {
		platform = "win32"
	}
	m.Define("platform", value.Str(platform))
	m.Define("version", value.Str("3.12.0 (jsctl)"))
	m.Define("version_info", kit.NewRecord(versionClass, value.Int(3), value.Int(12), value.Int(0), value.Str("final"), value.Int(0)))
	m.Define("maxsize", value.Int(int64(math.MaxInt64)))
	m.Define("maxunicode", value.Int(int(unicode.MaxRune)))
	m.Define("float_info", kit.NewRecord(floatInfoClass,
		value.Float(math.MaxFloat64), value.Float(0x1p-1022), value.Int(15), value.Int(53), value.Float(0x1p-52)))
	m.Func("getdefaultencoding()", func(*Thread, []Value) Value { return value.Str("utf-8") })
	m.Define("path", value.NewList(nil))
	program := ""
	if file := t.Where().File; file != nil {
		program = file.Name
	}
	m.Define("argv", value.NewList([]Value{value.Str(program)}))
	m.Define("stdin", value.Wrap(standardInput{}))
	m.Define("stdout", value.Wrap(standardOutput{}))
	m.Define("stderr", value.Wrap(standardOutput{errors: true}))
	m.Define("exit", builtins.Lookup("exit"))
	m.Func("intern(string)", kit.First)
	m.Func("getrecursionlimit()", func(t *Thread, _ []Value) Value { return value.Int(t.Limits.CallDepth) })
	// The depth of calls is the user's to set, not the program's.
	m.Func("setrecursionlimit(limit)", kit.Void(func(t *Thread, a []Value) {
		kit.Require(value.AsInt(t, a[0], "") >= 1, "recursion limit must be greater or equal than 1")
	}))
	m.Func("exception()", func(t *Thread, _ []Value) Value { return handled(t) })
	m.Func("exc_info()", func(t *Thread, _ []Value) Value {
		if exception := handled(t); exception.Given() {
			return value.Tuple(value.ClassOf(exception).Value(), exception, value.None)
		}
		return value.Tuple(value.None, value.None, value.None)
	})
}

// handled gives the exception whose handler is running, or None.
func handled(t *Thread) Value {
	if t.Handling == nil {
		return value.None
	}
	return t.Handling.Exception.Or(value.None)
}

type standardOutput struct{ errors bool }

func (standardOutput) Class() *value.Class { return outputClass }

func (s standardOutput) writer(t *Thread) io.Writer {
	if s.errors {
		return t.Stderr
	}
	return t.Stdout
}

var outputClass = kit.NewClass("sys.TextIOWrapper", func(class *value.Class) {
	c := kit.Members[standardOutput]{Class: class}
	c.Define("encoding", value.Str("utf-8"))
	c.Def("write(self, text)", func(t *Thread, s standardOutput, a []Value) Value {
		_, err := io.WriteString(s.writer(t), value.AsStr(a[0], "write() argument"))
		kit.Must(err)
		return value.Int(value.Len(t, a[0]))
	})
	c.Method("writelines(self, lines)", kit.Void(writeLines))
	c.Method("isatty(self)", func(*Thread, []Value) Value { return value.False }) // what a program prints may be kept or sent
	c.Do("flush(self)", func(t *Thread, s standardOutput, _ []Value) { kit.Flush(s.writer(t)) })
})

func writeLines(t *Thread, a []Value) {
	for line := range value.Each(t, a[1]) {
		value.CallMethod(t, a[0], "write", line)
	}
}

func readLines(t *Thread, a []Value) Value { return value.NewList(value.Collect(t, a[0])) }

type standardInput struct{}

func (standardInput) Class() *value.Class { return inputClass }

func (standardInput) Next(t *Thread) (line Value) {
	t.Catch(value.EOFError, func() { line = value.Concat(t, value.Apply(t, builtins.Lookup("input")), value.Str("\n")) })
	return line
}

var inputClass = kit.NewClass("sys.TextIOWrapper", func(c *value.Class) {
	c.Method("readline(self)", func(t *Thread, _ []Value) Value { return standardInput{}.Next(t).Or(value.Str("")) })
	c.Method("readlines(self)", readLines)
	c.Method("read(self)", func(t *Thread, a []Value) Value {
		var text []byte
		for line := range value.Each(t, a[0]) {
			text = value.AppendStr(t, text, line)
			t.CheckString(len(text))
		}
		return value.Str(string(text))
	})
}, value.IteratorClass)
