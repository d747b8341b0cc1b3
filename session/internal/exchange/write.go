package exchange

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Write writes g as JSON, GraphML, an EdgeTable or a NodeTable. Its nodes must have keys.
func Write(ctx context.Context, w io.Writer, g *Graph, format Format) error {
	out := printer{bufio.NewWriterSize(stoppable{ctx, w}, 64<<10)}
	switch format {
	case JSON:
		writeNodeLink(out, g)
	case GraphML:
		writeGraphML(out, g)
	case EdgeTable:
		writeEdgeTable(out, g)
	case NodeTable:
		writeNodeTable(out, g)
	default:
		return fmt.Errorf("%q is not a format that can be exported", format)
	}
	return out.Flush()
}

// printer writes text. Its buffer keeps the first error for Flush.
type printer struct{ *bufio.Writer }

func (p printer) print(texts ...string) {
	for _, text := range texts {
		_, _ = p.WriteString(text)
	}
}

// stoppable passes writes on until the user gives up.
type stoppable struct {
	context.Context
	io.Writer
}

func (s stoppable) Write(data []byte) (n int, err error) {
	if err = s.Err(); err == nil {
		n, err = s.Writer.Write(data)
	}
	return n, err
}

// AssignKeys calls each node by its name, if no other has that name, and else
// by its type and number. So equal graphs give equal files.
func (g *Graph) AssignKeys() {
	users := make(map[string]int, len(g.Nodes))
	users[rootKey]++
	for i := range g.Nodes {
		node := &g.Nodes[i]
		node.Key = ""
		if name := find(node.Fields, "name"); name != nil && name.IsString && name.Text == trim(name.Text) &&
			!strings.ContainsFunc(name.Text, unicode.IsControl) {
			node.Key = name.Text
		}
		users[node.Key]++
	}
	for i := range g.Nodes {
		node := &g.Nodes[i]
		if node.Root {
			node.Key = rootKey
		} else if node.Key == "" || users[node.Key] > 1 {
			for node.Key = cmp.Or(node.Type, "node") + "#" + strconv.Itoa(i); users[node.Key] > 0; {
				node.Key += "#"
			}
		}
	}
}

// prefixed gives the name under which a field travels, in a format that reserves some.
func prefixed(name string, reserved ...string) string {
	if slices.Contains(reserved, name) || strings.HasPrefix(name, fieldPrefix) {
		return fieldPrefix + name
	}
	return name
}

func nodeAttribute(name string) string { return prefixed(name, "id", "type") }

func edgeAttribute(name string) string {
	return prefixed(name, "source", "target", "key", "type", "two_way")
}

// writeNodeLink writes one node or link a line. NetworkX before 3.6 looks for
// "links" and later ones for "edges"; either takes the other when told.
func writeNodeLink(out printer, g *Graph) {
	root := "null"
	if i := slices.IndexFunc(g.Nodes, func(n Node) bool { return n.Root }); i >= 0 {
		root = quoteJSON(g.Nodes[i].Key)
	}
	out.print("{\n  \"directed\": true,\n  \"multigraph\": true,\n", `  "graph": {"`, rootMember, `": `, root, "},\n", `  "nodes": [`)
	for i := range g.Nodes {
		node := &g.Nodes[i]
		out.print(comma(i), "\n    ", `{"id": `, quoteJSON(node.Key))
		writeMembers(out, node.Type, node.Fields, nodeAttribute)
	}
	out.print("\n  ],\n", `  "edges": [`)
	for i := range g.Edges {
		edge := &g.Edges[i]
		out.print(comma(i), "\n    ", `{"source": `, quoteJSON(g.Nodes[edge.From].Key), `, "target": `, quoteJSON(g.Nodes[edge.To].Key))
		if edge.TwoWay {
			out.print(`, "two_way": true`)
		}
		writeMembers(out, edge.Type, edge.Fields, edgeAttribute)
	}
	out.print("\n  ]\n}\n")
}

func comma(index int) string { return ","[:min(index, 1)] }

func writeMembers(out printer, typeName string, fields []Field, attribute func(string) string) {
	if typeName != "" {
		out.print(`, "type": `, quoteJSON(typeName))
	}
	for _, field := range fields {
		value := field.Text
		if field.IsString {
			value = quoteJSON(value)
		}
		out.print(", ", quoteJSON(attribute(field.Name)), ": ", value)
	}
	out.print("}")
}

// quoteJSON escapes every control character, so that no text can steer a terminal.
func quoteJSON(text string) string {
	quoted := append(make([]byte, 0, len(text)+2), '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			quoted = append(quoted, '\\', byte(r))
		case r == '\n':
			quoted = append(quoted, `\n`...)
		case unicode.IsControl(r):
			quoted = fmt.Appendf(quoted, `\u%04x`, r)
		default:
			quoted = append(quoted, string(r)...)
		}
	}
	return string(append(quoted, '"'))
}

// schema lists the fields that nodes or edges have, in order of appearance.
type schema struct {
	names []string
	kinds []columnKind
	index map[string]int
}

func (g *Graph) nodeSchema() (s schema) {
	for i := range g.Nodes {
		s.add(g.Nodes[i].Fields)
	}
	return s
}

func (g *Graph) edgeSchema() (s schema) {
	for i := range g.Edges {
		s.add(g.Edges[i].Fields)
	}
	return s
}

func (s *schema) add(fields []Field) {
	if s.index == nil {
		s.index = map[string]int{}
	}
	for _, field := range fields {
		if field.isNull() {
			continue
		}
		kind := field.kind()
		switch i, known := s.index[field.Name]; {
		case !known:
			s.index[field.Name] = len(s.names)
			s.names, s.kinds = append(s.names, field.Name), append(s.kinds, kind)
		case s.kinds[i] == kind:
		case min(s.kinds[i], kind) == intColumn:
			s.kinds[i] = floatColumn
		default:
			s.kinds[i] = textColumn
		}
	}
}

func (f Field) isNull() bool { return !f.IsString && f.Text == "null" }

func (f Field) kind() columnKind {
	switch {
	case f.IsString:
	case f.Text == "true" || f.Text == "false":
		return boolColumn
	case isJSONNumber(f.Text) && isFraction(f.Text), f.Text == "NaN", strings.HasSuffix(f.Text, "Infinity"):
		return floatColumn
	case isJSONNumber(f.Text):
		if _, err := strconv.ParseInt(f.Text, 10, 64); err == nil {
			return intColumn
		}
	}
	return textColumn
}
