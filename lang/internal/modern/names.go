package modern

import (
	"fmt"
	"maps"
	"slices"

	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// eachAssigned reports the variables that n sets in the scope where it stands.
func eachAssigned(n tree.Node, found func(name string)) {
	for pending := []tree.Node{n}; len(pending) > 0; {
		n, pending = pending[len(pending)-1], pending[:len(pending)-1]
		switch n := n.(type) {
		case *tree.Func, *tree.Class:
			continue
		case *tree.Assign:
			eachTarget(n.Target, found)
		case *tree.Let:
			eachTarget(n.Target, found)
		case *tree.For:
			eachTarget(n.Target, found)
		case *tree.Try:
			for _, h := range n.Handlers {
				eachTarget(h.Target, found)
			}
		}
		tree.Children(n, func(child tree.Node) { pending = append(pending, child) })
	}
}

func eachTarget(target tree.Expr, found func(name string)) {
	switch target := target.(type) {
	case *tree.Name:
		found(target.Name)
	case *tree.Spread:
		eachTarget(target.X, found)
	case *tree.Display:
		for _, item := range target.Items {
			eachTarget(item, found)
		}
	}
}

// scope is the names that one module, class, function or comprehension defines.
type scope struct {
	outer   *scope
	names   map[string]bool
	isClass bool // its names are not seen from the functions within it
}

func (s *scope) within(body []tree.Stmt) *scope {
	inner := &scope{outer: s, names: map[string]bool{}}
	for _, st := range body {
		eachAssigned(st, inner.add)
	}
	return inner
}

func (s *scope) add(name string) { s.names[name] = true }

// visible goes through the scopes whose names can be seen from s.
func (s *scope) visible(yield func(*scope) bool) {
	for in := s; in != nil; in = in.outer {
		if (in == s || !in.isClass) && !yield(in) {
			return
		}
	}
}

// globals gives the variables of a module, and reports whether there may be more that its source does not show.
func (u *unit) globals() (s *scope, openEnded bool) {
	s = (*scope)(nil).within(nil)
	units := []*unit{u}
	for i := 0; i < len(units); i++ {
		next := units[i]
		openEnded = openEnded || next.openEnded
		for _, st := range next.module.Body {
			eachAssigned(st, s.add)
		}
		for _, f := range next.functions {
			for _, name := range f.Globals {
				s.add(name)
			}
		}
		for _, included := range next.includes {
			if !slices.Contains(units, included) {
				units = append(units, included)
			}
		}
	}
	return s, openEnded
}

// nameChecker finds the names that nothing defines.
type nameChecker struct {
	*unit
	reported map[string]bool
	// fields are those of the archetype whose code is being checked.
	fields []string
	inWalk bool // that archetype is a node, an edge or a walker
}

func (u *unit) checkNames() {
	globals, openEnded := u.globals()
	if openEnded {
		return
	}
	c := &nameChecker{unit: u, reported: map[string]bool{}}
	for _, st := range u.module.Body {
		c.check(globals, st)
	}
	for _, test := range u.tests {
		c.check(globals, test.Func)
	}
}

func (c *nameChecker) check(s *scope, n tree.Node) {
	switch n := n.(type) {
	case *tree.Name:
		c.use(s, n)
	case *tree.Func:
		c.function(s, n)
		return
	case *tree.Class:
		fields, inWalk := c.fields, c.inWalk
		defer func() { c.fields, c.inWalk = fields, inWalk }()
		c.fields, c.inWalk = nil, n.Kind >= value.NodeClass
		for _, field := range n.Fields {
			c.fields = append(c.fields, field.Name)
		}
		s = s.within(n.Body)
		s.isClass = true
	case *tree.Comprehension:
		s = (&scope{outer: s.outer, names: s.names}).within(nil) // it sees the names of a class that it stands in
		for _, clause := range n.Clauses {
			eachTarget(clause.Target, s.add)
		}
	}
	tree.Children(n, func(child tree.Node) { c.check(s, child) })
}

func (c *nameChecker) function(outer *scope, f *tree.Func) {
	s := outer.within(f.Body)
	for _, param := range f.Params {
		if s.add(param.Name); param.Default != nil {
			c.check(outer, param.Default)
		}
	}
	for _, st := range f.Body {
		c.check(s, st)
	}
}

func (c *nameChecker) use(s *scope, n *tree.Name) {
	name := n.Name
	if name[0] == '%' || name == "__class__" || c.reported[name] || c.builtin(name).IsSet() || rt.IsGraphType(name) {
		return
	}
	for in := range s.visible {
		if in.names[name] {
			return
		}
	}
	c.reported[name] = true
	switch {
	case name == "here" || name == "visitor":
		if !c.inWalk {
			c.doubt(n.Span, "%s", rt.NeedsWalk(n.Text(), name))
		}
	case c.strayFields[n.Span]:
		c.doubt(n.Span, "name %q is not defined: %s", name, c.whyUndefined(n.Span, name))
	case slices.Contains(c.fields, name):
		c.doubt(n.Span, "name %q is not defined (did you mean \"self.%s\"?)", name, name)
	default:
		c.doubt(n.Span, "name %q is not defined%s", name, c.suggest(s, name))
	}
}

// mostSuggestions bounds the searches for a near name, each of which goes through all the names.
const mostSuggestions = 50

func (c *nameChecker) suggest(s *scope, name string) string {
	if len(c.reported) > mostSuggestions {
		return ""
	}
	var known []string
	for in := range s.visible {
		known = slices.AppendSeq(known, maps.Keys(in.names))
	}
	if near := rt.Nearest(name, known); near != "" {
		return fmt.Sprintf(" (did you mean %q?)", near)
	}
	return ""
}
