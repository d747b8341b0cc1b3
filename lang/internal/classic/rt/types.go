// Package rt is what classic Jac means beyond the shared tree: the Go functions
// that its front end calls through tree.Native, and the three kinds of value
// that only it has (a [Type], a [Set] of nodes or edges, and an object's live context).
package rt

import (
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// Type is a type as a value, such as int or x.type.
type Type string

var typeClass = value.NewBuiltinClass("type", nil)

// Class implements [value.Object].
func (Type) Class() *value.Class { return typeClass }

// Repr implements [value.Reprer].
func (t Type) Repr(*value.Thread) string { return "JAC_TYPE." + strings.ToUpper(string(t)) }

// Freeze implements [value.Storable].
func (t Type) Freeze(*value.Thread) (string, value.Value) { return typeMaker, value.Str(string(t)) }

// typeOf gives x.type.
func typeOf(v value.Value) Type {
	if e := graph.ElementOf(v); e != nil {
		return Type(e.Kind().String())
	}
	switch v.Object().(type) {
	case *Set:
		return "list"
	case *context:
		return "dict"
	}
	if v.IsNone() {
		return "null"
	}
	return Type(value.ClassOf(v).Name)
}

// The makers of this package's stored values.
const (
	typeMaker    = "classic.type"
	setMaker     = "classic.set"
	contextMaker = "classic.context"
)

// Thaw undoes the Freeze of this package's values. It gives Unset for any other.
func Thaw(maker string, state value.Value) value.Value {
	switch {
	case maker == typeMaker && state.IsStr():
		return value.Wrap(Type(state.Str()))
	case maker == setMaker && state.List() != nil:
		return NewSet(state.List().Items)
	case maker == contextMaker && state.Dict() != nil:
		return state
	}
	return value.Unset
}

// Plain gives a set as a list and a context as a dictionary, for code that knows only those.
func Plain(v value.Value) value.Value {
	switch o := v.Object().(type) {
	case *Set:
		return o.members.Value()
	case *context:
		return o.snapshot().Value()
	}
	return v
}

// A set or a context gives its [value.PlainForm] too, for where it lies inside another value.
func init() {
	for _, class := range []*value.Class{setClass, contextClass} {
		class.Populate(func(c *value.Class) {
			c.Method(value.PlainMethod+"(self, loosely)", func(_ *value.Thread, a []value.Value) value.Value { return Plain(a[0]) })
		})
	}
}

// refuse raises for a value of the wrong type. The message has one %s, for that type.
func refuse(message string, v value.Value) {
	name := string(typeOf(v))
	switch {
	case name == "null":
	case strings.ContainsAny(name[:1], "aeiouAEIOU"):
		name = "an " + name
	default:
		name = "a " + name
	}
	value.Raise(value.TypeError, message, name)
}
