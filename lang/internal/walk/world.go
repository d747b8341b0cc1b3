// Package walk moves walkers over the graph.
//
// A walk takes places from the walker's queue and, at each, calls a list of
// abilities. Which ones, and in what order, follows from the walker's class,
// the place's class and the [value.WalkPolicy] of the former; it is worked out
// once for each pair of classes. Nothing here knows a dialect.
//
// Walks nest, since an ability may spawn a walker. The [World] of a thread
// holds the innermost one, and what all of them have reported.
package walk

import (
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// World is the walks of one run and their common result.
type World struct {
	Graph *graph.Graph
	// Current is the innermost walk in progress, or nil.
	Current *Walk
	// Observer, if set, follows every walk.
	Observer Observer
	// Started says that the program was started, as by "jac run", rather than loaded for one of its walkers.
	Started bool
	Outcome

	tables map[*value.Class]*table
	recent *table
	idle   *Walk       // one that has ended, for the next
	spare  graph.Queue // the room that an earlier walk's queue grew to, for the next
}

// Outcome is what walks have to tell the command that ran them.
type Outcome struct {
	// Reports are exported to JSON when the command ends. A dialect that wants a snapshot adds one.
	Reports []value.Value
	// ReportedAt has the places of the reports that may yet turn out not to fit JSON, by their index.
	ReportedAt map[int]source.Span
	// Status and Custom are unset unless the program sets them.
	Status, Custom value.Value
	// File is the file to answer with, if any.
	File *File
	// Errors fail the command without having stopped it.
	Errors []string
}

// File is a file that a walk answers with.
type File struct {
	Name, ContentType string
	Content           []byte
}

// Observer is told of each stage of a walk. It may run Jac code, and may raise.
type Observer interface {
	Begin(w *graph.Walker)
	// Arrive is called when the walker is at w.Here, before any ability fires there.
	Arrive(w *graph.Walker)
	Fire(w *graph.Walker, owner *graph.Element, ability *value.Ability)
	// Queued is called for each place that a visit adds.
	Queued(w *graph.Walker, place *graph.Element)
	End(w *graph.Walker)
}

// Of returns the world of a thread.
func Of(t *value.Thread) *World { return value.Local[World](t) }

// Running returns the innermost walk, and raises if there is none. What names the statement that needs one.
func (world *World) Running(what string) *Walk {
	if world.Current == nil {
		value.Raise(value.RuntimeError, "%s needs a walk in progress", what)
	}
	return world.Current
}

// Report adds a value to the reports.
func (world *World) Report(t *value.Thread, v value.Value) {
	t.CheckItems(len(world.Reports) + 1)
	world.Reports = append(world.Reports, v)
}

// ReportLive is [World.Report] for a value that is no snapshot, and may still change.
func (world *World) ReportLive(t *value.Thread, v value.Value) {
	if v.Kind() > value.KindStr {
		if world.ReportedAt == nil {
			world.ReportedAt = map[int]source.Span{}
		}
		world.ReportedAt[len(world.Reports)] = t.Where()
	}
	world.Report(t, v)
}

// Enqueue adds a place to the queue of a walker that is about to run.
func (world *World) Enqueue(walker *graph.Walker, place *graph.Element) {
	walker.Queue.TakeRoom(&world.spare)
	walker.Queue.Push(place)
}

// isWalking reports whether the walker is in the middle of a walk.
func (world *World) isWalking(walker *graph.Walker) bool {
	for w := world.Current; w != nil; w = w.outer {
		if w.Walker == walker {
			return true
		}
	}
	return false
}
