package query

import (
	"encoding/binary"
	"slices"
)

// useStack does the clauses that push results, and those that take them off.
func (s *Search) useStack(cl clause, g *goal, next int) bool {
	before, held := s.state, s.held
	proceed := true
	switch cl := cl.(type) {
	case *bracket:
		if cl.then != nil {
			proceed = cl.then.admits(s.count(g.of, cl.inside, cl.then))
		} else {
			// Clipped, since what lies beyond may be on the stack of a blob in progress.
			s.stack = append(slices.Clip(s.stack), s.collect(g.of, cl.inside))
		}
	case *sizeTest:
		proceed = cl.holds(s.pop(), cl.alls)
	case *merge:
		s.merge(s.pop())
	case *disjoin:
		return s.disjoin(cl, g, next)
	}
	own := s.held - held
	more := !proceed || s.solve(g, next)
	s.state, s.held = before, s.held-own
	return more
}

func (s *Search) pop() *Result {
	top := s.stack[len(s.stack)-1]
	s.stack = s.stack[:len(s.stack)-1]
	return top
}

// within solves a group with a stack of its own.
func (s *Search) within(of *construction, inside *group, reached func() bool) {
	outer := s.stack
	s.stack = nil
	s.solve(&goal{of: of, clauses: inside.clauses, reached: reached}, 0)
	s.stack = outer
}

// count counts the blobs of a bracket, as far as a test can tell the difference.
func (s *Search) count(of *construction, inside *group, test *sizeTest) (n int) {
	s.within(of, inside, func() bool {
		n++
		return n == test.most
	})
	return n
}

func (t *sizeTest) admits(n int) bool { return t.least <= n && n <= t.most }

func (t *sizeTest) holds(r *Result, alls int) bool {
	if alls == 0 {
		return t.admits(len(r.Blobs))
	}
	return !slices.ContainsFunc(r.Blobs, func(b *Blob) bool { return !t.holds(b.Stack[len(b.Stack)-1], alls-1) })
}

// collect gives the blobs of a bracket, each with only what it added to the blob around it.
func (s *Search) collect(of *construction, inside *group) *Result {
	r, edges := &Result{fresh: s.fresh}, len(s.asserted)
	blob := &Blob{}
	for _, slot := range inside.named {
		if s.bindings[slot] == Unbound {
			r.slots, blob.Names = append(r.slots, slot), append(blob.Names, of.variables[slot])
		}
	}
	s.within(of, inside, func() bool {
		blob.Nodes = blob.Nodes[:0]
		for _, slot := range r.slots {
			blob.Nodes = append(blob.Nodes, s.bindings[slot])
		}
		blob.Stack, blob.Asserted, blob.fresh, blob.clock = s.stack, s.asserted[edges:], s.fresh, s.clock
		r.Blobs = append(r.Blobs, s.Keep(blob))
		return true
	})
	return r
}

// adopt takes on the fresh nodes that a blob of r made, and returns how to renumber its nodes.
func (s *Search) adopt(r *Result, b *Blob) func(Node) Node {
	shift := Node(s.fresh - r.fresh)
	s.fresh += b.fresh - r.fresh
	return func(n Node) Node {
		if n <= firstFresh-Node(r.fresh) {
			return n - shift
		}
		return n
	}
}

// addEdges asserts a blob's edges, but not those in present. Each time is put after group.
func (s *Search) addEdges(b *Blob, renumber func(Node) Node, present map[edgeKey]bool, group ...int) {
	for _, e := range b.Asserted {
		if e.From, e.To = renumber(e.From), renumber(e.To); !present[e.key()] {
			present[e.key()], e.time = true, slices.Concat(group, e.time)
			s.asserted = append(s.asserted, e)
		}
	}
}

func (s *Search) assertedSet() map[edgeKey]bool {
	present := make(map[edgeKey]bool, len(s.asserted))
	for _, e := range s.asserted {
		present[e.key()] = true
	}
	return present
}

func (s *Search) merge(r *Result) {
	present := s.assertedSet()
	for _, b := range r.Blobs {
		s.addEdges(b, s.adopt(r, b), present, s.clock)
	}
	s.clock++
}

func (s *Search) disjoin(d *disjoin, g *goal, next int) bool {
	first := slices.IndexFunc(s.stack, func(r *Result) bool { return len(r.Blobs) > 0 })
	if first < 0 {
		return true
	}
	chosen, stack := s.stack[first], s.stack
	var slots, columns []int
	for _, name := range d.names {
		if column := slices.Index(chosen.slots, name.slot); column >= 0 && s.bindings[name.slot] == Unbound && !slices.Contains(slots, name.slot) {
			slots, columns = append(slots, name.slot), append(columns, column)
		}
	}
	projected, distinct := &Result{slots: slots, fresh: chosen.fresh}, map[string]bool{}
	for _, b := range chosen.Blobs {
		kept := &Blob{Asserted: b.Asserted, fresh: b.fresh, clock: b.clock}
		for _, column := range columns {
			kept.Nodes = append(kept.Nodes, b.Nodes[column])
		}
		if key := kept.key(); !distinct[key] {
			distinct[key], projected.Blobs = true, append(projected.Blobs, kept)
		}
	}
	s.stack = nil
	more := s.extendEach(projected, g, next)
	s.stack = stack
	return more
}

// extendEach goes on with each blob of r added to the current one. Their slots are unbound now.
func (s *Search) extendEach(r *Result, g *goal, next int) bool {
	before, more := s.state, true
	for i := 0; more && i < len(r.Blobs); i++ {
		b := r.Blobs[i]
		renumber := s.adopt(r, b)
		for column, slot := range r.slots {
			s.bindings[slot] = renumber(b.Nodes[column])
		}
		if len(b.Asserted) > 0 {
			s.addEdges(b, renumber, s.assertedSet())
			s.clock = max(s.clock, b.clock)
		}
		more = s.solve(g, next)
		s.state = before
	}
	for _, slot := range r.slots {
		s.bindings[slot] = Unbound
	}
	return more
}

// key is equal for blobs with the same nodes and the same new edges.
func (b *Blob) key() string {
	key := appendNodes(nil, b.Nodes...)
	edges := make([]string, len(b.Asserted))
	for i, e := range b.Asserted {
		edges[i] = string(appendNodes(nil, e.From, e.To)) + e.relation.label + " "
	}
	slices.Sort(edges)
	for _, edge := range edges {
		key = append(key, edge...)
	}
	return string(key)
}

func appendNodes(key []byte, nodes ...Node) []byte {
	for _, n := range nodes {
		key = binary.LittleEndian.AppendUint32(key, uint32(n))
	}
	return key
}
