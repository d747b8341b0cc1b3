package python

import (
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// derive is told of a Jac class that inherits from a Python one. The base's code needs real
// instances, so the class is made again in Python, with methods that call Jac's, and stands for that.
func (b *bridge) derive(t *Thread, c *value.Class) {
	if c.IsSubclass(value.BaseException) {
		c.New = nil // exceptions are copied, so Jac can make its own
		return
	}
	if c.Kind >= value.NodeClass {
		value.Raise(value.TypeError, "%s %s cannot inherit from a Python class, since it must be kept in the session", c.Kind, c.Name)
	}
	var bases []Value
	for _, base := range c.Bases {
		if b.mirrors[base] != nil {
			bases = append(bases, base.Value())
		}
	}
	members := new(value.Dict)
	for _, ancestor := range slices.Backward(c.MRO()) {
		if b.mirrors[ancestor] != nil {
			b.offerToSuper(ancestor)
		} else if ancestor.Module != nil {
			b.addMembers(members, ancestor)
		}
	}
	described := b.ask("subclass", value.Str(c.Name), value.Str(c.Doc), value.Tuple(bases...), members.Value(),
		b.ownFields(c), value.Bool(c.Kind == value.ObjClass), c.Module.Value()).Tuple()
	b.bind(c, described[0].Int())
	c.Kind = value.PlainClass // Python constructs and prints it
	b.forward(c, described[1].List().Items)
}

// addMembers adds what a Jac class defines, each as the name of the Python function that wraps it, if any, and its parts.
func (b *bridge) addMembers(members *value.Dict, c *value.Class) {
	for _, name := range c.OwnNames() {
		member := c.Own(name)
		switch class := value.ClassOf(member); class {
		case value.PropertyClass:
			property := kit.Self[*value.Property](member)
			members.SetStr(name, value.Tuple(value.Str(class.Name), property.Get, property.Set, property.Delete))
		case value.StaticMethodClass, value.ClassMethodClass:
			members.SetStr(name, value.Tuple(value.Str(class.Name), value.GetAttr(b.t, member, "__func__")))
		default:
			members.SetStr(name, value.Tuple(value.None, member))
		}
	}
}

// ownFields gives each field that no Python class has yet: its name, its type as written, and any maker of its default.
func (b *bridge) ownFields(c *value.Class) Value {
	var fields []Value
	for _, field := range c.Fields {
		inherited := slices.ContainsFunc(c.Bases, func(base *value.Class) bool {
			return b.mirrors[base] != nil && field.Default == nil && base.Slot(field.Name) >= 0
		})
		if inherited {
			continue
		}
		maker := value.None
		if field.Default != nil {
			maker = kit.Func("default()", func(t *Thread, _ []Value) Value { return field.Default(t, value.NewInstance(c)) })
		}
		fields = append(fields, value.Tuple(value.Str(field.Name), value.Str(field.Annotation), maker))
	}
	return value.Tuple(fields...)
}

// offerToSuper gives a mirror its methods, since super looks for them among the members of classes.
func (b *bridge) offerToSuper(mirror *value.Class) {
	h := b.mirrors[mirror]
	for _, method := range b.ask("methods", mirror.Value()).List().Items {
		name := method.Str()
		if mirror.Own(name).IsSet() || strings.HasPrefix(name, "__") && name != "__init__" {
			continue
		}
		mirror.Method(name+"(self, /, *args, **named)", func(t *Thread, a []Value) Value {
			return b.ask("call", h.Attr(t, name), value.Tuple(append([]Value{a[0]}, a[1].Tuple()...)...), a[2])
		})
	}
}
