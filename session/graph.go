package session

import (
	"errors"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// roots holds the id of each graph's root, under that id.
const roots vault.Table[vault.ID] = "root"

var errNoGraph = errors.New(`no graph is active; make one with "graph create", or choose one with "graph active set"`)

func graphOperations() []Operation {
	gph := required(ID, "gph", "the graph's root").bare()
	return []Operation{{
		Name: "graph create", Topic: TopicGraphs, Level: User, Writes: true,
		Summary: "Make a graph, and show its root",
		Example: "graph create",
		Params:  []Param{optional(Bool, "set_active", "true", "make it the active graph")},
		run: func(c *call) (any, error) {
			return c.newGraph(c.flag("set_active")).describe(c, false), nil
		},
	}, graphGetOperation(), {
		Name: "graph list", Topic: TopicGraphs, Level: User,
		Summary: "List the roots of your graphs",
		Example: "graph list",
		Params:  []Param{detailedParam()},
		run:     func(c *call) (any, error) { return describeAll(c, c.rootsOf(c.me)), nil },
	}, {
		Name: "graph delete", Topic: TopicGraphs, Level: User, Writes: true,
		Summary: "Delete a graph",
		Help:    "Nodes that another graph also reaches stay, and so do other masters' nodes.",
		Example: "graph delete active:graph",
		Params:  []Param{gph},
		run:     graphDelete,
	}, {
		Name: "graph active set", Topic: TopicGraphs, Level: User, Writes: true,
		Summary: "Choose the graph that commands use by default",
		Example: "graph active set home",
		Params:  []Param{gph},
		run: func(c *call) (any, error) {
			root, err := c.rootArg(graph.Read)
			if err != nil {
				return nil, err
			}
			c.activateGraph(root.ID)
			return said("Graph %s set as default", c.tx.UUID(root.ID)), nil
		},
	}, {
		Name: "graph active unset", Topic: TopicGraphs, Level: User, Writes: true,
		Summary: "Leave no graph active",
		Example: "graph active unset",
		run: func(c *call) (any, error) {
			c.activateGraph(0)
			return said("Default graph unset"), nil
		},
	}, {
		Name: "graph active get", Topic: TopicGraphs, Level: User,
		Summary: "Show the root of the active graph",
		Example: "graph active get",
		Params:  []Param{detailedParam()},
		run: func(c *call) (any, error) {
			root, err := c.activeRoot()
			if err != nil {
				return nil, err
			}
			return element{&root.Element}.describe(c, c.flag("detailed")), nil
		},
	}}
}

func (c *call) newGraph(activate bool) element { return c.keepGraph(c.graph().NewRoot(), activate) }

// keepGraph makes a new root one of the acting master's graphs.
func (c *call) keepGraph(root *graph.Node, activate bool) element {
	c.tx.Keep(&root.Element)
	roots.PutID(c.tx, root.ID, root.ID)
	if activate {
		c.activateGraph(root.ID)
	}
	return element{&root.Element}
}

// activateGraph makes a graph the acting master's default, or none if id is zero.
func (c *call) activateGraph(id vault.ID) {
	c.me.ActiveGraph = id
	c.me.save(c)
	c.pointAlias(activeGraphAlias, id)
}

func (c *call) activeRoot() (*graph.Node, error) {
	root, ok := c.load(c.me.ActiveGraph).(element)
	if !ok {
		return nil, errNoGraph
	}
	return root.Node(), c.allow(graph.Read, root)
}

func (c *call) rootsOf(m *master) (list []element) {
	for _, id := range records(c, roots, m.ID) {
		if root, ok := c.load(*id).(element); ok {
			list = append(list, root)
		}
	}
	return list
}

func (c *call) isRoot(e *graph.Element) bool { return e.Class() == c.graph().RootClass }

func (c *call) rootArg(level graph.Level) (*graph.Node, error) {
	root, err := argument(c, "gph", level, "a graph", func(e element) bool { return c.isRoot(e.Element) })
	return root.Node(), err
}

// nodeArg returns the node that a parameter names, or else the root of the active graph.
func (c *call) nodeArg(param string, level graph.Level) (*graph.Node, error) {
	if !c.has(param) {
		return c.activeRoot()
	}
	n, err := argument(c, param, level, "a node", func(e element) bool { return e.Node() != nil })
	return n.Node(), err
}

func graphDelete(c *call) (any, error) {
	root, err := c.rootArg(toOwn)
	if err != nil {
		return nil, err
	}
	defer c.asOwner(element{&root.Element})()
	c.tx.DeleteGraph(root)
	roots.DeleteID(c.tx, root.ID)
	if c.me.ActiveGraph == root.ID {
		c.activateGraph(0)
	}
	return said("Graph %s successfully deleted", c.tx.UUID(root.ID)), nil
}
