package graph

import (
	"iter"

	"github.com/jsctl/jsctl/lang/value"
)

// TimestampLayout is the form of a "j_timestamp".
const TimestampLayout = "2006-01-02T15:04:05.000000"

// kinds returns the "kind" and the "j_type" under which e is shown.
func (g *Graph) kinds(e *Element) (kind, jType string) {
	if e.Class() == g.RootClass {
		return "generic", "graph"
	}
	return e.Kind().String(), e.Kind().String()
}

// Name gives e as messages name it: "j_type:kind:name:jid".
func (g *Graph) Name(e *Element) string {
	kind, jType := g.kinds(e)
	return jType + ":" + kind + ":" + e.Class().Label + ":" + g.UUID(e).URN()
}

// Shown goes through the attributes of e, with or without the private ones.
func (e *Element) Shown(withPrivate bool) iter.Seq2[string, value.Value] {
	return func(yield func(string, value.Value) bool) {
		class := e.Class()
		for name, v := range e.Attrs() {
			if slot := class.Slot(name); (withPrivate || slot >= len(class.Fields) || !class.Fields[slot].Private) && !yield(name, v) {
				return
			}
		}
	}
}

// Fields returns the attributes of e as a new dictionary. The values are not copied.
func Fields(e *Element, withPrivate bool) *value.Dict {
	fields := value.NewDict(len(e.Class().Fields))
	for name, v := range e.Shown(withPrivate) {
		fields.SetStr(name, v)
	}
	return fields
}

// Describe gives e as commands and reports show it. The values under "context" are the fields themselves.
func (g *Graph) Describe(e *Element, detailed bool) *value.Dict {
	class := e.Class()
	kind, jType := g.kinds(e)
	anchor := value.None
	if slot := class.AnchorSlot(); slot >= 0 {
		anchor = value.Str(class.Fields[slot].Name)
	}
	d := value.NewDict(9)
	d.SetStr("context", Fields(e, detailed).Value())
	d.SetStr("anchor", anchor)
	d.SetStr("name", value.Str(class.Label))
	d.SetStr("kind", value.Str(kind))
	d.SetStr("jid", value.Str(g.UUID(e).URN()))
	d.SetStr("j_timestamp", value.Str(e.created().Format(TimestampLayout)))
	d.SetStr("j_type", value.Str(jType))
	if edge := e.Edge(); edge != nil && edge.From != nil {
		d.SetStr("from_node_id", value.Str(g.UUID(&edge.From.Element).URN()))
		d.SetStr("to_node_id", value.Str(g.UUID(&edge.To.Element).URN()))
	}
	if detailed {
		g.describeAccess(d, e.Meta)
		g.describeLinks(d, e)
	}
	return d
}

// Mode gives the level as the permission mode that commands show.
func (l Level) Mode() string { return [...]string{"private", "read_only", "read_only", "public"}[l] }

func (g *Graph) describeAccess(d *value.Dict, meta *Meta) {
	var readers, writers []value.Value
	for _, grant := range meta.Grants {
		if id := value.Str(g.PublicID(grant.To).URN()); grant.Level == Write {
			writers = append(writers, id)
		} else {
			readers = append(readers, id)
		}
	}
	d.SetStr("j_master", value.Str(g.PublicID(meta.Owner).URN()))
	d.SetStr("j_access", value.Str(meta.Everyone.Mode()))
	d.SetStr("j_r_acc_ids", value.NewList(readers))
	d.SetStr("j_rw_acc_ids", value.NewList(writers))
}

func (g *Graph) describeLinks(d *value.Dict, e *Element) {
	if e.Edge() != nil {
		d.SetStr("bidirected", value.Bool(e.Has(TwoWay)))
	}
	if n := e.Node(); n != nil {
		var ids []value.Value
		for _, edge := range g.Edges(n, Both, OldestFirst) {
			if g.Follow(n, edge) != nil {
				ids = append(ids, value.Str(g.UUID(&edge.Element).URN()))
			}
		}
		d.SetStr("edge_ids", value.NewList(ids))
	}
}
