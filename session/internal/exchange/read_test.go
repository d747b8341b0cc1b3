package exchange

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/lang/source"
)

// outline gives a graph in one line, such as `a:Person{age=3}; b; a -Knows-> b`.
// It leaves out a name that is the node's key.
func outline(g *Graph) string {
	var parts []string
	for _, node := range g.Nodes {
		part := strings.TrimSuffix(node.Key+":"+node.Type, ":") + outlineFields(node.Fields, text("name", node.Key))
		if node.Root {
			part = "*" + part
		}
		parts = append(parts, part)
	}
	for _, edge := range g.Edges {
		tail := "-"
		if edge.TwoWay {
			tail = "<-"
		}
		parts = append(parts, g.Nodes[edge.From].Key+" "+tail+edge.Type+outlineFields(edge.Fields, Field{})+"-> "+g.Nodes[edge.To].Key)
	}
	return strings.Join(parts, "; ")
}

func outlineFields(fields []Field, unshown Field) string {
	var parts []string
	for _, field := range fields {
		if field == unshown {
			continue
		}
		if field.IsString {
			field.Text = "'" + field.Text + "'"
		}
		parts = append(parts, field.Name+"="+field.Text)
	}
	if parts == nil {
		return ""
	}
	return "{" + strings.Join(parts, " ") + "}"
}

func read(name, content string, options ReadOptions) (*Graph, error) {
	file, err := source.Load(name, []byte(content))
	if err != nil {
		return nil, err
	}
	return Read(context.Background(), options, file)
}

type example struct{ file, content, want string }

const (
	friends    = "Zoë; Bo; 007; Zoë -Knows{weight=1.5}-> Bo; Bo -Knows{weight=2.0}-> 007"
	printedDOT = `strict digraph root {
		"n0" [ id="a1", label="n0:root" ]
		"n1" [ id="a2", label="n1:man", name="a\\b \"c\"\n", "field:label"="7" ]
		"n0" -> "n1" [ id="a3", label="e0" ]
		"n0" -> "n1" [ label="e1:pal", dir="both" ] }`
)

var readable = []example{
	{"g.txt", "graph1\nA R1 B\n\n# note\nB  R2\u00a0A\nRoot Generic A", "A; B; *Root:root; A -R1-> B; B -R2-> A; Root --> A"},
	{"g.txt", "\"Ann Lee\" knows \"B \\\"b\\\"\"\nAnn Lee\tworks at\tX Y", `Ann Lee; B "b"; X Y; Ann Lee -knows-> B "b"; Ann Lee -works_at-> X Y`},
	{"g.txt", "graph R1 name\nid R1 B", "graph; name; id; B; graph -R1-> name; id -R1-> B"},
	{"g.txt", "null R true", "null; true; null -R-> true"}, // exported with a root of null, which names no node
	{"g.txt", "name\nA R B", "A; B; A -R-> B"},

	{"e.csv", "source,target,type,weight\nZoë,Bo,Knows,1.5\nBo,007,Knows,2\n", friends},
	{"e.csv", "\ufeffFrom, To, TYPE, Weight\r\nZoë, \"Bo\", Knows, 1.5\r\n,,,\r\n\r\nBo ,007,Knows,2", friends},
	{"e.csv", "sep=;\nWho knows \"whom\";;;\n\nSource;Target;Type;Weight;\nZo\xeb;Bo;Knows;1,5;\nBo;007;Knows;2;\n", friends},
	{"e.txt", "type\tsource\ttarget\tweight\nKnows\tZoë\tBo\t1,5\ntype\tsource\ttarget\tweight\nKnows\tBo\t007\t2\n", friends},
	{"e.txt", "source target type weight\nZoë  Bo Knows 1.5\nBo 007 Knows 2", friends},
	{"e.csv", ",source,target,type,weight\n0,Zoë,Bo,Knows,1.5\n1,Bo,007,Knows,2.0\n", friends},
	{"e.csv", "Source,Target,Type,Id\na,b,Undirected,01\nb,a,Directed,2", "a; b; a <-{id='01'}-> b; b -{id='2'}-> a"},
	{"e.tsv", "source\ttarget\tsize\na\tb\t5\" disk", `a; b; a -{size='5" disk'}-> b`},
	{"n.csv", "Name\nAnn\nBo", "Ann; Bo"},
	{"n.csv", "Name\n\nID,Name,Type,Home Town,isCool\n1,Ann,person,\"a,\nb\",TRUE\n02,,,,false",
		"1:person{id='1' name='Ann' home_town='a,\nb' isCool=true}; 02{id='02' isCool=false}"},
	{"n.csv", "name,zip,n,tel,f\na,0150,-3,+4712,'=1\nb,1234,N/A,555,'x", "a{zip='0150' n=-3 tel='+4712' f='=1'}; b{zip='1234' tel='555' f=''x'}"},
	{"n.csv", "name,n,x,ip\na,\"1,234,567\",1.234,192.168.100.200\nb,\"1,000\",1e3,", "a{n=1234567 x=1.234 ip='192.168.100.200'}; b{n=1000 x=1e3}"},
	{"n.csv", "name;n;x\na;1.234;1.234,5\nb;1\u00a0000;,25", "a{n=1234 x=1234.5}; b{n=1000 x=0.25}"},

	{"g.dot", "/* { */ digraph G { rankdir=LR; node [type=stop]\n a:n -> b -> {c \"d e\"} [label=road, km=\"2.5\"] // }\n b [type=hub, zip=\"01\"] }",
		"a:stop; b:hub{zip='01'}; c:stop; d e:stop; a -road{km=2.5}-> b; b -road{km=2.5}-> c; b -road{km=2.5}-> d e"},
	{"g.txt", "strict graph { é -- b [w=1]; b -- é [label=\"2 km\"] }", "é; b; é <-{w=1 label='2 km'}-> b"},
	{"g.gv", "digraph {\u00a0a [node = stop]; subgraph s { edge [dir=back]; a -> b [edge=road] } a -> b }", "a:stop; b; b -road-> a; a --> b"},
	{"g.dot", printedDOT, "*n0:root; n1:man{name='a\\b \"c\"\n' label='7'}; n0 --> n1; n0 <-pal-> n1"},

	{"g.json", `{"links": [{"source": 1, "target": [0, 1], "key": 0, "w": NaN}], "directed": false, "graph": {"name": "x"},
		"nodes": [{"id": 1, "name": "\u00e9", "type": "a b"}, {"id": [0,1], "tags": [ "x y", {"k": 12345678901234567890} ]}]}`,
		`1:a_b{id=1 name='é'}; [0,1]{tags=["x y",{"k":12345678901234567890}]}; 1 <-{w=NaN}-> [0,1]`},
	{"g.txt", `{"multigraph": false, "nodes": [{"name": "a"}, {"name": "b"}], "edges": [{"source": 0, "target": 1, "key": 5, "type": null}]}`,
		"0{name='a'}; 1{name='b'}; 0 -{key=5}-> 1"},
	{"g.json", `[{"j_type": "edge", "name": "pal", "from_node_id": "r", "to_node_id": "m", "bidirected": true, "context": {"n": 1}},
		{"j_type": "graph", "name": "root", "jid": "r", "context": {}},
		{"j_type": "node", "name": "man", "jid": "m", "context": {"pin": "1", "_private": ["pin"]}}]`,
		"*r:root; m:man{pin='1'}; r <-pal{n=1}-> m"},
}

var refused = []example{
	{"g.txt", " \n", "g.txt: the file is empty"},
	{"g.txt", "title", "g.txt:1: the file has no line of three words"},
	{"g.txt", "A R B\n\nA R", `g.txt:3: "A R" is not three words`},
	{"g.txt", "a, b, c\nd, e, f", "g.txt:2: \"d, e, f\" is not three words"},
	{"g.txt", "Friends of Ann\nA R B\nB R C", "g.txt:1: this line could be a title or an edge"},
	{"g.txt", "A R \"B", "quote that is not closed"},
	{"g.txt", "A R “B C”", "curly quote"},
	{"g.graphml", "<?xml version=\"1.0\"?>", "cannot be imported"},

	{"e.csv", "a,b\nc,d", "e.csv:1: no header found"},
	{"e.csv", "from,source,to\n", `e.csv:1: the columns "from" and "source" mean the same`},
	{"e.csv", "from,to,Km,km\n", `the columns "Km" and "km" mean the same`},
	{"e.csv", "title\nfrom,to\n\na,\n", `e.csv:4: the row has nothing in the column "to"`},
	{"e.csv", "from,to,km\na,b,1,5\n", "e.csv:2: the row has 4 cells, but the header has 3"},
	{"e.csv", "from,to\na;b\n", `e.csv:2: "a;b" is one cell`},
	{"e.csv", "from,to,\na,b,c\n", "column 3, which has no heading"},
	{"e.csv", "from,to\na,b\n\"c,d\ne,f\n", "e.csv:3: a quoted cell is not closed"},
	{"e.csv", "from,to\na,5\"\nc,\"d\ne,f\n", "e.csv:3: a quoted cell is not closed"},
	{"e.csv", "from,to,two_way\na,b,maybe\n", "write true or false"},
	{"n.csv", "name,n\na,1\na,2\n", `n.csv:3: the node "a" is already described at n.csv:2`},
	{"n.csv", "name,n\na,1\nb,\"1,234\"\n", `n.csv:3: "1,234" could be a fraction or a whole number`},
	{"n.csv", "name;n\na;1.234\n", "-decimal point"},
	{"n.csv", "name;n\na;1.5\nb;2,5\n", `n.csv:3: the column "n" has both "1.5" (line 2) and "2,5" (line 3)`},

	{"g.dot", "digraph {\n// c\na -> ;\n}", "g.dot:3: this is not valid DOT"},
	{"g.dot", "digraph { a [label=“x”] }", "g.dot:1:20: unexpected curly quote"},
	{"g.dot", "digraph {} digraph {}", "2 graphs"},
	{"g.dot", "graph { a -> b }", "contains directed edge"},
	{"g.dot", "digraph " + strings.Repeat("{", 200_000), "subgraphs may lie 500 deep"},
	{"g.dot", "digraph {" + strings.Repeat("a->", longestChain+1), "one statement may have"},

	{"g.json", `{"a": 1}`, "not a graph"},
	{"g.json", `[1]`, "g.json:1:2: unexpected character '1'"},
	{"g.json", `{'nodes': []}`, "double quotes"},
	{"g.json", `{"nodes": [{"id": 1},`, "cut short"},
	{"g.json", `{"nodes": []} {}`, "more text after"},
	{"g.json", `{"nodes": ` + strings.Repeat("[", 200_000), "500 deep"},
	{"g.json", "{\"nodes\": [{\"id\": 1}],\n\"links\": [\n{\"source\": 1, \"target\": 2}]}", `g.json:3: the edge's target is "2", which is not`},
	{"g.json", `[{"j_type": "graph", "jid": "r"}, {"j_type": "edge", "jid": "e"}]`, "-detailed true"},
}

func TestReadable(t *testing.T) {
	for _, test := range readable {
		if g, err := read(test.file, test.content, ReadOptions{}); err != nil {
			t.Errorf("%q: %v", test.content, err)
		} else if got := outline(g); got != test.want || g.Warnings != nil {
			t.Errorf("%q:\n got %s %v\nwant %s", test.content, got, g.Warnings, test.want)
		}
	}
}

func TestRefused(t *testing.T) {
	for _, test := range refused {
		if _, err := read(test.file, test.content, ReadOptions{}); !strings.Contains(fmt.Sprint(err), test.want) {
			t.Errorf("%.80q:\n got %v\nwant %s", test.content, err, test.want)
		}
	}
}

func TestWarnings(t *testing.T) {
	for _, test := range []example{
		{"n.csv", "name,age\na,1\nTotal,1", `n.csv:3: "Total" is imported as a node`},
		{"g.txt", "A R\nA R B", `g.txt:1: "A R" is taken for a title`},
		{"n.csv", "name,age\na,1\nb,2O\nc,3", `n.csv:3: "2O" is not a number, so the whole column "age" is text`},
		{"g.json", `[{"j_type": "graph", "jid": "r"}, {"j_type": "edge", "from_node_id": "r", "to_node_id": "r"}]`, "which edges are two-way"},
	} {
		if g, err := read(test.file, test.content, ReadOptions{}); err != nil || !strings.Contains(fmt.Sprint(g.Warnings), test.want) {
			t.Errorf("%q: got %v, %v", test.content, g, err)
		}
	}
}

func TestOptionsSettleDoubts(t *testing.T) {
	for want, options := range map[string]ReadOptions{
		"a{from='x' to='y' n=1234}":       {Format: NodeTable, Decimal: ','},
		"x; y; x -{name='a' n=1.234}-> y": {Decimal: '.'},
	} {
		if g, err := read("t.csv", "name;from;to;n\na;x;y;1.234", options); err != nil || outline(g) != want {
			t.Errorf("got %v, %v; want %s", g, err, want)
		}
	}
}

// large gives a file of each format with that many edges.
func large(edges int) map[string]string {
	lines := func(format string) string {
		var b strings.Builder
		for i := range edges {
			fmt.Fprintf(&b, format, i/8, i*7919%(edges/8))
		}
		return b.String()
	}
	var nodes strings.Builder
	for i := range edges/8 + 1 {
		fmt.Fprintf(&nodes, `{"id": %d},`, i)
	}
	return map[string]string{
		"g.txt": lines("P%d Knows P%d\n"),
		"g.csv": "source,target,weight\n" + lines("P%d,P%d,1.5\n"),
		"g.dot": "digraph {\n" + lines("P%d -> P%d\n") + "}",
		"g.json": `{"nodes": [` + strings.TrimSuffix(nodes.String(), ",") + `], "links": [` +
			strings.TrimSuffix(lines(`{"source": %d, "target": %d},`), ",") + "]}",
	}
}

func TestReadingReportsProgressAndCanBeStopped(t *testing.T) {
	for name, content := range large(10_000) {
		ctx, cancel := context.WithCancel(t.Context())
		told := 0.0
		_, err := Read(ctx, ReadOptions{Progress: func(_ string, part float64) { told = part; cancel() }}, source.NewFile(name, content))
		if !errors.Is(err, context.Canceled) || told <= 0 || told >= 1 {
			t.Errorf("%s: told %v, then %v", name, told, err)
		}
		cancel()
	}
}

func BenchmarkRead(b *testing.B) {
	for _, edges := range []int{100_000, 1_000_000} {
		for name, content := range large(edges) {
			b.Run(fmt.Sprint(name, "/", edges), func(b *testing.B) {
				for b.Loop() {
					if g, err := read(name, content, ReadOptions{}); err != nil || len(g.Edges) != edges {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
