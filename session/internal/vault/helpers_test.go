package vault

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/record"
)

const rootTable Table[ID] = "root"

// A fixture is a session in which the administrator has a root.
type fixture struct {
	testing.TB
	*Vault
}

// A command is one transaction, with the administrator's root at hand.
type command struct {
	*Tx
	g    *graph.Graph
	root *graph.Node
}

func openFixture(t testing.TB, location string) fixture {
	v, err := Open(location, Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = v.Close() })
	return fixture{t, v}
}

func newFixture(t testing.TB, location string) fixture {
	f := openFixture(t, location)
	f.must(f.Run(t.Context(), Write, func(tx *Tx) error {
		tx.ActAs(Admin, true)
		root := tx.Graph().NewRoot()
		tx.Keep(&root.Element)
		rootTable.Put(tx, Shared, "", root.ID)
		return nil
	}))
	return f
}

func (f fixture) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f fixture) try(mode Mode, body func(command)) error {
	return f.Run(f.Context(), mode, func(tx *Tx) error {
		tx.ActAs(Admin, true)
		tx.Label("test")
		id, _ := rootTable.Get(tx, Shared, "")
		g := tx.Graph()
		defer g.Attach(tx.thread())()
		body(command{tx, g, g.ByID(id).Node()})
		return nil
	})
}

func (f fixture) write(body func(command)) {
	f.Helper()
	f.must(f.try(Write, body))
}

func (f fixture) dump() (text string) {
	f.Helper()
	f.must(f.try(Read, func(c command) { text = c.dump() }))
	return text
}

func (f fixture) check() {
	f.Helper()
	f.must(f.Run(f.Context(), Read, (*Tx).Check))
}

// written runs a command and returns the tables and the number of bytes that it changed.
func (f fixture) written(body func(command)) (tables string, bytes int) {
	f.Helper()
	f.write(func(c command) {
		body(c)
		c.saveGraph()
		var names []string
		for _, change := range c.changes() {
			table, _, _ := strings.Cut(change.Key, "\x00")
			names, bytes = append(names, table), bytes+len(change.Value)
		}
		tables = strings.Join(slices.Compact(names), " ")
	})
	return tables, bytes
}

// define declares a type whose fields all default to a new list.
func (c command) define(kind value.ClassKind, name string, fields ...string) *value.Class {
	class := &value.Class{Name: name, Kind: kind, Module: value.NewModule("test")}
	for _, field := range fields {
		class.Fields = append(class.Fields, value.Field{Name: field, Default: func(*value.Thread, *value.Instance) value.Value { return list() }})
	}
	class.Finish()
	c.g.Define(class)
	return class
}

// add joins a new node to another, and sets its fields in order.
func (c command) add(from *graph.Node, class *value.Class, fields ...value.Value) *graph.Node {
	n := c.g.NewNode(class)
	for slot, v := range fields {
		n.SetSlot(slot, v)
	}
	c.connect(from, n, false)
	return n
}

func (c command) connect(from, to *graph.Node, twoWay bool) {
	if err := c.g.Connect(c.g.NewEdge(c.g.GenericEdge), from, to, twoWay); err != nil {
		value.Abort(err)
	}
}

// child returns a neighbour of the root, loaded.
func (c command) child(i int) *graph.Node {
	e := c.g.Side(c.root, graph.Out)[i]
	e.Load()
	e.To.Load()
	return e.To
}

func (c command) repr(v value.Value) string { return value.Repr(c.thread(), v) }

func list(items ...value.Value) value.Value { return value.NewList(items) }

// A dumper writes out all that the root leads to. Containers are numbered, so
// two dumps are equal only if the same things are shared.
type dumper struct {
	command
	strings.Builder
	elements   []*graph.Element
	containers []value.Value
	numbers    map[unsafe.Pointer]int
}

func (c command) dump() string { return c.explore().String() }

func (c command) explore() *dumper {
	d := &dumper{command: c, numbers: map[unsafe.Pointer]int{}}
	d.value(c.root.Value())
	for next := 0; next < len(d.elements); next++ {
		e := d.elements[next]
		d.printf("\n%x %s %v", e.ID, e.Class().Label, *e.Meta)
		d.attributes(&e.Instance)
		if n := e.Node(); n != nil {
			for _, side := range sides {
				d.printf(" |")
				for _, arc := range c.g.Arcs(nil, n, side) {
					d.printf(" %s:%x:%v", arc.Class.Label, arc.Far, arc.TwoWay)
				}
				for _, edge := range c.g.Side(n, side) {
					d.value(edge.Value())
				}
			}
		} else if edge := e.Edge(); edge != nil && edge.From != nil {
			d.printf(" %v", edge.Has(graph.TwoWay))
			d.value(value.Tuple(edge.From.Value(), edge.To.Value()))
		} else if w := e.Walker(); w != nil {
			d.value(walkOf(w))
		}
	}
	return d
}

func (d *dumper) printf(format string, args ...any) { _, _ = fmt.Fprintf(d, format, args...) }

func (d *dumper) attributes(i *value.Instance) {
	for name, v := range i.Attrs() {
		d.printf(" %s=", name)
		d.value(v)
	}
}

func (d *dumper) value(v value.Value) {
	number, seen := d.numbers[record.Identity(v)]
	if e := graph.ElementOf(v); e != nil {
		if e.Load(); !seen && !e.Has(graph.Deleted) {
			d.numbers[record.Identity(v)], d.elements = 0, append(d.elements, e)
		}
		d.printf(" %x", e.ID)
		return
	}
	switch {
	case seen:
		d.printf(" #%d", number)
		return
	case record.Identity(v) != nil:
		d.numbers[record.Identity(v)], d.containers = len(d.containers), append(d.containers, v)
	case !v.IsTuple():
		d.printf(" %s", d.repr(v))
		return
	}
	d.printf(" %s(", value.ClassOf(v).Name)
	if v.Instance() != nil {
		d.attributes(v.Instance())
	} else {
		for item := range value.Each(d.thread(), v) {
			if d.value(item); v.Dict() != nil {
				d.value(v.Dict().Get(d.thread(), item))
			}
		}
	}
	d.printf(")")
}
