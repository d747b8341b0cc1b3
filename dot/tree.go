package dot

import (
	"slices"
	"strconv"
	"strings"
)

// deepestIndent bounds the width of a tree: without it, a long chain would
// print text that grows with the square of its length.
const deepestIndent = 24

const noEdge = -1

// outline is a graph arranged as a tree. Each node hangs from the edge that
// reaches it in the fewest steps; every other edge is a reference to a node
// that is shown elsewhere.
type outline struct {
	*Graph
	options   Options
	out, in   adjacency
	tops      []int   // the nodes that hang from no edge
	hangsFrom []int32 // by node
	shownAt   []int   // by edge: the node under which it is listed
	component []int32 // by node; two nodes share one if each can reach the other
	tags      []int   // by node: the number that references use, 0 if there are none
}

func writeTree(out printer, g *Graph, options Options) {
	o := &outline{Graph: g, options: options, out: g.outgoing(), in: g.incoming()}
	o.span()
	o.component = g.components(o.out, o.in)
	o.tags = make([]int, len(g.Nodes))
	for i := range g.Edges {
		if target := o.farEnd(int32(i)); o.hangsFrom[target] != int32(i) {
			o.tags[target] = 1
		}
	}
	count := 0
	for node, referenced := range o.tags {
		count += referenced
		o.tags[node] = count * referenced
	}
	for _, top := range o.tops {
		o.print(out, top)
	}
}

// span decides where each node hangs. It goes against an arrow only to reach
// a node that no arrow leads to.
func (o *outline) span() {
	o.hangsFrom = slices.Repeat([]int32{noEdge}, len(o.Nodes))
	o.shownAt = make([]int, len(o.Edges))
	for i := range o.Edges {
		o.shownAt[i] = o.Edges[i].From
	}
	reached := make([]bool, len(o.Nodes))
	order := make([]int, 0, len(o.Nodes))
	hang := func(node, under int, edge int32) {
		if !reached[node] {
			reached[node], o.hangsFrom[node], o.shownAt[edge] = true, edge, under
			order = append(order, node)
		}
	}
	forward, backward := 0, 0
	for top := range o.Nodes {
		if reached[top] {
			continue
		}
		reached[top], o.tops, order = true, append(o.tops, top), append(order, top)
		for backward < len(order) {
			node, along := order[backward], forward < len(order)
			if along {
				node = order[forward]
				forward++
				for _, edge := range o.out.of(node) {
					hang(o.Edges[edge].To, node, edge)
				}
			} else {
				backward++
			}
			for _, edge := range o.in.of(node) {
				if !along || o.Edges[edge].TwoWay {
					hang(o.Edges[edge].From, node, edge)
				}
			}
		}
	}
}

// farEnd gives the node that an edge's line names.
func (o *outline) farEnd(edge int32) int {
	return o.Edges[edge].From + o.Edges[edge].To - o.shownAt[edge]
}

// listedUnder gives the edges whose lines stand directly under a node.
func (o *outline) listedUnder(node int) []int32 {
	var edges []int32
	for _, edge := range o.out.of(node) {
		if o.shownAt[edge] == node {
			edges = append(edges, edge)
		}
	}
	for _, edge := range o.in.of(node) {
		if o.shownAt[edge] == node && o.Edges[edge].From != node {
			edges = append(edges, edge)
		}
	}
	return edges
}

func (o *outline) print(out printer, top int) {
	out.print(o.describe(top), "\n")
	waiting := [][]int32{o.listedUnder(top)} // the edges still to print, at each level
	for len(waiting) > 0 {
		level := len(waiting) - 1
		if len(waiting[level]) == 0 {
			waiting = waiting[:level]
			continue
		}
		edge := waiting[level][0]
		waiting[level] = waiting[level][1:]
		node := o.farEnd(edge)
		printIndent(out, waiting)
		out.print(o.arrow(edge), " ", o.describe(node))
		switch e := &o.Edges[edge]; {
		case o.hangsFrom[node] == edge:
			waiting = append(waiting, o.listedUnder(node))
		case o.component[e.From] == o.component[e.To]:
			out.print(" (cycle)")
		default:
			out.print(" (shared)")
		}
		out.print("\n")
	}
}

func printIndent(out printer, waiting [][]int32) {
	level := len(waiting) - 1
	for _, rest := range waiting[:min(level, deepestIndent)] {
		if len(rest) > 0 {
			out.print("│   ")
		} else {
			out.print("    ")
		}
	}
	if level > deepestIndent {
		out.print("(level ", strconv.Itoa(level+1), ") ")
	}
	if len(waiting[level]) > 0 {
		out.print("├─")
	} else {
		out.print("└─")
	}
}

// arrow spells an edge as Jac does, seen from the node that it is listed under.
func (o *outline) arrow(edge int32) string {
	e := &o.Edges[edge]
	shaft := "--"
	if lines := e.label(o.options); len(lines) > 0 {
		shaft = "-[" + oneLine(lines) + "]-"
	}
	switch {
	case e.TwoWay:
		return " <" + shaft + ">"
	case o.shownAt[edge] != e.From:
		return " <" + shaft
	}
	return " " + shaft + ">"
}

func (o *outline) describe(node int) string {
	text := oneLine(o.Nodes[node].label(o.options))
	if tag := o.tags[node]; tag > 0 {
		text += " #" + strconv.Itoa(tag)
	}
	return text
}

func oneLine(label []string) string {
	if len(label) == 1 {
		return label[0]
	}
	return label[0] + " (" + strings.Join(label[1:], ", ") + ")"
}

// components numbers the strongly connected components, by Kosaraju's method.
func (g *Graph) components(out, in adjacency) []int32 {
	component := make([]int32, len(g.Nodes))
	var stack []int
	for i, start := range slices.Backward(g.postorder(out)) {
		stack = append(stack, start)
		for len(stack) > 0 {
			node := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if component[node] != 0 {
				continue
			}
			component[node] = int32(i + 1)
			for _, edge := range in.of(node) {
				stack = append(stack, g.Edges[edge].From)
			}
		}
	}
	return component
}

// postorder lists the nodes in the order that a depth-first search leaves them.
func (g *Graph) postorder(out adjacency) []int {
	order := make([]int, 0, len(g.Nodes))
	entered := make([]bool, len(g.Nodes))
	followed := make([]int, len(g.Nodes))
	var path []int
	for start := range g.Nodes {
		if !entered[start] {
			entered[start], path = true, append(path, start)
		}
		for len(path) > 0 {
			node := path[len(path)-1]
			edges := out.of(node)
			if followed[node] == len(edges) {
				order, path = append(order, node), path[:len(path)-1]
				continue
			}
			if next := g.Edges[edges[followed[node]]].To; !entered[next] {
				entered[next], path = true, append(path, next)
			}
			followed[node]++
		}
	}
	return order
}
