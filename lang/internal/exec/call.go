package exec

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// callSite is one call in the source. Its arguments are gathered in
// temporaries of the calling frame, so a call allocates nothing.
type callSite struct {
	at     place
	awaits bool // it is the value of a [compiler.guarded] statement
	first  int  // the slot of the first argument; the one before is for a method's self
	args   []*operand
	names  []string
	// The same function may be called as a method and then plainly, with another count of arguments.
	plain, method callee
}

// spareSlots follow the arguments, for the optional parameters of a built-in function.
const spareSlots = 3

func (c *compiler) native(e *tree.Native) expr {
	if e.Truncates && c.watched == nil {
		if quotient, ok := e.Args[0].(*tree.Binary); ok && quotient.Op == value.OpDiv {
			return c.wholeQuotient(e, quotient)
		}
	}
	fn, at, first := e.Func, c.place(e), c.reserve(len(e.Args))
	args := c.operands(e.Args)
	if len(args) == 1 {
		x := args[0]
		return func(fr *frame) value.Value {
			fr.slots[first] = fr.read(x)
			fr.at = at
			return fn(fr.thread, fr.slots[first:first+1])
		}
	}
	return func(fr *frame) value.Value {
		values := fr.gather(first, args)
		fr.at = at
		return fn(fr.thread, values)
	}
}

func (c *compiler) call(e *tree.Call, awaits bool) expr {
	if !inOrder(e.Args) {
		return c.spreadCall(e)
	}
	if isCallOf(e, "len", 1, 1) {
		return c.length(e)
	}
	site := &callSite{at: c.place(e), awaits: awaits, first: c.reserve(1+len(e.Args)+spareSlots) + 1}
	for _, arg := range e.Args {
		site.args = append(site.args, c.operand(arg.Value))
		if arg.Name != "" {
			site.names = append(site.names, arg.Name)
		}
	}
	if method, ok := e.Func.(*tree.Attr); ok && method.Rules == nil {
		return c.methodCall(site, method)
	}
	function := c.operand(e.Func)
	if site.names != nil || len(site.args) > shortCall {
		return func(fr *frame) value.Value { return site.call(fr, fr.read(function)) }
	}
	return func(fr *frame) value.Value {
		fn := fr.read(function)
		if !fn.Same(site.plain.fn) || site.plain.closure == nil {
			return site.call(fr, fn)
		}
		compiled := site.plain.closure // the arguments may come through this site again
		var x, y, z value.Value
		switch args := site.args; len(args) {
		case 1:
			x = fr.read(args[0])
		case 2:
			x = fr.read(args[0])
			y = fr.read(args[1])
		case 3:
			x = fr.read(args[0])
			y = fr.read(args[1])
			z = fr.read(args[2])
		}
		fr.at, fr.awaits = site.at, site.awaits
		return compiled.CallShort(x, y, z)
	}
}

// inOrder reports whether there is no spread, and the keywords come last.
func inOrder(args []tree.Arg) bool {
	for i, arg := range args {
		if tree.IsSpread(arg.Value) || arg.Name == "" && i > 0 && args[i-1].Name != "" {
			return false
		}
	}
	return true
}

func (s *callSite) call(fr *frame, fn value.Value) value.Value {
	args := fr.gather(s.first, s.args)
	fr.at = s.at
	return s.plain.call(fr.thread, fn, args, s.names)
}

// findMethod gives the plain method that a name has in a class, or Unset.
func findMethod(class *value.Class, name string) value.Value {
	if class == value.TypeClass || class == value.ModuleClass || class.Slot(name) >= 0 ||
		class.Lookup("__getattribute__").Function() != nil {
		return value.Unset
	}
	if member := class.Lookup(name); member.Function() != nil || member.Builtin() != nil && member.Builtin().IsMethod {
		return member
	}
	return value.Unset
}

// methodCall compiles x.name(...) so that no bound method is made.
func (c *compiler) methodCall(site *callSite, e *tree.Attr) expr {
	x, attribute := c.operand(e.X), c.attrSite(e)
	methods := new(classCache[value.Value])
	return func(fr *frame) value.Value {
		self := fr.read(x)
		if i := self.Instance(); i == nil || !methods.fits(i.HeldClass()) {
			if class := value.ClassOf(self); !methods.fits(class) && !methods.recall(class) {
				methods.remember(class, findMethod(class, e.Name))
			}
		}
		method := methods.found
		if !method.IsSet() {
			return site.call(fr, attribute.get(fr, self))
		}
		if compiled := site.method.closure; compiled != nil && len(site.args) < shortCall && method.Same(site.method.fn) {
			var x, y value.Value
			if len(site.args) > 0 {
				x = fr.read(site.args[0])
			}
			if len(site.args) > 1 {
				y = fr.read(site.args[1])
			}
			fr.at, fr.awaits = site.at, site.awaits
			return compiled.CallShort(self, x, y)
		}
		args := fr.slots[site.first-1 : site.first+len(site.args)]
		args[0] = self
		for i, arg := range site.args {
			args[i+1] = fr.read(arg)
		}
		fr.at = site.at
		return site.method.call(fr.thread, method, args, site.names)
	}
}

// arguments is a call's arguments, when their number is not known until it runs.
type arguments struct {
	positional, named []value.Value
	names             []string
}

func (a *arguments) addNamed(name string, v value.Value) {
	if slices.Contains(a.names, name) {
		value.Raise(value.TypeError, "got multiple values for keyword argument '%s'", name)
	}
	a.names, a.named = append(a.names, name), append(a.named, v)
}

func (c *compiler) spreadCall(e *tree.Call) expr {
	callee, at := c.expr(e.Func), c.place(e)
	adders := make([]func(*frame, *arguments), len(e.Args))
	for i, arg := range e.Args {
		adders[i] = c.argument(arg)
	}
	return func(fr *frame) value.Value {
		fn := callee(fr)
		var args arguments
		for _, add := range adders {
			add(fr, &args)
		}
		fr.at = at
		return value.Call(fr.thread, fn, append(args.positional, args.named...), args.names)
	}
}

func (c *compiler) argument(arg tree.Arg) func(*frame, *arguments) {
	operand, at := arg.Value, c.place(arg.Value)
	spread, _ := operand.(*tree.Spread)
	if spread != nil {
		operand = spread.X
	}
	x := c.expr(operand)
	return func(fr *frame, args *arguments) {
		v := x(fr)
		switch fr.at = at; {
		case arg.Name != "":
			args.addNamed(arg.Name, v)
		case spread == nil:
			args.positional = append(args.positional, v)
		case spread.Mapping:
			for key, item := range entries(fr.thread, v) {
				args.addNamed(value.AsStr(key, "a keyword"), item)
			}
		default:
			args.positional = append(args.positional, value.Collect(fr.thread, v)...)
		}
	}
}
