package dot

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// writeDOT lists one node or edge a line, with no styling.
func writeDOT(out printer, g *Graph, options Options) {
	if !g.hasParallelEdges() { // a strict graph would merge them
		out.print("strict ")
	}
	name := "root"
	if len(g.Nodes) > 0 {
		name = g.Nodes[0].Type
	}
	out.print("digraph ", identifier(name), " {\n")
	for i := range g.Nodes {
		node, number := &g.Nodes[i], strconv.Itoa(i)
		out.print(`    "n`, number, `" [ id="`, hexID(node.ID), `", label="n`, number, ":", escapeDOT(node.Type), `"`)
		endStatement(out, node.Fields, options)
	}
	for i := range g.Edges {
		edge := &g.Edges[i]
		out.print(`    "n`, strconv.Itoa(edge.From), `" -> "n`, strconv.Itoa(edge.To),
			`" [ id="`, hexID(edge.ID), `", label="e`, strconv.Itoa(i))
		if name := edge.typeName(); name != "" {
			out.print(":", escapeDOT(name))
		}
		out.print(`"`)
		if edge.TwoWay {
			out.print(`, dir="both"`)
		}
		endStatement(out, edge.Fields, options)
	}
	out.print("}\n")
}

func endStatement(out printer, fields []Field, options Options) {
	for _, field := range fields {
		if options.Detailed && field.IsString && field.Text != "" {
			out.print(", ", identifier(attributeName(field.Name)), `="`, escapeDOT(field.Text), `"`)
		}
	}
	out.print(" ]\n")
}

// attributeName renames a field that would replace one of our attributes,
// or make Graphviz read a file or write a link.
func attributeName(field string) string {
	special := []string{"id", "label", "dir", "key", "image", "shapefile", "fontname"}
	if slices.Contains(special, field) || strings.HasSuffix(field, "URL") || strings.HasSuffix(field, "href") {
		return "field:" + field
	}
	return field
}

func hexID(id string) string {
	return escapeDOT(strings.ReplaceAll(strings.TrimPrefix(id, "urn:uuid:"), "-", ""))
}

// identifier gives name as DOT needs it: bare if it can be, else in quotes.
func identifier(name string) string {
	bare := name != ""
	for i, r := range name {
		bare = bare && r <= unicode.MaxASCII && (r == '_' || unicode.IsLetter(r) || i > 0 && unicode.IsDigit(r))
	}
	switch strings.ToLower(name) {
	case "node", "edge", "graph", "digraph", "subgraph", "strict":
		bare = false
	}
	if bare {
		return name
	}
	return `"` + escapeDOT(name) + `"`
}

// escapeDOT prepares text to stand between double quotes, on one line.
func escapeDOT(text string) string {
	if strings.ContainsAny(text, `\"`) {
		text = strings.ReplaceAll(strings.ReplaceAll(text, `\`, `\\`), `"`, `\"`)
	}
	return visible(text)
}
