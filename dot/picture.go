package dot

import (
	"bufio"
	"bytes"
	"context"
	"html"
	"strings"
)

func writePicture(ctx context.Context, out printer, g *Graph, format Format, options Options) error {
	var drawing bytes.Buffer
	text := printer{bufio.NewWriter(&drawing)}
	writeDrawing(text, g, options)
	if err := text.Flush(); err != nil {
		return err
	}
	picture, err := render(ctx, &drawing, format, g.layoutEngine())
	if err != nil {
		return err
	}
	_, err = out.Write(picture)
	return err
}

// layoutEngine picks Graphviz's tiers for graphs that are small or like a tree.
// On a tangle, tiers take minutes and cannot be read, so springs are used.
func (g *Graph) layoutEngine() string {
	extraEdges := len(g.Edges) - len(g.Nodes)
	if extraEdges > 60 || len(g.Nodes) > 150 {
		return "sfdp"
	}
	return "dot"
}

// leadsRight reports whether tiers should run from left to right. A label is
// wider than it is tall, so a crowded tier reads better as a column.
func (g *Graph) leadsRight() bool {
	const widestRow = 8
	out := g.outgoing()
	reached := make([]bool, len(g.Nodes))
	for tier := []int{0}; len(tier) > 0 && len(g.Nodes) > 0; {
		var next []int
		for _, node := range tier {
			for _, edge := range out.of(node) {
				if to := g.Edges[edge].To; !reached[to] {
					reached[to], next = true, append(next, to)
				}
			}
		}
		if len(next) > widestRow {
			return true
		}
		tier = next
	}
	return false
}

// writeDrawing writes the styled DOT that Graphviz draws. Users' text appears
// only in labels, never as an attribute: an attribute could name a file.
func writeDrawing(out printer, g *Graph, options Options) {
	direction := "TB"
	if g.leadsRight() {
		direction = "LR"
	}
	out.printf(`digraph jsctl {
graph [rankdir=%s, bgcolor=white, pad=0.25, nodesep=0.3, ranksep=0.45, overlap=false, sep="+12", outputorder=edgesfirst]
node [shape=box, style="rounded,filled", fontname=Helvetica, fontsize=12, margin="0.14,0.07", height=0.4, width=0.6]
edge [fontname=Helvetica, fontsize=10, color="%s", fontcolor="%s", arrowsize=0.7]
`, direction, wire, faint)
	paint, colours := g.palette()
	for i := range g.Nodes {
		node, c := &g.Nodes[i], colours[paint[i]]
		lines := markup(node.label(options))
		lines[0] = "<B>" + lines[0] + "</B>"
		out.printf(`n%d [label=<%s>, fillcolor="%s", color="%s", fontcolor="%s"`,
			i, strings.Join(lines, "<BR/>"), c.Fill, c.Border, c.Text)
		if node.Root {
			out.print(", shape=doublecircle, style=filled, margin=0.02")
		}
		out.print("]\n")
	}
	for i := range g.Edges {
		edge := &g.Edges[i]
		out.printf("n%d -> n%d [", edge.From, edge.To)
		if lines := markup(edge.label(options)); len(lines) > 0 {
			// The spaces keep the text off the line.
			out.print("label=<  ", strings.Join(lines, "  <BR/>  "), "  > ")
		}
		if edge.TwoWay {
			out.print("dir=both")
		}
		out.print("]\n")
	}
	out.print("}\n")
}

// markup escapes lines for an HTML-like label, in which Graphviz also expands \N and its like.
func markup(lines []string) []string {
	for i, line := range lines {
		lines[i] = html.EscapeString(strings.ReplaceAll(line, `\`, `\\`))
	}
	return lines
}
