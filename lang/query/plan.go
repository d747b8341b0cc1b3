package query

import (
	"maps"
	"slices"
)

// shape is what the text tells of a result on the stack.
type shape struct {
	bound map[int]bool
	stack []*shape // of each of its blobs
}

// planner checks a construction's use of the stack, and orders its clauses.
type planner struct{ *construction }

func plan(c *construction) {
	bound := map[int]bool{}
	for slot := range c.params {
		bound[slot] = true // an argument may be unbound, but then any order is as good
	}
	planner{c}.group(c.body, bound)
}

func (p planner) group(g *group, outer map[int]bool) *shape {
	for _, cl := range g.clauses {
		for _, slot := range slotsOf(cl) {
			if !slices.Contains(g.named, slot) {
				g.named = append(g.named, slot)
			}
		}
	}
	now := &shape{bound: maps.Clone(outer)}
	for i := range g.clauses {
		bringBestForward(g.clauses[i:], now.bound)
		p.clause(g.clauses[i], now)
		for _, slot := range slotsOf(g.clauses[i]) {
			now.bound[slot] = true
		}
	}
	g.clauses = fuseTests(g.clauses)
	return now
}

func (p planner) clause(cl clause, now *shape) {
	switch cl := cl.(type) {
	case *bracket:
		now.stack = append(now.stack, p.group(cl.inside, now.bound))
	case *merge:
		now.pop(cl)
	case *sizeTest:
		for top, alls := now.pop(cl), cl.alls; alls > 0; alls-- {
			if len(top.stack) == 0 {
				fail(cl.Span, "All needs a bracket at the end of the bracket before it, as in [x P y, [y P x]] All NonEmpty")
			}
			top = top.stack[len(top.stack)-1]
		}
	case *disjoin:
		for now.peek(cl); len(now.stack) > 0; {
			top := now.pop(cl)
			if i := slices.IndexFunc(cl.names, func(name term) bool { return !top.bound[name.slot] }); i >= 0 {
				fail(cl.names[i].Span, "Disjoin needs %s to be bound in each bracket before it", cl.names[i].Text())
			}
		}
	}
}

func (s *shape) peek(by clause) *shape {
	if len(s.stack) == 0 {
		fail(by.At(), "%s needs a bracket before it, and the stack is empty here", by.At().Text())
	}
	return s.stack[len(s.stack)-1]
}

func (s *shape) pop(by clause) *shape {
	top := s.peek(by)
	s.stack = s.stack[:len(s.stack)-1]
	return top
}

// slotsOf gives the variables that a clause leaves bound.
func slotsOf(cl clause) (slots []int) {
	var terms []term
	switch cl := cl.(type) {
	case *fieldFilter:
		return []int{cl.slot}
	case *typeFilter:
		return []int{cl.slot}
	case *link:
		terms = []term{cl.from, cl.to}
	case *application:
		terms = cl.args
	case *disjoin:
		terms = cl.names
	}
	for _, t := range terms {
		if t.slot >= 0 {
			slots = append(slots, t.slot)
		}
	}
	return slots
}

// bringBestForward moves the cheapest clause to the front, among those that may change places.
func bringBestForward(clauses []clause, bound map[int]bool) {
	best := 0
	for i, cl := range clauses {
		c, movable := cost(cl, bound)
		if !movable {
			break
		}
		if least, _ := cost(clauses[best], bound); c < least {
			best = i
		}
	}
	chosen := clauses[best]
	copy(clauses[1:best+1], clauses[:best])
	clauses[0] = chosen
}

// The costs of clauses, cheapest first.
const (
	costTest       = iota // it binds nothing
	costNeighbours        // it follows the edges of a known node
	costAllNodes
	costAllEdges
)

// cost ranks a clause. Only those that just look at the graph are movable:
// assertions and the stack give the others' order a meaning.
func cost(cl clause, bound map[int]bool) (rank int, movable bool) {
	unbound := 0
	for _, slot := range slotsOf(cl) {
		if !bound[slot] {
			unbound++
		}
	}
	switch cl := cl.(type) {
	case *fieldFilter, *typeFilter:
		return [...]int{costTest, costAllNodes}[unbound], true
	case *link:
		return [...]int{costTest, costNeighbours, costAllEdges}[unbound], !cl.asserts
	}
	return 0, false
}

// fuseTests joins a bracket to a plain test that follows it, which then needs two of its blobs at most.
func fuseTests(clauses []clause) []clause {
	var fused []clause
	for i, cl := range clauses {
		if test, ok := cl.(*sizeTest); ok && test.alls == 0 {
			if before, ok := clauses[i-1].(*bracket); ok {
				before.then = test
				continue
			}
		}
		fused = append(fused, cl)
	}
	return fused
}
