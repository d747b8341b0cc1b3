package llm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/value"
)

// A strict schema must be that of an object. These keys hold what is not one.
const (
	objectWrapper = "schema_object_wrapper"
	dictWrapper   = "schema_dict_wrapper"
)

// mostFields is what OpenAI takes in one schema. It also stops a type that doubles at each level.
const mostFields = 5000

// schemaWriter writes types out in place, which every server understands. Only a type that holds itself is referred to.
type schemaWriter struct {
	t         *Thread
	open      []*record // being written
	recursive []*record
	fields    int
}

func isObject(s shape) bool {
	switch s.(type) {
	case *record, *mapping:
		return true
	}
	return false
}

// answerSchema gives the whole schema of an answer, or of a tool's arguments.
func answerSchema(t *Thread, s shape) Value {
	if !isObject(s) {
		s = &record{fields: []field{{name: objectWrapper, shape: s}}}
	}
	w := &schemaWriter{t: t}
	schema, definitions := s.schema(w), new(value.Dict)
	for i := 0; i < len(w.recursive); i++ {
		r := w.recursive[i]
		definitions.SetStr(w.definitionName(r), r.writtenOut(w))
	}
	if definitions.Len() > 0 {
		schema.Dict().SetStr("$defs", definitions.Value())
	}
	return schema
}

func (w *schemaWriter) definitionName(r *record) string {
	return fmt.Sprintf("%s_%d", protocolName(r.name), slices.Index(w.recursive, r)+1)
}

func (w *schemaWriter) each(shapes []shape) Value {
	schemas := make([]Value, len(shapes))
	for i, s := range shapes {
		schemas[i] = s.schema(w)
	}
	return value.NewList(schemas)
}

// entry is a key of a JSON object, and its value.
type entry struct {
	key   string
	value Value
}

func object(entries ...entry) Value {
	dict := value.NewDict(len(entries))
	for _, e := range entries {
		dict.SetStr(e.key, e.value)
	}
	return dict.Value()
}

// described puts a meaning before any that a schema has. A reference may have nothing beside it.
func described(schema Value, meaning string) Value {
	if meaning == "" {
		return schema
	}
	if schema.Dict().GetStr("$ref").IsSet() {
		schema = object(entry{"anyOf", value.NewList([]Value{schema})})
	}
	if own := schema.Dict().GetStr("description"); own.IsSet() {
		meaning += "\n" + own.Str()
	}
	schema.Dict().SetStr("description", value.Str(meaning))
	return schema
}

func (s scalar) schema(*schemaWriter) Value {
	if s == anything {
		return object()
	}
	schema := object(entry{"type", value.Str(string(s))})
	if s == anyList {
		schema.Dict().SetStr("items", object())
	}
	return schema
}

func arrayOf(items Value) Value {
	schema := anyList.schema(nil)
	schema.Dict().SetStr("items", items)
	return schema
}

func (s *sequence) schema(w *schemaWriter) Value { return arrayOf(s.item.schema(w)) }

// A strict schema cannot type an array place by place, so the order is told in words.
func (s *fixedTuple) schema(w *schemaWriter) Value {
	var kinds []shape
	for _, item := range s.items {
		if !slices.Contains(kinds, item) {
			kinds = append(kinds, item)
		}
	}
	order := make([]string, len(s.items))
	for i, item := range s.items {
		order[i] = fmt.Sprint(slices.Index(kinds, item) + 1)
	}
	return described(arrayOf(object(entry{"anyOf", w.each(kinds)})),
		fmt.Sprintf("Exactly %d items, which take these of the alternatives in turn: %s.", len(order), strings.Join(order, ", ")))
}

func (s *mapping) schema(w *schemaWriter) Value {
	return (&record{fields: []field{{name: dictWrapper, shape: s.pairs()}}}).schema(w)
}

func (s *union) schema(w *schemaWriter) Value { return object(entry{"anyOf", w.each(s.members)}) }

func (s *selection) schema(w *schemaWriter) Value {
	var kinds []shape
	data, listed := make([]Value, len(s.options)), make([]string, len(s.options))
	for i, o := range s.options {
		if data[i], listed[i] = o.data, string(encode(w.t, o.data)); o.label != "" {
			listed[i] += " for " + o.label
		}
		if kind := scalarOf(o.data); !slices.Contains(kinds, shape(kind)) {
			kinds = append(kinds, kind)
		}
	}
	schema := kinds[0].schema(w)
	if len(kinds) > 1 {
		schema = object(entry{"anyOf", w.each(kinds)})
	} else if kinds[0] == text { // some servers take a list of values only if they are strings
		schema.Dict().SetStr("enum", value.NewList(data))
	}
	return described(described(schema, "One of: "+strings.Join(listed, "; ")+"."), s.meaning)
}

func (s *record) schema(w *schemaWriter) Value {
	if slices.Contains(w.open, s) && !slices.Contains(w.recursive, s) {
		w.recursive = append(w.recursive, s)
	}
	if slices.Contains(w.recursive, s) {
		return object(entry{"$ref", value.Str("#/$defs/" + w.definitionName(s))})
	}
	return s.writtenOut(w)
}

func (s *record) writtenOut(w *schemaWriter) Value {
	if w.fields += len(s.fields); w.fields > mostFields {
		value.Raise(configurationError, "the type is too large to ask a model for: written out, it has over %d fields", mostFields)
	}
	w.open = append(w.open, s)
	properties := value.NewDict(len(s.fields))
	var required []Value
	for _, f := range s.fields {
		properties.SetStr(f.name, described(f.shape.schema(w), f.meaning))
		if !s.isCall || !f.optional {
			required = append(required, value.Str(f.name))
		}
	}
	w.open = w.open[:len(w.open)-1]
	schema := anyDict.schema(w)
	if s.name != "" {
		schema.Dict().SetStr("title", value.Str(s.name))
	}
	described(schema, s.meaning).Dict().SetStr("properties", properties.Value())
	schema.Dict().SetStr("required", value.NewList(required))
	schema.Dict().SetStr("additionalProperties", value.False)
	return schema
}
