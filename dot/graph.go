// Package dot shows a graph to people: as DOT text, a PNG or SVG picture,
// a tree for the terminal, a Mermaid chart or a web page.
//
// It knows nothing of Jac or of sessions. The caller describes what is to be
// seen as a [Graph] of plain text and calls [Write]. Each format escapes that
// text in its own way, so a field can never become markup, a script or a
// terminal command.
//
// Pictures are laid out by Graphviz in a child process, jsctl-render, because
// linking Graphviz would slow every start of the program and a layout cannot
// be interrupted from within.
package dot

// Graph is what is to be shown. Nodes[0] is where the view starts.
type Graph struct {
	Nodes []Node
	Edges []Edge
}

// Node is one node of a [Graph].
type Node struct {
	ID     string // a UUID, with or without "urn:uuid:" and dashes
	Type   string
	Root   bool
	Anchor string // the name of the field that stands for the node, or ""
	Fields []Field
}

// Edge is one edge of a [Graph].
type Edge struct {
	ID       string
	Type     string // "" or "generic" for an untyped edge
	From, To int    // indexes into Graph.Nodes
	TwoWay   bool
	Fields   []Field
}

// Field is a named value, already turned into text.
type Field struct {
	Name     string
	Text     string // a string as it is, any other value as JSON
	IsString bool
}

// typeName gives the edge's type, or "" if it has none.
func (e *Edge) typeName() string {
	if e.Type == "generic" {
		return ""
	}
	return e.Type
}

// adjacency lists edges by the node at one of their ends.
type adjacency struct {
	starts []int32
	edges  []int32
}

func (g *Graph) edgesBy(end func(*Edge) int) adjacency {
	starts := make([]int32, len(g.Nodes)+2)
	for i := range g.Edges {
		starts[end(&g.Edges[i])+2]++
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	edges := make([]int32, len(g.Edges))
	for i := range g.Edges {
		next := &starts[end(&g.Edges[i])+1]
		edges[*next] = int32(i)
		*next++
	}
	return adjacency{starts, edges}
}

func (g *Graph) outgoing() adjacency { return g.edgesBy(func(e *Edge) int { return e.From }) }
func (g *Graph) incoming() adjacency { return g.edgesBy(func(e *Edge) int { return e.To }) }

func (a adjacency) of(node int) []int32 { return a.edges[a.starts[node]:a.starts[node+1]] }

// hasParallelEdges reports whether two edges have the same start and the same end.
func (g *Graph) hasParallelEdges() bool {
	out := g.outgoing()
	reachedFrom := make([]int, len(g.Nodes)) // the latest start, plus one
	for node := range g.Nodes {
		for _, edge := range out.of(node) {
			to := g.Edges[edge].To
			if reachedFrom[to] == node+1 {
				return true
			}
			reachedFrom[to] = node + 1
		}
	}
	return false
}
