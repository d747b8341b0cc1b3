package tree

import (
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Short forms for the nodes that front ends make most.

// Constant makes a [Const].
func Constant(at source.Span, v value.Value) *Const { return &Const{Span: at, Value: v} }

// Text makes a [Const] of a string.
func Text(at source.Span, s string) *Const { return Constant(at, value.Str(s)) }

// Variable makes a [Name].
func Variable(at source.Span, name string) *Name { return &Name{Span: at, Name: name} }

// Invoke makes a [Native].
func Invoke(at source.Span, name string, fn value.BuiltinFunc, args ...Expr) *Native {
	return &Native{Span: at, Name: name, Func: fn, Args: args}
}

// CallOf makes a [Call] with positional arguments.
func CallOf(at source.Span, fn Expr, args ...Expr) *Call {
	c := &Call{Span: at, Func: fn}
	for _, arg := range args {
		c.Args = append(c.Args, Arg{Value: arg})
	}
	return c
}

// Tuple makes a [Display] of a tuple.
func Tuple(at source.Span, items ...Expr) *Display {
	return &Display{Span: at, Of: TupleOf, Items: items}
}

// Effect makes a [Do].
func Effect(x Expr) Stmt { return &Do{Span: x.At(), X: x} }

// When makes an [If] with no else.
func When(test Expr, then ...Stmt) Stmt { return &If{Span: test.At(), Test: test, Then: then} }
