package exchange

// Unreached gives the nodes that need an edge from the root if it is to reach
// them all, given those that it reaches already. Nodes that no edge leads to
// come first, so that few are needed. A Whole graph hung together as it was,
// so in it an edge counts in both directions.
func (g *Graph) Unreached(attached func(node int) bool) (entries []int) {
	// The neighbours of each node are a linked list in one slice; 0 ends it.
	type link struct{ node, next int32 }
	first, links := make([]int32, len(g.Nodes)), make([]link, 1, len(g.Edges)+1)
	ledTo := make([]bool, len(g.Nodes))
	lead := func(from, to int) {
		links = append(links, link{int32(to), first[from]})
		first[from], ledTo[to] = int32(len(links)-1), ledTo[to] || from != to
	}
	for i := range g.Edges {
		edge := &g.Edges[i]
		if lead(edge.From, edge.To); edge.TwoWay || g.Whole {
			lead(edge.To, edge.From)
		}
	}

	reached := make([]bool, len(g.Nodes))
	var waiting []int32
	flood := func(start int) {
		reached[start], waiting = true, append(waiting, int32(start))
		for len(waiting) > 0 {
			at := first[waiting[len(waiting)-1]]
			for waiting = waiting[:len(waiting)-1]; at != 0; at = links[at].next {
				if node := links[at].node; !reached[node] {
					reached[node], waiting = true, append(waiting, node)
				}
			}
		}
	}
	for node := range g.Nodes {
		if !reached[node] && attached(node) {
			flood(node)
		}
	}
	for _, inCycles := range []bool{false, true} {
		for node := range g.Nodes {
			if !reached[node] && ledTo[node] == inCycles {
				entries = append(entries, node)
				flood(node)
			}
		}
	}
	return entries
}
