package graph

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestQueueActsAsASlice(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var queue Queue
		var model []*Element
		t.Repeat(map[string]func(*rapid.T){
			"insert": func(t *rapid.T) {
				added := make([]*Element, rapid.IntRange(0, 9).Draw(t, "count"))
				for i := range added {
					added[i] = new(Element)
					queue.Push(added[i])
				}
				position := rapid.IntRange(0, len(model)+2).Draw(t, "position")
				queue.MoveTail(len(added), position)
				model = slices.Insert(model, min(position, len(model)), added...)
			},
			"pop": func(t *rapid.T) {
				var want *Element
				if len(model) > 0 {
					want, model = model[0], model[1:]
				}
				if queue.Pop() != want {
					t.Fatal("popped the wrong place")
				}
			},
			"": func(t *rapid.T) {
				if !slices.Equal(slices.Collect(queue.All()), model) {
					t.Fatal("the queue holds the wrong places")
				}
			},
		})
	})
}

func TestScratchIDsRoundTrip(t *testing.T) {
	g := NewScratch()
	for range 1000 {
		n := g.NewNode(g.GenericNode)
		u, ok := ParseUUID(g.UUID(&n.Element).URN())
		if !ok || g.Find(u) != &n.Element {
			t.Fatalf("node %d is not found by its id %s", n.ID, u)
		}
		if u[15]++; g.Find(u) != nil {
			t.Fatalf("a wrong id finds a node: %s", u)
		}
	}
}
