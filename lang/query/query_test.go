package query

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// build makes a graph in which each named node is joined to the root, every other one by an edge that leads to the root.
func build(names []string, edges [][3]string) *graph.Graph {
	g, nodes := graph.NewScratch(), map[string]*graph.Node{}
	for i, name := range names {
		nodes[name] = g.NewNode(g.GenericNode)
		nodes[name].Set("name", value.Str(name))
		ends := [...]*graph.Node{g.Root(), nodes[name]}
		_ = g.Connect(g.NewEdge(g.GenericEdge), ends[i%2], ends[1-i%2], false)
	}
	for _, e := range edges {
		_ = g.Connect(g.NewEdge(g.Bind(value.EdgeClass, e[1], nil).Class), nodes[e[0]], nodes[e[2]], false)
	}
	return g
}

// evaluate gives the sorted blobs, each with its bindings in order of name.
func evaluate(ctx context.Context, g *graph.Graph, text string) (lines []string, err error) {
	q, err := Parse(source.NewFile("query", text), nil)
	if err != nil || !q.HasMain() {
		return nil, err
	}
	t := value.NewThread(ctx, host.Sealed{}, io.Discard, io.Discard)
	defer t.Close()
	const enough = 100_000
	if raised := t.Try(func() {
		s := q.On(t, g)
		s.MemoryLimit = 16 << 20
		s.Each(t, func(b *Blob) bool {
			lines = append(lines, asNaive(s, b).String())
			return len(lines) < enough
		})
		if s.held = 0; len(lines) < enough && s.Count(t) != len(lines) {
			panic(fmt.Sprintf("%s has %d blobs, and counts %d", text, len(lines), s.Count(t)))
		}
	}); raised != nil {
		return nil, raised.Fatal
	}
	slices.Sort(lines)
	return lines, nil
}

func asNaive(s *Search, b *Blob) naiveBlob {
	blob := naiveBlob{bound: map[string]string{}}
	for i, n := range b.Nodes {
		if n != Unbound {
			blob.bound[b.Names[i]] = s.Label(n)
		}
	}
	for _, r := range b.Stack {
		var result []naiveBlob
		for _, inner := range r.Blobs {
			result = append(result, asNaive(s, inner))
		}
		blob.stack = append(blob.stack, result)
	}
	for _, e := range b.Asserted {
		blob.added = append(blob.added, [3]string{s.Label(e.From), e.Relation(), s.Label(e.To)})
	}
	return blob
}

var (
	someNodes     = []string{"A", "B", "C", "D", "E"}
	someRelations = []string{"P", "Q"}
)

func match(words string) naiveClause { return naiveClause{kind: "match", words: strings.Fields(words)} }
func applied(words string) naiveClause {
	return naiveClause{kind: "apply", words: strings.Fields(words)}
}
func inBrackets(inside ...naiveClause) naiveClause {
	return naiveClause{kind: "bracket", inside: inside}
}

var someDefinitions = map[string]naiveDefinition{
	"hop": {[]string{"x", "z"}, []naiveClause{match("x P y"), match("y Q z")}},
	"reaches": {[]string{"x", "y"}, []naiveClause{
		inBrackets(match("x P y")),
		inBrackets(match("x P z"), applied("reaches z y")),
		{kind: "Disjoin", words: []string{"x"}},
	}},
}

type generator struct{ *rand.Rand }

func (g generator) pick(list []string) string { return list[g.IntN(len(list))] }

func (g generator) term(bound *[]string) string {
	if g.IntN(5) == 0 {
		return g.pick(someNodes)
	}
	name := g.pick([]string{"a", "b", "c", "d"})
	*bound = append(*bound, name)
	return name
}

func (g generator) clauses(depth int, outer []string) (list []naiveClause) {
	bound := slices.Clone(outer)
	known := func() string { return g.pick(slices.Concat(bound, someNodes[:1])) }
	test := func(before ...string) naiveClause {
		return naiveClause{kind: "test", words: append(before, g.pick([]string{"Empty", "NonEmpty", "Unique"}))}
	}
	for range 1 + g.IntN(3) {
		switch choice := g.IntN(7 + 5*min(depth, 1)); choice {
		default:
			list = append(list, match(g.term(&bound)+" "+g.pick(someRelations)+" "+g.term(&bound)))
		case 4:
			list = append(list, naiveClause{kind: "assert", words: []string{known(), g.pick(someRelations), known()}})
		case 5:
			list = append(list, applied("hop "+g.term(&bound)+" "+g.term(&bound)))
		case 6:
			list = append(list, applied("reaches "+known()+" "+known()))
		case 7:
			list = append(list, inBrackets(g.clauses(depth-1, bound)...))
		case 8:
			list = append(list, inBrackets(g.clauses(depth-1, bound)...), test())
		case 9:
			list = append(list, inBrackets(g.clauses(depth-1, bound)...), naiveClause{kind: "Merge"})
		case 10:
			list = append(list, inBrackets(match("e P f"), inBrackets(g.clauses(0, append(bound, "e", "f"))...)), test("All"))
		case 11:
			if !slices.ContainsFunc(list, func(c naiveClause) bool { return c.kind == "bracket" }) {
				list = append(list, inBrackets(match("a P "+known())), inBrackets(match("d Q a")), naiveClause{kind: "Disjoin", words: []string{"a"}})
				bound = append(bound, "a")
			}
		}
	}
	return list
}

func TestAgreesWithNaiveEvaluator(t *testing.T) {
	preamble := ""
	for name, d := range someDefinitions {
		preamble += name + " " + strings.Join(d.params, " ") + " := " + writeClauses(d.body) + ".\n"
	}
	nonEmpty := 0
	for seed := range uint64(3000) {
		g := generator{rand.New(rand.NewPCG(seed, 1))}
		var edges [][3]string
		for range g.IntN(14) {
			edges = append(edges, [3]string{g.pick(someNodes), g.pick(someRelations), g.pick(someNodes)})
		}
		clauses := g.clauses(2, nil)
		naive := &naiveEvaluator{edges: edges, definitions: someDefinitions, inProgress: map[string]bool{}}
		want := naiveTexts(naive.run(clauses, naiveBlob{bound: map[string]string{}}))
		got, err := evaluate(t.Context(), build(someNodes, edges), preamble+writeClauses(clauses))
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("seed %d: %s\non %v\n got %q (%v)\nwant %q", seed, writeClauses(clauses), edges, got, err, want)
		}
		nonEmpty += min(1, len(got))
	}
	if nonEmpty < 500 {
		t.Errorf("only %d queries had a result, which proves little", nonEmpty)
	}
}

// Without its table, this would try every simple path of a complete graph.
func TestRecursionOnDenseCyclesEnds(t *testing.T) {
	names := []string{"Far"}
	var edges [][3]string
	for i := range 30 {
		names = append(names, fmt.Sprint("N", i))
		for j := range 30 {
			edges = append(edges, [3]string{fmt.Sprint("N", i), "P", fmt.Sprint("N", j)})
		}
	}
	const reaches = "reaches x y := [x P y], [x P z, reaches z y], Disjoin [x]. N0 P x, reaches x Far"
	if got, err := evaluate(t.Context(), build(names, edges), reaches); err != nil || len(got) != 0 {
		t.Errorf("with no way there: got %d blobs, %v", len(got), err)
	}
	if got, err := evaluate(t.Context(), build(names, append(edges, [3]string{"N29", "P", "Far"})), reaches); err != nil || len(got) != 30 {
		t.Errorf("with a way there: got %d blobs, %v", len(got), err)
	}
}

func TestFaultsNameTheirPlace(t *testing.T) {
	for text, want := range map[string]string{
		"x P y, [y P z":                     `query:1:14: expected "," or the "]" for the "[" in column 8`,
		"x P y, Merge":                      "query:1:8: Merge needs a bracket before it",
		"[x P y] All Empty":                 "query:1:9: All needs a bracket at the end",
		"[x P y], [z P y], Disjoin [x]":     "query:1:28: Disjoin needs x to be bound in each bracket",
		"x P":                               "query:1:4: expected a variable or a node after the relation P",
		"x.age ~ 3":                         "query:1:7: expected one of = != < <= > >=",
		"x.city = oslo":                     "query:1:10: expected a number, a quoted string",
		`x P "open`:                         "query:1:5: this string has no closing quote",
		"pair a b := a P b. pair x":         "query:1:20: pair takes 2 arguments, not 1",
		"parent a b := a P b. parnet x y":   `query:1:22: construction "parnet" is not defined (did you mean "parent"?)`,
		"grow x := x ~P y, grow y. grow A":  "recurses more than",
		strings.Repeat("[", 1000) + "x P y": "nested more than 200 deep",
		"[a Generic b, c Generic d, e Generic f, g Generic h, i Generic j, k Generic l, m Generic n, o Generic p]": "need more than 16 MiB",
	} {
		if _, err := evaluate(t.Context(), build(someNodes, nil), text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50s: got %.200v, want %s", text, err, want)
		}
	}
}

func FuzzQuery(f *testing.F) {
	f.Add(`up x y := [x P y], [x P z, up z y], Disjoin [x]. up A B, [a Q b, b ~P n] Merge, a.name >= "B", a : generic`)
	f.Add("[x P y, [y P x]] All NonEmpty # both ways")
	f.Fuzz(func(t *testing.T, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), 1e9)
		defer cancel()
		g := build(someNodes[:3], [][3]string{{"A", "P", "B"}, {"B", "P", "A"}, {"B", "Q", "C"}})
		if _, err := evaluate(ctx, g, text); err != nil && strings.HasPrefix(err.Error(), "internal error") {
			t.Fatal(err)
		}
	})
}
