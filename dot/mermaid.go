package dot

import (
	"fmt"
	"strings"
	"unicode"
)

func writeMermaid(out printer, g *Graph, options Options) {
	out.print("flowchart TD\n")
	paint, colours := g.palette()
	for i := range g.Nodes {
		node := &g.Nodes[i]
		open, shut := "(", ")"
		if node.Root {
			open, shut = "((", "))"
		}
		out.printf("    n%d%s%s%s:::t%d\n", i, open, mermaidLabel(node.label(options)), shut, paint[i])
	}
	for i := range g.Edges {
		edge := &g.Edges[i]
		arrow := "-->"
		if edge.TwoWay {
			arrow = "<-->"
		}
		if lines := edge.label(options); len(lines) > 0 {
			arrow += "|" + mermaidLabel(lines) + "|"
		}
		out.printf("    n%d %s n%d\n", edge.From, arrow, edge.To)
	}
	for i, c := range colours {
		out.printf("    classDef t%d fill:%s,stroke:%s,color:%s\n", i, c.Fill, c.Border, c.Text)
	}
}

// mermaidLabel quotes lines of text. Mermaid reads HTML, Markdown, formulas and
// icon names in a label, so most punctuation is written as character codes.
func mermaidLabel(lines []string) string {
	var b strings.Builder
	b.WriteByte('"')
	for i, line := range lines {
		if i > 0 {
			b.WriteString("<br>")
		}
		for at, r := range line {
			if isPlainInMermaid(line, at, r) {
				b.WriteRune(r)
			} else {
				fmt.Fprintf(&b, "#%d;", r)
			}
		}
	}
	b.WriteByte('"')
	return b.String()
}

func isPlainInMermaid(line string, at int, r rune) bool {
	wordAt := func(i int) bool {
		return i >= 0 && i < len(line) && (unicode.IsLetter(rune(line[i])) || unicode.IsDigit(rune(line[i])))
	}
	switch r {
	case ' ', ',', '/', '\'', '?':
		return true
	case ':':
		return !wordAt(at + 1)
	case '_', '-', '.':
		return wordAt(at-1) && wordAt(at+1)
	}
	return r > unicode.MaxASCII || wordAt(at)
}
