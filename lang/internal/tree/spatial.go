package tree

import (
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Ref follows edges from a node, or from each node of an iterable, hop by hop.
// A hop finds each node once, and only what the user may read.
type Ref struct {
	source.Span
	From  Expr
	Hops  []Hop
	Gives RefResult
	Rules *RefRules // may be nil
}

// RefResult is what a [Ref] gives of its last hop, as a new list.
type RefResult uint8

// The results of a reference.
const (
	RefNodes RefResult = iota
	RefEdges
	RefEdgesAndEnds // each edge, and after it its far node unless that came earlier
)

// RefRules is where a dialect's references differ from the plain ones.
type RefRules struct {
	// Order is the order of one node's edges.
	Order graph.EdgeOrder
	// HidesIgnored leaves out the nodes that the running walker ignores.
	HidesIgnored bool
	// Wrap, if set, makes the result from what the last hop matched. It must not keep the slices.
	Wrap func(t *value.Thread, nodes []*graph.Node, edges []*graph.Edge) value.Value
}

// Hop is one arrow of a reference, with what follows it.
type Hop struct {
	Direction graph.Direction
	Edge      []Filter // the edge must pass all
	Node      []Filter // and so must the node at its far end
	Among     Expr     // if set, the node, or the iterable of nodes, to end at
}

// Filter is a test of a candidate. Either part may be nil.
type Filter struct {
	Type  Expr // a class, or a tuple of classes
	Where Expr // reads the candidate through [Candidate]
}

// Candidate is the value that the innermost [Filter] is testing.
type Candidate struct{ source.Span }

// Select gives a new list of the items of X that pass the filter.
type Select struct {
	source.Span
	X      Expr
	Filter Filter
}

// Connect makes an edge for each pair of a node of Left and a node of Right.
// Each side is a node or an iterable of nodes.
type Connect struct {
	source.Span
	Left, Right Expr
	// Direction is Out for left to right, In for right to left, and Both for a two-way edge.
	Direction graph.Direction
	// Edge is evaluated for each pair. It gives an edge with no ends yet, or an edge class to call. Nil is the generic edge.
	Edge Expr
	// Fresh evaluates Right, which must give a node, anew for each node of Left, and joins only those two.
	// The value is then that node, or the list of them if Left is not a single node.
	Fresh bool
	Rules *ConnectRules
}

// ConnectRules is what a dialect makes of a connection.
type ConnectRules struct {
	// Join makes one edge. It calls [graph.Graph.Connect] and decides what a refusal means.
	Join func(t *value.Thread, edge *graph.Edge, from, to *graph.Node, twoWay bool)
	// Result gives the value of the expression. It is not called if that is unused.
	Result func(t *value.Thread, left, right value.Value) value.Value
}

// Visit adds a node, an edge or an iterable of them to the running walker's
// queue, and gives whether it added any. A [Ref] goes there with no list between.
type Visit struct {
	source.Span
	X Expr
	// Position, if set, is the place in the queue to insert before: 0 is the front, -1 the end.
	Position Expr
}

func (*Ref) expr()       {}
func (*Candidate) expr() {}
func (*Select) expr()    {}
func (*Connect) expr()   {}
func (*Visit) expr()     {}
