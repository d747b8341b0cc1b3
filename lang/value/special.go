package value

// special numbers the special methods, so that an operation finds one without a look-up by name.
type special uint8

const (
	specialHash special = iota
	specialBool
	specialLen
	specialContains
	specialIter
	specialNext
	specialGetItem
	specialSetItem
	specialDelItem
	specialMissing
	specialGetAttr
	specialGetAttribute
	specialSetAttr
	specialDelAttr
	specialGet
	specialSet
	specialDelete
	specialRepr
	specialStr
	specialFormat
	specialIndex
	specialFloat

	specialOperator                                     // plus an Op
	specialReflected = specialOperator + special(OpNot) // plus an arithmetic Op
	specialInPlace   = specialReflected + special(OpEq) // likewise
	specialCount     = specialInPlace + special(OpEq)
)

var specialWords = [specialOperator]string{
	"hash", "bool", "len", "contains", "iter", "next", "getitem", "setitem", "delitem", "missing",
	"getattr", "getattribute", "setattr", "delattr", "get", "set", "delete", "repr", "str", "format", "index", "float",
}

var operatorWords = [OpNot]string{
	"add", "sub", "mul", "truediv", "floordiv", "mod", "pow", "matmul", "and", "or", "xor", "lshift", "rshift",
	"eq", "ne", "lt", "le", "gt", "ge", OpNeg: "neg", "pos", "invert",
}

// Method returns the name of the special method behind an operator, such as "__add__".
func (op Op) Method() string { return "__" + operatorWords[op] + "__" }

func (s special) name() string {
	switch {
	case s >= specialInPlace:
		return "__i" + operatorWords[s-specialInPlace] + "__"
	case s >= specialReflected:
		return "__r" + operatorWords[s-specialReflected] + "__"
	case s >= specialOperator:
		return Op(s - specialOperator).Method()
	}
	return "__" + specialWords[s] + "__"
}

// specials is the special methods of one version of a class. It leaves out
// those of str, list and the like: operations reach these through [Unwrap].
type specials struct {
	version uint32
	methods [specialCount]Value
}

func (c *Class) special(s special) Value {
	table := c.specials.Load()
	if table == nil || table.version != c.version {
		table = c.findSpecials()
	}
	return table.methods[s]
}

func (c *Class) findSpecials() *specials {
	table := &specials{version: c.version}
	for _, class := range c.mro {
		if class.wraps == class {
			continue
		}
		if class.fill(); len(class.members) == 0 {
			continue
		}
		for s := range specialCount {
			if !table.methods[s].IsSet() {
				table.methods[s] = class.members[s.name()]
			}
		}
		// What compares by content cannot hash by identity.
		if class.Module != nil && class.members["__eq__"].IsSet() && !table.methods[specialHash].IsSet() {
			table.methods[specialHash] = None
		}
	}
	c.specials.Store(table)
	return table
}

// specialOf returns a special method of an instance or an Object, or Unset.
func specialOf(v Value, s special) Value {
	if instance := v.Instance(); instance != nil {
		return instance.Class().special(s)
	}
	if object := v.Object(); object != nil {
		return object.Class().special(s)
	}
	return Unset
}

// callMember calls a member of self's class as a method of self.
func callMember(t *Thread, member, self Value, args ...Value) Value {
	if member.Function() != nil {
		return CallWith(t, member, self, args, nil)
	}
	// No call stack counts this call, so a recursion through it needs a bound of its own.
	t.Descend()
	var result Value
	if bindsSelf(member) {
		result = CallWith(t, member, self, args, nil)
	} else {
		result = Apply(t, bind(t, member, self, ClassOf(self)), args...)
	}
	t.Ascend()
	return result
}

// CallSpecial calls a method that v's class has, such as "__abs__". It gives Unset if there is none.
func CallSpecial(t *Thread, v Value, name string, args ...Value) Value {
	if member := ClassOf(v).Lookup(name); member.Given() {
		return callMember(t, member, v, args...)
	}
	return Unset
}

// singleton is a value that is the only one of its class.
type singleton struct {
	class *Class
	text  string
}

func (s *singleton) Class() *Class       { return s.class }
func (s *singleton) Repr(*Thread) string { return s.text }

func newSingleton(class, text string) Value {
	return Wrap(&singleton{NewBuiltinClass(class, nil), text})
}

var (
	// NotImplemented is what a special method returns to leave an operation to the other operand.
	NotImplemented = newSingleton("NotImplementedType", "NotImplemented")
	// Ellipsis is the value of "...".
	Ellipsis = newSingleton("ellipsis", "Ellipsis")
)
