package modern

import (
	"iter"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// executor is what the built-in functions that see a program's variables need of the machine that runs it.
type executor interface {
	GlobalsOf(*tree.Module) *value.Module
	ExtendModule(*tree.Module, []tree.Stmt) (func() value.Value, error)
}

// reflective gives eval, globals or locals as this module has them, or Unset for another name.
func (u *unit) reflective(name string) value.Value {
	switch name {
	case "eval":
		return value.NewBuiltin("eval(source, globals?, locals?)", u.eval).Value()
	case "globals":
		return value.NewBuiltin("globals()", func(t *value.Thread, _ []value.Value) value.Value { return u.globalValues(t).Value() }).Value()
	case "locals":
		return value.NewBuiltin("locals()", func(t *value.Thread, _ []value.Value) value.Value {
			if locals := visibleValues(t.Calls.Locals()); locals.Len() > 0 {
				return locals.Value()
			}
			return u.globalValues(t).Value()
		}).Value()
	}
	return value.Unset
}

func (u *unit) globalValues(t *value.Thread) *value.Dict {
	globals := t.Calls.(executor).GlobalsOf(u.module)
	return visibleValues(func(yield func(string, value.Value) bool) {
		for _, name := range globals.Names() {
			if !yield(name, globals.Get(name)) {
				return
			}
		}
	})
}

// visibleValues copies the variables that a program can name.
func visibleValues(variables iter.Seq2[string, value.Value]) *value.Dict {
	dict := new(value.Dict)
	for name, v := range variables {
		if source.WordLength(name) == len(name) {
			dict.SetStr(name, v)
		}
	}
	return dict
}

// eval compiles an expression as a function of the caller's variables, or of those given in their place.
func (u *unit) eval(t *value.Thread, args []value.Value) value.Value {
	variables := new(value.Dict)
	if !args[1].Given() && !args[2].Given() {
		variables = visibleValues(t.Calls.Locals())
	}
	for _, given := range args[1:] {
		if given.Given() {
			variables.Update(t, value.AsDict(given, "the variables").Value())
		}
	}
	x, home := parseExpression(value.AsStr(args[0], "eval() arg 1"))
	if !args[1].Given() {
		home = u.module
	} else if variables.GetStr("__builtins__").IsSet() {
		home.Builtin = func(string) value.Value { return value.Unset }
	}
	f := &tree.Func{Span: x.At(), Name: "<eval>", Body: []tree.Stmt{&tree.Return{Span: x.At(), X: x}}}
	var values []value.Value
	for name, v := range variables.All() {
		f.Params, values = append(f.Params, plainParameter(value.AsStr(name, "a variable's name"))), append(values, v)
	}
	define, err := t.Calls.(executor).ExtendModule(home, []tree.Stmt{&tree.Return{Span: x.At(), X: f}})
	if err != nil {
		message, _, _ := strings.Cut(err.Error(), "\n")
		value.Raise(value.SyntaxError, "%s", message)
	}
	return value.Call(t, define(), values, nil)
}

// parseExpression reads the argument of eval, in an empty module of its own, or raises SyntaxError.
func parseExpression(text string) (x tree.Expr, module *tree.Module) {
	file := source.NewFile("<string>", text)
	p := newParser(newProgram(file, tree.Files{Nesting: value.DefaultLimits().CodeNesting}, Modern).main(), file)
	p.atEval = true
	p.attempt(func() {
		first := p.tok
		if x = p.expression(); p.at(",") {
			items := []tree.Expr{x}
			for p.accept(",") && p.tok.kind != endOfText {
				items = append(items, p.expression())
			}
			x = tree.Tuple(p.since(first), items...)
		}
		if p.tok.kind != endOfText {
			p.expected("the end of the expression")
		}
	})
	if errs := append(p.errors, p.link()...); len(errs) > 0 {
		value.Raise(value.SyntaxError, "%s (%s)", errs[0].Message, errs[0].Place())
	}
	return x, p.module
}
