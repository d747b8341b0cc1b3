package exchange

import (
	"encoding/csv"
	"encoding/xml"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/lang/source"
)

func written(t *testing.T, g *Graph, format Format) string {
	t.Helper()
	var out strings.Builder
	if err := Write(t.Context(), &out, g, format); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func randomGraph(random *rand.Rand) *Graph {
	names := []string{"name", "id", "type", "source", "key", "two_way", "field:id", "URL", "a b", ""}
	texts := []string{"", "Root", "a", "b", "node#1", "=1+1", "'-x", "\"\\\n\x1b\u009b", "é😀", "<&]]>", " a"}
	others := []string{"null", "true", "-5", "2.5", "NaN", "123456789012345678901234567890", `[1,{"a":"b c"}]`}
	fields := func() (fields []Field) {
		for range random.IntN(4) {
			field := text(names[random.IntN(len(names))], texts[random.IntN(len(texts))])
			if random.IntN(2) == 0 {
				field.Text, field.IsString = others[random.IntN(len(others))], false
			}
			fields = put(fields, field)
		}
		return fields
	}
	types := []string{"", "a", "B"}
	g := &Graph{Nodes: []Node{{Type: "root", Root: true}}}
	for range random.IntN(6) {
		g.Nodes = append(g.Nodes, Node{Type: types[random.IntN(3)], Fields: fields()})
	}
	for range random.IntN(8) {
		g.Edges = append(g.Edges, Edge{random.IntN(len(g.Nodes)), random.IntN(len(g.Nodes)), types[random.IntN(3)], random.IntN(2) == 0, fields()})
	}
	g.AssignKeys()
	return g
}

func TestJSONOutAndInIsTheSameGraph(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		g := randomGraph(random)
		file := written(t, g, JSON)
		back, err := read("g.json", file, ReadOptions{})
		if err != nil || !back.Whole || outline(back) != outline(g) || written(t, back, JSON) != file {
			t.Fatalf("%s\nwas %s\ngave %v, %v", file, outline(g), back, err)
		}
	}
}

func TestTablesOutAndInHaveTheSameShape(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	shape := func(g *Graph) (edges []string) {
		for _, e := range g.Edges {
			from, to := g.Nodes[e.From], g.Nodes[e.To]
			edges = append(edges, outline(&Graph{
				Nodes: []Node{{Key: from.Key, Type: from.Type}, {Key: to.Key, Type: to.Type}},
				Edges: []Edge{{To: 1, Type: e.Type, TwoWay: e.TwoWay}},
			}))
		}
		return edges
	}
	for range 500 {
		g := randomGraph(random)
		nodes, edges := written(t, g, NodeTable), written(t, g, EdgeTable)
		back, err := Read(t.Context(), ReadOptions{}, source.NewFile("n.csv", nodes), source.NewFile("e.csv", edges))
		if err != nil || !slices.Equal(shape(back), shape(g)) {
			t.Fatalf("%s\n%s\ngave %v, %v", nodes, edges, back, err)
		}
	}
}

func TestFormulasStayText(t *testing.T) {
	for _, formula := range []string{"=1+1", "+1", "-1", "@SUM(A1)", "'=1"} {
		g := &Graph{
			Nodes: []Node{{Fields: []Field{text("name", formula)}}},
			Edges: []Edge{{Fields: []Field{text("note", formula), {Name: "n", Text: "-1"}}}},
		}
		g.AssignKeys()
		file, guarded := written(t, g, EdgeTable), "'"+formula
		rows, err := csv.NewReader(strings.NewReader(file)).ReadAll()
		if err != nil || !slices.Equal(rows[1], []string{guarded, guarded, "", guarded, "-1"}) {
			t.Errorf("got %q, %v", rows, err)
		}
		if back, err := read("e.csv", file, ReadOptions{}); err != nil || outline(back) != outline(g) {
			t.Errorf("%s came back as %v, %v", file, back, err)
		}
	}
}

func TestGraphML(t *testing.T) {
	g, err := read("g.json", `{"nodes": [{"id": "<a>", "type": "t", "n": 1, "x": 1, "m": 1}, {"id": "b", "x": 0.5, "m": true, "n": null}],
		"links": [{"source": "<a>", "target": "b", "two_way": true, "field:type": false}]}`, ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	got := written(t, g, GraphML)
	for _, want := range []string{
		`attr.name="n" attr.type="long"`, `attr.name="x" attr.type="double"`, `attr.name="m" attr.type="string"`,
		`for="edge" attr.name="field:type" attr.type="boolean"`, `<node id="&lt;a&gt;"><data key="node_type">t</data>`,
		`<edge source="&lt;a&gt;" target="b"><data key="two_way">true</data><data key="edge0">false</data></edge>`,
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %s in\n%s", want, got)
		}
	}
}

func TestGraphMLIsWellFormed(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 100 {
		file := written(t, randomGraph(random), GraphML)
		decoder := xml.NewDecoder(strings.NewReader(file))
		var err error
		for err == nil {
			_, err = decoder.Token()
		}
		if !errors.Is(err, io.EOF) {
			t.Fatalf("%v in\n%s", err, file)
		}
	}
}
