package value

import (
	"slices"
	"sync"
)

// Constructs says what calling a built-in class does. The signature is as [NewBuiltin] takes it.
// It must be called before any thread starts. Subclasses are made by __new__ and __init__ instead.
func (c *Class) Constructs(signature string, fn BuiltinFunc) {
	c.maker = sync.OnceValue(func() *Builtin { return NewBuiltin(signature, fn) })
}

// Maker returns the function that [Class.Constructs] gave the class, or nil.
func (c *Class) Maker() *Builtin {
	if c.maker == nil || c.New != nil {
		return nil
	}
	return c.maker()
}

// Created runs what Python runs after a class statement: Derived, __set_name__, __init_subclass__.
func (c *Class) Created(t *Thread) {
	if c.Kind >= NodeClass && (c.Lookup("__eq__").IsSet() || c.Lookup("__hash__").IsSet()) {
		t.elementsCompare = true
	}
	for _, name := range c.OwnNames() {
		if member := c.Own(name); member.Kind() >= KindInstance {
			CallSpecial(t, member, "__set_name__", c.Value(), Str(name))
		}
	}
	if c.Derived != nil {
		c.Derived(t, c)
	}
	for _, ancestor := range c.mro[1:] {
		if hook := ancestor.Own("__init_subclass__"); hook.IsSet() {
			Apply(t, undecorated(hook), c.Value())
			return
		}
	}
}

// findMember looks through classes and then object. It also finds the __init__ that declared fields give a class.
func findMember(classes []*Class, name string) Value {
	for _, class := range classes {
		if member := class.Own(name); member.IsSet() {
			return member
		}
		if name == "__init__" && class.hasFieldsInit() {
			return class.constructor().fieldsInit
		}
	}
	return ObjectClass.Own(name)
}

func (c *Class) attribute(t *Thread, name string) Value {
	if v := c.describe(name); v.IsSet() {
		return v
	}
	if c.Foreign != nil {
		return c.Foreign.Attr(t, name)
	}
	if member := findMember(c.mro, name); member.IsSet() {
		return bind(t, member, Unset, c)
	}
	// As in a dataclass, a field's default can be read from the class.
	for _, field := range c.Fields {
		if field.Name == name && field.Default != nil && c.Kind != PlainClass {
			return field.Default(t, NewInstance(c))
		}
	}
	return bind(t, TypeClass.Own(name), c.Value(), TypeClass)
}

// describe gives the attributes that every class has.
func (c *Class) describe(name string) Value {
	switch name {
	case "__name__":
		return Str(c.Name)
	case "__qualname__":
		return Str(c.nestedName())
	case "__class__":
		return TypeClass.Value()
	case "__module__":
		return c.Own(name).Or(Str(moduleName(c.Module)))
	case "__doc__":
		return c.Own(name).Or(docValue(c.Doc))
	case "__dict__":
		return Vars(c.Value())
	case "__mro__":
		return Tuple(c.withObject(c.mro)...)
	case "__bases__":
		if len(c.Bases) == 0 {
			return Tuple(c.withObject(nil)...)
		}
		return Tuple(classValues(c.Bases)...)
	case "__base__":
		return append(c.withObject(c.Bases), None)[0]
	case "__annotations__":
		annotations := new(Dict)
		for _, field := range c.Fields {
			annotations.SetStr(field.Name, Str(field.Annotation))
		}
		return annotations.Value()
	case "__members__":
		if c.enum != nil {
			return c.enum.byName.Clone().Value()
		}
	}
	return Unset
}

func (c *Class) withObject(classes []*Class) []Value {
	if c == ObjectClass || slices.Contains(classes, ObjectClass) {
		return classValues(classes)
	}
	return append(classValues(classes), ObjectClass.Value())
}

func classValues(classes []*Class) []Value {
	values := make([]Value, len(classes))
	for i, class := range classes {
		values[i] = class.Value()
	}
	return values
}

func (c *Class) store(name string, v Value) {
	switch {
	case c.Module == nil:
		Raise(TypeError, "cannot set '%s' attribute of immutable type '%s'", name, c.Name)
	case c.enum != nil && c.enum.byName.GetStr(name).IsSet():
		Raise(AttributeError, "cannot reassign member '%s'", name)
	case !v.IsSet() && !c.Own(name).IsSet():
		RaiseNoAttr(c.Value(), name)
	}
	c.Define(name, v)
}

// getItem is Class[key]: a member of an enum, or a type with parameters, which are ignored.
func (c *Class) getItem(t *Thread, key Value) Value {
	if c.enum != nil {
		return GetItem(t, c.enum.byName.Value(), key)
	}
	if hook := c.Lookup("__class_getitem__"); hook.IsSet() {
		return Apply(t, undecorated(hook), c.Value(), key)
	}
	return c.Value()
}

func init() {
	ObjectClass.Populate(populateObject)
	TypeClass.Populate(func(c *Class) {
		c.Method("mro(self)", func(_ *Thread, a []Value) Value {
			class := asClass(a[0], "self")
			return NewList(class.withObject(class.mro))
		})
		c.Method("__subclasses__(self)", func(_ *Thread, a []Value) Value {
			return NewList(classValues(asClass(a[0], "self").subclasses))
		})
	})
}

// populateObject defines what super() and object.name reach when no class has the member.
func populateObject(c *Class) {
	nothing := func(*Thread, []Value) Value { return None }
	c.Method("__init__(self, /, *args, **named)", func(_ *Thread, a []Value) Value {
		if len(a[1].Tuple()) > 0 || a[2].IsSet() {
			Raise(TypeError, "object.__init__() takes exactly one argument (the instance to initialize)")
		}
		return None
	})
	c.Define("__init_subclass__", ClassMethod(NewBuiltin("__init_subclass__(cls, /, **named)", nothing).Value()))
	c.Method("__new__(cls, /, *args, **named)", func(_ *Thread, a []Value) Value {
		class := asClass(a[0], "cls")
		if class.Module == nil && class != ObjectClass || class.wraps != nil {
			Raise(TypeError, "object.__new__(%s) is not safe, use %[1]s.__new__()", class.Name)
		}
		return NewInstance(class).Value()
	})
	c.Method("__getattribute__(self, name)", func(t *Thread, a []Value) Value {
		name := AsStr(a[1], "attribute name")
		v := plainAttr(t, a[0], name)
		if !v.IsSet() {
			RaiseNoAttr(a[0], name)
		}
		return v
	})
	c.Method("__setattr__(self, name, value)", func(t *Thread, a []Value) Value {
		storeAttr(t, a[0], AsStr(a[1], "attribute name"), a[2])
		return None
	})
	c.Method("__delattr__(self, name)", func(t *Thread, a []Value) Value {
		storeAttr(t, a[0], AsStr(a[1], "attribute name"), Unset)
		return None
	})
	c.Method("__repr__(self)", func(t *Thread, a []Value) Value { return Str(own(appendDefaultRepr(t, nil, a[0]))) })
	c.Method("__str__(self)", func(t *Thread, a []Value) Value { return Str(Repr(t, a[0])) })
	c.Method("__format__(self, spec)", func(t *Thread, a []Value) Value { return Str(ToStr(t, a[0])) })
	c.Method("__hash__(self)", func(_ *Thread, a []Value) Value { return Int(int64(hashAddress(Identity(a[0])))) })
	c.Method("__eq__(self, other)", func(_ *Thread, a []Value) Value {
		if Is(a[0], a[1]) {
			return True
		}
		return NotImplemented
	})
}
