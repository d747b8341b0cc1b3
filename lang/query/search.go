package query

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Search is a query tied to one graph. It is for one goroutine.
type Search struct {
	// Warnings name the relations, types and fields that the graph does not have.
	Warnings []string
	// MemoryLimit bounds the bytes of the results that are held at one time.
	MemoryLimit int

	query *Query
	index
	relations map[*link]*relation
	types     map[*typeFilter]*typeSet
	fields    map[*fieldFilter]string
	named     map[string][]Node
	root      []Node
	asserting map[*construction]bool

	state
	tables
	held  int // bytes, roughly
	depth int
}

// DefaultMemoryLimit is the MemoryLimit of a new Search.
const DefaultMemoryLimit = 1 << 30

// On ties the query to the part of g that its root is joined to and its user may read.
func (q *Query) On(t *value.Thread, g *graph.Graph) *Search {
	s := &Search{
		MemoryLimit: DefaultMemoryLimit, query: q,
		index: newIndex(t, g), root: []Node{rootNumber},
		relations: map[*link]*relation{}, types: map[*typeFilter]*typeSet{}, fields: map[*fieldFilter]string{},
		named: map[string][]Node{}, asserting: map[*construction]bool{},
	}
	var links []*link
	q.eachClause(q.main, func(cl clause) {
		switch cl := cl.(type) {
		case *link:
			links = append(links, cl)
			s.expect(cl.from, cl.to)
		case *application:
			s.expect(cl.args...)
			if applied := q.definitions[cl.name]; !s.asserting[applied] {
				s.asserting[applied] = q.asserts(applied)
			}
		case *typeFilter:
			s.types[cl] = &typeSet{label: s.resolveType(cl.typeName, value.NodeClass, true)}
		case *fieldFilter:
			s.fields[cl] = s.resolveField(cl.field)
		}
	})
	s.resolveRelations(links)
	s.resolveNames(s.named)
	return s
}

func (s *Search) expect(terms ...term) {
	for _, t := range terms {
		if t.slot < 0 && !t.isRoot {
			s.named[t.literal] = nil
		}
	}
}

func (s *Search) resolveRelations(links []*link) {
	asserted, byName, byLabel := map[string]bool{}, map[string]*relation{}, map[string]*relation{}
	for _, l := range links {
		asserted[l.relation.Text()] = asserted[l.relation.Text()] || l.asserts
	}
	for _, l := range links {
		name := l.relation.Text()
		if byName[name] == nil {
			label := s.resolveType(l.relation, value.EdgeClass, !asserted[name])
			if byLabel[label] == nil {
				byLabel[label] = &relation{typeSet: typeSet{label: label}, written: name}
			}
			byName[name] = byLabel[label]
		}
		s.relations[l] = byName[name]
	}
}

// resolveType finds the type that a word means: the one of that very name, else the only one of that name in any case.
func (s *Search) resolveType(word source.Span, kind value.ClassKind, warn bool) string {
	name := word.Text()
	if name == "Generic" {
		return s.graph.GenericEdge.Label
	}
	if s.graph.Type(kind, name) != nil {
		return name
	}
	return s.resolve(word, s.labels(kind), fmt.Sprintf("%s of type", kind), warn)
}

// resolveField is resolveType for a field. The graph is read only for one that the program does not declare.
func (s *Search) resolveField(word source.Span) string {
	name := word.Text()
	declares := func(label string) bool { return s.graph.Type(value.NodeClass, label).Slot(name) >= 0 }
	if name == "name" || slices.ContainsFunc(s.graph.TypeNames(value.NodeClass), declares) {
		return name
	}
	var known []string
	s.all()
	for class := range s.nodeTypes {
		known = append(known, class.SlotNames()...)
	}
	slices.Sort(known)
	return s.resolve(word, slices.Compact(known), "node with the field", true)
}

// resolve finds a word among known names, in any case if that leaves no doubt.
func (s *Search) resolve(word source.Span, known []string, what string, warn bool) string {
	name := word.Text()
	alike := slices.DeleteFunc(slices.Clone(known), func(other string) bool { return !strings.EqualFold(other, name) })
	switch {
	case slices.Contains(alike, name):
	case len(alike) == 1:
		return alike[0]
	case len(alike) > 1:
		abort(word, "%q could be any of %s", name, strings.Join(alike, ", "))
	case warn:
		s.Warnings = append(s.Warnings, fmt.Sprintf("%s: the graph has no %s %q%s", word.Place(), what, name, source.Suggest(name, known)))
	}
	return name
}

func abort(at source.Span, format string, args ...any) {
	value.Abort(source.Errorf(at, format, args...))
}

// Loaded reports whether the search has read the whole graph. It then needs
// nothing more of the store, and may be evaluated after the transaction has ended.
func (s *Search) Loaded() bool {
	if first, ok := s.query.main.body.clauses[0].(*link); ok && !first.asserts && first.from.slot >= 0 && first.to.slot >= 0 {
		s.all() // evaluation would begin with this
	}
	return s.members != nil
}

// Each gives the blobs of the result to yield, until that returns false.
// A blob is good only during the call; [Search.Keep] copies it.
func (s *Search) Each(t *value.Thread, yield func(*Blob) bool) {
	main := s.query.main
	blob := &Blob{Names: s.query.Variables(), Nodes: make([]Node, len(main.body.named))}
	s.solveMain(t, nil, func() bool {
		for i, slot := range main.body.named {
			blob.Nodes[i] = s.bindings[slot]
		}
		blob.Stack, blob.Asserted, blob.fresh = s.stack, s.asserted, s.fresh
		return yield(blob)
	})
}

// Count returns how many blobs [Search.Each] would give.
func (s *Search) Count(t *value.Thread) (count int) {
	s.solveMain(t, &count, func() bool {
		count++
		return true
	})
	return count
}

func (s *Search) solveMain(t *value.Thread, tally *int, reached func() bool) {
	main := s.query.main
	s.thread, s.depth = t, 0
	s.state, s.tables = state{bindings: unbound(len(main.variables))}, tables{}
	s.solve(&goal{of: main, clauses: main.body.clauses, reached: reached, tally: tally}, 0)
}

// Hold counts bytes of results that the caller keeps against the memory limit.
func (s *Search) Hold(bytes int) {
	if s.held += bytes; s.held > s.MemoryLimit {
		abort(source.Span{}, "the query's results need more than %d MiB of memory; narrow it with a literal or a filter, "+
			"use -limit, or use a mode that streams (json, csv or count); -max_memory raises the limit", s.MemoryLimit>>20)
	}
}

// Stored returns the graph's node, or nil for one that the query would make.
func (s *Search) Stored(n Node) *graph.Node { return s.stored(n) }

// Label gives a node as results show it: its name, "Root", "_1" for a fresh one, or else its type and the start of its id.
func (s *Search) Label(n Node) string {
	if n <= firstFresh {
		return fmt.Sprintf("_%d", firstFresh-n+1)
	}
	node := s.stored(n)
	if node == nil {
		return s.unmade[n]
	}
	if name, ok := nameOf(node); ok {
		return name
	}
	if node == s.graph.Root() {
		return "Root"
	}
	const digits = 8
	return node.Class().Label + "#" + s.graph.PublicID(node.ID).Hex()[:digits]
}

// Met returns the nodes that the search has come across so far. A nil one is yet to be loaded or made.
func (s *Search) Met() []*graph.Node { return s.nodes }

// Relations lists the edge types of the graph and of the running program, as a query would write them.
func Relations(t *value.Thread, g *graph.Graph) []string {
	x := newIndex(t, g)
	labels := x.labels(value.EdgeClass)
	labels[slices.Index(labels, g.GenericEdge.Label)] = "Generic"
	slices.Sort(labels)
	return labels
}
