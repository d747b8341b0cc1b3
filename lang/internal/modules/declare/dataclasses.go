package declare

import (
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

var frozenError = kit.NewClass("dataclasses.FrozenInstanceError", nil, value.AttributeError)

func buildDataclasses(_ *Thread, m *value.Module) {
	kit.Export(m, frozenError)
	m.Func("dataclass(cls?, /, *, init?, repr?, eq?, order?, unsafe_hash?, frozen?, match_args?, kw_only?, slots?)", func(t *Thread, a []Value) Value {
		options := dataclassOptions{
			eq: kit.Flag(t, a[3], true), order: value.Truth(t, a[4]), hash: value.Truth(t, a[5]), frozen: value.Truth(t, a[6]),
		}
		if a[0].Given() {
			return options.apply(t, a)
		}
		return kit.Func("dataclass(cls)", options.apply)
	})
	// A field's default is worked out anew for each instance, so a factory can be called at once. The front end reads the other options.
	m.Func("field(*, default?, default_factory?, init?, repr?, hash?, compare?, metadata?, kw_only?)", func(t *Thread, a []Value) Value {
		if a[1].IsSet() {
			return value.Apply(t, a[1])
		}
		return a[0].Or(value.None)
	})
	m.Func("is_dataclass(obj)", func(_ *Thread, a []Value) Value { return value.Bool(classOrOwn(a[0]).Kind != value.PlainClass) })
	m.Func("fields(class_or_instance)", listFields)
	m.Func("asdict(obj)", func(t *Thread, a []Value) Value { return flatten(t, dataclassInstance(a[0], "asdict"), true) })
	m.Func("astuple(obj)", func(t *Thread, a []Value) Value { return flatten(t, dataclassInstance(a[0], "astuple"), false) })
	m.Func("replace(obj, /, **changes)", func(t *Thread, a []Value) Value {
		class, all := value.ClassOf(dataclassInstance(a[0], "replace")), kit.Named(a[1])
		for _, field := range class.Fields {
			if !field.NoInit && !all.GetStr(field.Name).IsSet() {
				all.SetStr(field.Name, value.GetAttr(t, a[0], field.Name))
			}
		}
		return value.Forward(t, class.Value(), value.Tuple(), all.Value())
	})
	for _, name := range []string{"is_dataclass", "fields", "asdict", "astuple", "replace"} {
		leaveForeignToPython(m, name)
	}
}

// leaveForeignToPython has a function hand Python's own dataclasses to its namesake there.
func leaveForeignToPython(m *value.Module, name string) {
	own := m.Get(name)
	m.Func(name+"(obj, /, **named)", func(t *Thread, a []Value) Value {
		fn := own
		if classOrOwn(a[0]).Foreign != nil {
			fn = m.Missing(t, name)
		}
		return value.Forward(t, fn, value.Tuple(a[0]), a[1])
	})
}

func classOrOwn(v Value) *value.Class {
	if v.Class() != nil {
		return v.Class()
	}
	return value.ClassOf(v)
}

func dataclassInstance(v Value, function string) Value {
	if value.ClassOf(v).Kind == value.PlainClass {
		value.Raise(value.TypeError, "%s() should be called on dataclass instances", function)
	}
	return v
}

var fieldClass = kit.NewRecordClass("dataclasses.Field", "name type init repr compare metadata")

func listFields(_ *Thread, a []Value) Value {
	class := classOrOwn(a[0])
	if class.Kind == value.PlainClass {
		value.Raise(value.TypeError, "must be called with a dataclass type or instance")
	}
	var fields []Value
	for _, field := range class.Fields {
		options := optionsOf(class, field.Name)
		fields = append(fields, kit.NewRecord(fieldClass, value.Str(field.Name), value.Str(field.Annotation), value.Bool(!field.NoInit),
			options.GetStr("repr").Or(value.True), options.GetStr("compare").Or(value.True), options.GetStr("metadata").Or(new(value.Dict).Value())))
	}
	return value.Tuple(fields...)
}

// flatten copies v with each object in it turned into a dictionary or a tuple of its fields.
func flatten(t *Thread, v Value, named bool) Value {
	t.Poll()
	t.Descend()
	defer t.Ascend()
	switch class := value.ClassOf(v); {
	case class.Kind != value.PlainClass && named:
		dict := new(value.Dict)
		for _, field := range class.Fields {
			dict.SetStr(field.Name, flatten(t, value.GetAttr(t, v, field.Name), named))
		}
		return dict.Value()
	case class.Kind != value.PlainClass:
		var items []Value
		for _, field := range class.Fields {
			items = append(items, flatten(t, value.GetAttr(t, v, field.Name), named))
		}
		return value.Tuple(items...)
	case v.Dict() != nil:
		dict := new(value.Dict)
		for key, item := range v.Dict().All() {
			dict.Set(t, key, flatten(t, item, named))
		}
		return dict.Value()
	case v.List() != nil || v.IsTuple():
		items := value.Collect(t, v)
		for i, item := range items {
			items[i] = flatten(t, item, named)
		}
		return value.Apply(t, class.Value(), value.Tuple(items...))
	}
	return v
}
