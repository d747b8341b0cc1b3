package query

import (
	"cmp"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// all returns every node that the root is joined to by edges that the user can see.
func (x *index) all() []Node {
	if x.members == nil {
		x.nodeTypes = map[*value.Class]bool{}
		x.members = (&survey{index: x}).run()
	}
	return x.members
}

// A survey reads the whole graph. It follows edges forwards, and reads the
// edges that reach a node only if it has not come along them all.
type survey struct {
	*index
	found   []Node
	isFound []bool
}

func (s *survey) run() []Node {
	s.admit(rootNumber)
	for start := 0; start < len(s.found); {
		end := s.spread(start)
		for _, n := range s.found[start:end] {
			if s.arrivals = covering(s.arrivals, n); int(s.arrivals[n]) < s.graph.MostIncoming(s.nodes[n]) {
				for _, a := range s.side(n, graph.In) {
					s.admit(a.far)
				}
			}
		}
		start = end
	}
	return s.found
}

func (s *survey) admit(n Node) {
	if s.isFound = covering(s.isFound, n); !s.isFound[n] {
		s.isFound[n], s.found = true, append(s.found, n)
	}
}

// spread admits all that the nodes from start on lead to, and returns how many are then found.
func (s *survey) spread(start int) int {
	for i, levelEnd := start, start; i < len(s.found); i++ {
		if s.thread.Poll(); i == levelEnd { // each level is read in the order in which it is stored
			slices.SortFunc(s.found[i:], func(a, b Node) int { return cmp.Compare(s.ids[a], s.ids[b]) })
			levelEnd = len(s.found)
		}
		s.nodeTypes[s.stored(s.found[i]).Class()] = true
		for _, a := range s.side(s.found[i], graph.Out) {
			s.admit(a.far)
			s.arrivals = covering(s.arrivals, a.far)
			s.arrivals[a.far]++
		}
	}
	return len(s.found)
}

// turnRound works out the arcs that reach each node from those that the survey followed.
func (x *index) turnRound() {
	var incoming lists[arc]
	for _, n := range x.members {
		incoming.add(n, int(x.arrivals[n]))
	}
	left := slices.Clone(x.arrivals)
	for _, n := range x.members {
		x.thread.Poll()
		for _, a := range x.side(n, graph.Out) {
			arcs, _ := incoming.get(a.far)
			left[a.far]--
			arcs[left[a.far]] = arc{n, a.kind}
		}
	}
	x.sides[graph.In>>1] = incoming
}
