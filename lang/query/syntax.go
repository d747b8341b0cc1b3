// Package query answers questions about a graph that are written as constructions:
//
//	x Parent y, y Parent z, [z Owns d] Empty
//
// A construction is a list of clauses, and its result is a set of blobs. A blob
// binds variables to nodes; it also has a stack of the results of brackets,
// and the edges that its clauses asserted. docs/queries.md gives the language.
//
// [Parse] checks the text and orders the clauses so that each starts from what
// is bound. [Query.On] ties its names to one graph. Evaluation is a depth-first
// search over one set of bindings, undone on the way back, so blobs come out one
// at a time and only brackets and applications hold results in memory.
//
// Failures are raised as in package value. Evaluate within value.Thread.Try.
package query

import (
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Query is a construction with the definitions that it may apply. It never changes.
type Query struct {
	main        *construction // nil if the text was only definitions
	definitions map[string]*construction
}

// construction is the main query or a definition.
type construction struct {
	source.Span
	name      string
	params    int      // they are the first variables
	variables []string // by slot
	body      *group
}

// group is a list of clauses: a whole construction, or the inside of a bracket.
type group struct {
	clauses []clause
	// named is the variables that its own clauses can bind, in order of first mention.
	named []int
}

type clause interface{ At() source.Span }

// term is a variable or a node literal.
type term struct {
	source.Span
	slot    int    // -1 for a literal
	literal string // the name
	isRoot  bool
}

type (
	// link is "from Relation to", or with asserts "from ~Relation to".
	link struct {
		source.Span
		from, to term
		relation source.Span
		asserts  bool
	}
	// fieldFilter is "x.field op operand".
	fieldFilter struct {
		source.Span
		slot    int
		field   source.Span
		op      value.Op
		operand value.Value
	}
	// typeFilter is "x : Type".
	typeFilter struct {
		source.Span
		slot     int
		typeName source.Span
	}
	application struct {
		source.Span
		name string
		args []term
	}
	bracket struct {
		source.Span
		inside *group
		// then is the test that takes its result straight off the stack, if there is one.
		then *sizeTest
	}
	// sizeTest is Empty, NonEmpty or Unique, behind some number of Alls.
	sizeTest struct {
		source.Span
		alls        int
		least, most int
	}
	merge   struct{ source.Span }
	disjoin struct {
		source.Span
		names []term
	}
)

// HasMain reports whether there is a construction to evaluate, and not only definitions.
func (q *Query) HasMain() bool { return q.main != nil }

// Defined counts the definitions in reach.
func (q *Query) Defined() int { return len(q.definitions) }

// Variables lists the variables that the query's blobs bind, in order of first mention.
func (q *Query) Variables() []string {
	names := make([]string, len(q.main.body.named))
	for i, slot := range q.main.body.named {
		names[i] = q.main.variables[slot]
	}
	return names
}

// eachClause visits the clauses of a construction, of its brackets, and of all that it applies.
func (q *Query) eachClause(c *construction, visit func(clause)) {
	seen := map[*construction]bool{c: true}
	for groups := []*group{c.body}; len(groups) > 0; groups = groups[1:] {
		for _, cl := range groups[0].clauses {
			visit(cl)
			switch cl := cl.(type) {
			case *bracket:
				groups = append(groups, cl.inside)
			case *application:
				if applied := q.definitions[cl.name]; !seen[applied] {
					seen[applied], groups = true, append(groups, applied.body)
				}
			}
		}
	}
}

func (q *Query) asserts(c *construction) (found bool) {
	q.eachClause(c, func(cl clause) {
		l, ok := cl.(*link)
		found = found || ok && l.asserts
	})
	return found
}
