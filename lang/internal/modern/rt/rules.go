// Package rt is what a modern Jac program needs while it runs: the Go functions
// that its front end lowers statements to, the names that it has built in
// beyond Python's, and the way that it meets the commands that run it.
//
// A tree is shared between runs, so nothing here keeps state except in the thread.
package rt

import (
	"errors"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/internal/walk"
	"github.com/jsctl/jsctl/lang/value"
)

// Short names for the types in nearly every signature here.
type (
	Value  = value.Value
	Thread = value.Thread
)

// Rules is what a module's spelling decides. The front end sets it before any run.
type Rules struct{ Paper bool }

var (
	walkerStarts = value.Phase{OfWalker: true, Event: value.OnEntry, Untyped: true}
	walkerEnters = value.Phase{OfWalker: true, Event: value.OnEntry, Typed: true}
	walkerExits  = value.Phase{OfWalker: true, Event: value.OnExit, Typed: true}
	walkerEnds   = value.Phase{OfWalker: true, Event: value.OnExit, Untyped: true}

	placeMeetsAny   = value.Phase{Event: value.OnEntry, Untyped: true}
	placeMeetsTyped = value.Phase{Event: value.OnEntry, Typed: true}
	placePartsTyped = value.Phase{Event: value.OnExit, Typed: true}
	placePartsAny   = value.Phase{Event: value.OnExit, Untyped: true}

	modernWalk = value.WalkPolicy{
		Before:            []value.Phase{walkerStarts},
		Step:              []value.Phase{walkerEnters, placeMeetsAny, placeMeetsTyped, placePartsTyped, placePartsAny, walkerExits},
		After:             []value.Phase{walkerEnds},
		DisengageEndsStep: true, EdgesArePlaces: true,
	}
	paperWalk = value.WalkPolicy{
		Before:            []value.Phase{walkerStarts},
		Step:              []value.Phase{placeMeetsAny, placeMeetsTyped, walkerEnters, walkerExits, placePartsTyped, placePartsAny},
		After:             []value.Phase{walkerEnds},
		DisengageEndsStep: true, SkipEndsStep: true, RefuseDeleted: true, RefuseActive: true,
	}
)

// Policy gives the order of the walks of the module's walkers.
func (r *Rules) Policy() *value.WalkPolicy {
	if r.Paper {
		return &paperWalk
	}
	return &modernWalk
}

// Report is "report x". It keeps x itself, so later changes to it show in the result.
func (r *Rules) Report(t *Thread, args []Value) Value {
	world := walk.Of(t)
	world.ReportLive(t, args[0])
	if world.Started && !r.Paper {
		value.Apply(t, builtins.Lookup("print"), args[0])
	}
	return value.None
}

// Connect gives the meaning of a connect in that direction. Its result is the list of the nodes that the edges lead to.
func (r *Rules) Connect(direction graph.Direction) *tree.ConnectRules {
	return &tree.ConnectRules{Join: r.join, Result: func(t *Thread, left, right Value) Value {
		heads := right
		if direction == graph.In {
			heads = left
		}
		if heads.List() != nil {
			return heads
		}
		return value.NewList(oneOrEach(t, heads))
	}}
}

// oneOrEach gives an element of the graph alone, or the items of an iterable.
func oneOrEach(t *Thread, v Value) []Value {
	if graph.ElementOf(v) != nil {
		return []Value{v}
	}
	return value.Collect(t, v)
}

func (r *Rules) join(t *Thread, edge *graph.Edge, from, to *graph.Node, twoWay bool) {
	if r.Paper && (from.Has(graph.Deleted) || to.Has(graph.Deleted)) {
		value.Raise(value.ValueError, "cannot connect a deleted node")
	}
	g := graph.Of(t)
	switch err := g.Connect(edge, from, to, twoWay); {
	case err == nil:
	case errors.Is(err, graph.ErrDenied):
		locked := &from.Element
		if g.Can(graph.Link, locked) {
			locked = &to.Element
		}
		warnRefused(t, "connect", graph.Link, locked)
	default:
		value.Raise(value.ValueError, "this %s already joins two nodes; make a new edge for each pair", edge.Class().Name)
	}
}

func warnRefused(t *Thread, verb string, needed graph.Level, e *graph.Element) {
	g := graph.Of(t)
	t.Warn("did not %s %s %s (%s): that needs %s access, and you have %s",
		verb, e.Kind(), e.Class().Name, g.PublicID(e.ID).Hex(), needed, g.Level(e))
}
