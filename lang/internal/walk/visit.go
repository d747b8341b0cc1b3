package walk

import (
	"iter"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// AtEnd is the position of a visit that names none.
const AtEnd = -1

// Visit queues a node, an edge or an iterable of them before a position, and reports whether it queued any.
func (w *Walk) Visit(places value.Value, position int) bool {
	if e := graph.ElementOf(places); e != nil {
		return w.visitEach([]*graph.Element{e}, position)
	}
	return w.visitEach(slices.Collect(eachPlace(w.thread, places, "visit")), position)
}

func (w *Walk) visitEach(list []*graph.Element, position int) bool {
	for _, place := range list {
		checkPlace(place, "visit")
	}
	before := w.Walker.Queue.Len()
	for _, place := range list {
		if edge := place.Edge(); edge != nil && !w.policy.EdgesArePlaces {
			place = &edge.To.Element
		}
		if w.world.Graph.Can(graph.Read, place) {
			w.Walker.Queue.Push(place)
		}
	}
	return w.settle(before, position)
}

// VisitNodes is [Walk.Visit] for the nodes that a reference found.
func (w *Walk) VisitNodes(nodes []*graph.Node, position int) bool {
	before := w.Walker.Queue.Len()
	w.Walker.Queue.PushNodes(nodes)
	return w.settle(before, position)
}

// settle moves what was pushed since the queue had before places to its position.
func (w *Walk) settle(before, position int) bool {
	queue := &w.Walker.Queue
	if most := w.thread.Limits.QueueItems; queue.Len() > most {
		value.RaiseLimit(value.MemoryError, "the walker's queue holds more than %d places; is it going round a cycle?", "queue", most)
	}
	added := queue.Len() - before
	if w.world.Observer != nil {
		for i := range added {
			w.world.Observer.Queued(w.Walker, queue.At(before+i))
		}
	}
	if position != AtEnd {
		if position < 0 {
			position = max(0, before+1+position)
		}
		queue.MoveTail(added, position)
	}
	return added > 0
}

func eachPlace(t *value.Thread, places value.Value, verb string) iter.Seq[*graph.Element] {
	return func(yield func(*graph.Element) bool) {
		if places.Kind() <= value.KindBytes {
			refusePlace(places, verb)
		}
		for item := range value.Each(t, places) {
			e := graph.ElementOf(item)
			if e == nil {
				refusePlace(item, verb)
			}
			if !yield(e) {
				return
			}
		}
	}
}

func checkPlace(place *graph.Element, verb string) {
	if place.Walker() != nil {
		refusePlace(place.Value(), verb)
	}
	if edge := place.Edge(); edge != nil {
		if edge.Load(); edge.To == nil {
			value.Raise(value.ValueError, "cannot %s an edge that joins no nodes", verb)
		}
	}
}

func refusePlace(v value.Value, verb string) {
	value.Raise(value.TypeError, "cannot %s a value of type '%s': a node or an edge is needed", verb, value.ClassOf(v).Name)
}
