package modern

import (
	"strconv"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Short forms for lowering, beyond those of package tree.

func not(x tree.Expr) tree.Expr { return &tree.Unary{Span: x.At(), Op: value.OpNot, X: x} }

// and joins two tests, of which the first may be nil.
func and(x, y tree.Expr) tree.Expr {
	if x == nil {
		return y
	}
	return &tree.Logical{Span: x.At().To(y.At()), X: x, Y: y}
}

func assign(at source.Span, target, x tree.Expr) tree.Stmt {
	return &tree.Assign{Span: at, Target: target, Value: x}
}

// temporary names a variable that no program can, and that no other part of this module uses.
func (u *unit) temporary() string {
	u.temporaries++
	return "%" + strconv.Itoa(u.temporaries)
}

// keep gives x, as it is stored in a temporary, and an expression that reads it again.
func (u *unit) keep(x tree.Expr) (stored, again tree.Expr) {
	name := u.temporary()
	return &tree.Let{Span: x.At(), Target: tree.Variable(x.At(), name), Value: x}, tree.Variable(x.At(), name)
}
