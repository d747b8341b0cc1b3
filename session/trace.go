package session

import (
	"fmt"
	"io"
	"strings"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/graph"
)

// newTracer returns a watcher that writes a walk down as it goes, with the walks inside it indented.
func newTracer(w io.Writer) *lang.Watcher {
	const deepestShown = 20
	depth := 0
	say := func(indent int, text string) {
		_, _ = fmt.Fprintln(w, strings.Repeat("  ", 3*min(depth, deepestShown)+indent-3)+text)
	}
	return &lang.Watcher{
		Begin: func(_ *lang.Run, walker *graph.Walker) {
			depth++
			say(0, "walker "+walker.Class().Label)
		},
		End: func(*lang.Run, *graph.Walker) { depth-- },
		Arrive: func(_ *lang.Run, walker *graph.Walker) error {
			say(1, "at "+sketch(walker.Here))
			return nil
		},
		Fire: func(_ *lang.Run, walker *graph.Walker, ability string) {
			if ability == "" {
				say(2, "runs the body of "+walker.Class().Label)
			} else {
				say(2, "fires "+ability)
			}
		},
		Queued: func(_ *lang.Run, _ *graph.Walker, place *graph.Element) { say(2, "queues "+sketch(place)) },
	}
}

// sketch names a node or an edge by its type and its first plain fields. It runs no Jac code.
func sketch(e *graph.Element) string {
	const mostFields = 3
	var shown []string
	for name, v := range graph.Fields(e, false).All() {
		if text, ok := appendScalar(nil, v); ok && len(shown) < mostFields {
			shown = append(shown, name.Str()+"="+brief(string(text)))
		}
	}
	if shown == nil {
		return e.Class().Label
	}
	return e.Class().Label + "(" + strings.Join(shown, ", ") + ")"
}
