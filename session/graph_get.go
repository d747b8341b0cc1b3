package session

import (
	"encoding/json"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/dot"
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/session/internal/exchange"
)

func graphGetOperation() Operation {
	return Operation{
		Name: "graph get", Topic: TopicGraphs, Level: User,
		Summary: "List or draw a graph",
		Help: "It goes breadth first along edges of either direction. The default mode lists the nodes and then the edges as JSON. " +
			"With no -mode, an -o file ending in .dot, .png, .svg, .mmd or .html picks it.",
		Example: "graph get -mode tree\ngraph get -o graph.png\ngraph get -mode dot -depth 2",
		Params: []Param{
			optional(ID, "nd", "", "the node to start from, if not the root"),
			drawingParam("default", "dot"),
			detailedParam(),
			optional(Int, "depth", "0", "how many levels of nodes: 1 is the start alone, 0 is all"),
			optional(ID, "gph", "", "the graph, if not the active one"),
		},
		run: graphGet,
	}
}

// drawingParam is a -mode that takes the given words, the first by default, and the other formats of a drawing.
func drawingParam(words ...string) Param {
	p := choice("mode", "the form to show the graph in", append(words, "png", "svg", "tree", "mermaid", "html")...)
	p.implied = func(output string) (string, bool) {
		format, ok := dot.FormatOf(output)
		return string(format), ok
	}
	return p
}

// checkPictureName refuses to put text in a file whose name promises a picture that cannot be drawn.
func (c *call) checkPictureName() error {
	extension := strings.ToLower(filepath.Ext(c.req.Output))
	if !c.has("mode") && slices.Contains([]string{".pdf", ".jpg", ".jpeg", ".gif", ".webp"}, extension) {
		return usagef("a graph cannot be drawn as %s; end the file's name in .png, .svg, .html, .dot or .mmd", extension)
	}
	if format, isExport := exportFormatOf(c.req.Output); !c.has("mode") && isExport && format != string(exchange.JSON) {
		return usagef(`a graph is written as %s by "graph export"`, extension)
	}
	return nil
}

func graphGet(c *call) (any, error) {
	if err := c.checkPictureName(); err != nil {
		return nil, err
	}
	if c.number("depth") < 0 {
		return nil, usagef("-depth cannot be negative")
	}
	start, err := c.nodeArg("nd", graph.Read)
	if c.has("gph") && !c.has("nd") {
		start, err = c.rootArg(graph.Read)
	}
	if err != nil {
		return nil, err
	}
	if mode := c.text("mode"); mode != "default" {
		return c.draw(start, c.number("depth"), dot.Format(mode))
	}
	r, _ := c.explore(start, c.number("depth"), nil)
	return c.listRegion(r), nil
}

// region is the part of a graph that the caller sees from one node.
type region struct {
	nodes []*graph.Node   // breadth first
	index graph.Numbering // of the nodes
	edges []*graph.Edge   // those that join two of the nodes
}

func (r *region) add(n *graph.Node) {
	r.index.Add(n.ID)
	r.nodes = append(r.nodes, n)
}

// place gives the position of one of the region's nodes.
func (r *region) place(n *graph.Node) int {
	at, _ := r.index.Of(n.ID)
	return at
}

// explore gathers depth levels of nodes around start, or all for 0. It gives up
// as soon as check, if there is one, refuses the numbers of nodes and edges.
func (c *call) explore(start *graph.Node, depth int, check func(nodes, edges int) error) (*region, error) {
	g := c.graph()
	r := new(region)
	r.add(start)
	c.bindType(&start.Element)
	level, levelEnd := 1, 1
	for i := 0; i < len(r.nodes); i++ {
		if i == levelEnd {
			level, levelEnd = level+1, len(r.nodes)
		}
		for _, e := range g.Edges(r.nodes[i], graph.Both, graph.ByDirection) {
			c.thread.Poll()
			far := g.Follow(r.nodes[i], e)
			if far == nil {
				continue
			}
			at, known := r.index.Of(far.ID)
			if known && at < i || !known && level == depth {
				continue // listed from its other end, or too far
			}
			if c.bindType(&e.Element); !known {
				c.bindType(&far.Element)
				r.add(far)
			}
			r.edges = append(r.edges, e)
			if check != nil {
				if err := check(len(r.nodes), len(r.edges)); err != nil {
					return nil, err
				}
			}
		}
	}
	return r, nil
}

// listRegion writes each object as it goes, since a graph may have millions.
func (c *call) listRegion(r *region) json.RawMessage {
	var out []byte
	detailed := c.flag("detailed")
	add := func(e *graph.Element) {
		c.thread.Poll()
		out = c.appendJSON(append(out, ','), element{e}.describe(c, detailed))
	}
	for _, n := range r.nodes {
		add(&n.Element)
	}
	for _, e := range r.edges {
		add(&e.Element)
	}
	out[0] = '['
	return append(out, ']')
}

// draw describes the region around start now, and leaves the drawing until the session is unlocked.
func (c *call) draw(start *graph.Node, depth int, format dot.Format) (any, error) {
	r, err := c.explore(start, depth, format.Check)
	if err != nil {
		return nil, err
	}
	return c.drawRegion(r, format), nil
}

func (c *call) drawRegion(r *region, format dot.Format) *Result {
	ctx, plain, options := c.ctx, c.plainGraph(r, format), dot.Options{Detailed: c.flag("detailed")}
	return &Result{
		Stream:    func(w io.Writer) error { return dot.Write(ctx, w, plain, format, options) },
		MediaType: mediaType(format),
		Binary:    format == dot.PNG,
	}
}

func (c *call) plainGraph(r *region, format dot.Format) *dot.Graph {
	plain := &dot.Graph{Nodes: make([]dot.Node, len(r.nodes)), Edges: make([]dot.Edge, len(r.edges))}
	detailed := c.flag("detailed")
	// DOT is the format for millions of nodes, so it is given only what it shows.
	spell, hasFields := graph.UUID.String, detailed || format != dot.DOT
	if format == dot.DOT {
		spell = graph.UUID.Hex
	}
	describe := func(e *graph.Element) (id string, fields []dot.Field) {
		if c.thread.Poll(); hasFields {
			fields = c.plainFields(e, detailed)
		}
		return spell(c.tx.UUID(e.ID)), fields
	}
	for i, n := range r.nodes {
		id, fields := describe(&n.Element)
		class := n.Class()
		plain.Nodes[i] = dot.Node{ID: id, Type: class.Label, Root: c.isRoot(&n.Element), Fields: fields}
		if slot := class.AnchorSlot(); slot >= 0 {
			plain.Nodes[i].Anchor = class.Fields[slot].Name
		}
	}
	for i, e := range r.edges {
		id, fields := describe(&e.Element)
		plain.Edges[i] = dot.Edge{
			ID: id, Type: e.Class().Label, From: r.place(e.From), To: r.place(e.To),
			TwoWay: e.Has(graph.TwoWay), Fields: fields,
		}
	}
	return plain
}

func (c *call) plainFields(e *graph.Element, withPrivate bool) (fields []dot.Field) {
	for name, v := range e.Shown(withPrivate) {
		field := dot.Field{Name: name, IsString: v.IsStr()}
		if field.IsString {
			field.Text = v.Str()
		} else {
			field.Text = string(c.appendJSON(nil, v))
		}
		fields = append(fields, field)
	}
	return fields
}

func mediaType(format dot.Format) string {
	switch format {
	case dot.DOT:
		return "text/vnd.graphviz"
	case dot.PNG:
		return "image/png"
	case dot.SVG:
		return "image/svg+xml"
	case dot.HTML:
		return "text/html"
	}
	return "text/plain"
}
