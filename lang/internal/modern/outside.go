package modern

import (
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/llm"
	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// The parts of a program that something other than Jac carries out.

// modelBody is the body of "def f(a: T) -> R by llm();". Its parameters must be settled.
func modelBody(f *function) []tree.Stmt {
	at := f.model.At()
	declared := &tree.Func{Span: at, Name: f.Name, Returns: f.Returns, Doc: f.Doc, Sem: f.Sem}
	args := []tree.Expr{withNamedInfo(f.model), declared}
	for _, param := range f.Params {
		if param.Name == placeOfItself {
			continue
		}
		declared.Params = append(declared.Params, tree.Param{Param: value.Param{Name: param.Name, Kind: value.Ordinary, Sem: param.Sem}})
		args = append(args, tree.Variable(at, param.Name))
	}
	return []tree.Stmt{&tree.Return{Span: at, X: tree.Invoke(at, "by", llm.Call, args...)}}
}

// callByModel lowers "T(a=1 by llm())", in which a model supplies the other fields.
func callByModel(c *tree.Call, model tree.Expr) tree.Expr {
	c.Func = tree.Invoke(c.Span, "by", llm.Completer, withNamedInfo(model), c.Func)
	return c
}

// withNamedInfo turns the 0.7 option "incl_info=(a, self.b)" into a dictionary whose keys are the expressions as written.
func withNamedInfo(model tree.Expr) tree.Expr {
	options, ok := model.(*tree.Call)
	if !ok {
		return model
	}
	for i, option := range options.Args {
		if option.Name != "incl_info" {
			continue
		}
		at := option.Value.At()
		options.Args[i].Value = tree.Invoke(at, "info", llm.Info, tree.Text(at, at.Text()), option.Value)
		if listed, ok := option.Value.(*tree.Display); ok && !slices.ContainsFunc(listed.Items, tree.IsSpread) {
			info := &tree.Dict{Span: at}
			for _, item := range listed.Items {
				info.Entries = append(info.Entries, tree.DictEntry{Key: tree.Text(at, item.At().Text()), Value: item})
			}
			options.Args[i].Value = info
		}
	}
	return model
}

// pythonMembers lowers a "::py::" block in the body of an archetype, to a member that stands in for those that it defines.
func (u *unit) pythonMembers(names tree.Expr) tree.Stmt {
	at := names.At()
	standIn := "__python" + strings.TrimPrefix(u.temporary(), "%") + "__"
	return assign(at, tree.Variable(at, standIn), tree.Invoke(at, pythonFence, rt.PythonMembers, names))
}
