package session

import (
	"cmp"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/exchange"
)

func exchangeOperations() []Operation {
	gph := optional(ID, "gph", "", "the graph, if not the active one")
	exportFormat := choice("format", "what to write: node-link JSON, a CSV table of edges or of nodes, or GraphML", "json", "edges", "nodes", "graphml")
	exportFormat.implied = exportFormatOf
	return []Operation{{
		Name: "graph import", Topic: TopicGraphs, Level: User, Writes: true,
		Summary: "Add the nodes and edges in a file to a graph",
		Help: `It reads triples, CSV or TSV edge lists and node tables, DOT, node-link JSON, and the JSON that "graph get" prints. ` +
			"With no active graph it makes one. A new node that the root cannot reach gets a generic edge from it.",
		Example: "graph import friends.txt\ngraph import people.csv -edges knows.csv",
		Params: []Param{
			graphFile(required(Code, "file", "the file to read").bare()),
			graphFile(optional(Code, "edges", "", "an edge list to read with a node table")),
			gph,
			choice("format", "what the file holds, if that is not to be detected", "auto", "triples", "edges", "nodes", "dot", "json"),
			choice("decimal", "the decimal mark in a table", "auto", "point", "comma"),
			optional(Bool, "merge", "true", "take a name or an id in the file for the node that has it already"),
		},
		run: graphImport,
	}, {
		Name: "graph export", Topic: TopicGraphs, Level: User,
		Summary: "Write a graph as JSON, CSV or GraphML",
		Help: "With no -format, an -o file ending in .json, .csv or .graphml picks it. " +
			"Private fields are included. JSON keeps the most, and imports as the same graph.",
		Example: "graph export -o graph.json\ngraph export -o knows.csv\ngraph export -format nodes -o people.csv",
		Params:  []Param{gph, exportFormat},
		run:     graphExport,
	}}
}

// graphFile lets a parameter's file be far larger than source code may be.
func graphFile(p Param) Param {
	p.sizeLimit = 512 << 20
	return p
}

func exportFormatOf(output string) (format string, known bool) {
	switch strings.ToLower(filepath.Ext(output)) {
	case ".json":
		return string(exchange.JSON), true
	case ".csv":
		return string(exchange.EdgeTable), true
	case ".graphml", ".xml":
		return string(exchange.GraphML), true
	}
	return "", false
}

// chosenRoot returns the root that -gph names, or else the active one.
func (c *call) chosenRoot() (*graph.Node, error) {
	if c.has("gph") {
		return c.rootArg(graph.Read)
	}
	return c.activeRoot()
}

func graphExport(c *call) (any, error) {
	if extension := filepath.Ext(c.req.Output); extension != "" && !c.has("format") {
		return nil, usagef(`a graph is not exported as %s: name the file .json, .csv or .graphml, or give -format; "graph get" draws pictures`, extension)
	}
	root, err := c.chosenRoot()
	if err != nil {
		return nil, err
	}
	r, err := c.explore(root, 0, nil)
	if err != nil {
		return nil, err
	}
	format := exchange.Format(c.text("format"))
	plain := (&exporter{call: c, region: r, warned: map[string]bool{}}).describe()
	if format == exchange.EdgeTable && slices.ContainsFunc(plain.Nodes[1:], hasMoreThanName) {
		c.warn("an edge list leaves out the types and fields of nodes; write those with -format nodes, or export JSON")
	}
	mediaType := map[exchange.Format]string{exchange.JSON: "application/json", exchange.GraphML: "application/graphml+xml"}[format]
	ctx := c.ctx
	return &Result{
		Stream:    func(w io.Writer) error { return exchange.Write(ctx, w, plain, format) },
		MediaType: cmp.Or(mediaType, "text/csv"),
		Bulky:     true,
	}, nil
}

func hasMoreThanName(node exchange.Node) bool { return node.Type != "" || len(node.Fields) > 1 }

// A node within a field is text that starts with one of these.
const (
	heldByID  = "jac:uuid:" // as results show it
	heldByKey = "jac:node:" // in an exported file
)

// exporter describes a region in plain terms.
type exporter struct {
	*call
	*region
	plain  exchange.Graph
	warned map[string]bool
}

// describe lists objects oldest first, so that walkers meet them in the same order after an import.
func (x *exporter) describe() *exchange.Graph {
	for _, n := range x.nodes {
		n.Load()
	}
	slices.SortFunc(x.nodes[1:], func(a, b *graph.Node) int { return byAge(&a.Element, &b.Element) })
	slices.SortFunc(x.edges, func(a, b *graph.Edge) int { return byAge(&a.Element, &b.Element) })
	x.plain.Nodes, x.plain.Edges = make([]exchange.Node, len(x.nodes)), make([]exchange.Edge, len(x.edges))
	x.index = graph.Numbering{}
	for i, n := range x.nodes {
		x.index.Add(n.ID)
		x.plain.Nodes[i] = exchange.Node{Type: typeLabel(&n.Element), Root: i == 0}
		if name := n.Get("name"); name.IsStr() {
			x.plain.Nodes[i].Fields = []exchange.Field{{Name: "name", Text: name.Str(), IsString: true}}
		}
	}
	x.plain.AssignKeys() // before the other fields, which may hold nodes
	for i, n := range x.nodes {
		x.plain.Nodes[i].Fields = x.fields(&n.Element)
	}
	for i, e := range x.edges {
		x.plain.Edges[i] = exchange.Edge{
			From: x.place(e.From), To: x.place(e.To), Type: typeLabel(&e.Element), TwoWay: e.Has(graph.TwoWay), Fields: x.fields(&e.Element),
		}
	}
	return &x.plain
}

func byAge(a, b *graph.Element) int {
	return cmp.Or(cmp.Compare(a.Meta.Created, b.Meta.Created), cmp.Compare(a.ID, b.ID))
}

// typeLabel gives the type of a node or an edge, or "" for a generic one.
func typeLabel(e *graph.Element) string {
	if label := e.Class().Label; label != genericLabel {
		return label
	}
	return ""
}

const genericLabel = "generic"

func (x *exporter) fields(e *graph.Element) (fields []exchange.Field) {
	if x.thread.Poll(); len(e.Slots()) == 0 {
		return nil
	}
	for name, v := range e.Attrs() {
		field := exchange.Field{Name: name, IsString: v.IsStr()}
		if field.IsString {
			field.Text = v.Str()
		} else {
			field.Text = x.renameNodes(string(x.appendValue(nil, v)))
			x.warnOfLoss(v)
		}
		fields = append(fields, field)
	}
	return fields
}

// renameNodes calls the nodes within a value by their keys, since ids do not outlast an import.
func (x *exporter) renameNodes(text string) string {
	parts := strings.Split(text, `"`+heldByID)
	for i := 1; i < len(parts); i++ {
		id, rest, _ := strings.Cut(parts[i], `"`)
		parts[i] = `"` + heldByID + parts[i]
		if held, ok := x.load(x.parseID(id)).(element); ok && !strings.HasSuffix(parts[i-1], `\`) {
			if at, exported := x.index.Of(held.ID); exported {
				parts[i] = string(appendString(nil, heldByKey+x.plain.Nodes[at].Key)) + rest
			}
		}
	}
	return strings.Join(parts, "")
}

// warnOfLoss speaks once of each type of field that JSON has no form for.
func (x *exporter) warnOfLoss(v value.Value) {
	switch v.Kind() {
	case value.KindNone, value.KindBool, value.KindInt, value.KindBigInt, value.KindFloat, value.KindList, value.KindDict:
		return
	}
	if name := value.TypeName(v); graph.NodeOf(v) == nil && !x.warned[name] {
		x.warned[name] = true
		x.warn("fields of type %s are written as plain JSON, and will be imported as that", name)
	}
}
