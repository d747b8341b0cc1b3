package dot

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
)

func word(name, text string) Field { return Field{Name: name, Text: text, IsString: true} }

func family() *Graph {
	return &Graph{
		Nodes: []Node{
			{ID: "urn:uuid:00-0a", Type: "root", Root: true},
			{ID: "0b", Type: "man", Fields: []Field{{Name: "age", Text: "41"}, word("name", "Joe"), word("job", "")}},
			{ID: "0c", Type: "woman", Anchor: "nick", Fields: []Field{word("label", "x"), word("nick", "Jo")}},
			{ID: "0d", Type: "pet"},
		},
		Edges: []Edge{
			{ID: "1a", From: 0, To: 1, Type: "generic"},
			{ID: "1b", From: 0, To: 2},
			{ID: "1c", From: 1, To: 2, Type: "married", TwoWay: true, Fields: []Field{word("place", "Oslo")}},
			{ID: "1d", From: 3, To: 2, Type: "likes"},
		},
	}
}

// connected gives nodes of types a, b, c... and an edge for each pair of letters.
func connected(pairs ...string) *Graph {
	g := &Graph{}
	for _, pair := range pairs {
		for len(g.Nodes) <= int(max(pair[0], pair[1])-'a') {
			g.Nodes = append(g.Nodes, Node{Type: string(rune('a' + len(g.Nodes)))})
		}
		g.Edges = append(g.Edges, Edge{From: int(pair[0] - 'a'), To: int(pair[1] - 'a')})
	}
	return g
}

func chain(length int) *Graph {
	g := &Graph{Nodes: []Node{{Type: "root", Root: true}}}
	for i := 1; i < length; i++ {
		g.Nodes = append(g.Nodes, Node{Type: "link"})
		g.Edges = append(g.Edges, Edge{From: i - 1, To: i})
	}
	return g
}

// awkwardTexts would be markup, or a terminal command, if a format let them through.
var awkwardTexts = []string{
	`"] n9 [label="x`, `ends in \`, `\N \G \" \\`, "</script><script>ran=1</script>", "<img src=x onerror=ran=1>",
	"<!-- &amp; ]]>", "\x1b[2J\u009b\a\x00", "two\nlines\r", "`*a*` $$x$$ fa:fa-x #9; %%", "\u202eback\xff", "/*data*/{{policy}}",
}

func awkward() *Graph {
	g := chain(1)
	for i, text := range awkwardTexts {
		fields := []Field{word("name", text), word(text, text)}
		g.Nodes = append(g.Nodes, Node{ID: text, Type: text, Fields: fields})
		g.Edges = append(g.Edges, Edge{ID: text, Type: text, To: i + 1, Fields: fields})
	}
	return g
}

func show(t *testing.T, g *Graph, format Format, options Options) string {
	t.Helper()
	var out strings.Builder
	if err := Write(t.Context(), &out, g, format, options); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if want = strings.TrimPrefix(want, "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestDOT(t *testing.T) {
	expect(t, show(t, family(), DOT, Options{}), `
strict digraph root {
    "n0" [ id="000a", label="n0:root" ]
    "n1" [ id="0b", label="n1:man" ]
    "n2" [ id="0c", label="n2:woman" ]
    "n3" [ id="0d", label="n3:pet" ]
    "n0" -> "n1" [ id="1a", label="e0" ]
    "n0" -> "n2" [ id="1b", label="e1" ]
    "n1" -> "n2" [ id="1c", label="e2:married", dir="both" ]
    "n3" -> "n2" [ id="1d", label="e3:likes" ]
}
`)
}

func TestDetailedDOTAddsTextFields(t *testing.T) {
	got := show(t, family(), DOT, Options{Detailed: true})
	for _, want := range []string{`"n1:man", name="Joe" ]`, `"n2:woman", "field:label"="x", nick="Jo" ]`, `dir="both", place="Oslo" ]`} {
		if !strings.Contains(got, want) {
			t.Errorf("no %s in\n%s", want, got)
		}
	}
}

func TestDOTIsStrictUnlessEdgesAreParallel(t *testing.T) {
	for pairs, want := range map[string]string{"ab ba aa": "strict digraph a {", "ab ac ab": "digraph a {", "ab bb bb": "digraph a {"} {
		header, _, _ := strings.Cut(show(t, connected(strings.Fields(pairs)...), DOT, Options{}), "\n")
		expect(t, header, want)
	}
}

func TestTree(t *testing.T) {
	expect(t, show(t, family(), Tree, Options{}), `
root
├─ --> man (Joe, age: 41)
│   └─ <-[married (place: Oslo)]-> woman (Jo) #1 (shared)
└─ --> woman (Jo) #1
    └─ <-[likes]- pet
`)
}

func TestTreeMarksCyclesThatPassNoAncestor(t *testing.T) {
	expect(t, show(t, connected("ab", "ac", "bc", "cb", "de", "ee"), Tree, Options{}), `
a
├─ --> b #1
│   └─ --> c #2 (cycle)
└─ --> c #2
    └─ --> b #1 (cycle)
d
└─ --> e #3
    └─ --> e #3 (cycle)
`)
}

func TestTreeOfALongChainStaysNarrow(t *testing.T) {
	lines := strings.Split(strings.TrimSpace(show(t, chain(20_000), Tree, Options{})), "\n")
	if last := lines[len(lines)-1]; len(lines) != 20_000 || len(last) > 150 || !strings.Contains(last, "(level 19999)") {
		t.Errorf("%d lines, ending in %.200q", len(lines), last)
	}
}

func TestMermaid(t *testing.T) {
	chart, styles, _ := strings.Cut(show(t, family(), Mermaid, Options{}), "    classDef")
	expect(t, chart, `
flowchart TD
    n0(("root")):::t0
    n1("man<br>Joe<br>age: 41"):::t1
    n2("woman<br>Jo"):::t2
    n3("pet"):::t3
    n0 --> n1
    n0 --> n2
    n1 <-->|"married<br>place: Oslo"| n2
    n3 -->|"likes"| n2
`)
	if got := strings.Count(styles, "fill:#"); got != 4 {
		t.Errorf("%d colours in %s", got, styles)
	}
	expect(t, mermaidLabel([]string{"<b>\"`*a_b*`\" fa:x #9;"}), `"#60;b#62;#34;#96;#42;a_b#42;#96;#34; fa#58;x #35;9#59;"`)
}

func TestFieldsCannotAddLinesOrSteerATerminal(t *testing.T) {
	count := len(awkwardTexts)
	for format, lines := range map[Format]int{DOT: 2*count + 3, Tree: count + 1, Mermaid: 3*count + 3} {
		got := show(t, awkward(), format, Options{Detailed: true})
		if strings.Count(got, "\n") != lines || strings.ContainsAny(got, "\x00\a\r\x1b\u009b\u202e") {
			t.Errorf("%s:\n%q", format, got)
		}
	}
}

func TestEachTypeHasItsOwnColour(t *testing.T) {
	fills := map[string]bool{}
	for n := range 100 {
		fills[typeColour(n).Fill] = true
	}
	if len(fills) != 100 {
		t.Errorf("%d colours for 100 types", len(fills))
	}
}

func TestRefusals(t *testing.T) {
	large, loose := chain(10_001), &Graph{Edges: []Edge{{}}}
	for _, test := range []struct {
		graph  *Graph
		format Format
		want   string
	}{
		{large, PNG, "-nd NODE and -depth N"}, {large, SVG, "2000 nodes"}, {large, Mermaid, "-depth"}, {large, HTML, "10000 nodes"},
		{&Graph{Nodes: make([]Node, 1), Edges: make([]Edge, 5001)}, PNG, "5000 edges"},
		{loose, DOT, "not in the graph"}, {family(), "gif", `"gif" is not`},
	} {
		if err := Write(t.Context(), io.Discard, test.graph, test.format, Options{}); !strings.Contains(fmt.Sprint(err), test.want) {
			t.Errorf("%s: got %v, want %q", test.format, err, test.want)
		}
	}
}

func TestWriteStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Write(ctx, io.Discard, family(), DOT, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestFormatOf(t *testing.T) {
	for name, want := range map[string]Format{"a.PNG": PNG, "b.c/a.svg": SVG, "a.gv": DOT, "a.html": HTML, "a.mmd": Mermaid, "png": "", "a.json": ""} {
		if got, known := FormatOf(name); got != want || known != (want != "") {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func BenchmarkText(b *testing.B) {
	for _, size := range []int{100_000, 1_000_000} {
		g := chain(size)
		for _, format := range []Format{DOT, Tree} {
			b.Run(fmt.Sprint(format, "/", size), func(b *testing.B) {
				for b.Loop() {
					if err := Write(b.Context(), io.Discard, g, format, Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
