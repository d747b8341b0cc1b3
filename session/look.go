package session

import (
	"encoding/json"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Place names a node.
type Place struct {
	JID   string `json:"jid"`
	Type  string `json:"type"`
	Title string `json:"title"` // the type and the first plain fields
}

// View is the result of "graph node look": a node as one who stands on it sees it.
type View struct {
	Place
	Fields []Field `json:"fields"`
	Degree int     `json:"degree"` // how many edges it has
	Edges  []Way   `json:"edges"`  // those that were asked for
}

// Field is a field or a variable, with its value in one short line.
type Field struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Way is an edge, and the node at its far end.
type Way struct {
	Number int    `json:"number"` // from 1, with the edges that leave before those that arrive
	Arrow  string `json:"arrow"`  // such as "-->" or "<-[road(km=3)]-"
	Place
}

func lookOperation() Operation {
	return Operation{
		Name: "graph node look", Topic: TopicGraphs, Level: User,
		Summary: "Sum up a node's fields and some of its edges",
		Help:    `This is what "look" shows, as JSON.`,
		Example: "graph node look\ngraph node look home -from 21 -limit 100",
		Params: []Param{
			optional(ID, "nd", "", "the node, if not the root of the active graph").bare(),
			optional(Int, "from", "1", "the number of the first edge to list"),
			optional(Int, "limit", "20", "the most edges to list"),
		},
		run: func(c *call) (any, error) {
			n, err := c.nodeArg("nd", graph.Read)
			if err != nil {
				return nil, err
			}
			if c.number("from") < 1 || c.number("limit") < 0 {
				return nil, usagef("edges are numbered from 1, and -limit cannot be negative")
			}
			view, err := json.Marshal(c.look(&n.Element, c.number("from"), c.number("limit"), c.bindType))
			return json.RawMessage(view), err
		},
	}
}

// look describes a node or an edge. It gives bind each element before it reads its fields.
func (c *call) look(e *graph.Element, from, limit int, bind func(*graph.Element)) *View {
	g := c.graph()
	place := func(e *graph.Element) Place {
		bind(e)
		return Place{JID: g.PublicID(e.ID).URN(), Type: e.Class().Label, Title: sketch(e)}
	}
	view := &View{Place: place(e), Fields: c.fieldsOf(e), Edges: []Way{}}
	n := e.Node()
	if n == nil || limit == 0 {
		return view
	}
	for _, edge := range g.Edges(n, graph.Both, graph.ByDirection) {
		// An administrator sees every edge, so those of a hub need not be read to be counted.
		listed := view.Degree+1 >= from && len(view.Edges) < limit
		if !listed && c.me.Super {
			view.Degree++
		} else if far := g.Follow(n, edge); far != nil {
			if view.Degree++; listed {
				bind(&edge.Element)
				view.Edges = append(view.Edges, Way{view.Degree, c.arrow(n, edge), place(&far.Element)})
			}
		}
	}
	return view
}

func (c *call) arrow(from *graph.Node, edge *graph.Edge) string {
	shaft := "--"
	if edge.Class() != c.graph().GenericEdge {
		shaft = "-[" + sketch(&edge.Element) + "]-"
	}
	switch {
	case edge.Has(graph.TwoWay):
		return "<" + shaft + ">"
	case edge.From == from:
		return shaft + ">"
	}
	return "<" + shaft
}

func (c *call) fieldsOf(e *graph.Element) []Field {
	fields := []Field{}
	for name, v := range graph.Fields(e, false).All() {
		fields = append(fields, Field{source.Printable(name.Str()), c.glimpse(v)})
	}
	return fields
}

// glimpse gives the start of a value, in the manner of JSON. It runs no Jac code, and ends on any value.
func (c *call) glimpse(v value.Value) string {
	const longest = 100
	var out strings.Builder
	var write func(value.Value)
	item := func(i int, v value.Value) bool {
		if i > 0 {
			out.WriteString(", ")
		}
		write(v)
		return out.Len() <= 4*longest
	}
	write = func(v value.Value) {
		switch text, plain := appendScalar(nil, v); {
		case out.Len() > 4*longest:
		case plain:
			out.Write(text)
		case graph.ElementOf(v) != nil:
			out.WriteString(c.glimpseElement(graph.ElementOf(v)))
		case v.Kind() == value.KindDict:
			out.WriteByte('{')
			i := 0
			for key, member := range v.Dict().All() {
				if !item(i, key) {
					break
				}
				out.WriteString(": ")
				write(member)
				i++
			}
			out.WriteByte('}')
		case v.Kind() == value.KindList || v.Kind() == value.KindTuple || v.Kind() == value.KindSet:
			out.WriteByte('[')
			for i, member := range value.Items(c.thread, v) {
				if !item(i, member) {
					break
				}
			}
			out.WriteByte(']')
		default:
			out.WriteString("<" + value.ClassOf(v).Name + ">")
		}
	}
	write(v)
	if text := []rune(out.String()); len(text) > longest {
		return string(text[:longest]) + "..."
	}
	return out.String()
}

func (c *call) glimpseElement(e *graph.Element) string {
	if e.Load(); e.Has(graph.Deleted) || !c.graph().Can(graph.Read, e) {
		return "null"
	}
	return sketch(e)
}
