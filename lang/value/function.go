package value

// Function is a function written in Jac.
type Function struct {
	Name      string
	Signature *Signature
	// Defaults has an entry for each parameter, Unset where it is required. It is nil if all are.
	Defaults []Value
	Body     Body
	Module   *Module
	Doc      string
	Sem      string
	Abstract bool
	// Attrs holds what a program has set on the function. It is nil until then.
	Attrs *Dict
}

// Body is the compiled code of a [Function].
type Body interface {
	// Run takes arguments as [Call] does.
	Run(t *Thread, args []Value, names []string) Value
}

// BuiltinFunc is a function written in Go. It has one argument for each
// parameter of its signature, in order: Unset for an absent optional one, a
// tuple for *rest, and a dictionary or Unset for **named. It must not keep the
// slice, and it returns None rather than Unset.
type BuiltinFunc func(t *Thread, args []Value) Value

// Builtin is a function written in Go, with its signature.
type Builtin struct {
	Name      string
	Signature *Signature
	Fn        BuiltinFunc
	// owner is the class that it is a member of, if any.
	owner *Class
	// IsMethod says that its first parameter is "self", so that it binds to an instance.
	IsMethod bool
}

// NewBuiltin declares a function by a signature such as
//
//	split(self, sep?, maxsplit?)
//	print(*values, sep?, end?)
//	sorted(iterable, *, key?, reverse?)
//	dict(source?, /, **items)
func NewBuiltin(signature string, fn BuiltinFunc) *Builtin {
	name, sig := parseSignature(signature)
	return &Builtin{Name: name, Signature: sig, Fn: fn, IsMethod: len(sig.Params) > 0 && sig.Params[0].Name == "self"}
}

// Call binds the arguments and runs the function.
func (b *Builtin) Call(t *Thread, args []Value, names []string) Value {
	sig := b.Signature
	if len(names) == 0 && len(args) == len(sig.Params) && sig.IsPlain() {
		return b.Fn(t, args)
	}
	bound := t.reserve(len(sig.Params))
	if len(names) == 0 && sig.Accepts(len(args)) {
		sig.Pad(append(bound[:0], args...))
	} else {
		sig.Bind(b.Name, args, names, bound)
	}
	result := b.Fn(t, bound)
	t.release(len(bound))
	return result
}

// reserve lends n unset values until release. It saves an allocation on each call.
func (t *Thread) reserve(n int) []Value {
	start := len(t.scratch)
	if start+n > cap(t.scratch) {
		// Calls in progress keep the old array, so nothing need be copied.
		t.scratch = make([]Value, start, 2*(start+n)+16)
	}
	t.scratch = t.scratch[:start+n]
	lent := t.scratch[start : start+n : start+n]
	clear(lent)
	return lent
}

func (t *Thread) release(n int) { t.scratch = t.scratch[:len(t.scratch)-n] }

// Call calls fn. The last len(names) of args are keyword arguments with those
// names. The callee neither keeps nor changes either slice.
func Call(t *Thread, fn Value, args []Value, names []string) Value {
	switch fn.Kind() {
	case KindFunction:
		return fn.Function().Body.Run(t, args, names)
	case KindBuiltin:
		return fn.Builtin().Call(t, args, names)
	case KindClass:
		return Construct(t, fn.Class(), args, names)
	}
	if callable, ok := fn.Object().(Callable); ok {
		return callable.Call(t, args, names)
	}
	class := ClassOf(fn)
	method := class.Lookup("__call__")
	if !method.IsSet() {
		Raise(TypeError, "'%s' object is not callable", class.Name)
	}
	t.Descend()
	result := CallWith(t, method, fn, args, names)
	t.Ascend()
	return result
}

// CallWith is [Call] with self put before the other arguments.
func CallWith(t *Thread, fn, self Value, args []Value, names []string) Value {
	all := t.reserve(len(args) + 1)
	all[0] = self
	copy(all[1:], args)
	result := Call(t, fn, all, names)
	t.release(len(all))
	return result
}

// Apply calls fn with positional arguments, which do not escape to the heap.
func Apply(t *Thread, fn Value, args ...Value) Value {
	all := t.reserve(len(args))
	copy(all, args)
	result := Call(t, fn, all, nil)
	t.release(len(all))
	return result
}
