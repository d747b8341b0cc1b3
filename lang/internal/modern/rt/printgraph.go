package rt

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/value"
)

const graphParameters = "node?, depth?, traverse?, edge_type?, bfs?, edge_limit?, node_limit?, file?, format?"

// sketch is the part of the graph that printgraph shows.
type sketch struct {
	thread *Thread

	depth, mostEdges, mostNodes int
	outgoingOnly, breadthFirst  bool
	hiddenTypes                 []string

	nodes  []*graph.Node
	number map[*graph.Node]int
	depths map[*graph.Node]int
	edges  []*graph.Edge
	drawn  map[*graph.Edge]bool
}

func printGraph(t *Thread, args []Value) Value {
	start, file := graph.NodeOf(args[0]), args[7]
	if !args[0].Given() {
		start = graph.NodeOf(Root(t, nil))
	} else if start == nil {
		value.Raise(value.TypeError, "printgraph() needs a node, not '%s'", value.TypeName(args[0]))
	}
	s := newSketch(t, args)
	s.explore(start)
	var text string
	switch format := strings.ToLower(value.AsStr(args[8].Or(value.Str("dot")), "format")); format {
	case "dot":
		text = s.dot()
	case "mermaid":
		text = s.mermaid()
	case "json":
		text = s.json()
	default:
		value.Raise(value.ValueError, "%q is not a format of printgraph; choose dot, mermaid or json", format)
	}
	if file.Given() {
		if err := host.WriteFile(t.Host, builtins.AsPath(t, file), []byte(text)); err != nil {
			value.RaiseOS(err)
		}
	}
	return value.Str(text)
}

func newSketch(t *Thread, args []Value) *sketch {
	const usualLimit = 512
	s := &sketch{
		thread: t, number: map[*graph.Node]int{}, depths: map[*graph.Node]int{}, drawn: map[*graph.Edge]bool{},
		depth:        value.AsInt(t, args[1].Or(value.Int(-1)), "depth"),
		outgoingOnly: value.Truth(t, args[2].Or(value.False)),
		breadthFirst: value.Truth(t, args[4].Or(value.True)),
		mostEdges:    value.AsInt(t, args[5].Or(value.Int(usualLimit)), "edge_limit"),
		mostNodes:    value.AsInt(t, args[6].Or(value.Int(usualLimit)), "node_limit"),
	}
	if args[3].Given() {
		for name := range value.Each(t, args[3]) {
			s.hiddenTypes = append(s.hiddenTypes, value.AsStr(name, "an edge type"))
		}
	}
	return s
}

// explore numbers the nodes as it reaches them. Pending is a queue or a stack of the nodes that may have edges left.
func (s *sketch) explore(start *graph.Node) {
	type cursor struct {
		node  *graph.Node
		edges []*graph.Edge
	}
	g, direction := graph.Of(s.thread), graph.Both
	if s.outgoingOnly {
		direction = graph.Out
	}
	var pending []cursor
	reach := func(n *graph.Node, depth int) {
		s.number[n], s.depths[n], s.nodes = len(s.nodes), depth, append(s.nodes, n)
		if s.depth < 0 || depth < s.depth {
			pending = append(pending, cursor{n, g.Edges(n, direction, graph.OldestFirst)})
		}
	}
	for reach(start, 0); len(pending) > 0 && len(s.edges) < s.mostEdges; {
		s.thread.Poll()
		i := len(pending) - 1
		if s.breadthFirst {
			i = 0
		}
		at := pending[i]
		switch {
		case len(at.edges) > 0:
			pending[i].edges = at.edges[1:]
			if far, isNew := s.draw(at.node, at.edges[0]); isNew {
				reach(far, s.depths[at.node]+1)
			}
		case s.breadthFirst:
			pending = pending[1:]
		default:
			pending = pending[:i]
		}
	}
}

// draw adds an edge of n unless it is to be left out, and reports whether its far end is new.
func (s *sketch) draw(n *graph.Node, e *graph.Edge) (far *graph.Node, isNew bool) {
	if far = graph.Of(s.thread).Follow(n, e); far == nil || s.drawn[e] || slices.Contains(s.hiddenTypes, e.Class().Name) {
		return nil, false
	}
	_, known := s.number[far]
	if !known && len(s.nodes) >= s.mostNodes {
		return nil, false
	}
	s.drawn[e], s.edges = true, append(s.edges, e)
	return far, !known
}

func (s *sketch) label(e *graph.Element) string {
	if e.Class() == graph.Of(s.thread).GenericEdge {
		return ""
	}
	return value.ToStr(s.thread, e.Value())
}

// escaped keeps a label within its quotes, in DOT and in Mermaid.
func (s *sketch) escaped(e *graph.Element) string {
	return strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "'", "&#x27;", `\`, "&#92;", "\n", " ").Replace(s.label(e))
}

func (s *sketch) dot() string {
	colours := [...]string{"#FFE9E9", "#F0FFF0", "#F5E5FF", "#FFFFE0", "#D2FEFF", "#E8FFD7", "#FFDEAD", "#FFF0F5"}
	var b strings.Builder
	b.WriteString("digraph {\nnode [style=\"filled\", shape=\"ellipse\", fillcolor=\"invis\", fontcolor=\"black\"];\n")
	for _, e := range s.edges {
		fmt.Fprintf(&b, "%d -> %d  [label=\"%s\"];\n", s.number[e.From], s.number[e.To], s.escaped(&e.Element))
	}
	for i, n := range s.nodes {
		fmt.Fprintf(&b, "%d [label=\"%s\"fillcolor=\"%s\"];\n", i, s.escaped(&n.Element), colours[s.depths[n]%len(colours)])
	}
	return b.String() + "}"
}

func (s *sketch) mermaid() string {
	var b strings.Builder
	b.WriteString("flowchart LR\n")
	for _, e := range s.edges {
		label := s.escaped(&e.Element)
		if label != "" {
			label = `|"` + label + `"| `
		}
		fmt.Fprintf(&b, "%d -->%s%d\n", s.number[e.From], label, s.number[e.To])
	}
	for i, n := range s.nodes {
		fmt.Fprintf(&b, "%d[\"%s\"]\n", i, s.escaped(&n.Element))
	}
	return b.String()
}

func (s *sketch) json() string {
	var nodes, edges []Value
	for i, n := range s.nodes {
		label, entry := s.label(&n.Element), value.NewDict(2)
		if n.Class() == graph.Of(s.thread).RootClass {
			label = "root"
		}
		entry.SetStr("id", value.Int(i))
		entry.SetStr("label", value.Str(label))
		nodes = append(nodes, entry.Value())
	}
	for _, e := range s.edges {
		entry := value.NewDict(3)
		entry.SetStr("from", value.Str(strconv.Itoa(s.number[e.From])))
		entry.SetStr("to", value.Str(strconv.Itoa(s.number[e.To])))
		if label := s.label(&e.Element); label != "" {
			entry.SetStr("label", value.Str(label))
		}
		edges = append(edges, entry.Value())
	}
	whole := value.NewDict(3)
	whole.SetStr("version", value.Str("1.0"))
	whole.SetStr("nodes", value.NewList(nodes))
	whole.SetStr("edges", value.NewList(edges))
	return string(value.AppendJSON(s.thread, nil, whole.Value(), value.JSONStyle{}))
}
