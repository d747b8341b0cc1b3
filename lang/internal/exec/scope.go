package exec

import (
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

// layout is the variables of one frame: a function's, a generator expression's or a module's.
type layout struct {
	outer     *layout
	variables []*variable
	// captures maps a variable of an outer frame to the slot here that holds its cell.
	captures map[*variable]*variable
	yields   bool
}

// variable is a slot. If it is shared with an inner function, the slot holds a cell.
type variable struct {
	name   string
	slot   int
	home   *layout
	shared bool
	source *variable // in the next frame out, if the cell comes from there
}

func (l *layout) add(name string) *variable {
	v := &variable{name: name, slot: len(l.variables), home: l}
	l.variables = append(l.variables, v)
	return v
}

// reach returns the slot through which this frame sees v.
func (l *layout) reach(v *variable) *variable {
	if v.home == l {
		return v
	}
	if l.captures[v] == nil {
		v.shared = true
		own := l.add(v.name)
		own.shared, own.source = true, l.outer.reach(v)
		if l.captures == nil {
			l.captures = map[*variable]*variable{}
		}
		l.captures[v] = own
	}
	return l.captures[v]
}

type scopeKind uint8

const (
	moduleScope scopeKind = iota
	functionScope
	classScope
	comprehensionScope
)

// scope is a region in which names have one meaning. Class bodies and
// comprehensions are scopes without frames: they use the enclosing one.
type scope struct {
	kind    scopeKind
	parent  *scope
	layout  *layout
	names   map[string]*variable
	own     []*variable // in order of first assignment
	globals []string
	owner   *variable // see tree.Func.Owner
	inner   map[tree.Node]*scope
}

// classVariable is how methods see the class that they were defined in.
const classVariable = "__class__"

func isTemporary(name string) bool { return strings.HasPrefix(name, "%") }

func (s *scope) open(node tree.Node, kind scopeKind, ownFrame bool) *scope {
	inner := &scope{kind: kind, parent: s, layout: s.layout}
	if ownFrame {
		inner.layout = &layout{outer: s.layout}
	}
	if s.inner == nil {
		s.inner = map[tree.Node]*scope{}
	}
	s.inner[node] = inner
	return inner
}

func (s *scope) declare(name string) {
	if s.names[name] != nil || slices.Contains(s.globals, name) || s.kind == moduleScope && !isTemporary(name) {
		return
	}
	if s.names == nil {
		s.names = map[string]*variable{}
	}
	s.names[name] = s.layout.add(name)
	s.own = append(s.own, s.names[name])
}

// find returns the slot through which this scope sees a name, or nil if the name is global.
func (s *scope) find(name string) *variable {
	for in := s; in != nil && !slices.Contains(in.globals, name); in = in.parent {
		hidden := in.kind == classScope && in.layout != s.layout && name != classVariable && !isTemporary(name)
		if v := in.names[name]; v != nil && !hidden {
			return s.layout.reach(v)
		}
	}
	return nil
}

// resolver finds the scopes of a module, and which variables are shared. It
// runs before compiling, since the first use of a variable depends on the last.
type resolver struct {
	thunks map[tree.Expr]*tree.Func
	depth  int
}

// mostDepth bounds the height of a tree, and so every recursion over it.
const mostDepth = 5000

func (r *resolver) descend(n tree.Node) {
	if r.depth++; r.depth > mostDepth {
		panic(source.Errorf(n.At(), "this code chains more than %d operations; split it into steps", mostDepth))
	}
}

func (r *resolver) body(s *scope, body []tree.Stmt, nonlocals []string) {
	for _, st := range body {
		r.assignments(st, func(name string) {
			if !slices.Contains(nonlocals, name) {
				s.declare(name)
			}
		})
	}
	for _, st := range body {
		r.uses(s, st)
	}
}

// assignments reports the names that n assigns in the scope where it stands.
func (r *resolver) assignments(n tree.Node, assigned func(string)) {
	r.descend(n)
	defer func() { r.depth-- }()
	switch n := n.(type) {
	case *tree.Func:
		for _, p := range n.Params {
			if p.Default != nil {
				r.assignments(p.Default, assigned)
			}
		}
		return
	case *tree.Class:
		for _, base := range n.Bases {
			r.assignments(base, assigned)
		}
		return
	}
	for _, target := range targetsOf(n) {
		targetNames(target, assigned)
	}
	tree.Children(n, func(child tree.Node) { r.assignments(child, assigned) })
}

func targetsOf(n tree.Node) []tree.Expr {
	switch n := n.(type) {
	case *tree.Assign:
		return []tree.Expr{n.Target}
	case *tree.Update:
		return []tree.Expr{n.Target}
	case *tree.Delete:
		return []tree.Expr{n.Target}
	case *tree.For:
		return []tree.Expr{n.Target}
	case *tree.Let:
		return []tree.Expr{n.Target}
	case *tree.Try:
		var targets []tree.Expr
		for _, h := range n.Handlers {
			targets = append(targets, h.Target)
		}
		return targets
	}
	return nil
}

func targetNames(target tree.Expr, assigned func(string)) {
	switch target := target.(type) {
	case *tree.Name:
		assigned(target.Name)
	case *tree.Spread:
		targetNames(target.X, assigned)
	case *tree.Display:
		for _, item := range target.Items {
			targetNames(item, assigned)
		}
	}
}

func (r *resolver) uses(s *scope, n tree.Node) {
	r.descend(n)
	defer func() { r.depth-- }()
	switch n := n.(type) {
	case *tree.Name:
		s.find(n.Name)
		if s.kind == classScope {
			s.parent.find(n.Name) // what it means until the class body sets it
		}
	case *tree.Func:
		r.function(s, n)
	case *tree.Class:
		r.class(s, n)
	case *tree.Comprehension:
		r.comprehension(s, n)
	default:
		if _, ok := n.(*tree.Yield); ok {
			s.layout.yields = true
		}
		tree.Children(n, func(child tree.Node) { r.uses(s, child) })
	}
}

func (r *resolver) function(outer *scope, f *tree.Func) {
	s := outer.open(f, functionScope, true)
	for _, p := range f.Params {
		if p.Default != nil {
			r.uses(outer, p.Default)
		}
		if s.names[p.Name] != nil {
			panic(source.Errorf(f.Span, "%s has two parameters named %q", f.Name, p.Name))
		}
		s.declare(p.Name)
	}
	s.globals, s.owner = f.Globals, s.names[f.Owner]
	r.body(s, f.Body, f.Nonlocals)
}

func (r *resolver) class(outer *scope, c *tree.Class) {
	for _, base := range c.Bases {
		r.uses(outer, base)
	}
	s := outer.open(c, classScope, false)
	s.declare(classVariable)
	r.body(s, c.Body, nil)
	for _, field := range c.Fields {
		if field.Default != nil {
			f := r.thunk(c.Name+"."+field.Name, field.Default)
			f.Params = make([]tree.Param, 1)
			f.Params[0].Name = tree.FieldOwner
			if field.Lends {
				f.Owner = tree.FieldOwner
			}
			r.function(s, f)
		}
	}
	for _, ability := range c.Abilities {
		if ability.Trigger != nil {
			r.function(s, r.thunk(ability.Func.Name, ability.Trigger))
		}
		r.function(s, ability.Func)
	}
}

// thunk makes the function by which an expression is evaluated later.
func (r *resolver) thunk(name string, e tree.Expr) *tree.Func {
	if r.thunks[e] == nil {
		// The statement has no place, since it is not one that a debugger should stop at.
		r.thunks[e] = &tree.Func{Span: e.At(), Name: name, Body: []tree.Stmt{&tree.Return{X: e}}}
	}
	return r.thunks[e]
}

func (r *resolver) comprehension(outer *scope, c *tree.Comprehension) {
	s := outer.open(c, comprehensionScope, c.Of == tree.GeneratorOf)
	for _, clause := range c.Clauses {
		targetNames(clause.Target, s.declare)
	}
	first := true
	tree.Children(c, func(child tree.Node) {
		if first { // the first iterable is evaluated outside
			r.uses(outer, child)
		} else {
			r.uses(s, child)
		}
		first = false
	})
}
