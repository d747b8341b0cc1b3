package modern

import (
	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// The parts of a program that something other than Jac carries out.

// modelBody is the body of "def f(a: T) -> R by llm();". Its parameters must be settled.
func modelBody(f *function) []tree.Stmt {
	at := f.model.At()
	args := []tree.Expr{f.model}
	for _, param := range f.Params {
		args = append(args, variable(at, param.Name))
	}
	return []tree.Stmt{&tree.Return{Span: at, X: native(at, "by", rt.ByModel(f.Func), args...)}}
}

// callByModel lowers "T(a=1 by llm())", in which a model supplies the other fields.
func callByModel(c *tree.Call, model tree.Expr) tree.Expr {
	given := &tree.Call{Span: c.Span, Func: constant(c.Span, value.DictClass.Value()), Args: c.Args}
	return native(c.Span, "by", rt.CompleteByModel, model, c.Func, given)
}

// pythonBlock lowers "::py:: code ::py::". It may define any name.
func (u *unit) pythonBlock(at source.Span, code string) tree.Stmt {
	u.openEnded = true
	return &tree.ImportAll{Span: at, From: native(at, pythonFence, rt.RunPython(code))}
}
