package rt

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Conventions is how a modern program meets the commands that run it.
var Conventions = tree.Conventions{NewWalker: newWalker, Export: export, Show: value.Repr, Describe: describe, StartsAtEntry: true}

func describe(t *Thread, exception Value) string {
	name, message := value.TypeName(exception), value.ToStr(t, exception)
	if message == "" {
		return name
	}
	return name + ": " + message
}

// newWalker calls a walker's type with the fields that a command gave.
func newWalker(t *Thread, class *value.Class, fields *value.Dict, _ *graph.Node) *graph.Walker {
	var args []Value
	var names []string
	if fields != nil {
		for name, v := range fields.All() {
			args, names = append(args, v), append(names, value.AsStr(name, "a field's name"))
		}
	}
	if class.Lookup("__init__").Function() == nil {
		checkFields(class, names)
	}
	return graph.WalkerOf(value.Construct(t, class, args, names))
}

func checkFields(class *value.Class, given []string) {
	known := parameterFields(class)
	for _, name := range given {
		if slices.Contains(known, name) {
			continue
		}
		hint := source.Suggest(name, known)
		if hint == "" && len(known) > 0 {
			hint = "; it has " + strings.Join(known, ", ")
		}
		value.Raise(value.TypeError, "walker %s has no field %q%s", class.Name, name, hint)
	}
	var missing []string
	for i := range class.Fields {
		if f := &class.Fields[i]; isRequired(f) && !slices.Contains(given, f.Name) {
			missing = append(missing, fmt.Sprintf("%q (%s)", f.Name, f.Annotation))
		}
	}
	if len(missing) > 0 {
		value.Raise(value.TypeError, "walker %s needs a value for %s in its context", class.Name, strings.Join(missing, " and "))
	}
}

// exporter turns values into data that JSON can hold.
type exporter struct {
	thread *Thread
	// inElement is set within the fields of a node, an edge or a walker, where another is given by its id alone.
	inElement bool
	items     int
}

func export(t *Thread, v Value) Value { return (&exporter{thread: t}).export(v) }

func (x *exporter) export(v Value) Value {
	t := x.thread
	if _, isMember := value.MemberName(v); isMember {
		v = value.GetAttr(t, v, "value")
	}
	if v.Kind() >= value.KindInstance {
		v = value.PlainForm(t, v, true).Or(v)
	}
	switch v = value.Unwrap(v); {
	case v.Kind() <= value.KindStr:
		return v
	case v.Kind() == value.KindBytes:
		return value.Str(strings.ToValidUTF8(v.Str(), "\uFFFD"))
	}
	x.items++ // a value that holds one list many times over may be far larger written out
	t.CheckItems(x.items)
	t.Poll()
	t.Descend()
	data := x.compound(v)
	t.Ascend()
	return data
}

func (x *exporter) compound(v Value) Value {
	t := x.thread
	switch e := graph.ElementOf(v); {
	case e != nil:
		return x.element(e)
	case v.Dict() != nil:
		return x.dict(v.Dict())
	case v.List() != nil || v.IsTuple() || v.Set() != nil || value.TypeName(v) == "deque" || value.ClassOf(v) == value.RangeClass:
		var items []Value
		for item := range value.Each(t, v) {
			t.CheckItems(len(items) + 1)
			items = append(items, x.export(item))
		}
		return value.NewList(items)
	case v.Instance() != nil && !value.ClassOf(v).IsSubclass(value.BaseException):
		fields := value.NewDict(0)
		for name, field := range v.Instance().Attrs() {
			fields.SetStr(name, x.export(field))
		}
		return fields.Value()
	case v.Class() == nil && value.FindAttr(t, v, "isoformat").IsSet():
		return value.Str(value.ToStr(t, value.CallMethod(t, v, "isoformat")))
	}
	return value.Str(value.ToStr(t, v))
}

func (x *exporter) dict(d *value.Dict) Value {
	data := value.NewDict(d.Len())
	for key, v := range d.Clone().All() {
		if key = x.export(key); key.Kind() > value.KindStr {
			key = value.Str(string(value.AppendJSON(x.thread, nil, key, value.JSONStyle{Unicode: true})))
		}
		data.Set(x.thread, key, x.export(v))
	}
	return data.Value()
}

func (x *exporter) element(e *graph.Element) Value {
	g := graph.Of(x.thread)
	if x.inElement {
		return value.Str(g.UUID(e).URN())
	}
	x.inElement = true
	data := g.Describe(e, false)
	data.SetStr("context", x.export(data.GetStr("context")))
	x.inElement = false
	return data.Value()
}
