package rt

import (
	"cmp"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Field is x.name for all that the executor does not find in a declared field.
func Field(t *value.Thread, x value.Value, name string) value.Value {
	switch o := x.Object().(type) {
	case *Set:
		values := make([]value.Value, len(o.members.Items))
		for i, member := range o.members.Items {
			values[i] = Field(t, member, name)
		}
		return value.NewList(values)
	case *context:
		x = o.of.Value()
	}
	if d := x.Dict(); d != nil {
		if !d.GetStr(name).IsSet() {
			value.RaiseKey(value.Str(name))
		}
		return d.GetStr(name)
	}
	object := x.Instance()
	if object == nil {
		refuse("cannot read the field \""+name+"\" of %s"+builtinAdvice(name), x)
	}
	v := object.Get(name)
	if !v.IsSet() && declaredSlot(object.Class(), name) < 0 {
		graph.Of(t).RefuseVeiled(x, "read")
		raiseNoField(object, name)
	}
	return v.Or(value.None)
}

// SetField is x.name = v, or with v unset, destroy x.name. Only a walker takes a field that it does not declare.
func SetField(t *value.Thread, x value.Value, name string, v value.Value) {
	if c, ok := x.Object().(*context); ok {
		x = c.of.Value()
	}
	switch object := x.Instance(); {
	case object != nil:
		graph.Of(t).RefuseVeiled(x, "change")
		setField(object, name, v.Or(value.None))
	case x.Dict() == nil:
		refuse("cannot set the field \""+name+"\" of %s", x)
	case v.IsSet():
		x.Dict().SetStr(name, v)
	default:
		value.DelItem(t, x, value.Str(name))
	}
}

func setField(object *value.Instance, name string, v value.Value) {
	class := object.Class()
	switch slot := declaredSlot(class, name); {
	case slot >= 0:
		object.SetSlot(slot, v)
	case class.Kind == value.WalkerClass || object.Get(name).IsSet():
		object.Set(name, v)
	default:
		raiseNoField(object, name)
	}
}

func setFields(object *value.Instance, names []string, values []value.Value) {
	for i, name := range names {
		setField(object, name, values[i])
	}
}

func declaredSlot(class *value.Class, name string) int {
	for slot := range class.Fields {
		if class.Fields[slot].Name == name {
			return slot
		}
	}
	return -1
}

func raiseNoField(object *value.Instance, name string) {
	class := object.Class()
	value.Raise(value.AttributeError, "%s %s has no field %q%s", class.Kind, class.Label, name, cmp.Or(memberAdvice(class, name), nearField(class, name)))
}

func nearField(class *value.Class, name string) string {
	return source.Suggest(name, class.SlotNames())
}

// New returns the function that makes a node or edge: of the class in its first argument, with the named fields after it.
func New(names []string) value.BuiltinFunc {
	return func(t *value.Thread, args []value.Value) value.Value {
		return Make(t, classIn(t, args[0]), names, args[1:]).Value()
	}
}

// Make makes a node or an edge.
func Make(t *value.Thread, class *value.Class, names []string, values []value.Value) *value.Instance {
	object := value.NewInstance(class)
	setFields(object, names, values)
	object.FillDefaults(t)
	return object
}

// CallAbility returns the function for x::name(...), or with a parent for x::parent:name(...).
// Its arguments are x, here, visitor and the named fields.
func CallAbility(parent, name string, fields []string) value.BuiltinFunc {
	return func(t *value.Thread, args []value.Value) value.Value {
		owner := graph.ElementOf(args[0])
		if owner == nil {
			refuse("cannot call the ability \""+name+"\" of %s"+builtinAdvice(name), args[0])
		}
		ability := findAbility(owner.Class(), parent, name)
		setFields(&owner.Instance, fields, args[3:])
		value.Call(t, ability, args[:3], nil)
		return args[0]
	}
}

func findAbility(class *value.Class, parent, name string) value.Value {
	if parent != "" {
		i := slices.IndexFunc(class.MRO(), func(c *value.Class) bool { return c.Label == parent })
		if i < 0 {
			value.Raise(value.TypeError, "%s %s does not inherit from %q", class.Kind, class.Label, parent)
		}
		class = class.MRO()[i]
	}
	ability := class.Lookup(name)
	if ability.Function() == nil {
		var known []string
		for _, ancestor := range class.MRO() {
			known = append(known, ancestor.OwnNames()...)
		}
		value.Raise(value.AttributeError, "%s %s has no ability %q%s", class.Kind, class.Label, name, source.Suggest(name, known))
	}
	return ability
}

// CopyFields is a := b.
func CopyFields(_ *value.Thread, args []value.Value) value.Value {
	to, from := objectArg(args[0], ":="), objectArg(args[1], ":=")
	if to.Class() != from.Class() {
		value.Raise(value.TypeError, ":= needs two objects of one type, not %s %s and %s %s", to.Kind(), to.Class().Label, from.Kind(), from.Class().Label)
	}
	for name, v := range from.Attrs() {
		to.Set(name, v)
	}
	return args[0]
}

func objectArg(v value.Value, operator string) *graph.Element {
	e := graph.ElementOf(v)
	if e == nil {
		refuse(operator+" needs a node, an edge or a walker, not %s", v)
	}
	return e
}

// ID is &x.
func ID(t *value.Thread, args []value.Value) value.Value {
	return value.Str(graph.Of(t).UUID(objectArg(args[0], "&")).URN())
}

// ByID is *x.
func ByID(t *value.Thread, args []value.Value) value.Value {
	if !args[0].IsStr() {
		refuse("* needs an id, which is a string, not %s", args[0])
	}
	const uuidLength = 36 // whatever comes before it is a prefix, such as "urn:uuid:"
	text := args[0].Str()
	u, ok := graph.ParseUUID(text[max(0, len(text)-uuidLength):])
	if !ok {
		value.Raise(value.ValueError, "%s is not an id", value.Repr(t, args[0]))
	}
	e := graph.Of(t).Find(u)
	if e == nil {
		value.Raise(value.LookupError, "no object that you may read has the id %s", u.URN())
	}
	return e.Value()
}

// info is x.info.
func info(t *value.Thread, args []value.Value) value.Value {
	return graph.Of(t).Describe(objectArg(args[0], ".info"), false).Value()
}

// DimensionMember is the member in which a node class keeps its dimension.
const DimensionMember = "<dimension>"

func dimension(n *graph.Node) value.Value { return n.Class().Own(DimensionMember).Or(value.Int(0)) }

// details is x.details.
func details(t *value.Thread, args []value.Value) value.Value {
	e := objectArg(args[0], ".details")
	details := graph.Of(t).Describe(e, true)
	if n := e.Node(); n != nil {
		details.SetStr("dimension", dimension(n))
	}
	return details.Value()
}
