package exec

import (
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// code is a compiled function or module.
type code struct {
	name      string
	at        place
	signature *value.Signature
	arity     int      // the number of arguments that go straight into the frame, or -1 if all calls need binding
	variables []string // by slot
	size      int      // slots in all
	cells     []int    // the slots of its own variables that inner functions share
	captures  []capture
	shares    bool // it has cells or captures
	body      expr
	weight    int // of ballast that a call takes on
}

// capture is a cell that passes from a slot of the defining frame to a slot of each call.
type capture struct{ from, to int }

// closure is a function's code with the cells that it captured.
type closure struct {
	machine  *Machine
	code     *code
	cells    []value.Value
	function value.Function
}

func (c *compiler) finish(name string, arity int, body expr) *code {
	compiled := &code{name: name, arity: arity, size: max(c.size, shortCall), weight: c.tallest / closuresInACall}
	compiled.body = c.machine.weighed(body, compiled.weight)
	for _, v := range c.scope.layout.variables {
		compiled.variables = append(compiled.variables, v.name)
		if v.source != nil {
			compiled.captures = append(compiled.captures, capture{from: v.source.slot, to: v.slot})
		} else if v.shared {
			compiled.cells = append(compiled.cells, v.slot)
		}
	}
	compiled.shares = len(compiled.cells)+len(compiled.captures) > 0
	return compiled
}

// ballast is the code of a frame that only takes up depth.
var ballast = &code{}

// closuresInACall is how many nested closures weigh as much as one call.
const closuresInACall = 40

// weighed makes a call of very deeply nested code count as several, so that
// the limit on calls in progress also bounds the Go stack.
func (m *Machine) weighed(body expr, weight int) expr {
	if weight == 0 {
		return body
	}
	return func(fr *frame) value.Value {
		m.addBallast(weight, fr.at)
		result := body(fr)
		m.depth -= weight
		return result
	}
}

func (m *Machine) addBallast(weight int, at place) {
	for range weight {
		m.push(ballast).at = at
	}
}

func (c *compiler) compileFunction(e *tree.Func) *code {
	params := make([]value.Param, len(e.Params))
	for i, p := range e.Params {
		params[i] = p.Param
		params[i].Optional = p.Default != nil
	}
	signature, arity := value.NewSignature(params), len(params)
	if signature.Returns = e.Returns; !signature.IsPlain() {
		arity = -1
	}
	inner := c.within(c.scope.inner[e])
	compiled := inner.functionBody(e, arity)
	compiled.at, compiled.signature = c.place(e), signature
	return compiled
}

func (c *compiler) functionBody(e *tree.Func, arity int) *code {
	hooks, isGenerator := c.machine.hooks, c.scope.layout.yields
	if isGenerator && hooks.Call == nil && hooks.Statement == nil && canStep(e.Body) {
		return c.finish(e.Name, arity, c.stepped(e.Body))
	}
	compiled := c.finish(e.Name, arity, c.tail(e.Body).eval)
	if hook := hooks.Call; hook != nil && !c.isThunk(e) {
		body := compiled.body
		compiled.body = func(fr *frame) value.Value {
			defer hook(e.Name)()
			return body(fr)
		}
	}
	if isGenerator {
		compiled.body = c.machine.suspended(compiled.body)
	}
	return compiled
}

func (c *compiler) function(e *tree.Func) expr {
	m, compiled := c.machine, c.compileFunction(e)
	var defaults []expr
	if slices.ContainsFunc(e.Params, func(p tree.Param) bool { return p.Default != nil }) {
		for _, p := range e.Params {
			defaults = append(defaults, c.exprOr(p.Default, value.Unset))
		}
	}
	model := value.Function{
		Name: e.Name[strings.LastIndexByte(e.Name, '.')+1:], Signature: compiled.signature,
		Module: c.module.globals, Doc: e.Doc, Sem: e.Sem, Abstract: e.Abstract,
	}
	return func(fr *frame) value.Value {
		made := &closure{machine: m, code: compiled, cells: compiled.capture(fr), function: model}
		made.function.Body = made
		for _, x := range defaults {
			made.function.Defaults = append(made.function.Defaults, x(fr))
		}
		return made.function.Value()
	}
}

func (c *code) capture(outer *frame) []value.Value {
	if len(c.captures) == 0 {
		return nil
	}
	cells := make([]value.Value, len(c.captures))
	for i, cell := range c.captures {
		cells[i] = outer.slots[cell.from]
	}
	return cells
}

// share puts cells in the slots that need them, once the arguments are in place.
func (c *code) share(fr *frame, captured []value.Value) {
	for _, slot := range c.cells {
		fr.slots[slot] = (&value.Cell{V: fr.slots[slot]}).Value()
	}
	for i, cell := range c.captures {
		fr.slots[cell.to] = captured[i]
	}
}

// call runs the function with one argument for each parameter.
func (f *closure) call(args []value.Value) value.Value {
	m, c := f.machine, f.code
	fr := m.push(c)
	// Loops, because calls of copy and clear cost more than these few moves.
	variables := fr.slots[:len(c.variables)]
	for i := range variables {
		if i < len(args) {
			variables[i] = args[i]
		} else {
			variables[i] = value.Unset
		}
	}
	if c.shares {
		c.share(fr, f.cells)
	}
	result := c.body(fr)
	m.depth--
	return result
}

// callFrom runs the function with arguments that are bound as [value.Signature.Sources] has it.
func (f *closure) callFrom(args []value.Value, sources []int) value.Value {
	bound := f.machine.bound[:0]
	for i, source := range sources {
		if source >= 0 {
			bound = append(bound, args[source])
		} else {
			bound = append(bound, f.function.Defaults[i])
		}
	}
	f.machine.bound = bound
	return f.call(bound)
}

// shortCall is how many arguments [closure.CallShort] takes.
const shortCall = 3

// Arity implements [walk.Ability].
func (f *closure) Arity() int { return f.code.arity }

// CallShort is [closure.call] for a function of up to three parameters. Arguments beyond those must be Unset.
func (f *closure) CallShort(x, y, z value.Value) value.Value {
	m, c := f.machine, f.code
	if !m.hasRoom(c) {
		m.makeRoom(c)
	}
	fr := m.enter(c)
	fr.at = c.at // so that a walk which is stopped between two steps has a place to name
	m.thread.Poll()
	slots := fr.slots
	slots[2], slots[1], slots[0] = z, y, x
	for i := shortCall; i < len(c.variables); i++ {
		slots[i] = value.Unset
	}
	if c.shares {
		c.share(fr, f.cells)
	}
	result := c.body(fr)
	m.depth--
	return result
}

// Run implements [value.Body].
func (f *closure) Run(_ *value.Thread, args []value.Value, names []string) value.Value {
	if len(args) == f.code.arity && len(names) == 0 {
		return f.call(args)
	}
	return f.call(f.bind(args, names))
}

// bind gives one argument for each parameter. They are good until the next call of any function.
func (f *closure) bind(args []value.Value, names []string) []value.Value {
	m, params := f.machine, f.code.signature.Params
	m.bound = slices.Grow(m.bound[:0], len(params))[:len(params)]
	clear(m.bound)
	f.code.signature.Bind(f.code.name, args, names, m.bound)
	for i, v := range m.bound {
		if v.IsSet() {
			continue
		}
		if params[i].Kind == value.RestKeyword {
			m.bound[i] = value.NewDict(0).Value()
		} else {
			m.bound[i] = f.function.Defaults[i]
		}
	}
	return m.bound
}

// isThunk reports whether f stands for an expression that is evaluated later, and so is no function of the program's.
func (c *compiler) isThunk(f *tree.Func) bool {
	if len(f.Body) != 1 {
		return false
	}
	result, ok := f.Body[0].(*tree.Return)
	return ok && c.thunks[result.X] == f
}
