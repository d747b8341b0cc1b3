// Package exchange reads and writes the files in which graphs travel: triples,
// CSV tables, DOT, node-link JSON, GraphML, and the JSON of "graph get".
//
// Every format meets in one plain description, a [Graph], which knows nothing
// of sessions. A file is read whole before any of it is used, so a fault on its
// last line leaves nothing half imported. What a file leaves in doubt is an
// error that names the line, never a guess.
//
// Formats keep some names for themselves, such as "source" and "type". A field
// of such a name travels as "field:source", and comes back as it was.
package exchange

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// Graph is the content of a file.
type Graph struct {
	Nodes []Node
	Edges []Edge
	// Whole marks the dump of a session's graph. Its keys mean nothing outside
	// the file; those of other files are names, which may stand for existing nodes.
	Whole    bool
	Warnings []string
}

// add doubles the room for edges when it runs out. Append adds only a quarter, and would copy a million five times over.
func (g *Graph) add(edge Edge) {
	if len(g.Edges) == cap(g.Edges) {
		g.Edges = slices.Grow(g.Edges, len(g.Edges))
	}
	g.Edges = append(g.Edges, edge)
}

// Node is one node of a [Graph].
type Node struct {
	Key    string // what the file's edges call it
	Type   string // "" for a generic node
	Root   bool
	Fields []Field
	At     Place

	declared bool // the file describes it, rather than only names it in an edge
}

// HasID reports whether the node's key is an id, rather than only a name.
func (n *Node) HasID() bool { return find(n.Fields, "id") != nil }

// Name gives the text of the node's name field, or "".
func (n *Node) Name() string { return member(n.Fields, "name") }

// Edge is one edge of a [Graph].
type Edge struct {
	From, To int    // indexes into Graph.Nodes
	Type     string // "" for a generic edge
	TwoWay   bool
	Fields   []Field
}

// Field is a named value.
type Field struct {
	Name     string
	Text     string // a string as it is, any other value as Python writes JSON
	IsString bool
}

// Place is a line of a file. Line is 0 if it is not known.
type Place struct {
	File string
	Line int
}

// Errorf returns an error that starts with the place.
func (p Place) Errorf(format string, args ...any) error {
	if p.Line == 0 {
		return fmt.Errorf("%s: %s", p.File, fmt.Sprintf(format, args...))
	}
	return fmt.Errorf("%s:%d: %s", p.File, p.Line, fmt.Sprintf(format, args...))
}

// rootKey is the name that stands for the graph's root, as it does in a query.
const rootKey = "Root"

// fieldPrefix marks the name of a field that is to be taken as it stands.
const fieldPrefix = "field:"

func text(name, value string) Field { return Field{Name: name, Text: value, IsString: true} }

// find gives the field of that name, or nil.
func find(fields []Field, name string) *Field {
	for i := range fields {
		if fields[i].Name == name {
			return &fields[i]
		}
	}
	return nil
}

// put replaces the field of the same name, or adds one.
func put(fields []Field, field Field) []Field {
	if old := find(fields, field.Name); old != nil {
		*old = field
		return fields
	}
	return append(fields, field)
}

// typeName spells a type so that a program or a query can name it.
func typeName(written string) string {
	if written == "generic" {
		return ""
	}
	return word(written)
}

// word joins the parts of a phrase with underscores.
func word(phrase string) string {
	if !strings.ContainsFunc(phrase, endsWord) {
		return phrase
	}
	if parts := strings.FieldsFunc(phrase, endsWord); len(parts) > 0 {
		return strings.Join(parts, "_")
	}
	return phrase
}

func endsWord(r rune) bool {
	return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r)
}
