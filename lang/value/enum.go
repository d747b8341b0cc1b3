package value

import (
	"math/bits"
	"slices"
	"strings"
)

// The bases of enums. Their Derived hook turns a subclass's plain members into enum
// members: instances with the attributes name and value.
var (
	EnumClass    = NewBuiltinClass("Enum", nil)
	IntEnumClass = NewBuiltinClass("IntEnum", nil, IntClass, EnumClass)
	StrEnumClass = NewBuiltinClass("StrEnum", nil, StrClass, EnumClass)
	FlagClass    = NewBuiltinClass("Flag", nil, EnumClass)
	IntFlagClass = NewBuiltinClass("IntFlag", nil, IntClass, FlagClass)
)

// Auto is the value of a member that was given none, and what enum.auto() returns.
var Auto = newSingleton("auto", "auto()")

func init() {
	for _, c := range []*Class{EnumClass, IntEnumClass, StrEnumClass, FlagClass, IntFlagClass} {
		c.New, c.Derived = callEnum, makeMembers
	}
	EnumClass.Populate(populateEnum)
	FlagClass.Populate(populateFlag)
	for _, c := range []*Class{IntEnumClass, StrEnumClass, IntFlagClass} {
		c.Populate(func(c *Class) {
			c.Method("__str__(self)", func(t *Thread, a []Value) Value { return Str(ToStr(t, memberValue(a[0]))) })
			c.Method("__format__(self, spec)", func(t *Thread, a []Value) Value {
				return Str(Format(t, memberValue(a[0]), AsStr(a[1], "spec")))
			})
		})
	}
}

type enumTable struct {
	members             []Value // without aliases
	byName              Dict
	mixtures            Dict // of flags, by value
	nameSlot, valueSlot int
	complete            bool
}

// IsEnum reports whether c is an enum, so that its instances are its members.
func (c *Class) IsEnum() bool { return c.enum != nil }

// Member returns the member of an enum that has that name, or Unset. The name of a mixture of flags is "A|B".
func (c *Class) Member(name string) Value {
	if c.enum == nil {
		return Unset
	}
	if member := c.enum.byName.GetStr(name); member.IsSet() || !c.IsSubclass(FlagClass) {
		return member
	}
	var mixture int64
	for part := range strings.FieldsFuncSeq(name, func(r rune) bool { return r == '|' }) {
		member := c.enum.byName.GetStr(part)
		if !member.IsSet() {
			return Unset
		}
		mixture |= memberValue(member).Int()
	}
	return c.flag(mixture)
}

// MemberName returns the name by which [Class.Member] finds v, if v is a member of an enum.
func MemberName(v Value) (name string, ok bool) {
	if enum := ClassOf(v).enum; enum != nil {
		return v.Instance().Slot(enum.nameSlot).Str(), true
	}
	return "", false
}

func memberValue(member Value) Value { return asInstance(member).Get("value").Or(None) }

func (e *enumTable) find(t *Thread, v Value) Value {
	for _, member := range e.byName.All() {
		if SameOrEqual(t, member.Instance().Slot(e.valueSlot), v) {
			return member
		}
	}
	return Unset
}

func makeMembers(t *Thread, c *Class) {
	if c.enum != nil {
		return
	}
	enum := &enumTable{nameSlot: c.AddSlot("name"), valueSlot: c.AddSlot("value")}
	c.enum = enum
	highest := Unset
	for _, name := range c.OwnNames() {
		v := c.Own(name)
		if len(name) > 2 && name[0] == '_' && name[len(name)-1] == '_' || !undecorated(v).Same(v) || bindsSelf(v) || hasGet(v) {
			continue
		}
		if v.Same(Auto) {
			v = c.nextValue(t, name, highest.Or(Int(0)))
		}
		if isInteger(v) && (!highest.IsSet() || Truth(t, Binary(t, OpGt, v, highest))) {
			highest = asNumber(v)
		}
		member := enum.find(t, v)
		if !member.IsSet() {
			member = c.initMember(t, name, v)
			if !c.IsSubclass(FlagClass) || bits.OnesCount64(uint64(AsInt(t, v, "a flag's value"))) == 1 {
				enum.members = append(enum.members, member)
			}
		}
		enum.byName.SetStr(name, member)
		c.Define(name, member)
	}
	enum.complete = true
}

func (c *Class) nextValue(t *Thread, name string, highest Value) Value {
	switch {
	case c.IsSubclass(StrEnumClass):
		return Str(strings.ToLower(name))
	case c.IsSubclass(FlagClass):
		return Binary(t, OpShl, Int(1), Int(ToBig(highest).BitLen()))
	}
	return Binary(t, OpAdd, highest, Int(1))
}

func (c *Class) initMember(t *Thread, name string, v Value) Value {
	args := []Value{v}
	if v.IsTuple() && c.wraps != TupleClass {
		args = v.Tuple()
	}
	if c.wraps != nil && ClassOf(v) != c.wraps {
		v = Construct(t, c.wraps, args, nil)
	}
	member := c.newMember(Str(name), v)
	if init := c.Lookup("__init__"); init.Function() != nil {
		CallWith(t, init, member, args, nil)
	}
	return member
}

func (c *Class) newMember(name, v Value) Value {
	member := NewInstance(c)
	member.SetSlot(c.enum.nameSlot, name)
	member.SetSlot(c.enum.valueSlot, v)
	if c.wraps != nil {
		member.SetSlot(c.innerSlot, v)
	}
	return member.Value()
}

// callEnum finds a member by its value, or makes an enum from a name and its members' names.
func callEnum(t *Thread, c *Class, args []Value, names []string) Value {
	if (c.enum == nil || c.enum.byName.Len() == 0) && len(args) == 2 {
		return newEnum(t, c, AsStr(args[0], "an enum's name"), args[1])
	}
	if len(args) != 1 || c.enum == nil {
		Raise(TypeError, "%s() takes the value of one of its members", c.Name)
	}
	v := args[0]
	if ClassOf(v) == c {
		return v
	}
	member := c.enum.find(t, v)
	if !member.IsSet() && c.IsSubclass(FlagClass) && v.IsInt() && (c.wraps != nil || v.Int()&^c.allFlags() == 0) {
		member = c.flag(v.Int())
	}
	if hook := c.Lookup("_missing_"); !member.IsSet() && hook.IsSet() {
		member = Apply(t, bind(t, hook, Unset, c), v)
	}
	if !member.Given() {
		Raise(ValueError, "%s is not a valid %s", Repr(t, v), c.Name)
	}
	return member
}

func newEnum(t *Thread, base *Class, name string, members Value) Value {
	c := &Class{Name: name, Bases: []*Class{base}, Module: NewModule("__main__")}
	switch {
	case members.IsStr():
		for word := range strings.FieldsSeq(strings.ReplaceAll(members.Str(), ",", " ")) {
			c.Define(word, Auto)
		}
	case members.Dict() != nil:
		for key, v := range members.Dict().All() {
			c.Define(AsStr(key, "a member's name"), v)
		}
	default:
		for item := range Each(t, members) {
			if item.IsStr() {
				item = Tuple(item, Auto)
			}
			c.Define(AsStr(GetItem(t, item, Int(0)), "a member's name"), GetItem(t, item, Int(1)))
		}
	}
	c.Finish()
	c.Created(t)
	return c.Value()
}

func populateEnum(c *Class) {
	c.Getter("_name_", func(_ *Thread, self Value) Value { return asInstance(self).Get("name") })
	c.Getter("_value_", func(_ *Thread, self Value) Value { return memberValue(self) })
	title := func(member Value) string {
		if name, _ := MemberName(member); name != "" {
			return TypeName(member) + "." + name
		}
		return TypeName(member)
	}
	c.Method("__str__(self)", func(t *Thread, a []Value) Value {
		if name, _ := MemberName(a[0]); name == "" {
			return Str(TypeName(a[0]) + "(" + Repr(t, memberValue(a[0])) + ")")
		}
		return Str(title(a[0]))
	})
	c.Method("__repr__(self)", func(t *Thread, a []Value) Value {
		return Str("<" + title(a[0]) + ": " + Repr(t, memberValue(a[0])) + ">")
	})
	c.Method("__format__(self, spec)", func(t *Thread, a []Value) Value {
		return Str(Format(t, Str(ToStr(t, a[0])), AsStr(a[1], "spec")))
	})
}

func (c *Class) allFlags() (all int64) {
	for _, member := range c.enum.byName.All() {
		all |= memberValue(member).Int()
	}
	return all
}

// flagsIn returns the members of one bit each that make up a mixture.
func (c *Class) flagsIn(mixture int64) []Value {
	return slices.DeleteFunc(slices.Clone(c.enum.members), func(m Value) bool { return memberValue(m).Int()&mixture == 0 })
}

// flag returns the one member that has the value, which it makes if need be.
func (c *Class) flag(mixture int64) Value {
	v := Int(mixture)
	member := c.enum.find(nil, v).Or(c.enum.mixtures.Get(nil, v))
	if !member.IsSet() {
		var names []string
		for _, part := range c.flagsIn(mixture) {
			name, _ := MemberName(part)
			names = append(names, name)
		}
		member = c.newMember(docValue(strings.Join(names, "|")), v)
		c.enum.mixtures.Set(nil, v, member)
	}
	return member
}

func populateFlag(c *Class) {
	method := func(signature string, fn func(class *Class, flags int64, args []Value) Value) {
		c.Method(signature, func(_ *Thread, a []Value) Value {
			if ClassOf(a[0]).enum == nil {
				raiseWrongType(a[0], "self", "a flag")
			}
			return fn(ClassOf(a[0]), memberValue(a[0]).Int(), a[1:])
		})
	}
	for _, op := range []Op{OpAnd, OpOr, OpXor} {
		for _, s := range []special{specialOperator, specialReflected} {
			method((s+special(op)).name()+"(self, other)", func(class *Class, flags int64, args []Value) Value {
				other := args[0]
				if ClassOf(other) == class {
					other = memberValue(other)
				} else if class.wraps == nil || !other.IsInt() {
					return NotImplemented
				}
				return class.flag(intArithmetic(op, flags, other.Int()).Int())
			})
		}
	}
	method("__invert__(self)", func(class *Class, flags int64, _ []Value) Value { return class.flag(class.allFlags() &^ flags) })
	method("__bool__(self)", func(_ *Class, flags int64, _ []Value) Value { return Bool(flags != 0) })
	method("__len__(self)", func(_ *Class, flags int64, _ []Value) Value { return Int(bits.OnesCount64(uint64(flags))) })
	method("__iter__(self)", func(class *Class, flags int64, _ []Value) Value {
		return NewIterator("flag_iterator", &tupleIterator{class.flagsIn(flags)})
	})
	method("__contains__(self, other)", func(class *Class, flags int64, args []Value) Value {
		if ClassOf(args[0]) != class {
			Raise(TypeError, "unsupported operand type(s) for 'in': '%s' and '%s'", TypeName(args[0]), class.Name)
		}
		return Bool(memberValue(args[0]).Int()&^flags == 0)
	})
}
