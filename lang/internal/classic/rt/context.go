package rt

import (
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// context is an object's fields as a dictionary. Writing to it changes the object.
type context struct{ of *graph.Element }

var contextClass = value.NewBuiltinClass("dict", nil)

// contextOf is x.context.
func contextOf(_ *value.Thread, args []value.Value) value.Value {
	return value.Wrap(&context{objectArg(args[0], ".context")})
}

func (c *context) snapshot() *value.Dict { return graph.Fields(c.of, true) }

func (*context) Class() *value.Class                   { return contextClass }
func (c *context) Len(*value.Thread) int               { return c.snapshot().Len() }
func (c *context) Iter(t *value.Thread) value.Iterator { return value.Iter(t, c.snapshot().Value()) }
func (c *context) Repr(t *value.Thread) string         { return value.Repr(t, c.snapshot().Value()) }

func (c *context) Freeze(*value.Thread) (string, value.Value) {
	return contextMaker, c.snapshot().Value()
}

func (c *context) GetItem(t *value.Thread, key value.Value) value.Value {
	return Field(t, c.of.Value(), value.AsStr(key, "the name of a field"))
}

func (c *context) SetItem(t *value.Thread, key, v value.Value) {
	SetField(t, c.of.Value(), value.AsStr(key, "the name of a field"), v)
}

func (c *context) Binary(t *value.Thread, op value.Op, other value.Value, _ bool) value.Value {
	if op != value.OpEq && op != value.OpNe {
		return value.Unset
	}
	return value.Binary(t, op, c.snapshot().Value(), Plain(other))
}

// edit lets change work on a copy of the fields, and then writes back what differs. A field that is removed becomes null.
func (c *context) edit(t *value.Thread, change func(fields value.Value)) {
	before := c.snapshot()
	after := before.Clone()
	change(after.Value())
	for name := range before.All() {
		if !after.Get(t, name).IsSet() {
			c.SetItem(t, name, value.None)
		}
	}
	for name, v := range after.All() {
		if !v.Same(before.Get(t, name)) {
			c.SetItem(t, name, v)
		}
	}
}
