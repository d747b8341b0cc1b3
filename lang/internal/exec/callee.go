package exec

import "github.com/jsctl/jsctl/lang/value"

// callee is the last thing that one place called, and the quickest way to call it from there.
type callee struct {
	fn value.Value
	// At most one of these is set. With none, the call takes the general path.
	closure *closure
	builtin *value.Builtin
	fields  value.FieldBinding
	bound   *closure // called with keywords or defaults
	sources []int    // for each of its parameters, which argument that takes, or -1 for the default
}

// learn works out how to call fn with that many arguments, of which the last have the given names.
func (c *callee) learn(fn value.Value, count int, names []string) {
	c.fn, c.closure, c.builtin, c.bound = fn, nil, nil, nil
	c.fields.Forget()
	builtin := fn.Builtin()
	if class := fn.Class(); class != nil {
		if builtin = class.Maker(); builtin == nil {
			c.fields.Learn(class, count, names)
		}
	}
	if f := fn.Function(); f != nil {
		switch compiled, ok := f.Body.(*closure); {
		case !ok:
		case names == nil && compiled.code.arity == count:
			c.closure = compiled
		case c.bind(compiled.code.signature, count, names):
			c.bound = compiled
		}
	} else if builtin != nil && names == nil && builtin.Signature.Accepts(count) && len(builtin.Signature.Params) <= count+spareSlots {
		c.builtin = builtin
	}
}

func (c *callee) bind(signature *value.Signature, count int, names []string) (ok bool) {
	c.sources, ok = signature.Sources(c.sources, count, names)
	return ok
}

// call calls fn on arguments that lie in a frame, with [spareSlots] after them.
func (c *callee) call(t *value.Thread, fn value.Value, args []value.Value, names []string) value.Value {
	if !fn.Same(c.fn) || c.fields.IsStale() {
		c.learn(fn, len(args), names)
	}
	switch {
	case c.builtin != nil:
		return c.builtin.Fn(t, c.builtin.Signature.Pad(args))
	case c.closure != nil:
		return c.closure.call(args)
	case c.bound != nil:
		return c.bound.callFrom(args, c.sources)
	case c.fields.Holds():
		return c.fields.Construct(t, args)
	}
	return value.Call(t, fn, args, names)
}
