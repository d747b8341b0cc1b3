package query

import (
	"maps"
	"slices"
	"strconv"

	"github.com/jsctl/jsctl/lang/graph"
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
	nodes   []*graph.Node // nil for a literal that names no node yet
	numbers map[*graph.Node]Node
	unmade  map[Node]string // the names of those literals

	// These are known once the whole graph has been surveyed.
	members   []Node
	nodeTypes map[*value.Class]bool
	edgeTypes map[*value.Class]bool
}

func (x *index) number(n *graph.Node) Node {
	number, known := x.numbers[n]
	if !known {
		number = Node(len(x.nodes))
		x.numbers[n], x.nodes = number, append(x.nodes, n)
	}
	return number
}

// stored returns the graph's node, or nil for one that is fresh or yet to be made.
func (x *index) stored(n Node) *graph.Node {
	if n < 0 {
		return nil
	}
	return x.nodes[n]
}

// all returns every node that the root is joined to by edges that the user can see.
func (x *index) all() []Node {
	if x.members == nil {
		x.survey()
	}
	return x.members
}

func (x *index) survey() {
	x.nodeTypes, x.edgeTypes = map[*value.Class]bool{}, map[*value.Class]bool{}
	var lastType *value.Class
	var isMember []bool
	admit := func(node *graph.Node) {
		n := x.number(node)
		if isMember = append(isMember, make([]bool, len(x.nodes)-len(isMember))...); !isMember[n] {
			isMember[n], x.members = true, append(x.members, n)
		}
	}
	admit(x.graph.Root())
	for i := 0; i < len(x.members); i++ {
		x.thread.Poll()
		n := x.nodes[x.members[i]]
		x.nodeTypes[n.Class()] = true
		for _, side := range [...]graph.Direction{graph.Out, graph.In} {
			for _, e := range x.graph.Side(n, side) {
				if far := x.graph.Follow(n, e); far != nil {
					if admit(far); e.Class() != lastType {
						lastType, x.edgeTypes[e.Class()] = e.Class(), true
					}
				}
			}
		}
	}
}

// labels lists the types of one kind in the graph and in the running program.
func (x *index) labels(kind value.ClassKind) []string {
	x.all()
	labels, classes := x.graph.TypeNames(kind), x.edgeTypes
	if kind == value.NodeClass {
		classes = x.nodeTypes
	}
	for class := range classes {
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
			names[name], x.unmade[n], x.nodes = []Node{n}, name, append(x.nodes, nil)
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

// relation is the edges of one type, as sorted lists of neighbours that are made at first need.
type relation struct {
	typeSet
	written string      // as the query spells it
	lists   [2][][]Node // by direction and node
}

func (x *index) neighbours(r *relation, from Node, direction graph.Direction) []Node {
	n := x.stored(from)
	if n == nil {
		return nil
	}
	lists := &r.lists[direction>>1]
	if int(from) >= len(*lists) {
		*lists = append(*lists, make([][]Node, len(x.nodes)-len(*lists))...)
	}
	if (*lists)[from] == nil {
		edges := x.graph.Edges(n, direction, graph.OldestFirst)
		list := make([]Node, 0, len(edges))
		for _, e := range edges {
			if far := x.graph.Follow(n, e); far != nil && r.has(e.Class()) {
				list = append(list, x.number(far))
			}
		}
		slices.Sort(list)
		(*lists)[from] = slices.Compact(list)
	}
	return (*lists)[from]
}

// joins reports whether the graph has an edge of r from one node to another.
func (x *index) joins(r *relation, from, to Node) bool {
	_, found := slices.BinarySearch(x.neighbours(r, from, graph.Out), to)
	return found
}
