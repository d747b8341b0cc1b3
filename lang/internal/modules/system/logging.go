package system

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

const warningLevel = 30

// levelNames has the name of every tenth level.
var levelNames = [...]string{"NOTSET", "DEBUG", "INFO", "WARNING", "ERROR", "CRITICAL"}

func levelName(level int) string {
	if level%10 == 0 && 0 <= level && level/10 < len(levelNames) {
		return levelNames[level/10]
	}
	return "Level " + strconv.Itoa(level)
}

func asLevel(t *Thread, v Value) int {
	if !v.IsStr() {
		return value.AsInt(t, v, "level")
	}
	i := slices.Index(levelNames[:], cmp.Or(map[string]string{"WARN": "WARNING", "FATAL": "CRITICAL"}[v.Str()], v.Str()))
	kit.Require(i >= 0, "Unknown level: "+value.Repr(t, v))
	return 10 * i
}

type logger struct {
	attrs *value.Instance // name, level, propagate, disabled and handlers
	tree  *loggers
}

// loggers is the loggers of one run.
type loggers struct {
	byName   map[string]*logger
	disabled int
}

func (all *loggers) get(name string) *logger {
	if all.byName == nil {
		all.byName = map[string]*logger{}
	}
	name = cmp.Or(name, "root")
	if all.byName[name] == nil {
		attrs := value.NewInstance(loggerClass)
		attrs.Set("name", value.Str(name))
		attrs.Set("level", value.Int(0))
		attrs.Set("propagate", value.True)
		attrs.Set("disabled", value.False)
		attrs.Set("handlers", value.NewList(nil))
		if name == "root" {
			attrs.Set("level", value.Int(warningLevel))
		}
		all.byName[name] = &logger{attrs, all}
	}
	return all.byName[name]
}

func loggerOf(t *Thread, self Value) *logger {
	return &logger{kit.Instance(self), value.Local[loggers](t)}
}

func (l *logger) attr(t *Thread, name string) Value { return value.GetAttr(t, l.attrs.Value(), name) }
func (l *logger) handlers(t *Thread) *value.List {
	return value.AsList(l.attr(t, "handlers"), "handlers")
}

// lineage is the logger and those above it, up to the root.
func (l *logger) lineage(t *Thread) []*logger {
	line := []*logger{l}
	for name := value.ToStr(t, l.attr(t, "name")); name != "root"; {
		name = cmp.Or(name[:max(0, strings.LastIndexByte(name, '.'))], "root")
		if above := l.tree.byName[name]; above != nil {
			line = append(line, above)
		}
	}
	return line
}

func (l *logger) effectiveLevel(t *Thread) (level int) {
	for _, above := range l.lineage(t) {
		level = cmp.Or(level, asLevel(t, above.attr(t, "level")))
	}
	return level
}

func (l *logger) enabled(t *Thread, level int) bool {
	return level > l.tree.disabled && level >= l.effectiveLevel(t) && !value.Truth(t, l.attr(t, "disabled"))
}

func (l *logger) reachedHandlers(t *Thread) (handlers []Value) {
	for _, above := range l.lineage(t) {
		if handlers = append(handlers, above.handlers(t).Items...); !value.Truth(t, above.attr(t, "propagate")) {
			break
		}
	}
	return handlers
}

const logParams = "msg, *args, exc_info?, extra?, stack_info?, stacklevel?)"

// log takes the arguments that logParams names.
func (l *logger) log(t *Thread, level int, a []Value) {
	if !l.enabled(t, level) {
		return
	}
	record, handlers := newRecord(t, l.attr(t, "name"), level, a), l.reachedHandlers(t)
	if handlers == nil && level >= warningLevel {
		handlers = []Value{value.Apply(t, streamHandlerClass.Value())}
	}
	for _, handler := range handlers {
		if level >= asLevel(t, value.GetAttr(t, handler, "level")) {
			value.CallMethod(t, handler, "emit", record)
		}
	}
}

// defineLevels declares debug, info and the rest, as methods or as functions.
func defineLevels(define func(signature string, fn func(t *Thread, l *logger, a []Value))) {
	for name, level := range map[string]int{"debug": 10, "info": 20, "warning": 30, "warn": 30, "error": 40, "critical": 50, "fatal": 50} {
		define(name+"("+logParams, func(t *Thread, l *logger, a []Value) { l.log(t, level, a) })
	}
	define("exception("+logParams, func(t *Thread, l *logger, a []Value) { l.log(t, 40, []Value{a[0], a[1], a[2].Or(value.True), a[3]}) })
	define("log(level, "+logParams, func(t *Thread, l *logger, a []Value) { l.log(t, value.AsInt(t, a[0], "level"), a[1:]) })
}

func setLevel(t *Thread, a []Value) { value.SetAttr(t, a[0], "level", value.Int(asLevel(t, a[1]))) }

var loggerClass = kit.NewClass("logging.Logger", func(c *value.Class) {
	method := func(signature string, fn func(t *Thread, l *logger, a []Value)) {
		c.Method(strings.Replace(signature, "(", "(self, ", 1), kit.Void(func(t *Thread, a []Value) { fn(t, loggerOf(t, a[0]), a[1:]) }))
	}
	defineLevels(method)
	c.Method("setLevel(self, level)", kit.Void(setLevel))
	method("addHandler(hdlr)", func(t *Thread, l *logger, a []Value) {
		if value.Find(t, l.handlers(t).Items, a[0]) < 0 {
			l.handlers(t).Append(t, a[0])
		}
	})
	method("removeHandler(hdlr)", func(t *Thread, l *logger, a []Value) {
		l.handlers(t).Items = slices.DeleteFunc(slices.Clone(l.handlers(t).Items), a[0].Same)
	})
	c.Method("hasHandlers(self)", func(t *Thread, a []Value) Value { return value.Bool(loggerOf(t, a[0]).reachedHandlers(t) != nil) })
	c.Method("getEffectiveLevel(self)", func(t *Thread, a []Value) Value { return value.Int(loggerOf(t, a[0]).effectiveLevel(t)) })
	c.Method("isEnabledFor(self, level)", func(t *Thread, a []Value) Value { return value.Bool(loggerOf(t, a[0]).enabled(t, asLevel(t, a[1]))) })
	c.Method("__repr__(self)", func(t *Thread, a []Value) Value {
		l := loggerOf(t, a[0])
		return value.Str(fmt.Sprintf("<Logger %s (%s)>", value.ToStr(t, l.attr(t, "name")), levelName(l.effectiveLevel(t))))
	})
})

func buildLogging(t *Thread, m *value.Module) {
	kit.Export(m, loggerClass, recordClass, formatterClass, handlerClass, streamHandlerClass, fileHandlerClass, nullHandlerClass)
	for i, name := range levelNames {
		m.Define(name, value.Int(10*i))
	}
	m.Define("WARN", m.Get("WARNING"))
	m.Define("FATAL", m.Get("CRITICAL"))
	all := value.Local[loggers](t)
	root := all.get("")
	m.Define("root", root.attrs.Value())
	m.Func("getLogger(name?)", func(_ *Thread, a []Value) Value { return all.get(kit.StrOr(a[0], "A logger name", "")).attrs.Value() })
	m.Func("disable(level?)", kit.Void(func(t *Thread, a []Value) { all.disabled = asLevel(t, a[0].Or(value.Int(50))) }))
	m.Func("getLevelName(level)", func(t *Thread, a []Value) Value {
		if a[0].IsStr() {
			return value.Int(asLevel(t, a[0]))
		}
		return value.Str(levelName(asLevel(t, a[0])))
	})
	m.Func("basicConfig(*, level?, format?, datefmt?, style?, stream?, filename?, filemode?, handlers?, force?, encoding?)", kit.Void(root.configure))
	defineLevels(func(signature string, fn func(*Thread, *logger, []Value)) {
		m.Func(signature, kit.Void(func(t *Thread, a []Value) {
			value.Apply(t, m.Get("basicConfig"))
			fn(t, root, a)
		}))
	})
}

func (l *logger) configure(t *Thread, a []Value) {
	level, layout, dates, style, stream, file, mode, handlers, force := a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8]
	if len(l.handlers(t).Items) > 0 && !value.Truth(t, force) {
		return
	}
	switch {
	case handlers.Given():
	case file.Given():
		handlers = value.Tuple(value.Apply(t, fileHandlerClass.Value(), file, mode.Or(value.Str("a"))))
	default:
		handlers = value.Tuple(value.Apply(t, streamHandlerClass.Value(), stream.Or(value.None)))
	}
	formatter := value.Apply(t, formatterClass.Value(),
		layout.Or(value.Str("%(levelname)s:%(name)s:%(message)s")), dates.Or(value.None), style.Or(value.None))
	l.handlers(t).Items = value.Collect(t, handlers)
	for _, handler := range l.handlers(t).Items {
		if value.GetAttr(t, handler, "formatter").IsNone() {
			value.SetAttr(t, handler, "formatter", formatter)
		}
	}
	if level.Given() {
		setLevel(t, []Value{l.attrs.Value(), level})
	}
}
