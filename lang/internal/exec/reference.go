package exec

import (
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/internal/walk"
	"github.com/jsctl/jsctl/lang/value"
)

// reference is a compiled [tree.Ref].
type reference struct {
	machine *Machine
	at      place
	from    *operand
	hops    []hop
	rules   tree.RefRules
	then    filters // of the selections that the result goes through
}

type hop struct {
	direction  graph.Direction
	edge, node filters
	among      expr // may be nil
	keepsEdges bool
}

func (c *compiler) reference(e *tree.Ref, keepsEdges bool) *reference {
	r := &reference{machine: c.machine, at: c.place(e), from: c.operand(e.From)}
	if e.Rules != nil {
		r.rules = *e.Rules
	}
	for _, h := range e.Hops {
		compiled := hop{direction: h.Direction, edge: c.filters(h.Edge...), node: c.filters(h.Node...)}
		if h.Among != nil {
			compiled.among = c.expr(h.Among)
		}
		r.hops = append(r.hops, compiled)
	}
	r.hops[len(r.hops)-1].keepsEdges = keepsEdges
	return r
}

// nodesOf compiles e if it is a reference that gives a plain list of nodes, or a selection
// from one, for a use that can do without the list. Otherwise it gives nil.
func (c *compiler) nodesOf(e tree.Expr) *reference {
	if c.watched != nil {
		return nil // an assertion shows the list
	}
	switch e := e.(type) {
	case *tree.Ref:
		if e.Gives == tree.RefNodes && (e.Rules == nil || e.Rules.Wrap == nil) {
			return c.reference(e, false)
		}
	case *tree.Select:
		if r := c.nodesOf(e.X); r != nil {
			r.then = append(r.then, c.filters(e.Filter)...)
			return r
		}
	}
	return nil
}

// membersOf is [compiler.nodesOf] for a use that would see through a dialect's wrapping: a visit, or a test for none.
func (c *compiler) membersOf(e tree.Expr) *reference {
	if ref, ok := e.(*tree.Ref); ok && ref.Gives == tree.RefNodes && c.watched == nil {
		return c.reference(ref, false)
	}
	return c.nodesOf(e)
}

func (r *reference) list(fr *frame) value.Value {
	s := r.search(fr)
	result := listOfNodes(s.nodes)
	r.machine.putSearch(s)
	return result
}

func (r *reference) count(fr *frame) int {
	s := r.search(fr)
	r.machine.putSearch(s)
	return len(s.nodes)
}

func (c *compiler) ref(e *tree.Ref) expr {
	wraps := e.Rules != nil && e.Rules.Wrap != nil
	r := c.reference(e, wraps || e.Gives != tree.RefNodes)
	return func(fr *frame) (result value.Value) {
		s := r.search(fr)
		if wraps {
			result = r.rules.Wrap(fr.thread, withoutRepeats(s.nodes), s.edges)
		} else {
			result = s.result(e.Gives)
		}
		r.machine.putSearch(s)
		return result
	}
}

func (s *search) result(gives tree.RefResult) value.Value {
	switch gives {
	case tree.RefEdges:
		return listOfEdges(s.edges)
	case tree.RefEdgesAndEnds:
		return value.NewList(s.edgesAndEnds())
	}
	return listOfNodes(s.nodes)
}

// search follows all the hops. The caller gives the result back to the machine.
func (r *reference) search(fr *frame) *search {
	origin := fr.read(r.from)
	fr.at = r.at
	s := r.machine.takeSearch()
	if n, h := graph.NodeOf(origin), &r.hops[0]; n != nil && len(r.hops) == 1 && h.isPlain() && r.ignored() == nil {
		// As in visit [-->], which is most of what walkers do.
		if h.node != nil {
			h.node.prepare(fr)
		}
		s.nodes = r.machine.world.Graph.AppendEnds(s.nodes[:0], n, h.direction, r.rules.Order)
		h.sift(fr, s)
	} else {
		s.nodes = appendNodes(fr.thread, s.nodes[:0], origin, "an edge reference")
		for i := range r.hops {
			s.from, s.nodes, s.edges = s.nodes, s.from[:0], s.edges[:0]
			r.follow(fr, &r.hops[i], s)
		}
	}
	for i := range r.then {
		one := r.then[i : i+1]
		one.prepare(fr)
		s.nodes = one.keep(fr, s.nodes)
	}
	return s
}

// isPlain reports whether the hop has no use for the edges that it follows.
func (h *hop) isPlain() bool { return h.edge == nil && h.among == nil && !h.keepsEdges }

// sift leaves each node found once, if it passes the hop's filters.
func (h *hop) sift(fr *frame, s *search) {
	if len(s.nodes) > 1 {
		s.nodes = withoutRepeats(s.nodes)
	}
	if h.node != nil {
		s.nodes = h.node.keep(fr, s.nodes)
	}
}

// follow takes one hop. It leaves the nodes found, each once; or if the hop
// keeps edges, the edges matched and beside each its far node.
func (r *reference) follow(fr *frame, h *hop, s *search) {
	h.edge.prepare(fr)
	h.node.prepare(fr)
	allowed := r.allowedEnds(fr, h, s)
	// All the edges are gathered before any is tested: a loop this short has many on their way from memory at once.
	for _, n := range s.from {
		fr.thread.Poll()
		s.nodes, s.edges = r.machine.world.Graph.AppendLinks(s.nodes, s.edges, n, r.edgesOf(n, h, s))
	}
	kept := 0
	for i, e := range s.edges {
		far := s.nodes[i]
		if (allowed == nil || allowed(far)) && (h.edge == nil || h.edge.pass(fr, e.Value(), e.HeldClass())) &&
			(!h.keepsEdges || h.node == nil || h.node.pass(fr, far.Value(), far.Class())) {
			s.nodes[kept], s.edges[kept] = far, e
			kept++
		}
	}
	if s.nodes, s.edges = s.nodes[:kept], s.edges[:kept]; h.keepsEdges {
		s.dropRepeatedEdges()
	} else {
		h.sift(fr, s)
	}
}

// edgesOf gives edges among which are all that lead from n. When the far end is
// named too they come from whichever end has fewer, so one edge of a hub is found at once.
func (r *reference) edgesOf(n *graph.Node, h *hop, s *search) []*graph.Edge {
	g := r.machine.world.Graph
	if h.among != nil && len(s.among) == 1 && s.among[0] != n && (h.direction != graph.Both || r.rules.Order == graph.OldestFirst) {
		if far := s.among[0]; g.FewerEdges(far, n) {
			return g.Edges(far, h.direction.Reverse(), r.rules.Order)
		}
	}
	return g.Edges(n, h.direction, r.rules.Order)
}

// allowedEnds gives the test of a far node that is not a filter, or nil if all will do.
func (r *reference) allowedEnds(fr *frame, h *hop, s *search) func(*graph.Node) bool {
	ignored := r.ignored()
	if h.among == nil && len(ignored) == 0 {
		return nil
	}
	return r.restrictEnds(fr, h, s, ignored)
}

func (r *reference) ignored() map[*graph.Node]bool {
	if current := r.machine.world.Current; r.rules.HidesIgnored && current != nil {
		return current.Walker.Ignored
	}
	return nil
}

func (r *reference) restrictEnds(fr *frame, h *hop, s *search, ignored map[*graph.Node]bool) func(*graph.Node) bool {
	if h.among == nil {
		return func(n *graph.Node) bool { return !ignored[n] }
	}
	ends := h.among(fr)
	fr.at = r.at
	if s.among = appendNodes(fr.thread, s.among[:0], ends, "the end of an edge reference"); len(s.among) == 1 {
		return func(n *graph.Node) bool { return n == s.among[0] && !ignored[n] }
	}
	wanted := make(map[*graph.Node]bool, len(s.among))
	for _, n := range s.among {
		wanted[n] = !ignored[n]
	}
	return func(n *graph.Node) bool { return wanted[n] }
}

func (c *compiler) visit(e *tree.Visit) cond {
	m, at := c.machine, c.place(e)
	position := func(*frame) int { return walk.AtEnd }
	if e.Position != nil {
		x := c.expr(e.Position)
		position = func(fr *frame) int {
			v := x(fr)
			fr.at = at
			return value.AsInt(fr.thread, v, "the position of a visit")
		}
	}
	if r := c.membersOf(e.X); r != nil {
		return func(fr *frame) bool {
			where, s := position(fr), r.search(fr)
			fr.at = at
			queued := m.world.Running("a visit").VisitNodes(s.nodes, where)
			m.putSearch(s)
			return queued
		}
	}
	x := c.expr(e.X)
	return func(fr *frame) bool {
		where, places := position(fr), x(fr)
		fr.at = at
		return m.world.Running("a visit").Visit(places, where)
	}
}
