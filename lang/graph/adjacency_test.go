package graph

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAdjacencyAgreesWithSlices(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var a adjacency
	model := map[Direction][]*Edge{}
	for range 5000 {
		side := Out << random.IntN(2)
		held := a.list(side)
		before := slices.Clone(held)
		switch edges := model[side]; random.IntN(20) {
		case 0:
			for _, e := range edges {
				e.Flags |= Deleted * uint32(random.IntN(2))
			}
			a.sweep(side)
			model[side] = slices.DeleteFunc(edges, func(e *Edge) bool { return e.Has(Deleted) })
		case 1:
			stored := []*Edge{{}, {}, {}}[:random.IntN(4)]
			a.replace(side, stored, held)
			model[side] = slices.Concat(stored, edges)
		default:
			model[side] = append(edges, new(Edge))
			a.add(side, model[side][len(edges)])
		}
		if !slices.Equal(a.list(Out), model[Out]) || !slices.Equal(a.list(In), model[In]) {
			t.Fatalf("the lists have %d and %d edges, or other ones; want %d and %d", len(a.list(Out)), len(a.list(In)), len(model[Out]), len(model[In]))
		}
		if !slices.Equal(held, before) {
			t.Fatal("a list that was given out has changed")
		}
	}
}

func TestAQueueKeepsItsPlacesWhenItTakesRoom(t *testing.T) {
	var q, spare Queue
	nodes := make([]*Node, 40)
	for i := range nodes {
		nodes[i] = new(Node)
	}
	spare.PushNodes(nodes)
	q.PushNodes(nodes[:7])
	q.Pop()
	q.Pop()
	q.PushNodes(nodes[7:10]) // round the end of its ring
	if q.TakeRoom(&spare); spare.Len() != len(nodes) {
		t.Fatal("it took the room of a queue that was in use")
	}
	spare.Clear()
	q.TakeRoom(&spare)
	spare.PushNodes(nodes[20:])
	if !slices.EqualFunc(slices.Collect(q.All()), nodes[2:10], func(e *Element, n *Node) bool { return e == &n.Element }) {
		t.Error("the places changed")
	}
}
