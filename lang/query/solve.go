package query

import (
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// state is the blob that is being built. Each clause changes it, goes on with
// the next, and changes it back.
type state struct {
	bindings []Node // by slot
	stack    []*Result
	asserted []Edge
	fresh    int // how many fresh nodes there are
	clock    int // the time of the next assertion
}

// goal is clauses to satisfy, and what to do with each blob that does.
// That, like every step, reports whether the search should go on.
type goal struct {
	of      *construction
	clauses []clause
	reached func() bool
	tally   *int // if set, reached only adds one to it
}

// mostDepth bounds the clauses in progress, and with them the Go stack.
const mostDepth = 200_000

func unbound(n int) []Node { return slices.Repeat([]Node{Unbound}, n) }

// solve satisfies the clauses of g from the i-th on.
func (s *Search) solve(g *goal, i int) (more bool) {
	if i == len(g.clauses) {
		return g.reached()
	}
	s.thread.Poll()
	if s.depth++; s.depth > mostDepth {
		abort(g.clauses[i].At(), "the query recurses more than %d clauses deep", mostDepth)
	}
	switch cl := g.clauses[i].(type) {
	case *link:
		if cl.asserts {
			more = s.assert(cl, g, i+1)
		} else {
			more = s.match(cl, g, i+1)
		}
	case *fieldFilter:
		name := s.fields[cl]
		more = s.filter(cl.slot, func(n Node) bool { return s.fieldPasses(cl, name, n) }, g, i+1)
	case *typeFilter:
		more = s.filter(cl.slot, func(n Node) bool { return s.stored(n) != nil && s.types[cl].has(s.stored(n).Class()) }, g, i+1)
	case *application:
		more = s.apply(cl, g, i+1)
	default:
		more = s.useStack(cl, g, i+1)
	}
	s.depth--
	return more
}

// known returns the nodes that a term stands for, or nil if it is an unbound variable.
func (s *Search) known(t *term) []Node {
	switch {
	case t.isRoot:
		return s.root
	case t.slot < 0:
		return s.named[t.literal]
	case s.bindings[t.slot] == Unbound:
		return nil
	}
	return s.bindings[t.slot : t.slot+1]
}

// bindEach goes on with a variable bound to each of the nodes in turn.
func (s *Search) bindEach(slot int, nodes []Node, g *goal, next int) bool {
	if g.tally != nil && next == len(g.clauses) {
		*g.tally += len(nodes)
		return true
	}
	more := true
	for i := 0; more && i < len(nodes); i++ {
		s.bindings[slot] = nodes[i]
		more = s.solve(g, next)
	}
	s.bindings[slot] = Unbound
	return more
}

func (s *Search) match(l *link, g *goal, next int) bool {
	r := s.relations[l]
	switch from, to := s.known(&l.from), s.known(&l.to); {
	case from != nil && to != nil:
		return !s.anyJoined(r, from, to) || s.solve(g, next)
	case from != nil:
		return s.bindEach(l.to.slot, s.across(r, from, graph.Out), g, next)
	case to != nil:
		return s.bindEach(l.from.slot, s.across(r, to, graph.In), g, next)
	}
	// Bind one end to each node, and come back to this clause.
	s.listAll(r)
	return s.bindEach(l.from.slot, s.everyNode(), g, next-1)
}

func (s *Search) anyJoined(r *relation, from, to []Node) bool {
	if len(s.asserted) == 0 && len(from) == 1 && len(to) == 1 {
		return s.joins(r, from[0], to[0])
	}
	reached := s.across(r, from, graph.Out)
	return slices.ContainsFunc(to, func(n Node) bool { return slices.Contains(reached, n) })
}

// across returns the nodes that a relation leads to from some, by stored edges and asserted ones.
func (s *Search) across(r *relation, from []Node, direction graph.Direction) []Node {
	if len(from) == 1 && len(s.asserted) == 0 {
		return s.neighbours(r, from[0], direction)
	}
	var reached []Node
	for _, n := range from {
		reached = append(reached, s.neighbours(r, n, direction)...)
	}
	for _, e := range s.asserted {
		near, far := e.From, e.To
		if direction == graph.In {
			near, far = far, near
		}
		if e.relation == r && slices.Contains(from, near) {
			reached = append(reached, far)
		}
	}
	return inOrderOfMaking(reached)
}

// inOrderOfMaking sorts nodes and drops repeats. Fresh ones come last, oldest first.
func inOrderOfMaking(nodes []Node) []Node {
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	fresh, _ := slices.BinarySearch(nodes, 0)
	slices.Reverse(nodes[:fresh])
	return slices.Concat(nodes[fresh:], nodes[:fresh])
}

// everyNode returns the graph's nodes and those that the blob has made.
func (s *Search) everyNode() []Node {
	var made []Node
	for _, e := range s.asserted {
		for _, n := range [...]Node{e.From, e.To} {
			if s.stored(n) == nil {
				made = append(made, n)
			}
		}
	}
	if made == nil {
		return s.all()
	}
	return slices.Concat(s.all(), inOrderOfMaking(made))
}

// filter tests a variable's node. An unbound variable ranges over all nodes.
func (s *Search) filter(slot int, passes func(Node) bool, g *goal, next int) bool {
	if s.bindings[slot] == Unbound {
		return s.bindEach(slot, s.everyNode(), g, next-1)
	}
	return !passes(s.bindings[slot]) || s.solve(g, next)
}

// fieldPasses is false for a node that lacks the field, or whose value has no order with the operand.
func (s *Search) fieldPasses(f *fieldFilter, name string, n Node) bool {
	var field value.Value
	if node := s.stored(n); node != nil {
		field = node.Get(name)
	} else if given, ok := s.unmade[n]; ok && name == "name" {
		field = value.Str(given)
	}
	if !field.IsSet() {
		return false
	}
	if field.Instance() != nil && value.ClassOf(field).IsSubclass(value.EnumClass) && f.operand.IsStr() {
		field = field.Instance().Get("name").Or(value.None)
	}
	if field.Kind() > value.KindStr {
		return f.op == value.OpNe
	}
	ordered := field.Given() && f.operand.Given() && field.IsStr() == f.operand.IsStr()
	return (ordered || f.op <= value.OpNe) && value.Binary(s.thread, f.op, field, f.operand).Bool()
}

func (s *Search) assert(l *link, g *goal, next int) bool {
	before := s.state
	from, to := s.known(&l.from), s.known(&l.to)
	edge := Edge{From: s.assertedEnd(&l.from), To: s.assertedEnd(&l.to), time: []int{s.clock}, relation: s.relations[l]}
	if s.fresh > before.fresh || !slices.ContainsFunc(s.asserted, func(e Edge) bool { return e.key() == edge.key() }) {
		s.asserted = append(s.asserted, edge)
	}
	s.clock++
	more := s.solve(g, next)
	if s.state = before; from == nil {
		s.bindings[l.from.slot] = Unbound
	}
	if to == nil {
		s.bindings[l.to.slot] = Unbound
	}
	return more
}

// assertedEnd gives the one node at an end of an assertion. An unbound variable gets a fresh one.
func (s *Search) assertedEnd(t *term) Node {
	nodes := s.known(t)
	if len(nodes) > 1 {
		abort(t.Span, "%d nodes are named %q; bind a variable to the one that is meant, and assert on that", len(nodes), t.literal)
	}
	if nodes != nil {
		return nodes[0]
	}
	s.bindings[t.slot] = firstFresh - Node(s.fresh)
	s.fresh++
	return s.bindings[t.slot]
}
