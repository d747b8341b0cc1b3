package rt

import (
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// Text gives a value as std.out prints it: a string, an object or a type bare, and all else as JSON.
func Text(t *value.Thread, v value.Value) string {
	if v.Kind() > value.KindDict {
		v = ForJSON(t, v)
	}
	if v.IsStr() {
		return v.Str()
	}
	return JSON(t, v)
}

// JSON gives a value as one line of JSON.
func JSON(t *value.Thread, v value.Value) string {
	return string(value.AppendJSON(t, nil, v, value.JSONStyle{Default: ForJSON}))
}

// ForJSON replaces a value that JSON has no form for. That includes what a modern program may have left in a field.
func ForJSON(t *value.Thread, v value.Value) value.Value {
	if e := graph.ElementOf(v); e != nil {
		return value.Str("jac:uuid:" + graph.Of(t).UUID(e).String())
	}
	if plain := value.Unwrap(Plain(v)); !plain.Same(v) {
		return plain
	}
	if object := v.Instance(); object != nil && object.Class().Kind == value.ObjClass {
		fields := value.NewDict(0)
		for name, field := range object.Attrs() {
			fields.SetStr(name, field)
		}
		return fields.Value()
	}
	if v.Set() != nil {
		return value.NewList(value.Collect(t, v))
	}
	return value.Str(value.ToStr(t, v))
}

// Export copies a value as data, as a report does. An object becomes its info, and one in its fields becomes its id.
func Export(t *value.Thread, v value.Value) value.Value { return export(t, v, true) }

func export(t *value.Thread, v value.Value, expand bool) value.Value {
	if v.Kind() <= value.KindStr {
		return v
	}
	t.Descend()
	defer t.Ascend()
	if e := graph.ElementOf(v); e != nil && expand {
		v, expand = graph.Of(t).Describe(e, false).Value(), false
	}
	if copied := copyContainer(t, v, func(item value.Value) value.Value { return export(t, item, expand) }); copied.IsSet() {
		return copied
	}
	return export(t, ForJSON(t, v), expand)
}

// copyContainer copies a list, tuple or dictionary through each, and gives Unset for anything else.
func copyContainer(t *value.Thread, v value.Value, each func(value.Value) value.Value) value.Value {
	t.Poll()
	switch v.Kind() {
	case value.KindList, value.KindTuple:
		items := value.Collect(t, v)
		for i, item := range items {
			items[i] = each(item)
		}
		return value.NewList(items)
	case value.KindDict:
		d := value.NewDict(v.Dict().Len())
		for key, item := range v.Dict().All() {
			d.Set(t, key, each(item))
		}
		return d.Value()
	}
	return value.Unset
}

// describe words an exception for the user.
func describe(t *value.Thread, exception value.Value) string {
	switch class, text := value.ClassOf(exception), value.ToStr(t, exception); {
	case class == value.KeyError:
		return "the dictionary has no key " + text
	case class == value.AssertionError:
		return "the assertion failed"
	case class == value.TypeError:
		return strings.ReplaceAll(text, "NoneType", "null") // the shared values speak Python
	case text == "":
		return class.Name
	default:
		return text
	}
}
