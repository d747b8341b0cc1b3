package lang

import (
	"fmt"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// NewWalker makes a walker with the given fields, which may be nil. Its
// defaults may look at the node where it will start, which may be nil too.
func (r *Run) NewWalker(name string, fields *value.Dict, at *graph.Node) (w *graph.Walker, err error) {
	class := r.Graph().Type(value.WalkerClass, name)
	if class == nil {
		return nil, fmt.Errorf("walker %q is not defined%s", name, source.Suggest(name, r.Graph().TypeNames(value.WalkerClass)))
	}
	err = r.Do(func(t *value.Thread) { w = r.program.syntax.Conventions.NewWalker(t, class, fields, at) })
	return w, err
}

// Prime sets a walker's fields, and queues a node unless the walker yielded with places still to visit.
// Either may be nil.
func (r *Run) Prime(w *graph.Walker, at *graph.Node, fields *value.Dict) error {
	return r.Do(func(t *value.Thread) {
		if w.Load(); fields != nil {
			for name, v := range fields.All() {
				w.Set(value.AsStr(name, "a field's name"), v)
			}
		}
		if at != nil && (!w.Yielded || w.Queue.Len() == 0) {
			w.Queue.Push(&at.Element)
			w.Flags |= value.Changed
		}
	})
}

// Execute runs a primed walker until its queue is empty, or it disengages or yields.
func (r *Run) Execute(w *graph.Walker) error {
	return r.Do(func(t *value.Thread) { r.world.Run(t, w) })
}

// Step moves a primed walker by one place.
func (r *Run) Step(w *graph.Walker) error {
	return r.Do(func(t *value.Thread) { r.world.Step(t, w) })
}
