package lang

import (
	"iter"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/walk"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Watcher follows a run, for a trace or a debugger. Any of its functions may be
// nil. They may take their time and call [Run.Eval], which is not itself
// watched; one that returns an error stops the run.
type Watcher struct {
	// Begin and End enclose each walk. Walks nest.
	Begin, End func(r *Run, w *graph.Walker)
	// Arrive is called when the walker is at w.Here, before any ability fires there.
	Arrive func(r *Run, w *graph.Walker) error
	// Fire is called before each ability that the walk fires, with its name as traces show it.
	// The body of a classic walker has the name "".
	Fire func(r *Run, w *graph.Walker, ability string)
	// Queued is called for each place that a walker adds to its queue.
	Queued func(r *Run, w *graph.Walker, place *graph.Element)
	// Statement is called before each statement. The walker is nil outside a walk.
	Statement func(r *Run, w *graph.Walker, at source.Span) error
}

// watching is a Watcher as a walk.Observer.
type watching struct {
	*Watcher
	run  *Run
	busy bool
}

func (o *watching) tell(wanted bool, call func() error) {
	if !wanted || o.busy {
		return
	}
	o.busy = true
	defer func() { o.busy = false }()
	if err := call(); err != nil {
		value.Abort(err)
	}
}

func (o *watching) note(wanted bool, call func()) {
	o.tell(wanted, func() error {
		call()
		return nil
	})
}

func (o *watching) Begin(w *graph.Walker) {
	o.note(o.Watcher.Begin != nil, func() { o.Watcher.Begin(o.run, w) })
}

func (o *watching) End(w *graph.Walker) {
	o.note(o.Watcher.End != nil, func() { o.Watcher.End(o.run, w) })
}

func (o *watching) Arrive(w *graph.Walker) {
	o.tell(o.Watcher.Arrive != nil, func() error { return o.Watcher.Arrive(o.run, w) })
}

func (o *watching) Fire(w *graph.Walker, owner *graph.Element, ability *value.Ability) {
	o.note(o.Watcher.Fire != nil, func() {
		name := ability.Name
		if name != "" {
			name = owner.Class().Label + "." + name
		}
		o.Watcher.Fire(o.run, w, name)
	})
}

func (o *watching) Queued(w *graph.Walker, place *graph.Element) {
	o.note(o.Watcher.Queued != nil, func() { o.Watcher.Queued(o.run, w, place) })
}

func (o *watching) statementHook() func(source.Span) {
	if o.Statement == nil {
		return nil
	}
	return func(at source.Span) {
		var w *graph.Walker
		if current := o.run.world.Current; current != nil {
			w = current.Walker
		}
		o.tell(true, func() error { return o.Statement(o.run, w, at) })
	}
}

// observers is several observers as one.
type observers []walk.Observer

func (list observers) Begin(w *graph.Walker) {
	for _, o := range list {
		o.Begin(w)
	}
}

func (list observers) End(w *graph.Walker) {
	for _, o := range list {
		o.End(w)
	}
}

func (list observers) Arrive(w *graph.Walker) {
	for _, o := range list {
		o.Arrive(w)
	}
}

func (list observers) Fire(w *graph.Walker, owner *graph.Element, ability *value.Ability) {
	for _, o := range list {
		o.Fire(w, owner, ability)
	}
}

func (list observers) Queued(w *graph.Walker, place *graph.Element) {
	for _, o := range list {
		o.Queued(w, place)
	}
}

// Calls gives the calls in progress, innermost first, for a [Watcher] that has paused the run.
func (r *Run) Calls() []value.TraceLine { return r.machine.Calls() }

// CallDepth counts the [Run.Calls], more cheaply.
func (r *Run) CallDepth() int { return r.machine.Depth() }

// Locals goes through the variables of the innermost call in progress, for a [Watcher] that has paused the run.
func (r *Run) Locals() iter.Seq2[string, value.Value] { return r.machine.Locals() }
