package system

import (
	"strings"
	"time"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/clock"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

var recordClass = kit.NewClass("logging.LogRecord", func(c *value.Class) {
	c.Method("getMessage(self)", func(t *Thread, a []Value) Value {
		text, args := value.Str(value.ToStr(t, value.GetAttr(t, a[0], "msg"))), value.GetAttr(t, a[0], "args")
		if !value.Truth(t, args) {
			return text
		}
		if args.IsTuple() && len(args.Tuple()) == 1 && args.Tuple()[0].Dict() != nil {
			args = args.Tuple()[0]
		}
		return value.Binary(t, value.OpMod, text, args)
	})
})

// newRecord takes the arguments that logParams names.
func newRecord(t *Thread, name Value, level int, a []Value) Value {
	file, line, now := "", 0, time.Now()
	if at := t.Where(); at.File != nil {
		file = at.File.Name
		line, _ = at.Position()
	}
	_, base := split(file)
	module, _ := splitExtension(base)
	record := value.NewInstance(recordClass)
	for name, v := range map[string]Value{
		"name": name, "msg": a[0], "args": a[1], "levelno": value.Int(level), "levelname": value.Str(levelName(level)),
		"pathname": value.Str(file), "filename": value.Str(base), "module": value.Str(module), "lineno": value.Int(line),
		"created": value.Float(float64(now.UnixMicro()) / 1e6), "msecs": value.Int(now.Nanosecond() / 1e6),
		"funcName": value.Str("(unknown function)"), "threadName": value.Str("MainThread"), "exc_text": value.None,
	} {
		record.Set(name, v)
	}
	if exception := a[2]; value.Truth(t, exception) {
		if exception.Instance() == nil {
			exception = handled(t)
		}
		record.Set("exc_text", value.Str(strings.TrimSuffix(traceback(t, exception), "\n")))
	}
	for name, v := range kit.Named(a[3]).All() {
		record.Set(value.ToStr(t, name), v)
	}
	return record.Value()
}

var formatterClass = kit.NewClass("logging.Formatter", func(c *value.Class) {
	c.Define("_fmt", value.Str("%(message)s"))
	c.Define("datefmt", value.None)
	c.Define("_style", value.Str("%"))
	c.Method("__init__(self, fmt?, datefmt?, style?)", kit.Void(func(t *Thread, a []Value) {
		style := kit.StrOr(a[3], "style", "%")
		kit.Require(style == "%" || style == "{", "Style must be one of: %,{")
		for i, name := range []string{"_fmt", "datefmt", "_style"} {
			if a[i+1].Given() {
				value.SetAttr(t, a[0], name, a[i+1])
			}
		}
	}))
	c.Method("formatTime(self, record, datefmt?)", func(t *Thread, a []Value) Value {
		created := time.UnixMicro(int64(value.AsFloat(t, value.GetAttr(t, a[1], "created"), "created") * 1e6))
		return clock.FormatLocal(t, created, kit.StrOr(a[2], "datefmt", created.Format("2006-01-02 15:04:05,000")))
	})
	c.Method("format(self, record)", formatRecord)
})

func formatRecord(t *Thread, a []Value) (text Value) {
	self, record := a[0], a[1]
	value.SetAttr(t, record, "message", value.CallMethod(t, record, "getMessage"))
	value.SetAttr(t, record, "asctime", value.CallMethod(t, self, "formatTime", record, value.GetAttr(t, self, "datefmt")))
	if layout := value.GetAttr(t, self, "_fmt"); value.ToStr(t, value.GetAttr(t, self, "_style")) == "{" {
		text = value.CallMethod(t, layout, "format_map", value.Vars(record))
	} else {
		text = value.Binary(t, value.OpMod, layout, value.Vars(record))
	}
	if failure := value.GetAttr(t, record, "exc_text"); failure.Given() {
		return value.Str(value.ToStr(t, text) + "\n" + value.ToStr(t, failure))
	}
	return text
}

var handlerClass = kit.NewClass("logging.Handler", func(c *value.Class) {
	c.Define("level", value.Int(0))
	c.Define("formatter", value.None)
	c.Method("__init__(self, level?)", kit.Void(func(t *Thread, a []Value) { setLevel(t, []Value{a[0], a[1].Or(value.Int(0))}) }))
	c.Method("setLevel(self, level)", kit.Void(setLevel))
	c.Method("setFormatter(self, fmt)", kit.Void(func(t *Thread, a []Value) { value.SetAttr(t, a[0], "formatter", a[1]) }))
	c.Method("format(self, record)", func(t *Thread, a []Value) Value {
		formatter := value.GetAttr(t, a[0], "formatter")
		if formatter.IsNone() {
			formatter = value.Apply(t, formatterClass.Value())
		}
		return value.CallMethod(t, formatter, "format", a[1])
	})
	c.Method("close(self)", kit.Void(func(*Thread, []Value) {}))
})

var nullHandlerClass = kit.NewClass("logging.NullHandler", func(c *value.Class) {
	c.Method("emit(self, record)", kit.Void(func(*Thread, []Value) {}))
}, handlerClass)

var streamHandlerClass = kit.NewClass("logging.StreamHandler", func(c *value.Class) {
	c.Define("stream", value.Wrap(standardOutput{errors: true}))
	c.Method("__init__(self, stream?)", kit.Void(func(t *Thread, a []Value) {
		if a[1].Given() {
			value.SetAttr(t, a[0], "stream", a[1])
		}
	}))
	c.Method("emit(self, record)", kit.Void(func(t *Thread, a []Value) {
		stream := value.GetAttr(t, a[0], "stream")
		value.CallMethod(t, stream, "write", value.Str(value.ToStr(t, value.CallMethod(t, a[0], "format", a[1]))+"\n"))
		value.CallMethod(t, stream, "flush")
	}))
}, handlerClass)

var fileHandlerClass = kit.NewClass("logging.FileHandler", func(c *value.Class) {
	c.Method("__init__(self, filename, mode?, encoding?)", kit.Void(func(t *Thread, a []Value) {
		value.SetAttr(t, a[0], "stream", value.Apply(t, builtins.Lookup("open"), a[1], a[2].Or(value.Str("a")), value.Int(-1), a[3].Or(value.None)))
	}))
	c.Method("close(self)", kit.Void(func(t *Thread, a []Value) { value.CallMethod(t, value.GetAttr(t, a[0], "stream"), "close") }))
}, streamHandlerClass)
