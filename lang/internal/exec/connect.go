package exec

import (
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

func (c *compiler) connect(e *tree.Connect, resultWanted bool) expr {
	if e.Fresh {
		return c.sprout(e)
	}
	m, at := c.machine, c.place(e)
	left, right, join := c.expr(e.Left), c.expr(e.Right), c.join(e)
	return func(fr *frame) value.Value {
		t, a, b := fr.thread, left(fr), right(fr)
		fr.at = at
		s := m.takeSearch()
		s.from = appendNodes(t, s.from[:0], a, "a connection")
		s.nodes = appendNodes(t, s.nodes[:0], b, "a connection")
		for _, from := range s.from {
			t.Poll()
			for _, to := range s.nodes {
				join(fr, from, to)
			}
		}
		m.putSearch(s)
		if !resultWanted {
			return value.None
		}
		return e.Rules.Result(t, a, b)
	}
}

// sprout compiles a connection whose right side is made anew for each node of its left.
func (c *compiler) sprout(e *tree.Connect) expr {
	left, right, join, at := c.expr(e.Left), c.expr(e.Right), c.join(e), c.place(e)
	grow := func(fr *frame, from *graph.Node) value.Value {
		made := right(fr)
		join(fr, from, graph.NodeOf(made))
		return made
	}
	return func(fr *frame) value.Value {
		origin := left(fr)
		if from := graph.NodeOf(origin); from != nil {
			return grow(fr, from)
		}
		fr.at = at
		var made []value.Value
		for _, from := range appendNodes(fr.thread, nil, origin, "a connection") {
			fr.thread.Poll()
			made = append(made, grow(fr, from))
		}
		return value.NewList(made)
	}
}

// join compiles the making of the edge between a node of the left side and one of the right.
func (c *compiler) join(e *tree.Connect) func(fr *frame, left, right *graph.Node) {
	newEdge, at := c.newEdge(e), c.place(e)
	return func(fr *frame, left, right *graph.Node) {
		edge := newEdge(fr)
		if fr.at = at; e.Direction == graph.In {
			left, right = right, left
		}
		e.Rules.Join(fr.thread, edge, left, right, e.Direction == graph.Both)
	}
}

func (c *compiler) newEdge(e *tree.Connect) func(*frame) *graph.Edge {
	m := c.machine
	if e.Edge == nil {
		return func(*frame) *graph.Edge { return m.world.Graph.NewEdge(m.world.Graph.GenericEdge) }
	}
	x, at := c.expr(e.Edge), c.place(e.Edge)
	return func(fr *frame) *graph.Edge {
		v := x(fr)
		if fr.at = at; v.Class() != nil {
			v = value.Construct(fr.thread, v.Class(), nil, nil)
		}
		edge := graph.EdgeOf(v)
		if edge == nil {
			value.Raise(value.TypeError, "a connection needs an edge, not a value of type '%s'", value.ClassOf(v).Name)
		}
		return edge
	}
}
