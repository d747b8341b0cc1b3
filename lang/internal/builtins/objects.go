package builtins

import (
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

func (n namespace) defineObjectFunctions() {
	n.function("len(object, /)", func(t *Thread, a []Value) Value { return value.Int(value.Len(t, a[0])) })
	n.function("repr(object, /)", func(t *Thread, a []Value) Value { return value.Str(value.Repr(t, a[0])) })
	n.function("ascii(object, /)", func(t *Thread, a []Value) Value { return value.ASCII(value.ASCIIRepr(t, a[0])) })
	n.function("format(value, spec?, /)", func(t *Thread, a []Value) Value {
		return value.Str(value.Format(t, a[0], kit.StrOr(a[1], "format() argument 2", "")))
	})
	n.function("hash(object, /)", func(t *Thread, a []Value) Value { return value.Int(int64(value.Hash(t, a[0]))) })
	n.function("id(object, /)", func(_ *Thread, a []Value) Value { return value.Int(int64(value.Identity(a[0]))) })
	n.function("callable(object, /)", func(_ *Thread, a []Value) Value { return value.Bool(IsCallable(a[0])) })
	n.function("isinstance(object, classes, /)", func(t *Thread, a []Value) Value {
		return value.Bool(value.IsInstance(t, a[0], a[1]))
	})
	n.function("issubclass(class, classes, /)", func(t *Thread, a []Value) Value {
		if a[0].Class() == nil {
			value.Raise(value.TypeError, "issubclass() arg 1 must be a class")
		}
		return value.Bool(value.IsSubclass(t, a[0].Class(), a[1]))
	})
	n.function("chr(code, /)", chr)
	n.function("ord(character, /)", ord)
	n.defineAttributeFunctions()
}

func (n namespace) defineAttributeFunctions() {
	n.function("getattr(object, name, default?, /)", func(t *Thread, a []Value) Value {
		if a[2].IsSet() {
			return value.FindAttr(t, a[0], attrName(a[1])).Or(a[2])
		}
		return value.GetAttr(t, a[0], attrName(a[1]))
	})
	n.function("hasattr(object, name, /)", func(t *Thread, a []Value) Value {
		return value.Bool(value.FindAttr(t, a[0], attrName(a[1])).IsSet())
	})
	n.function("setattr(object, name, value, /)", func(t *Thread, a []Value) Value {
		value.SetAttr(t, a[0], attrName(a[1]), a[2])
		return value.None
	})
	n.function("delattr(object, name, /)", func(t *Thread, a []Value) Value {
		value.DelAttr(t, a[0], attrName(a[1]))
		return value.None
	})
	n.function("vars(object, /)", func(t *Thread, a []Value) Value {
		vars := value.Vars(a[0])
		if !vars.IsSet() {
			vars = value.FindAttr(t, a[0], "__dict__")
		}
		if !vars.IsSet() {
			value.Raise(value.TypeError, "vars() argument must have __dict__ attribute")
		}
		return vars
	})
	n.function("dir(object, /)", func(t *Thread, a []Value) Value {
		if own := value.CallSpecial(t, a[0], "__dir__"); own.IsSet() {
			names := value.NewList(value.Collect(t, own))
			value.CallMethod(t, names, "sort")
			return names
		}
		var names []Value
		for _, name := range value.AttrNames(a[0]) {
			names = append(names, value.Str(name))
		}
		return value.NewList(names)
	})
}

func attrName(v Value) string {
	if !value.Unwrap(v).IsStr() {
		value.Raise(value.TypeError, "attribute name must be string, not '%s'", value.TypeName(v))
	}
	return value.Unwrap(v).Str()
}

// IsCallable is callable(v).
func IsCallable(v Value) bool {
	_, callable := v.Object().(value.Callable)
	return callable || v.Builtin() != nil || v.Class() != nil || value.ClassOf(v).Lookup("__call__").IsSet()
}

func chr(t *Thread, a []Value) Value {
	code := value.AsInt(t, a[0], "")
	if uint(code) > utf8.MaxRune {
		value.Raise(value.ValueError, "chr() arg not in range(0x110000)")
	}
	return value.Str(string(rune(code)))
}

func ord(t *Thread, a []Value) Value {
	s := value.Unwrap(a[0])
	if !s.IsStr() && s.Kind() != value.KindBytes {
		value.Raise(value.TypeError, "ord() expected string of length 1, but %s found", value.TypeName(a[0]))
	}
	if len(s.Str()) == 1 {
		return value.Int(int(s.Str()[0]))
	}
	if length := value.Len(t, s); length != 1 {
		value.Raise(value.TypeError, "ord() expected a character, but string of length %d found", length)
	}
	r, _ := utf8.DecodeRuneInString(s.Str())
	return value.Int(int(r))
}

func makeType(t *Thread, a []Value) Value {
	if !a[1].IsSet() {
		return value.ClassOf(a[0]).Value()
	}
	if !a[2].IsSet() {
		value.Raise(value.TypeError, "type() takes 1 or 3 arguments")
	}
	class := &value.Class{Name: value.AsStr(a[0], "a class's name"), Module: value.NewModule("__main__")}
	for base := range value.Each(t, a[1]) {
		if base.Class() == nil || base.Class().Kind >= value.NodeClass {
			value.Raise(value.TypeError, "bases must be classes, and not of nodes, edges or walkers")
		}
		class.Bases = append(class.Bases, base.Class())
	}
	for name, member := range value.AsDict(a[2], "a class's members").All() {
		class.Define(attrName(name), member)
	}
	class.Finish()
	class.Created(t)
	return class.Value()
}

func makeRange(t *Thread, a []Value) Value {
	r := &value.Range{Stop: int64(value.AsInt(t, a[0], "")), Step: int64(intOr(t, a[2], 1))}
	if a[1].IsSet() {
		r.Start, r.Stop = r.Stop, int64(value.AsInt(t, a[1], ""))
	}
	if r.Step == 0 {
		value.Raise(value.ValueError, "range() arg 3 must not be zero")
	}
	return value.Wrap(r)
}

func populateRange(c *value.Class) {
	c.Method("count(self, value, /)", func(t *Thread, a []Value) Value {
		return value.Index(t, value.Bool(selfAs[*value.Range](a[0], "range").Contains(t, a[1])))
	})
	c.Method("index(self, value, /)", func(t *Thread, a []Value) Value {
		r := selfAs[*value.Range](a[0], "range")
		if !r.Contains(t, a[1]) {
			value.Raise(value.ValueError, "%s is not in range", value.Repr(t, a[1]))
		}
		return value.Int((toInt(t, a[1]).Int() - r.Start) / r.Step)
	})
	defineIterable(c)
}

// defineIterable gives the class of a Go container the special methods that programs test for.
func defineIterable(c *value.Class) {
	c.Method("__iter__(self)", func(t *Thread, a []Value) Value {
		return value.NewIterator(c.Name+"_iterator", selfAs[container](a[0], c.Name).Iter(t))
	})
	c.Method("__len__(self)", func(t *Thread, a []Value) Value { return value.Int(selfAs[container](a[0], c.Name).Len(t)) })
}

type container interface {
	value.Object
	value.Iterable
	value.Sized
}

func makeSlice(_ *Thread, a []Value) Value {
	if !a[1].IsSet() {
		return value.Wrap(&value.Slice{Start: value.None, Stop: a[0], Step: value.None})
	}
	return value.Wrap(&value.Slice{Start: a[0], Stop: a[1], Step: a[2].Or(value.None)})
}

func populateSlice(c *value.Class) {
	c.Method("indices(self, length, /)", func(t *Thread, a []Value) Value {
		start, stop, step, _ := selfAs[*value.Slice](a[0], "slice").Indices(t, value.AsInt(t, a[1], ""))
		return value.Tuple(value.Int(start), value.Int(stop), value.Int(step))
	})
}
