package lang

import (
	"cmp"
	"slices"
	"time"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// Timing is how often a walker or an ability ran, and for how long, with all that it called.
type Timing struct {
	Kind  string // "walker", or "ability", which covers functions too
	Name  string
	Count int
	Time  time.Duration
}

// Profile returns the timings of a run that was started with [Env.Profile], slowest first.
func (r *Run) Profile() []Timing {
	if r.profiler == nil {
		return nil
	}
	var timings []Timing
	for _, c := range r.profiler.clocks {
		timings = append(timings, c.Timing)
	}
	slices.SortFunc(timings, func(a, b Timing) int { return cmp.Or(cmp.Compare(b.Time, a.Time), cmp.Compare(a.Name, b.Name)) })
	return timings
}

type profiler struct {
	clocks map[[2]string]*clock
}

// clock runs while any call is in progress, so that recursion is not counted twice.
type clock struct {
	Timing
	depth int
	since time.Time
}

func (p *profiler) clock(kind, name string) *clock {
	key := [2]string{kind, name}
	if p.clocks[key] == nil {
		if p.clocks == nil {
			p.clocks = map[[2]string]*clock{}
		}
		p.clocks[key] = &clock{Timing: Timing{Kind: kind, Name: name}}
	}
	return p.clocks[key]
}

func (c *clock) start() {
	c.Count++
	if c.depth++; c.depth == 1 {
		c.since = time.Now()
	}
}

func (c *clock) stop() {
	if c.depth--; c.depth == 0 {
		c.Time += time.Since(c.since)
	}
}

func (p *profiler) call(name string) (done func()) {
	c := p.clock("ability", name)
	c.start()
	return c.stop
}

func (p *profiler) Begin(w *graph.Walker) { p.clock("walker", w.Class().Label).start() }
func (p *profiler) End(w *graph.Walker)   { p.clock("walker", w.Class().Label).stop() }

func (*profiler) Arrive(*graph.Walker)                               {}
func (*profiler) Fire(*graph.Walker, *graph.Element, *value.Ability) {}
func (*profiler) Queued(*graph.Walker, *graph.Element)               {}
