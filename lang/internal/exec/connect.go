package exec

import (
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

func (c *compiler) connect(e *tree.Connect, resultWanted bool) expr {
	m, at := c.machine, c.place(e)
	left, right, newEdge := c.expr(e.Left), c.expr(e.Right), c.newEdge(e)
	return func(fr *frame) value.Value {
		t, a, b := fr.thread, left(fr), right(fr)
		fr.at = at
		s := m.takeSearch()
		s.from = appendNodes(t, s.from[:0], a, "a connection")
		s.nodes = appendNodes(t, s.nodes[:0], b, "a connection")
		for _, from := range s.from {
			t.Poll()
			for _, to := range s.nodes {
				edge := newEdge(fr)
				if fr.at = at; e.Direction == graph.In {
					e.Rules.Join(t, edge, to, from, false)
				} else {
					e.Rules.Join(t, edge, from, to, e.Direction == graph.Both)
				}
			}
		}
		m.putSearch(s)
		if !resultWanted {
			return value.None
		}
		return e.Rules.Result(t, a, b)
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
