package python

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// answer carries out a request of Python's, and gives the reply.
func (b *bridge) answer(message []byte) (reply []byte) {
	err := b.t.Try(func() {
		if b.closed {
			value.Raise(value.ReferenceError, "the Jac program has ended")
		}
		request := b.read(message, nil)
		result := b.perform(request[0].Str(), request[1:])
		b.giveBack()
		reply = b.write(kindResult, result).out
	})
	if err != nil && err.Fatal == nil {
		b.raised = err
		err = b.t.Try(func() { reply = b.write(kindFailure, err.Exception).out })
	}
	if err != nil {
		b.abandon() // Python could catch what must not be caught
		panic(err)
	}
	return reply
}

func (b *bridge) perform(operation string, a []Value) Value {
	t := b.t
	switch operation {
	case "call":
		return value.Forward(t, a[0], a[1], a[2])
	case "special":
		if p, ok := protocols[a[1].Str()]; ok {
			return p.do(t, a[0], a[2].Tuple(), a[3])
		}
		return value.Forward(t, value.GetAttr(t, a[0], a[1].Str()), a[2], a[3])
	case "getattr":
		return value.GetAttr(t, a[0], a[1].Str())
	case "setattr":
		value.SetAttr(t, a[0], a[1].Str(), a[2])
	case "delattr":
		value.DelAttr(t, a[0], a[1].Str())
	case "refill":
		if original := value.Unwrap(value.GetAttr(t, a[0], a[1].Str())); original.Kind() == a[2].Kind() {
			fill(t, original, contents(a[2]))
		}
	case "deepcopy":
		return value.CallMethod(t, modules.Import(t, "copy"), "deepcopy", a[0])
	case "readline":
		return value.CallMethod(t, value.GetAttr(t, modules.Import(t, "sys"), "stdin"), "readline")
	case "where":
		if at := t.Where(); at.File != nil {
			line, _ := at.Position()
			return value.Tuple(value.Str(at.File.Name), value.Int(line))
		}
	case "describe":
		return b.describe(b.exports.values[a[0].Int()].Class())
	}
	return value.None
}

// describe gives what proxies.py needs to make a class that stands for one of Jac's.
func (b *bridge) describe(class *value.Class) Value {
	var bases []Value
	for _, base := range class.Bases {
		if base.Module != nil || base.IsSubclass(value.BaseException) {
			bases = append(bases, base.Value())
		}
	}
	sample := b.exports.samples[class]
	specials := slices.DeleteFunc(slices.Clone(specialNames()), func(name string) bool {
		p, known := protocols[name]
		return !class.Lookup(name).IsSet() && (!known || !p.has(sample))
	})
	module := value.GetAttr(b.t, class.Value(), "__module__")
	return value.Tuple(value.Str(class.Name), module, value.Tuple(bases...), value.Tuple(kit.Strs(specials)...),
		value.Bool(class.IsSubclass(value.BaseException)), b.enumMembers(class))
}

// enumMembers gives the name, the value and the number of each member of an enum. Flags, which mix, have no list.
func (b *bridge) enumMembers(class *value.Class) Value {
	var members []Value
	if class.IsEnum() && !class.IsSubclass(value.FlagClass) {
		for member := range value.Each(b.t, class.Value()) {
			attrs := member.Instance()
			members = append(members, value.Tuple(attrs.Get("name"), attrs.Get("value"), b.exports.number(member)))
		}
	}
	return value.Tuple(members...)
}

// protocol is a special method that a value may have without a member of that name.
type protocol struct {
	has func(v Value) bool
	do  func(t *Thread, v Value, args []Value, named Value) Value
}

func always(Value) bool { return true }

func implements[T any](v Value) bool {
	_, ok := v.Object().(T)
	return ok
}

// builtin is the protocol that a built-in function, such as len, carries out.
func builtin(name string, has func(Value) bool) protocol {
	return protocol{has, func(t *Thread, v Value, args []Value, _ Value) Value {
		return value.CallWith(t, builtins.Lookup(name), v, args, nil)
	}}
}

var protocols = map[string]protocol{
	"__repr__":   builtin("repr", always),
	"__str__":    builtin("str", always),
	"__format__": builtin("format", always),
	"__hash__":   builtin("hash", always),
	"__len__":    builtin("len", implements[value.Sized]),
	"__iter__":   builtin("iter", value.IsIterable),
	"__next__":   builtin("next", implements[value.Iterator]),
	"__eq__": {always, func(t *Thread, v Value, args []Value, _ Value) Value {
		if handleOf(args[0]) != nil {
			return value.NotImplemented // Python asks its own object next
		}
		return value.Binary(t, value.OpEq, v, args[0])
	}},
	"__getitem__": {implements[value.Indexable], func(t *Thread, v Value, args []Value, _ Value) Value {
		return value.GetItem(t, v, args[0])
	}},
	"__call__": {builtins.IsCallable, func(t *Thread, v Value, args []Value, named Value) Value {
		return value.Forward(t, v, value.Tuple(args...), named)
	}},
}
