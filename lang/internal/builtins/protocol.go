package builtins

import "github.com/jsctl/jsctl/lang/value"

// defineCore gives one of int, str, list and the like its constructor, its methods and its special methods.
// Operators do not go through the last. They are there for super(), hasattr and uses such as key=d.__getitem__.
func defineCore(class *value.Class, signature string, construct value.BuiltinFunc, populate func(*value.Class)) {
	class.Constructs(signature, construct)
	class.Populate(func(c *value.Class) {
		populate(c)
		core := coreClass{c}
		core.defineConstruction()
		core.defineCommon()
		if c == value.IntClass || c == value.FloatClass {
			core.defineNumeric()
		} else {
			core.defineContainer()
		}
	})
}

type coreClass struct{ *value.Class }

func (c coreClass) mutable() bool {
	return c.Class == value.ListClass || c.Class == value.DictClass || c.Class == value.SetClass
}

func (c coreClass) inner(self Value) Value {
	inner := value.Unwrap(self)
	if inner.Instance() != nil || !value.ClassOf(inner).IsSubclass(c.Class) {
		raiseWrongSelf(self, c.Name)
	}
	return inner
}

// special defines a method that is given the built-in value, and the other arguments.
func (c coreClass) special(signature string, fn func(t *Thread, self Value, args []Value) Value) {
	c.Method(signature, func(t *Thread, a []Value) Value { return fn(t, c.inner(a[0]), a[1:]) })
}

func (c coreClass) defineConstruction() {
	c.Method("__new__(cls, /, *args, **named)", func(t *Thread, a []Value) Value {
		class := a[0].Class()
		if class == nil {
			value.Raise(value.TypeError, "%s.__new__(X): X is not a type object (%s)", c.Name, value.TypeName(a[0]))
		}
		if c.mutable() {
			return value.NewDerived(class, value.Apply(t, c.Value()))
		}
		return value.NewDerived(class, value.Forward(t, c.Value(), a[1], a[2]))
	})
	if !c.mutable() {
		return
	}
	c.special("__init__(self, /, *args, **named)", func(t *Thread, self Value, a []Value) Value {
		switch content := value.Forward(t, c.Value(), a[0], a[1]); c.Class {
		case value.ListClass:
			*self.List() = *content.List()
		case value.SetClass:
			*self.Set() = *content.Set()
		default:
			self.Dict().Update(t, content)
		}
		return value.None
	})
}

func (c coreClass) defineCommon() {
	c.special("__repr__(self)", func(t *Thread, self Value, _ []Value) Value { return value.Str(value.Repr(t, self)) })
	c.special("__str__(self)", func(t *Thread, self Value, _ []Value) Value { return value.Str(value.ToStr(t, self)) })
	c.special("__format__(self, spec)", func(t *Thread, self Value, a []Value) Value {
		return value.Str(value.Format(t, self, value.AsStr(a[0], "spec")))
	})
	if c.mutable() {
		c.Define("__hash__", value.None)
	} else {
		c.special("__hash__(self)", func(t *Thread, self Value, _ []Value) Value { return value.Int(int64(value.Hash(t, self))) })
	}
	for op := value.OpEq; op <= value.OpGe; op++ {
		c.special(op.Method()+"(self, other)", func(t *Thread, self Value, a []Value) Value {
			other := value.Unwrap(a[0])
			if other.Kind() != self.Kind() && (!isReal(self) || !isReal(other)) {
				return value.NotImplemented
			}
			return value.Binary(t, op, self, other)
		})
	}
}

func isReal(v Value) bool { return value.KindBool <= v.Kind() && v.Kind() <= value.KindFloat }

func (c coreClass) defineOperators(ops ...value.Op) {
	for _, op := range ops {
		c.special(op.Method()+"(self, other)", func(t *Thread, self Value, a []Value) Value {
			return value.BuiltinBinary(t, op, self, value.Unwrap(a[0])).Or(value.NotImplemented)
		})
		c.special("__r"+op.Method()[2:]+"(self, other)", func(t *Thread, self Value, a []Value) Value {
			return value.BuiltinBinary(t, op, value.Unwrap(a[0]), self).Or(value.NotImplemented)
		})
		if c.mutable() { // so that "+=" on an instance of a subclass keeps the instance
			c.Method("__i"+op.Method()[2:]+"(self, other)", func(t *Thread, a []Value) Value {
				value.InPlace(t, op, c.inner(a[0]), value.Unwrap(a[1]))
				return a[0]
			})
		}
	}
}

func (c coreClass) defineNumeric() {
	c.defineOperators(value.OpAdd, value.OpSub, value.OpMul, value.OpDiv, value.OpFloorDiv, value.OpMod, value.OpPow)
	if c.Class == value.IntClass {
		c.defineOperators(value.OpAnd, value.OpOr, value.OpXor, value.OpShl, value.OpShr)
		c.special("__index__(self)", func(t *Thread, self Value, _ []Value) Value { return value.Index(t, self) })
	}
	c.special("__neg__(self)", func(t *Thread, self Value, _ []Value) Value { return value.Unary(t, value.OpNeg, self) })
	c.special("__abs__(self)", func(t *Thread, self Value, _ []Value) Value { return abs(t, self) })
	c.special("__bool__(self)", func(t *Thread, self Value, _ []Value) Value { return value.Bool(value.Truth(t, self)) })
	c.special("__int__(self)", func(t *Thread, self Value, _ []Value) Value { return toInt(t, self) })
	c.special("__float__(self)", func(t *Thread, self Value, _ []Value) Value { return value.Float(value.AsFloat(t, self, "")) })
	c.special("__round__(self, ndigits?)", func(t *Thread, self Value, a []Value) Value { return Round(t, self, a[0]) })
}

func (c coreClass) defineContainer() {
	c.special("__len__(self)", func(t *Thread, self Value, _ []Value) Value { return value.Int(value.Len(t, self)) })
	c.special("__iter__(self)", func(t *Thread, self Value, _ []Value) Value { return value.IterValue(t, self) })
	c.special("__contains__(self, item)", func(t *Thread, self Value, a []Value) Value {
		return value.Bool(value.Contains(t, self, a[0]))
	})
	switch c.Class {
	case value.SetClass, value.FrozenSetClass:
		c.defineOperators(value.OpAnd, value.OpOr, value.OpXor, value.OpSub)
		return
	case value.DictClass:
		c.defineOperators(value.OpOr)
	default:
		c.defineOperators(value.OpAdd, value.OpMul)
	}
	c.Method("__getitem__(self, key)", func(t *Thread, a []Value) Value {
		c.inner(a[0])
		return value.GetInnerItem(t, a[0], a[1])
	})
	if !c.mutable() {
		return
	}
	c.special("__setitem__(self, key, value)", func(t *Thread, self Value, a []Value) Value {
		value.SetItem(t, self, a[0], a[1])
		return value.None
	})
	c.special("__delitem__(self, key)", func(t *Thread, self Value, a []Value) Value {
		value.DelItem(t, self, a[0])
		return value.None
	})
}

// classMethod defines a member that is given the class that it was reached through, as its first argument.
func classMethod(c *value.Class, signature string, fn value.BuiltinFunc) {
	b := value.NewBuiltin(signature, fn)
	c.Define(b.Name, value.ClassMethod(b.Value()))
}
