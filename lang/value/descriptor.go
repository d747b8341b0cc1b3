package value

// The classes of what binds a class's members to its instances.
var (
	MethodClass       = NewBuiltinClass("method", nil)
	PropertyClass     = NewBuiltinClass("property", nil)
	StaticMethodClass = NewBuiltinClass("staticmethod", nil)
	ClassMethodClass  = NewBuiltinClass("classmethod", nil)
	getterClass       = NewBuiltinClass("getset_descriptor", nil)
)

func init() {
	PropertyClass.Populate(populateProperty)
	PropertyClass.Constructs("property(fget?, fset?, fdel?, doc?)", func(_ *Thread, a []Value) Value {
		return Wrap(&Property{a[0].Or(None), a[1].Or(None), a[2].Or(None)})
	})
	StaticMethodClass.Constructs("staticmethod(function, /)", func(_ *Thread, a []Value) Value { return StaticMethod(a[0]) })
	ClassMethodClass.Constructs("classmethod(function, /)", func(_ *Thread, a []Value) Value { return ClassMethod(a[0]) })
	FunctionClass.Populate(func(c *Class) {
		c.Method("__call__(self, /, *args, **named)", func(t *Thread, a []Value) Value { return Forward(t, a[0], a[1], a[2]) })
		c.Method("__get__(self, instance, owner?)", func(_ *Thread, a []Value) Value {
			if a[1].IsNone() {
				return a[0]
			}
			return NewMethod(a[0], a[1])
		})
	})
}

// Forward calls fn with what a built-in function took as *args and **named.
func Forward(t *Thread, fn, args, named Value) Value {
	all, names := Spread(args, named)
	return Call(t, fn, all, names)
}

// Spread turns what a built-in function took as *args and **named into arguments as [Call] takes them.
func Spread(args, named Value) (all []Value, names []string) {
	all = args.Tuple()
	if dict := named.Dict(); dict != nil {
		for name, v := range dict.All() {
			all, names = append(all, v), append(names, name.Str())
		}
	}
	return all, names
}

func bindsSelf(member Value) bool {
	return member.Function() != nil || member.Builtin() != nil && member.Builtin().IsMethod
}

// bind gives what a member of class is when it is read from self, or from the class if self is Unset.
func bind(t *Thread, member, self Value, class *Class) Value {
	if bindsSelf(member) && self.IsSet() {
		return NewMethod(member, self)
	}
	switch d := member.Object().(type) {
	case *Property:
		if self.IsSet() {
			return d.get(t, self)
		}
	case *getter:
		if self.IsSet() {
			return d.get(t, self)
		}
	case *decorated:
		if d.class == ClassMethodClass {
			return NewMethod(d.fn, class.Value())
		}
		return d.fn
	default:
		if get := specialOf(member, specialGet); get.IsSet() {
			return callMember(t, get, member, self.Or(None), class.Value())
		}
	}
	return member
}

func isDataDescriptor(member Value) bool {
	_, isProperty := member.Object().(*Property)
	return isProperty || specialOf(member, specialSet).IsSet() || specialOf(member, specialDelete).IsSet()
}

func hasGet(descriptor Value) bool {
	_, isProperty := descriptor.Object().(*Property)
	return isProperty || specialOf(descriptor, specialGet).IsSet()
}

// storeThrough sets an attribute through a data descriptor, or deletes it if v is Unset.
func storeThrough(t *Thread, descriptor, self Value, name string, v Value) {
	args, role, s := []Value{self, v}, "setter", specialSet
	if !v.IsSet() {
		args, role, s = args[:1], "deleter", specialDelete
	}
	if p, ok := descriptor.Object().(*Property); ok {
		fn := p.Set
		if !v.IsSet() {
			fn = p.Delete
		}
		if !fn.Given() {
			Raise(AttributeError, "property '%s' of '%s' object has no %s", name, TypeName(self), role)
		}
		Apply(t, fn, args...)
		return
	}
	method := specialOf(descriptor, s)
	if !method.IsSet() {
		Raise(AttributeError, "%s", s.name())
	}
	callMember(t, method, descriptor, args...)
}

// Method is a function that is bound to its first argument.
type Method struct {
	Func, Self Value
	object     Object // the method itself, so that it and its Value are one allocation
}

// NewMethod binds fn to self.
func NewMethod(fn, self Value) Value {
	m := &Method{Func: fn, Self: self}
	m.object = m
	return pointer(KindObject, &m.object)
}

// Class implements [Object].
func (m *Method) Class() *Class {
	if m.Func.Builtin() != nil {
		return builtinClass
	}
	return MethodClass
}

// Call implements [Callable].
func (m *Method) Call(t *Thread, args []Value, names []string) Value {
	return CallWith(t, m.Func, m.Self, args, names)
}

// Attr implements [Attributed].
func (m *Method) Attr(t *Thread, name string) Value {
	switch name {
	case "__self__":
		return m.Self
	case "__func__":
		return m.Func
	case "__class__", "__call__":
		return Unset
	}
	return attribute(t, m.Func, name)
}

// Hash implements [Hasher].
func (m *Method) Hash(*Thread) uint64 { return hashAddress(Identity(m.Func) ^ Identity(m.Self)) }

// Binary implements [Operand].
func (m *Method) Binary(_ *Thread, op Op, other Value, _ bool) Value {
	if o, ok := other.Object().(*Method); ok && op == OpEq {
		return Bool(Is(m.Func, o.Func) && Is(m.Self, o.Self))
	}
	return Unset
}

// Repr implements [Reprer].
func (m *Method) Repr(t *Thread) string {
	name := ToStr(t, FindAttr(t, m.Func, "__name__").Or(ASCII("?")))
	if m.Func.Builtin() != nil {
		return "<built-in method " + name + " of " + TypeName(m.Self) + " object>"
	}
	return "<bound method " + TypeName(m.Self) + "." + name + " of " + Repr(t, m.Self) + ">"
}

// Property is an attribute that functions read, write and delete. An absent one is None or Unset.
type Property struct{ Get, Set, Delete Value }

// Class implements [Object].
func (p *Property) Class() *Class { return PropertyClass }

func (p *Property) get(t *Thread, self Value) Value {
	if !p.Get.Given() {
		Raise(AttributeError, "property of '%s' object has no getter", TypeName(self))
	}
	return Apply(t, p.Get, self)
}

func populateProperty(c *Class) {
	part := func(attr, decorator string, of func(*Property) *Value) {
		property := func(self Value) Property {
			p, ok := self.Object().(*Property)
			if !ok {
				raiseWrongType(self, "self", "property")
			}
			return *p
		}
		c.Getter(attr, func(_ *Thread, self Value) Value {
			p := property(self)
			return of(&p).Or(None)
		})
		c.Method(decorator+"(self, function)", func(_ *Thread, a []Value) Value {
			p := property(a[0])
			*of(&p) = a[1]
			return Wrap(&p)
		})
	}
	part("fget", "getter", func(p *Property) *Value { return &p.Get })
	part("fset", "setter", func(p *Property) *Value { return &p.Set })
	part("fdel", "deleter", func(p *Property) *Value { return &p.Delete })
}

// Getter defines an attribute that Go code works out. An instance's own attribute hides it.
func (c *Class) Getter(name string, get func(t *Thread, self Value) Value) {
	c.Define(name, Wrap(&getter{get}))
}

type getter struct {
	get func(t *Thread, self Value) Value
}

func (*getter) Class() *Class { return getterClass }

// StaticMethod returns a member that gives fn as it is.
func StaticMethod(fn Value) Value { return Wrap(&decorated{StaticMethodClass, fn}) }

// ClassMethod returns a member that gives fn bound to the class.
func ClassMethod(fn Value) Value { return Wrap(&decorated{ClassMethodClass, fn}) }

type decorated struct {
	class *Class
	fn    Value
}

func (d *decorated) Class() *Class { return d.class }

func (d *decorated) Call(t *Thread, args []Value, names []string) Value {
	t.Descend()
	result := Call(t, d.fn, args, names)
	t.Ascend()
	return result
}

func (d *decorated) Attr(_ *Thread, name string) Value {
	if name == "__func__" || name == "__wrapped__" {
		return d.fn
	}
	if d.fn.Function() != nil {
		return functionAttr(d.fn, name)
	}
	return Unset
}

// undecorated returns the function inside a property, a static method or a class method; else member.
func undecorated(member Value) Value {
	switch d := member.Object().(type) {
	case *decorated:
		return d.fn
	case *Property:
		return d.Get
	}
	return member
}
