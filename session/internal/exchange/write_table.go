package exchange

import (
	"encoding/csv"
	"slices"
	"strconv"
)

func writeEdgeTable(out printer, g *Graph) {
	anyTwoWay := slices.ContainsFunc(g.Edges, func(e Edge) bool { return e.TwoWay })
	own := []string{"source", "target", "type"}
	if anyTwoWay {
		own = append(own, "two_way")
	}
	sheet := newSheet(out, own, g.edgeSchema())
	for i := range g.Edges {
		edge := &g.Edges[i]
		cells := [...]string{g.Nodes[edge.From].Key, g.Nodes[edge.To].Key, edge.Type, strconv.FormatBool(edge.TwoWay)}
		sheet.row(cells[:len(own)], edge.Fields)
	}
	sheet.Flush()
}

// writeNodeTable leaves out the root, which every graph has.
func writeNodeTable(out printer, g *Graph) {
	fields, key := g.nodeSchema(), "id"
	named := !slices.ContainsFunc(g.Nodes, func(n Node) bool {
		name := find(n.Fields, "name")
		return !n.Root && (name == nil || *name != text("name", n.Key))
	})
	if i, present := fields.index["name"]; named && present {
		key, fields.names = "name", slices.Delete(fields.names, i, i+1)
	}
	sheet := newSheet(out, []string{key, "type"}, fields)
	for i := range g.Nodes {
		if node := &g.Nodes[i]; !node.Root {
			sheet.row([]string{node.Key, node.Type}, node.Fields)
		}
	}
	sheet.Flush()
}

// sheet writes rows of a format's own columns, then one for each field. Errors wait in the printer.
type sheet struct {
	*csv.Writer
	columns map[string]int
	cells   []string
}

func newSheet(out printer, own []string, fields schema) *sheet {
	s := &sheet{Writer: csv.NewWriter(out), columns: map[string]int{}, cells: slices.Clone(own)}
	for _, name := range fields.names {
		s.columns[name] = len(s.cells)
		if name != "name" && (roleOf(name) != fieldRole || fieldName(name) != name || startsFormula(name) || name == "") {
			name = fieldPrefix + name
		}
		s.cells = append(s.cells, name)
	}
	_ = s.Write(s.cells)
	return s
}

func (s *sheet) row(own []string, fields []Field) {
	clear(s.cells)
	for i, cell := range own {
		s.cells[i] = AsText(cell)
	}
	for _, field := range fields {
		switch column, shown := s.columns[field.Name]; {
		case !shown || field.isNull():
		case !field.IsString && isJSONNumber(field.Text):
			s.cells[column] = field.Text
		default:
			s.cells[column] = AsText(field.Text)
		}
	}
	_ = s.Write(s.cells)
}
