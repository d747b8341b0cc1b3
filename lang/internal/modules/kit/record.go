package kit

import (
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/value"
)

// NewRecordClass returns a built-in subclass of tuple whose items have names, such as time.struct_time.
func NewRecordClass(qualified, fields string) *value.Class {
	return NewClass(qualified, func(c *value.Class) { DefineRecord(c, strings.Fields(fields)) }, value.TupleClass)
}

// NewRecord returns an instance of a subclass of tuple.
func NewRecord(class *value.Class, items ...Value) Value {
	return value.NewDerived(class, value.Tuple(items...))
}

// RecordItems returns the items of a tuple that must have n of them.
func RecordItems(self Value, n int) []Value {
	inner := value.Unwrap(self)
	if !inner.IsTuple() || len(inner.Tuple()) != n {
		RaiseWrongSelf(self)
	}
	return inner.Tuple()
}

// DefineRecord names the items of a subclass of tuple.
func DefineRecord(c *value.Class, fields []string) {
	c.Define("_fields", value.Tuple(Strs(fields)...))
	c.Define("__match_args__", value.Tuple(Strs(fields)...))
	for i, field := range fields {
		c.Define(field, value.Wrap(&value.Property{Get: Func(field+"(self)", func(_ *Thread, a []Value) Value {
			return RecordItems(a[0], len(fields))[i]
		})}))
	}
	c.Method("__repr__(self)", func(t *Thread, a []Value) Value {
		return value.Str(CallRepr(t, value.TypeName(a[0]), RecordItems(a[0], len(fields)), fields))
	})
}

// CallRepr writes a call such as Point(1, y=2). The names belong to the last of the arguments.
func CallRepr(t *Thread, callee string, args []Value, names []string) string {
	t.Descend()
	parts := make([]string, len(args))
	for i, arg := range args {
		parts[i] = value.Repr(t, arg)
		if named := i - (len(args) - len(names)); named >= 0 {
			parts[i] = names[named] + "=" + parts[i]
		}
	}
	t.Ascend()
	return callee + "(" + Join(t, parts, ", ") + ")"
}

// Join is strings.Join within the limit on a string.
func Join(t *Thread, parts []string, separator string) string {
	size := len(parts) * len(separator)
	for _, part := range parts {
		size += len(part)
	}
	t.CheckString(size)
	return strings.Join(parts, separator)
}

// DefineNamedTuple makes a subclass of tuple what collections.namedtuple makes.
// Defaults has an entry for each field, Unset where it is required.
func DefineNamedTuple(c *value.Class, fields []string, defaults []Value) {
	DefineRecord(c, fields)
	params, fieldDefaults := []string{"_cls"}, new(value.Dict)
	for i, field := range fields {
		if defaults[i].IsSet() {
			fieldDefaults.SetStr(field, defaults[i])
			field += "?"
		}
		params = append(params, field)
	}
	c.Define("_field_defaults", fieldDefaults.Value())
	c.Define("__new__", Func(c.Name+".__new__("+strings.Join(params, ",")+")", func(_ *Thread, a []Value) Value {
		items := make([]Value, len(fields))
		for i := range items {
			items[i] = a[i+1].Or(defaults[i])
		}
		return NewRecord(asClass(a[0]), items...)
	}))
	asDict := func(self Value) *value.Dict {
		dict := value.NewDict(len(fields))
		for i, item := range RecordItems(self, len(fields)) {
			dict.SetStr(fields[i], item)
		}
		return dict
	}
	ClassMethod(c, "_make(cls, iterable)", func(t *Thread, a []Value) Value { return value.Call(t, a[0], value.Collect(t, a[1]), nil) })
	c.Method("_asdict(self)", func(_ *Thread, a []Value) Value { return asDict(a[0]).Value() })
	c.Method("_replace(self, /, **changes)", func(t *Thread, a []Value) Value {
		items := slices.Clone(RecordItems(a[0], len(fields)))
		for name, v := range Named(a[1]).All() {
			i := slices.Index(fields, name.Str())
			Require(i >= 0, "Got unexpected field names: ['"+name.Str()+"']")
			items[i] = v
		}
		return NewRecord(value.ClassOf(a[0]), items...)
	})
	c.Method("__freeze__(self)", func(_ *Thread, a []Value) Value {
		return value.Tuple(value.Str("collections._NamedTuple"), value.Tuple(value.Str(value.TypeName(a[0])), asDict(a[0]).Value()))
	})
}
