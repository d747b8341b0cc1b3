package exec

import (
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// compiler compiles the code of one frame.
type compiler struct {
	machine *Machine
	module  *module
	thunks  map[tree.Expr]*tree.Func
	scope   *scope

	used, size      int // slots: in use at this point, and at most
	height, tallest int // of closures calling closures

	loops     int
	blocks    []*tree.Block
	reach     reach             // of an exception from the statement
	candidate int               // the slot of the innermost filter's candidate
	watched   map[tree.Expr]int // the slots in which an assertion keeps values to show
}

func (m *Machine) compileTop(mod *module, body []tree.Stmt) *code {
	top := &scope{kind: moduleScope, layout: &layout{}}
	r := resolver{thunks: map[tree.Expr]*tree.Func{}}
	r.body(top, body, nil)
	c := (&compiler{machine: m, module: mod, thunks: r.thunks}).within(top)
	return c.finish("<module>", 0, c.tail(body).eval)
}

// within returns a compiler for the frame of an inner scope.
func (c *compiler) within(s *scope) *compiler {
	variables := len(s.layout.variables)
	return &compiler{machine: c.machine, module: c.module, thunks: c.thunks, scope: s, used: variables, size: variables, candidate: -1}
}

func (c *compiler) place(n tree.Node) place {
	c.machine.spans = append(c.machine.spans, n.At())
	return place(len(c.machine.spans) - 1)
}

// reserve sets aside n temporaries until the expression or statement being compiled is done.
func (c *compiler) reserve(n int) (first int) {
	first = c.used
	c.used += n
	c.size = max(c.size, c.used)
	return first
}

// nest is deferred around the compiling of each node.
func (c *compiler) nest() (done func()) {
	used := c.used
	c.height++
	c.tallest = max(c.tallest, c.height)
	return func() { c.used, c.height = used, c.height-1 }
}

func (c *compiler) fail(n tree.Node, format string, args ...any) {
	panic(source.Errorf(n.At(), format, args...))
}

func (c *compiler) expr(e tree.Expr) expr {
	defer c.nest()()
	compiled := c.plainExpr(e)
	slot, watched := c.watched[e]
	if !watched {
		return compiled
	}
	return func(fr *frame) value.Value {
		fr.slots[slot] = compiled(fr)
		return fr.slots[slot]
	}
}

func (c *compiler) plainExpr(e tree.Expr) expr {
	switch e := e.(type) {
	case *tree.Const:
		return constant(c.literal(e))
	case *tree.Name:
		return c.name(e)
	case *tree.Global:
		return c.global(e, e.Name)
	case *tree.Attr:
		return c.attr(e)
	case *tree.Index:
		return c.index(e)
	case *tree.Slice:
		return c.slice(e)
	case *tree.Unary:
		return c.unary(e)
	case *tree.Binary:
		return c.binary(e)
	case *tree.Logical:
		return c.logical(e)
	case *tree.Cond:
		return choose(c.test(e.Test), c.operand(e.Then), c.operand(e.Else))
	case *tree.IsA:
		return boolean(c.isA(e))
	case *tree.Call:
		return c.call(e, false)
	case *tree.Native:
		return c.native(e)
	case *tree.Display:
		return c.display(e)
	case *tree.Dict:
		return c.dict(e)
	case *tree.Comprehension:
		return c.comprehension(e)
	case *tree.Format:
		return c.format(e)
	case *tree.Let:
		return c.let(e)
	case *tree.Seq:
		return c.seq(e)
	case *tree.Yield:
		return c.yield(e)
	case *tree.Import:
		return c.importModule(e)
	case *tree.Func:
		return c.function(e)
	case *tree.Class:
		return c.class(e)
	case *tree.Ref:
		return c.ref(e)
	case *tree.Candidate:
		return readSlot(c.candidate)
	case *tree.Select:
		return c.selection(e)
	case *tree.Connect:
		return c.connect(e, true)
	case *tree.Visit:
		return boolean(c.visit(e))
	}
	c.fail(e, "a starred expression cannot stand here")
	return nil
}

func (c *compiler) exprs(list []tree.Expr) []expr {
	compiled := make([]expr, len(list))
	for i, e := range list {
		compiled[i] = c.expr(e)
	}
	return compiled
}

// exprOr compiles an expression that may be left out.
func (c *compiler) exprOr(e tree.Expr, absent value.Value) expr {
	if e == nil {
		return constant(absent)
	}
	return c.expr(e)
}

// literal gives equal strings one address, by which a dictionary knows its key at a glance.
func (c *compiler) literal(e *tree.Const) value.Value {
	if !e.Value.IsStr() {
		return e.Value
	}
	first, seen := c.machine.texts[e.Value.Str()]
	if !seen {
		first, c.machine.texts[e.Value.Str()] = e.Value, e.Value
	}
	return first
}

func constant(v value.Value) expr { return func(*frame) value.Value { return v } }

func readSlot(slot int) expr { return func(fr *frame) value.Value { return fr.slots[slot] } }

//go:noinline
func boolean(x cond) expr { return func(fr *frame) value.Value { return value.Bool(x(fr)) } }

//go:noinline
func choose(t *test, then, otherwise *operand) expr {
	return func(fr *frame) value.Value {
		if fr.passes(t) {
			return fr.read(then)
		}
		return fr.read(otherwise)
	}
}

func (c *compiler) let(e *tree.Let) expr {
	x, store := c.expr(e.Value), c.target(e.Target)
	return func(fr *frame) value.Value {
		v := x(fr)
		store(fr, v)
		return v
	}
}

func (c *compiler) seq(e *tree.Seq) expr {
	defer c.reaching(nowhere)()
	first, result := c.block(e.Stmts), c.expr(e.Result)
	return func(fr *frame) value.Value {
		first(fr)
		return result(fr)
	}
}

func (c *compiler) importModule(e *tree.Import) expr {
	m, imported, at := c.machine, c.machine.module(e.Module), c.place(e)
	return func(fr *frame) value.Value {
		fr.at = at
		return m.load(imported)
	}
}
