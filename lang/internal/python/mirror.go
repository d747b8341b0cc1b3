package python

import (
	"slices"
	"strings"
	"sync"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// specialNames is the special methods that a stand-in passes on, on either side, if the real class has them.
var specialNames = sync.OnceValue(func() (names []string) {
	const words = `call len bool contains iter next reversed getitem setitem delitem hash repr str format index int float
		complex bytes abs round floor ceil trunc divmod rdivmod enter exit aenter aexit get instancecheck subclasscheck fspath`
	for word := range strings.FieldsSeq(words) {
		names = append(names, "__"+word+"__")
	}
	for op := value.OpAdd; op < value.OpNot; op++ {
		if op < value.OpEq {
			names = append(names, "__r"+op.Method()[2:], "__i"+op.Method()[2:])
		}
		if op <= value.OpGe || op >= value.OpNeg {
			names = append(names, op.Method())
		}
	}
	return names
})

// forwarder is a special method that calls the one of the Python class that c stands for.
func (b *bridge) forwarder(c *value.Class, name string) Value {
	return kit.Func(name+"(self, /, *args, **named)", func(t *Thread, a []Value) Value {
		if handleOf(a[0]) == nil { // an exception of a class that Jac derived
			return value.Forward(t, value.GetAttr(t, value.Super(lastMirror(a[0]), a[0]), name), a[1], a[2])
		}
		return b.ask("special", c.Value(), value.ASCII(name), a[0], a[1], a[2])
	})
}

// lastMirror gives the last of v's classes that stands for one of Python's.
func lastMirror(v Value) *value.Class {
	for _, class := range slices.Backward(value.ClassOf(v).MRO()) {
		if class.Foreign != nil {
			return class
		}
	}
	kit.RaiseWrongSelf(v)
	return nil
}

// class gives the class that stands for one of Python's. If orOwn is set, and Jac has that class too, it gives Jac's.
func (b *bridge) class(id int64, orOwn bool) *value.Class {
	mirror := b.classes[id]
	if mirror == nil {
		mirror = b.newMirror(id, b.request("describe", value.Int(id)).Tuple())
	}
	if own := mirror.Own(ownClass).Class(); own != nil && orOwn {
		return own
	}
	return mirror
}

// ownClass is the member of a mirror that holds Jac's class of the same name, if there is one.
const ownClass = value.HiddenPrefix + "own"

func (b *bridge) newMirror(id int64, description []Value) *value.Class {
	name, module, shared, bases, content, specials := description[0], description[1], description[2], description[3], description[4], description[5]
	c := &value.Class{Name: name.Str()}
	for _, base := range bases.List().Items {
		mirror := b.class(base.Int(), false)
		if own := b.class(base.Int(), true); own.IsSubclass(value.BaseException) {
			mirror = own
		}
		c.Bases = append(c.Bases, mirror)
	}
	if content.Given() {
		c.Bases = append(c.Bases, builtins.Lookup(content.Str()).Class())
	}
	c.Finish()
	c.Define("__module__", module)
	if own := b.native(shared.Str()); own.Class() != nil {
		c.Define(ownClass, own)
	}
	b.bind(c, id)
	if c.Wraps() != nil || c.IsSubclass(value.BaseException) {
		c.Method("__getattr__(self, name)", originalAttr)
	} else {
		b.forward(c, specials.List().Items)
		for name, function := range map[string]string{"__dir__": "builtins.dir", "__copy__": "copy.copy", "__deepcopy__": "copy.deepcopy"} {
			c.Method(name+"(self, memo?)", func(_ *Thread, a []Value) Value { return b.ask("apply", value.Str(function), a[0]) })
		}
		c.InstanceCheck = func(_ *Thread, v Value) bool { return b.ask("isinstance", v, c.Value()).Bool() }
	}
	b.forward(c, kit.Strs([]string{"__repr__", "__str__"}))
	c.Define(value.PlainMethod, kit.Func("plain(self, loosely)", plainForm))
	c.Derived = b.derive
	return c
}

// bind makes a class stand for the Python class with that id.
func (b *bridge) bind(c *value.Class, id int64) {
	h := &handle{b, id, value.TypeClass}
	b.classes[id], b.mirrors[c], c.Foreign = c, h, h
	c.New = func(_ *Thread, _ *value.Class, args []Value, names []string) Value {
		return b.call(value.Wrap(h), args, names)
	}
}

func (b *bridge) forward(c *value.Class, names []Value) {
	for _, name := range names {
		if slices.Contains(specialNames(), name.Str()) {
			c.Define(name.Str(), b.forwarder(c, name.Str()))
		}
	}
}

func (b *bridge) call(fn Value, args []Value, names []string) Value {
	positional, named := split(args, names)
	return b.ask("call", fn, positional, named)
}

// split turns arguments as [value.Call] takes them into a tuple, and a dictionary or Unset.
func split(args []Value, names []string) (positional, named Value) {
	first := len(args) - len(names)
	if len(names) > 0 {
		named = value.NewDict(len(names)).Value()
	}
	for i, name := range names {
		named.Dict().SetStr(name, args[first+i])
	}
	return value.Tuple(args[:first]...), named
}

// originalAttr finds what a copy lacks in its original.
func originalAttr(t *Thread, a []Value) Value {
	h := handleOf(a[0])
	if h == nil {
		value.RaiseNoAttr(a[0], a[1].Str())
	}
	return h.Attr(t, a[1].Str())
}

func plainForm(_ *Thread, a []Value) Value {
	if content := value.Unwrap(a[0]); !content.Same(a[0]) {
		return content
	}
	h := handleOf(a[0])
	if h == nil {
		return value.NotImplemented
	}
	return h.bridge.ask("plain", value.Wrap(h), a[1])
}
