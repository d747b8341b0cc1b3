package query

import (
	"maps"
	"slices"
	"strconv"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Node is a node in a result. Those of the graph are numbered from 0 as they
// are met, and a blob's fresh ones from firstFresh downwards.
type Node int32

// Unbound stands for no node.
const Unbound Node = -1

const firstFresh Node = -2

// index numbers the nodes of a graph, so that a join compares and sorts small ints.
type index struct {
	thread  *value.Thread
	graph   *graph.Graph
	nodes   []*graph.Node // nil until one is needed
	ids     []graph.ID    // 0 for a literal that names no node yet
	numbers graph.Numbering
	unmade  map[Node]string // the names of those literals

	sides       [2]lists[arc]  // by direction
	edgeTypes   []*value.Class // of the edges in them
	anyTwoWay   bool           // among them
	typeNumbers map[*value.Class]int32
	buffer      []graph.Arc

	// These are known once the whole graph has been surveyed.
	members   []Node
	arrivals  []int32 // by node: how many arcs reach it
	nodeTypes map[*value.Class]bool
}

func newIndex(t *value.Thread, g *graph.Graph) index {
	x := index{thread: t, graph: g, unmade: map[Node]string{}, typeNumbers: map[*value.Class]int32{}}
	x.number(g.Root(), g.Root().ID)
	return x
}

// rootNumber is the number of the first node met.
const rootNumber Node = 0

func (x *index) number(n *graph.Node, id graph.ID) Node {
	number := x.numbers.Add(id)
	if number == len(x.nodes) {
		x.nodes, x.ids = append(x.nodes, n), append(x.ids, id)
	}
	return Node(number)
}

// stored returns the graph's node, or nil for one that is fresh or yet to be made.
func (x *index) stored(n Node) *graph.Node {
	if n < 0 {
		return nil
	}
	if x.nodes[n] == nil && x.ids[n] != 0 {
		if x.nodes[n] = x.graph.ByID(x.ids[n]).Node(); x.nodes[n] == nil {
			abort(source.Span{}, "an edge leads to a node that is gone; run \"session check\"")
		}
	}
	return x.nodes[n]
}

// labels lists the types of one kind in the graph and in the running program.
func (x *index) labels(kind value.ClassKind) []string {
	x.all()
	labels, classes := x.graph.TypeNames(kind), x.edgeTypes
	if kind == value.NodeClass {
		classes = slices.Collect(maps.Keys(x.nodeTypes))
	}
	for _, class := range classes {
		labels = append(labels, class.Label)
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}

// nameOf gives a node's name field as text, if it is a string or an int.
func nameOf(n *graph.Node) (string, bool) {
	switch name := n.Get("name"); {
	case name.IsStr():
		return name.Str(), true
	case name.IsInt():
		return strconv.FormatInt(name.Int(), 10), true
	}
	return "", false
}

// resolveNames fills in the nodes for each name. A name that no node has gets one that is yet to be made.
func (x *index) resolveNames(names map[string][]Node) {
	if len(names) == 0 {
		return
	}
	for _, n := range x.all() {
		if name, ok := nameOf(x.nodes[n]); ok {
			if found, wanted := names[name]; wanted {
				names[name] = append(found, n)
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		if len(names[name]) == 0 {
			n := Node(len(x.nodes))
			names[name], x.unmade[n] = []Node{n}, name
			x.nodes, x.ids = append(x.nodes, nil), append(x.ids, 0)
			x.numbers.Skip()
		}
	}
}

// typeSet is a node or edge type with its descendants.
type typeSet struct {
	label  string
	last   *value.Class
	answer bool
}

func (s *typeSet) has(class *value.Class) bool {
	if class != s.last {
		s.last = class
		s.answer = slices.ContainsFunc(class.MRO(), func(c *value.Class) bool { return c.Label == s.label })
	}
	return s.answer
}
