package walk

import (
	"fmt"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// Walk is one walker on the move.
type Walk struct {
	Walker *graph.Walker
	outer  *Walk // the walk that spawned it, or nil

	thread  *value.Thread
	world   *World
	policy  *value.WalkPolicy
	table   *table
	start   *graph.Element // visited even if it is deleted
	pending []firing       // what has yet to fire at this place
	ended   bool           // by a disengage, or by the loss of its node
}

// Spawn starts a fresh walk on a node, an edge or an iterable of them, and runs it to its end.
func (world *World) Spawn(t *value.Thread, walker *graph.Walker, places value.Value) {
	policy := policyOf(walker.Class())
	if policy.RefuseActive && world.isWalking(walker) {
		value.Raise(value.RuntimeError, "walker %s is already walking", walker.Class().Name)
	}
	walker.Queue.Clear()
	walker.Steps = 0
	if e := graph.ElementOf(places); e != nil {
		world.startAt(walker, policy, e)
	} else {
		world.startAtEach(t, walker, policy, places)
	}
	world.Run(t, walker)
}

func (world *World) startAtEach(t *value.Thread, walker *graph.Walker, policy *value.WalkPolicy, places value.Value) {
	for place := range eachPlace(t, places, "spawn on") {
		world.startAt(walker, policy, place)
	}
}

func (world *World) startAt(walker *graph.Walker, policy *value.WalkPolicy, place *graph.Element) {
	checkPlace(place, "spawn on")
	if place.Load(); policy.RefuseDeleted && place.Has(graph.Deleted) {
		value.Raise(value.ValueError, "cannot spawn on a deleted %s", place.Kind())
	}
	edge := place.Edge()
	if edge == nil || policy.EdgesArePlaces {
		world.Enqueue(walker, place)
	}
	if edge != nil {
		world.Enqueue(walker, &edge.To.Element)
	}
}

// Run goes on with the walker's queue until it is empty, or the walker disengages or yields.
func (world *World) Run(t *value.Thread, walker *graph.Walker) { world.advance(t, walker, -1) }

// Step is [World.Run] for one place only.
func (world *World) Step(t *value.Thread, walker *graph.Walker) { world.advance(t, walker, 1) }

func (world *World) advance(t *value.Thread, walker *graph.Walker, places int) {
	class := walker.Class()
	w := world.idle
	if world.idle = nil; w == nil {
		w = new(Walk)
	}
	*w = Walk{Walker: walker, outer: world.Current, thread: t, world: world, policy: policyOf(class), table: world.table(class)}
	walker.Yielded = false
	walker.Flags |= value.Changed
	world.Current = w
	if world.Observer != nil {
		world.Observer.Begin(walker)
	}
	err := t.Try(func() { w.run(places) })
	world.Current = w.outer
	world.spare.TakeRoom(&walker.Queue)
	if world.Observer != nil {
		world.Observer.End(walker)
	}
	if err != nil {
		w.explain(err)
		walker.Queue.Clear()
		walker.Steps = 0
		panic(err)
	}
	world.idle = w
}

// longQueue is the length from which a queue's places may well have left the processor's cache.
const longQueue = 256

func (w *Walk) run(places int) {
	walker := w.Walker
	if first := walker.Queue.Peek(); first != nil && walker.Steps == 0 {
		if first.Load(); first.Has(graph.Deleted) && !first.Has(graph.Stored) {
			w.start = first
		}
		walker.Here = first
		w.fire(w.row().before)
	}
	for current := w.table.last; places != 0 && !w.ended && !walker.Yielded && walker.Queue.Len() > 0; {
		if walker.Steps%graph.Lookahead == 0 && walker.Queue.Len() >= longQueue {
			walker.Queue.Warm()
		}
		here := walker.Queue.Pop()
		if here.Load(); w.isGone(here) {
			continue
		}
		walker.Here, w.start = here, nil
		walker.Steps++
		places--
		if w.world.Observer != nil {
			w.world.Observer.Arrive(walker)
		}
		if here.HeldClass() != current.place {
			current = w.row()
		}
		w.fire(current.step)
	}
	if w.ended {
		walker.Queue.Clear()
	}
	if w.Drained() {
		w.finish()
	}
}

func (w *Walk) finish() {
	walker := w.Walker
	if !walker.Yielded {
		if !w.ended && walker.Steps > 0 {
			w.fire(w.row().after)
		}
		walker.Queue.Clear()
		walker.Steps, walker.Ignored = 0, nil
	}
	doomed := walker.Doomed
	walker.Doomed = nil
	for _, e := range doomed {
		w.world.Graph.Remove(e)
	}
}

func (w *Walk) row() *row { return w.table.row(w.thread, w.Walker.Here.Class()) }

func (w *Walk) fire(list []firing) {
	w.pending = list
	w.FinishStep()
}

// FinishStep fires what has yet to fire at this place. An ability may call it
// to have the later ones run before it goes on.
func (w *Walk) FinishStep() {
	walker, place := w.Walker, w.Walker.Here
	for len(w.pending) > 0 {
		next := &w.pending[0]
		w.pending = w.pending[1:]
		owner := place
		if next.ofWalker {
			owner = &walker.Element
		}
		if w.world.Observer != nil {
			w.world.Observer.Fire(walker, owner, next.ability)
		}
		next.body.CallShort(owner.Value(), place.Value(), walker.Value())
		if w.policy.RefuseDeleted && place.Has(graph.Deleted) {
			w.pending, w.ended = nil, true
		}
	}
}

// Drained reports whether no place is left to visit. Deleted ones do not count.
func (w *Walk) Drained() bool {
	for queue := &w.Walker.Queue; queue.Len() > 0; queue.Pop() {
		next := queue.Peek()
		if next.Load(); !w.isGone(next) {
			return false
		}
	}
	return true
}

func (w *Walk) isGone(place *graph.Element) bool { return place.Has(graph.Deleted) && place != w.start }

// Skip is called as the running ability leaves by a skip.
func (w *Walk) Skip() {
	if w.policy.SkipEndsStep {
		w.pending = nil
	}
}

// Disengage empties the queue. The caller then leaves the running ability.
// Unless the policy ends the step, the walk goes on if more is queued.
func (w *Walk) Disengage() {
	w.Walker.Queue.Clear()
	if w.policy.DisengageEndsStep {
		w.pending, w.ended = nil, true
	}
}

// explain notes where the walk was when err was raised, for the innermost few walks.
func (w *Walk) explain(err *value.Error) {
	const mostNotes = 6
	here := w.Walker.Here
	if here == nil || here.IsStub() || len(err.Notes) >= mostNotes {
		return
	}
	err.Notes = append(err.Notes, fmt.Sprintf("walker %s was on %s %s (%s)",
		w.Walker.Class().Label, here.Kind(), here.Class().Label, w.world.Graph.PublicID(here.ID).URN()))
}
