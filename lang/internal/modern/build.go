package modern

import (
	"strconv"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Short forms for the tree nodes that lowering makes.

func constant(at source.Span, v value.Value) *tree.Const { return &tree.Const{Span: at, Value: v} }

func text(at source.Span, s string) *tree.Const { return constant(at, value.Str(s)) }

func variable(at source.Span, name string) *tree.Name { return &tree.Name{Span: at, Name: name} }

func native(at source.Span, name string, fn value.BuiltinFunc, args ...tree.Expr) *tree.Native {
	return &tree.Native{Span: at, Name: name, Func: fn, Args: args}
}

func call(at source.Span, fn tree.Expr, args ...tree.Expr) *tree.Call {
	c := &tree.Call{Span: at, Func: fn}
	for _, arg := range args {
		c.Args = append(c.Args, tree.Arg{Value: arg})
	}
	return c
}

func tuple(at source.Span, items ...tree.Expr) *tree.Display {
	return &tree.Display{Span: at, Of: tree.TupleOf, Items: items}
}

func not(x tree.Expr) tree.Expr { return &tree.Unary{Span: x.At(), Op: value.OpNot, X: x} }

// and joins two tests, of which the first may be nil.
func and(x, y tree.Expr) tree.Expr {
	if x == nil {
		return y
	}
	return &tree.Logical{Span: x.At().To(y.At()), X: x, Y: y}
}

func do(x tree.Expr) tree.Stmt { return &tree.Do{Span: x.At(), X: x} }

func assign(at source.Span, target, x tree.Expr) tree.Stmt {
	return &tree.Assign{Span: at, Target: target, Value: x}
}

func when(test tree.Expr, then ...tree.Stmt) tree.Stmt {
	return &tree.If{Span: test.At(), Test: test, Then: then}
}

// temporary names a variable that no program can, and that no other part of this module uses.
func (u *unit) temporary() string {
	u.temporaries++
	return "%" + strconv.Itoa(u.temporaries)
}

// keep gives x, as it is stored in a temporary, and an expression that reads it again.
func (u *unit) keep(x tree.Expr) (stored, again tree.Expr) {
	name := u.temporary()
	return &tree.Let{Span: x.At(), Target: variable(x.At(), name), Value: x}, variable(x.At(), name)
}

func isSpread(x tree.Expr) bool {
	_, ok := x.(*tree.Spread)
	return ok
}
