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
	layout := g.chooseLayout()
	writeDrawing(text, g, layout, options)
	if err := text.Flush(); err != nil {
		return err
	}
	picture, err := render(ctx, &drawing, format, layout.engine)
	if err != nil {
		return err
	}
	_, err = out.Write(picture)
	return err
}

// writeDrawing writes the styled DOT that Graphviz draws. Users' text appears
// only in labels, never as an attribute: an attribute could name a file.
func writeDrawing(out printer, g *Graph, layout layout, options Options) {
	out.printf(`digraph jsctl {
graph [bgcolor=white, pad=0.25, outputorder=edgesfirst]
%s
node [shape=box, style="rounded,filled", fontname=Helvetica, fontsize=12, margin="0.14,0.07", height=0.4, width=0.6]
edge [fontname=Helvetica, fontsize=10, color="%s", fontcolor="%s", arrowsize=0.7]
`, layout.settings, wire, faint)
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
