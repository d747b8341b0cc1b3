package llm

import (
	"fmt"
	"math"
	"strings"

	"github.com/jsctl/jsctl/lang/value"
)

// shape is a type whose values can be written in JSON.
type shape interface {
	// schema gives the JSON schema of those values.
	schema(w *schemaWriter) Value
	// build makes the value that data stands for.
	build(b builder, data Value) (Value, *misfit)
}

// builder makes values from data.
type builder struct {
	t *Thread
	// exact forgives nothing, such as 3.0 for an int. It tells the members of a union apart.
	exact bool
}

func (b builder) build(s shape, data Value) (Value, *misfit) {
	b.t.Poll()
	b.t.Descend()
	v, wrong := s.build(b, data)
	b.t.Ascend()
	return v, wrong
}

// misfit is a part of the data that is not what its shape wants.
type misfit struct {
	path, want string
	got        Value // Unset if it is missing
}

func wants(want string, got Value) (Value, *misfit) {
	return value.Unset, &misfit{want: want, got: got}
}

// under puts the step by which a container reached the misfit before its path.
func (m *misfit) under(format string, step any) (Value, *misfit) {
	m.path = fmt.Sprintf(format, step) + m.path
	return value.Unset, m
}

func (m *misfit) describe(t *Thread, whole string) string {
	if !m.got.IsSet() {
		return excerpt(whole+m.path) + " is missing"
	}
	got := value.AppendJSON(t, nil, m.got, value.JSONStyle{Unicode: true})
	return fmt.Sprintf("%s should be %s, not %s", excerpt(whole+m.path), m.want, excerpt(string(got)))
}

// scalar is a type that JSON has itself, under its name in a schema.
type scalar string

const (
	text    scalar = "string"
	integer scalar = "integer"
	number  scalar = "number"
	boolean scalar = "boolean"
	null    scalar = "null"
	// These say nothing of what is inside, so a strict schema cannot have them.
	anyList  scalar = "array"
	anyDict  scalar = "object"
	anything scalar = ""
)

func scalarOf(data Value) scalar {
	switch data.Kind() {
	case value.KindStr:
		return text
	case value.KindInt, value.KindBigInt:
		return integer
	case value.KindFloat:
		return number
	case value.KindBool:
		return boolean
	case value.KindNone:
		return null
	case value.KindList:
		return anyList
	case value.KindDict:
		return anyDict
	}
	return anything
}

func (s scalar) build(b builder, data Value) (Value, *misfit) {
	switch got := scalarOf(data); {
	case got == s || s == anything:
		return data, nil
	case b.exact:
	case s == number && got == integer:
		return value.Float(value.AsFloat(b.t, data, "")), nil
	case s == integer && got == number && math.Mod(data.Float(), 1) == 0:
		return value.Truncate(data.Float()), nil
	}
	return wants("of the type "+string(s), data)
}

// sequence is a list, a set or a tuple of any length.
type sequence struct {
	class *value.Class
	item  shape
}

func (s *sequence) build(b builder, data Value) (Value, *misfit) {
	if data.List() == nil {
		return wants("a list", data)
	}
	items := make([]Value, len(data.List().Items))
	for i, item := range data.List().Items {
		var wrong *misfit
		if items[i], wrong = b.build(s.item, item); wrong != nil {
			return wrong.under("[%d]", i)
		}
	}
	return value.Apply(b.t, s.class.Value(), value.Tuple(items...)), nil
}

// fixedTuple is a tuple with a type for each place.
type fixedTuple struct{ items []shape }

func (s *fixedTuple) build(b builder, data Value) (Value, *misfit) {
	if data.List() == nil || len(data.List().Items) != len(s.items) {
		return wants(fmt.Sprintf("a list of %d", len(s.items)), data)
	}
	items := make([]Value, len(s.items))
	for i, item := range data.List().Items {
		var wrong *misfit
		if items[i], wrong = b.build(s.items[i], item); wrong != nil {
			return wrong.under("[%d]", i)
		}
	}
	return value.Tuple(items...), nil
}

// mapping is a dictionary. A strict schema must name each key of an object, so it travels as a list of pairs.
type mapping struct{ key, value shape }

func (s *mapping) pairs() shape {
	return &sequence{value.ListClass, &record{fields: []field{{name: "key", shape: s.key}, {name: "value", shape: s.value}}}}
}

func (s *mapping) build(b builder, data Value) (Value, *misfit) {
	if data.Dict() == nil {
		return wants("an object", data)
	}
	listed := data.Dict().GetStr(dictWrapper)
	if !listed.IsSet() { // a server that does not enforce the schema
		var pairs []Value
		for key, v := range data.Dict().All() {
			pairs = append(pairs, object(entry{"key", key}, entry{"value", v}))
		}
		listed = value.NewList(pairs)
	}
	pairs, wrong := b.build(s.pairs(), listed)
	if wrong != nil {
		return value.Unset, wrong
	}
	dict := new(value.Dict)
	for _, pair := range pairs.List().Items {
		dict.Set(b.t, pair.Dict().GetStr("key"), pair.Dict().GetStr("value"))
	}
	return dict.Value(), nil
}

// union is any of several types.
type union struct {
	members []shape
	written string
}

func (s *union) build(b builder, data Value) (Value, *misfit) {
	passes := []builder{{t: b.t, exact: true}}
	if !b.exact {
		passes = append(passes, b)
	}
	nearest := &misfit{want: s.written, got: data}
	for _, pass := range passes {
		for _, member := range s.members {
			v, wrong := pass.build(member, data)
			if wrong == nil {
				return v, nil
			}
			if wrong.path != "" && pass == b {
				nearest = wrong
			}
		}
	}
	return value.Unset, nearest
}

// selection is one of a few values: an enum, or a Literal.
type selection struct {
	meaning string
	options []option
}

type option struct {
	data, value Value
	label       string // the name of an enum's member and what it means, or ""
}

func (s *selection) build(b builder, data Value) (Value, *misfit) {
	listed := make([]string, len(s.options))
	for i, o := range s.options {
		if o.data.IsBool() == data.IsBool() && value.Equal(b.t, o.data, data) {
			return o.value, nil
		}
		listed[i] = string(encode(b.t, o.data))
	}
	return wants("one of "+strings.Join(listed, ", "), data)
}

// record is an object with named fields.
type record struct {
	name, meaning string
	fields        []field
	// class is called with the fields. If it is nil they stay a dictionary.
	class *value.Class
	// isCall marks the arguments of a tool, of which the model may leave out those that have a default.
	isCall bool
}

type field struct {
	name, meaning string
	annotation    string
	scope         scope
	optional      bool
	shape         shape // once the annotation has been read
}

func (s *record) build(b builder, data Value) (Value, *misfit) {
	given := data.Dict()
	if given == nil || b.exact && given.Len() != len(s.fields) {
		return wants("an object", data)
	}
	named := value.NewDict(len(s.fields))
	for _, f := range s.fields {
		part := given.GetStr(f.name)
		if !part.IsSet() && f.optional && !b.exact {
			continue
		}
		v, wrong := wants("", part)
		if part.IsSet() {
			v, wrong = b.build(f.shape, part)
		}
		if wrong != nil {
			return wrong.under(".%s", f.name)
		}
		named.SetStr(f.name, v)
	}
	if s.class == nil {
		return named.Value(), nil
	}
	return value.Forward(b.t, s.class.Value(), value.Tuple(), named.Value()), nil
}
