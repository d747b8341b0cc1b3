package modern

import (
	"slices"
	"strconv"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// outerName is a name in a "global" or a "nonlocal". It is checked once the functions around it have been read to their ends.
type outerName struct {
	source.Span
	name   string
	in     *function
	global bool
}

func (p *parser) scopeDeclaration(first token, global bool) {
	if first.kind == word {
		p.saw(Modern, p.span(first), strconv.Quote(first.text))
	} else {
		p.saw(Paper, p.since(first), strconv.Quote(p.since(first).Text()))
	}
	for more := true; more; more = p.accept(",") {
		name := p.name("a variable")
		switch {
		case p.function == nil:
		case global:
			p.function.Globals = append(p.function.Globals, name.name())
		default:
			p.function.Nonlocals = append(p.function.Nonlocals, name.name())
		}
		if !p.atPrompt {
			p.outerNames = append(p.outerNames, outerName{p.span(name), name.name(), p.function, global})
		}
	}
}

// declared lowers "x: int;", which makes x a variable of its function and leaves it with no value.
func (p *parser) declared(x tree.Expr) []tree.Stmt {
	if _, isName := x.(*tree.Name); !isName || p.function == nil {
		return nil
	}
	at := x.At()
	return []tree.Stmt{tree.When(tree.Constant(at, value.False), assign(at, x, tree.Constant(at, value.None)))}
}

func (u *unit) checkOuterNames() (errs source.Errors) {
	for _, n := range u.outerNames {
		if fault := n.fault(); fault != "" {
			errs = append(errs, source.Errorf(n.Span, "%q %s", n.name, fault))
		}
	}
	return errs
}

func (n outerName) fault() string {
	switch f := n.in; {
	case f == nil && n.global:
		return ""
	case f == nil:
		return "cannot be nonlocal outside a function"
	case f.hasParameter(n.name):
		return "is a parameter, so it cannot be global or nonlocal"
	case n.global:
		return ""
	case slices.Contains(f.Globals, n.name):
		return "cannot be both global and nonlocal"
	}
	for f := n.in.outer; f != nil && !slices.Contains(f.Globals, n.name); f = f.outer {
		if f.hasParameter(n.name) || f.assigns(n.name) {
			return ""
		}
	}
	return `is not a variable of an enclosing function; for one set by "glob" or in "with entry", write: global ` + n.name + ";"
}

func (f *function) hasParameter(name string) bool {
	return slices.ContainsFunc(f.Params, func(p tree.Param) bool { return p.Name == name })
}

func (f *function) assigns(name string) bool {
	if f.variables == nil {
		f.variables = (*scope)(nil).within(f.Body)
	}
	return f.variables.names[name]
}
