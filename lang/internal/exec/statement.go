package exec

import (
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

func (c *compiler) stmt(s tree.Stmt) stmt {
	defer c.nest()()
	compiled, hook, span := c.plainStmt(s), c.machine.hooks.Statement, s.At()
	if _, isBlock := s.(*tree.Block); hook == nil || isBlock || span.File == nil {
		return compiled
	}
	at := c.place(s)
	return func(fr *frame) flow {
		fr.at = at
		hook(span)
		return compiled(fr)
	}
}

func (c *compiler) plainStmt(s tree.Stmt) stmt {
	if c.reach == toTry {
		if guarded := c.guarded(s); guarded != nil {
			return guarded
		}
	}
	switch s := s.(type) {
	case *tree.Do:
		return c.do(s.X)
	case *tree.Assign:
		return c.assign(s)
	case *tree.Update:
		return c.update(s)
	case *tree.Delete:
		return c.delete(s)
	case *tree.If:
		return c.ifElse(s)
	case *tree.While:
		return c.while(s)
	case *tree.For:
		return c.forIn(s)
	case *tree.Break:
		return c.loopJump(s, "break", flowBreak)
	case *tree.Continue:
		return c.loopJump(s, "continue", flowContinue)
	case *tree.Block:
		return c.labelled(s)
	case *tree.Leave:
		return jump(flowLeave + flow(slices.Index(c.blocks, s.Block)))
	case *tree.Return:
		x := c.returned(s.X)
		return func(fr *frame) flow {
			fr.result = fr.read(x)
			return flowReturn
		}
	case *tree.Raise:
		return c.raise(s)
	case *tree.Try:
		return c.try(s)
	case *tree.Assert:
		return c.assert(s)
	case *tree.Entry:
		m := c.machine
		return when(&test{slot: -1, eval: func(*frame) bool { return m.entries }}, c.block(s.Body))
	}
	return c.importAll(s.(*tree.ImportAll))
}

func (c *compiler) statements(body []tree.Stmt) []stmt {
	list := make([]stmt, len(body))
	for i, s := range body {
		list[i] = c.stmt(s)
	}
	return list
}

func (c *compiler) block(body []tree.Stmt) stmt {
	list := c.statements(body)
	switch len(list) {
	case 0:
		return jump(flowNext)
	case 1:
		return list[0]
	case 2:
		first, second := list[0], list[1]
		return func(fr *frame) flow {
			if f := first(fr); f != flowNext {
				return f
			}
			return second(fr)
		}
	}
	return func(fr *frame) flow {
		for _, s := range list {
			if f := s(fr); f != flowNext {
				return f
			}
		}
		return flowNext
	}
}

// tail compiles the statements that end a function as the expression that it
// returns. A return in that position needs no flow and no trip through the frame.
func (c *compiler) tail(body []tree.Stmt) *operand {
	defer c.nest()()
	const deepest = 16
	split := slices.IndexFunc(body, returnsEarly)
	if split < 0 || c.machine.hooks.Statement != nil || c.height > deepest {
		return resultAfter(c.statements(body), c.returned(nil))
	}
	if split > 0 {
		return resultAfter(c.statements(body[:split]), c.tail(body[split:]))
	}
	if s, ok := body[0].(*tree.If); ok {
		return computed(choose(c.test(s.Test), c.tail(s.Then), c.tail(slices.Concat(s.Else, body[1:]))))
	}
	return c.returned(body[0].(*tree.Return).X)
}

// returned compiles what a return gives, which may be left out.
func (c *compiler) returned(e tree.Expr) *operand {
	if e == nil {
		e = &tree.Const{Value: value.None}
	}
	return c.operand(e)
}

// returnsEarly reports whether s is a return, or an if whose first branch ends in one.
func returnsEarly(s tree.Stmt) bool {
	if branch, ok := s.(*tree.If); ok && len(branch.Then) > 0 {
		s = branch.Then[len(branch.Then)-1]
	}
	_, ok := s.(*tree.Return)
	return ok
}

//go:noinline
func resultAfter(first []stmt, rest *operand) *operand {
	return computed(func(fr *frame) value.Value {
		for _, s := range first {
			if s(fr) == flowReturn {
				return fr.result
			}
		}
		return fr.read(rest)
	})
}

// do compiles an expression whose value is not wanted.
func (c *compiler) do(e tree.Expr) stmt {
	var x expr
	switch e := e.(type) {
	case *tree.Let:
		return c.assign(&tree.Assign{Span: e.Span, Target: e.Target, Value: e.Value})
	case *tree.Connect:
		x = c.connect(e, false)
	case *tree.Visit:
		visit := c.visit(e)
		return func(fr *frame) flow {
			visit(fr)
			return flowNext
		}
	default:
		x = c.expr(e)
	}
	return func(fr *frame) flow {
		x(fr)
		return flowNext
	}
}

func jump(f flow) stmt { return func(*frame) flow { return f } }

//go:noinline
func when(t *test, then stmt) stmt {
	return func(fr *frame) flow {
		if fr.passes(t) {
			return then(fr)
		}
		return flowNext
	}
}

func (c *compiler) ifElse(s *tree.If) stmt {
	t, then := c.test(s.Test), c.block(s.Then)
	if len(s.Else) == 0 {
		return when(t, then)
	}
	otherwise := c.block(s.Else)
	return func(fr *frame) flow {
		if fr.passes(t) {
			return then(fr)
		}
		return otherwise(fr)
	}
}

func (c *compiler) labelled(s *tree.Block) stmt {
	leave := flowLeave + flow(len(c.blocks))
	c.blocks = append(c.blocks, s)
	body := c.block(s.Body)
	c.blocks = c.blocks[:len(c.blocks)-1]
	return func(fr *frame) flow {
		if f := body(fr); f != leave {
			return f
		}
		return flowNext
	}
}

func (c *compiler) importAll(s *tree.ImportAll) stmt {
	from, globals, at := c.expr(s.From), c.module.globals, c.place(s)
	return func(fr *frame) flow {
		v := from(fr)
		module, ok := v.Object().(*value.Module)
		if fr.at = at; !ok {
			value.Raise(value.ImportError, "cannot import all the names of a value of type '%s'", value.ClassOf(v).Name)
		}
		for _, name := range module.Names() {
			if !strings.HasPrefix(name, "_") {
				globals.Define(name, module.Get(name))
			}
		}
		return flowNext
	}
}
