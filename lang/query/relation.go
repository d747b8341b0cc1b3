package query

import (
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// lists keeps a list for each node, made at first need. They lie end to end
// in blocks, and hold no pointers, so a million cost the collector nothing.
type lists[T any] struct {
	places []place // by node
	blocks [][]T
}

type place struct {
	block      int32 // counted from 1; 0 for a list that is not made yet
	start, end int32
}

func (l *lists[T]) get(n Node) (list []T, made bool) {
	if int(n) >= len(l.places) || l.places[n].block == 0 {
		return nil, false
	}
	p := l.places[n]
	return l.blocks[p.block-1][p.start:p.end:p.end], true
}

// add makes room for a node's list, and returns it for filling.
func (l *lists[T]) add(n Node, size int) []T {
	const smallestBlock, mostDoublings = 64, 10
	last := len(l.blocks) - 1
	if last < 0 || len(l.blocks[last])+size > cap(l.blocks[last]) {
		last++
		l.blocks = append(l.blocks, make([]T, 0, max(size, smallestBlock<<min(last, mostDoublings))))
	}
	start, end := len(l.blocks[last]), len(l.blocks[last])+size
	l.blocks[last], l.places = l.blocks[last][:end], covering(l.places, n)
	l.places[n] = place{int32(last + 1), int32(start), int32(end)}
	return l.blocks[last][start:end:end]
}

// covering lengthens a slice that is indexed by node, until it has a place for n.
func covering[T any](byNode []T, n Node) []T {
	if int(n) < len(byNode) {
		return byNode
	}
	return append(byNode, make([]T, max(int(n)+1, 2*len(byNode))-len(byNode))...)
}

// arc is a [graph.Arc] in numbers.
type arc struct {
	far  Node
	kind int32 // twice the place of its class in edgeTypes, and one more if it is two-way
}

// side returns the arcs that leave (Out) or reach (In) a node of the graph.
func (x *index) side(n Node, direction graph.Direction) []arc {
	known := &x.sides[direction>>1]
	arcs, made := known.get(n)
	if made {
		return arcs
	}
	if x.members != nil { // the store may be closed by now
		x.turnRound()
		arcs, _ = known.get(n)
		return arcs
	}
	x.buffer = x.graph.Arcs(x.buffer, x.stored(n), direction)
	arcs = known.add(n, len(x.buffer))
	var class *value.Class
	var kind int32
	for i, a := range x.buffer {
		if a.Class != class {
			class, kind = a.Class, 2*x.typeNumber(a.Class)
		}
		if arcs[i] = (arc{x.number(a.Node, a.Far), kind}); a.TwoWay {
			arcs[i].kind++
			x.anyTwoWay = true
		}
	}
	return arcs
}

func (x *index) typeNumber(class *value.Class) int32 {
	number, known := x.typeNumbers[class]
	if !known {
		number = int32(len(x.edgeTypes))
		x.typeNumbers[class], x.edgeTypes = number, append(x.edgeTypes, class)
	}
	return number
}

// relation is the edges of one type, as sorted lists of neighbours.
type relation struct {
	typeSet
	written    string         // as the query spells it
	neighbours [2]lists[Node] // by direction
	listed     bool           // by listAll
	buffer     []Node
	lastTo     Node // of the last test
}

func (x *index) neighbours(r *relation, from Node, direction graph.Direction) []Node {
	if from < 0 {
		return nil
	}
	known := &r.neighbours[direction>>1]
	list, made := known.get(from)
	if made || x.stored(from) == nil {
		return list
	}
	found := r.buffer[:0]
	for _, a := range x.side(from, direction) {
		if r.has(x.edgeTypes[a.kind/2]) {
			found = append(found, a.far)
		}
	}
	if (x.members == nil || x.anyTwoWay) && x.stored(from).Has(graph.HasTwoWay) {
		for _, a := range x.side(from, direction.Reverse()) {
			if a.kind%2 != 0 && r.has(x.edgeTypes[a.kind/2]) {
				found = append(found, a.far)
			}
		}
	}
	slices.Sort(found)
	r.buffer = slices.Compact(found)
	return append(known.add(from, len(r.buffer))[:0], r.buffer...)
}

// listAll makes every node's list in the order of the survey, which is much quicker than one by one as a join hops about.
func (x *index) listAll(r *relation) {
	if !r.listed {
		r.listed = true
		for _, n := range x.all() {
			x.neighbours(r, n, graph.Out)
		}
	}
}

// joins reports whether the graph has an edge of r from one node to another.
func (x *index) joins(r *relation, from, to Node) bool {
	// A join tests many nodes against the one that it bound earlier, whose list is then at hand.
	direction := graph.Out
	if to != r.lastTo || x.members == nil {
		r.lastTo = to
	} else {
		from, to, direction = to, from, graph.In
	}
	_, found := slices.BinarySearch(x.neighbours(r, from, direction), to)
	return found
}
