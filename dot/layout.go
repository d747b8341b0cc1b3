package dot

import (
	"fmt"
	"math"
	"slices"
)

// layout is one of Graphviz's engines, with the statements that tune it.
type layout struct {
	engine, settings string
}

// chooseLayout gives tiers to a graph that is small or much like a tree. On a
// tangle, tiers take minutes and cannot be read, so it gets springs, and a
// tangle too large for springs gets rings round its first node.
func (g *Graph) chooseLayout() layout {
	const widestRow = 8 // a label is wider than it is tall, so a crowded tier is better as a column
	nodes, extraEdges := len(g.Nodes), len(g.Edges)-len(g.Nodes)
	tiers := g.tierSizes()
	switch {
	case extraEdges <= 0 || extraEdges <= 40 && nodes <= 400:
		direction := "TB"
		if slices.Max(tiers) > widestRow {
			direction = "LR"
		}
		return layout{"dot", "graph [nodesep=0.3, ranksep=0.45, rankdir=" + direction + "]"}
	case nodes <= 200:
		inches := 1.5 + min(float64(len(g.Edges))/float64(nodes), 10)/2
		return layout{"neato", fmt.Sprintf(`graph [overlap=false, sep="+14"] edge [len=%.1f]`, inches)}
	}
	radius := min(float64(nodes)/(2*math.Pi), 45) // in inches, about one for each node on the rim
	return layout{"twopi", fmt.Sprintf("graph [root=n0, ranksep=%.1f]", max(2, radius/float64(len(tiers))))}
}

// tierSizes counts the nodes at each distance from the first.
func (g *Graph) tierSizes() []int {
	if len(g.Nodes) == 0 {
		return []int{0}
	}
	out, in := g.outgoing(), g.incoming()
	reached := make([]bool, len(g.Nodes))
	reached[0] = true
	var sizes []int
	for tier := []int{0}; len(tier) > 0; {
		sizes = append(sizes, len(tier))
		var next []int
		for _, node := range tier {
			for _, edge := range slices.Concat(out.of(node), in.of(node)) {
				if other := g.Edges[edge].From + g.Edges[edge].To - node; !reached[other] {
					reached[other], next = true, append(next, other)
				}
			}
		}
		tier = next
	}
	return sizes
}
