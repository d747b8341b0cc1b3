package session

import (
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

func nodeOperations() []Operation {
	nd := required(ID, "nd", "the node").bare()
	return []Operation{{
		Name: "graph node get", Topic: TopicGraphs, Level: User,
		Summary: "Show a node's fields",
		Example: `graph node get home -keys '["name", "age"]'`,
		Params:  []Param{nd, optional(List, "keys", "[]", "the fields to show, if not all").spelled("ctx")},
		run:     graphNodeGet,
	}, {
		Name: "graph node set", Topic: TopicGraphs, Level: User, Writes: true,
		Summary: "Write a node's fields",
		Help:    "A field that the node's type does not declare is left out, with a warning.",
		Example: `graph node set home -ctx '{"age": 36}'`,
		Params: []Param{
			nd, required(Dict, "ctx", "the new values"),
			optional(ID, "snt", "", "the sentinel that declares the fields, if not the owner's active one"),
		},
		run: graphNodeSet,
	}, {
		Name: "graph node view", Topic: TopicGraphs, Level: User,
		Summary: "Show a node and its neighbours",
		Example: "graph node view active:graph -show_edges true",
		Params: []Param{
			nd, detailedParam(),
			optional(Bool, "show_edges", "false", "follow each neighbour with the edges to it"),
			optional(Text, "node_type", "", "show only neighbours of this type"),
			optional(Text, "edge_type", "", "follow only edges of this type"),
		},
		run: graphNodeView,
	}, lookOperation()}
}

func graphNodeGet(c *call) (any, error) {
	n, err := c.nodeArg("nd", graph.Read)
	if err != nil {
		return nil, err
	}
	keys, err := c.texts("keys")
	if err != nil {
		return nil, err
	}
	c.bindType(&n.Element)
	var fields object
	for name, v := range n.Attrs() {
		if len(keys) == 0 || slices.Contains(keys, name) {
			fields = fields.with(name, v)
		}
	}
	return fields, nil
}

func graphNodeSet(c *call) (any, error) {
	n, err := c.nodeArg("nd", graph.Write)
	if err != nil {
		return nil, err
	}
	fields, err := c.dict("ctx")
	if err != nil {
		return nil, err
	}
	if c.has("snt") {
		s, err := c.sentinelArg(graph.Read)
		if err != nil {
			return nil, err
		}
		c.bindTypesOf(s)
	}
	c.setFields(&n.Element, fields)
	return element{&n.Element}.describe(c, false), nil
}

// setFields writes the fields that e's type declares, and warns of the others.
func (c *call) setFields(e *graph.Element, fields *value.Dict) {
	c.bindType(e)
	class := e.Class()
	declared := class.SlotNames()[:len(class.Fields)]
	for key, v := range fields.All() {
		if slot := slices.Index(declared, key.Str()); slot >= 0 {
			e.SetSlot(slot, v)
		} else {
			c.warn("%s %s has no field %q%s", class.Kind, class.Label, key.Str(), source.Suggest(key.Str(), declared))
		}
	}
}

func graphNodeView(c *call) (any, error) {
	n, err := c.nodeArg("nd", graph.Read)
	if err != nil {
		return nil, err
	}
	var neighbours []*graph.Node
	edges := map[*graph.Node][]element{}
	for _, e := range c.graph().Edges(n, graph.Both, graph.ByDirection) {
		far := c.graph().Follow(n, e)
		if far == nil || !c.isOfType(&far.Element, c.text("node_type")) || !c.isOfType(&e.Element, c.text("edge_type")) {
			continue
		}
		if edges[far] == nil {
			neighbours = append(neighbours, far)
		}
		edges[far] = append(edges[far], element{&e.Element})
	}
	shown := []element{{&n.Element}}
	for _, far := range neighbours {
		if shown = append(shown, element{&far.Element}); c.flag("show_edges") {
			shown = append(shown, edges[far]...)
		}
	}
	return describeAll(c, shown), nil
}

// isOfType reports whether e is of the named type or a descendant. Every element is of the type "".
func (c *call) isOfType(e *graph.Element, name string) bool {
	c.bindType(e)
	return name == "" || slices.ContainsFunc(e.Class().MRO(), func(class *value.Class) bool { return class.Label == name })
}
