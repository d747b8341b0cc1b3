package query

import "slices"

// tables remembers applications, by construction and arguments.
//
// One that is reached again while in progress fails. An empty result that
// rests on such a failure is only a guess: if the application that failed goes
// on to succeed, the guesses made during it are forgotten. Every other result
// is final, so no application succeeds twice and recursion takes polynomial time.
type tables struct {
	calls   map[callKey]*call
	guesses []callKey
	doubts  int // how often a failure or a guess has been relied on
}

type callKey struct {
	of   *construction
	args string
}

type call struct {
	blobs                 []*Blob // with a node for each parameter
	inProgress            bool
	reachedAgain, isGuess bool
}

func (s *Search) apply(a *application, g *goal, next int) bool {
	applied := s.query.definitions[a.name]
	r, distinct := &Result{fresh: s.fresh}, map[string]bool{}
	for _, arg := range a.args {
		if arg.slot >= 0 && s.bindings[arg.slot] == Unbound && !slices.Contains(r.slots, arg.slot) {
			r.slots = append(r.slots, arg.slot)
		}
	}
	s.eachArguments(a, nil, func(args []Node) {
		for _, b := range s.call(applied, args) {
			if seen := project(b, a.args, r.slots); seen != nil && !distinct[seen.key()] {
				distinct[seen.key()], r.Blobs = true, append(r.Blobs, seen)
			}
		}
	})
	return s.extendEach(r, g, next)
}

// eachArguments gives each list of nodes that an application's arguments stand for.
func (s *Search) eachArguments(a *application, chosen []Node, use func([]Node)) {
	if len(chosen) == len(a.args) {
		use(chosen)
		return
	}
	arg := &a.args[len(chosen)]
	nodes := s.known(arg)
	if nodes == nil {
		nodes = []Node{Unbound}
	} else if arg.slot < 0 && s.stored(nodes[0]) == nil && len(s.asserted) == 0 && !s.asserting[s.query.definitions[a.name]] {
		return // a literal that names no node
	}
	for _, n := range nodes {
		s.eachArguments(a, append(chosen, n), use)
	}
}

// project gives what a caller sees of a blob: the nodes of the given slots.
// It is nil if one variable was passed twice and came back as two nodes.
func project(b *Blob, args []term, slots []int) *Blob {
	seen := &Blob{Nodes: unbound(len(slots)), Asserted: b.Asserted, fresh: b.fresh, clock: b.clock}
	for i, arg := range args {
		if column := slices.Index(slots, arg.slot); column >= 0 && b.Nodes[i] != Unbound {
			if seen.Nodes[column] != Unbound && seen.Nodes[column] != b.Nodes[i] {
				return nil
			}
			seen.Nodes[column] = b.Nodes[i]
		}
	}
	return seen
}

func (s *Search) call(applied *construction, args []Node) []*Blob {
	// Asserted edges change the answer, so no result is shared with a blob that has any.
	lasting := len(s.asserted) == 0 && !s.asserting[applied]
	key := callKey{applied, string(appendNodes(nil, args...))}
	earlier := s.calls[key]
	if earlier != nil && (earlier.inProgress || lasting) {
		if earlier.reachedAgain = true; earlier.inProgress || earlier.isGuess {
			s.doubts++
		}
		return earlier.blobs
	}
	if s.calls == nil {
		s.calls = map[callKey]*call{}
	}
	c, doubts, guesses, held := &call{inProgress: true}, s.doubts, len(s.guesses), s.held
	s.calls[key] = c
	blobs := s.evaluate(applied, args)
	c.blobs, c.inProgress = blobs, false
	if len(blobs) > 0 && c.reachedAgain {
		for _, guess := range s.guesses[guesses:] {
			delete(s.calls, guess)
		}
		s.guesses = s.guesses[:guesses]
	}
	if !lasting {
		s.calls[key], s.held = earlier, held
	} else if c.isGuess = len(blobs) == 0 && s.doubts > doubts; c.isGuess {
		s.guesses = append(s.guesses, key)
	}
	return blobs
}

// evaluate solves a construction with variables of its own, and gives its distinct blobs.
func (s *Search) evaluate(applied *construction, args []Node) (blobs []*Blob) {
	outer, edges := s.bindings, len(s.asserted)
	s.bindings = unbound(len(applied.variables))
	copy(s.bindings, args)
	settled := !slices.Contains(args, Unbound) && !s.asserting[applied] // then one blob is all there can be
	distinct := map[string]bool{}
	s.within(applied, applied.body, func() bool {
		b := &Blob{Nodes: s.bindings[:applied.params], Asserted: s.asserted[edges:], fresh: s.fresh, clock: s.clock}
		if key := b.key(); !distinct[key] {
			distinct[key], blobs = true, append(blobs, s.Keep(b))
		}
		return !settled
	})
	s.bindings = outer
	return blobs
}
