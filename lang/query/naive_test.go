package query

import (
	"maps"
	"slices"
	"strings"
)

// The naive evaluator takes clauses in the order written, tries every edge for
// each, copies every blob and remembers nothing. It shares no code with the real one.

type naiveClause struct {
	kind   string // "match", "assert", "bracket", "test", "Merge", "Disjoin" or "apply"
	words  []string
	inside []naiveClause
}

type naiveDefinition struct {
	params []string
	body   []naiveClause
}

type naiveBlob struct {
	bound map[string]string
	stack [][]naiveBlob
	added [][3]string
}

type naiveEvaluator struct {
	edges       [][3]string
	definitions map[string]naiveDefinition
	inProgress  map[string]bool
}

func writeClauses(clauses []naiveClause) string {
	var texts []string
	for _, c := range clauses {
		switch c.kind {
		case "assert":
			texts = append(texts, c.words[0]+" ~"+c.words[1]+" "+c.words[2])
		case "bracket":
			texts = append(texts, "["+writeClauses(c.inside)+"]")
		case "Merge":
			texts = append(texts, "Merge")
		case "Disjoin":
			texts = append(texts, "Disjoin ["+strings.Join(c.words, ", ")+"]")
		default:
			texts = append(texts, strings.Join(c.words, " "))
		}
	}
	return strings.Join(texts, ", ")
}

func (b naiveBlob) node(term string) string {
	if term[0] < 'a' {
		return term
	}
	return b.bound[term]
}

// with binds a term, and reports whether that agrees with what it stood for.
func (b naiveBlob) with(term, node string) (naiveBlob, bool) {
	if known := b.node(term); known != "" || node == "" {
		return b, known == node || node == ""
	}
	b.bound = maps.Clone(b.bound)
	b.bound[term] = node
	return b, true
}

func (b naiveBlob) adding(edges ...[3]string) naiveBlob {
	for _, e := range edges {
		if !slices.Contains(b.added, e) {
			b.added = append(slices.Clip(b.added), e)
		}
	}
	return b
}

func (b naiveBlob) String() string {
	var bindings, edges []string
	for _, name := range slices.Sorted(maps.Keys(b.bound)) {
		bindings = append(bindings, name+":"+b.bound[name])
	}
	text := "[" + strings.Join(bindings, ",") + "]"
	for _, result := range b.stack {
		text += " ; {" + strings.Join(naiveTexts(result), ", ") + "}"
	}
	for _, e := range b.added {
		edges = append(edges, strings.Join(e[:], " "))
	}
	if slices.Sort(edges); len(edges) > 0 {
		text += " + [" + strings.Join(edges, ", ") + "]"
	}
	return text
}

func naiveTexts(blobs []naiveBlob) (texts []string) {
	for _, b := range blobs {
		texts = append(texts, b.String())
	}
	slices.Sort(texts)
	return texts
}

func (e *naiveEvaluator) run(clauses []naiveClause, start naiveBlob) []naiveBlob {
	blobs := []naiveBlob{start}
	for _, c := range clauses {
		distinct := map[string]naiveBlob{}
		for _, b := range blobs {
			for _, next := range e.step(c, b) {
				distinct[next.String()] = next
			}
		}
		blobs = slices.Collect(maps.Values(distinct))
	}
	return blobs
}

func (e *naiveEvaluator) step(c naiveClause, b naiveBlob) (next []naiveBlob) {
	switch c.kind {
	case "match":
		for _, edge := range slices.Concat(e.edges, b.added) {
			half, fromFits := b.with(c.words[0], edge[0])
			if whole, toFits := half.with(c.words[2], edge[2]); fromFits && toFits && edge[1] == c.words[1] {
				next = append(next, whole)
			}
		}
		return next
	case "assert":
		return []naiveBlob{b.adding([3]string{b.node(c.words[0]), c.words[1], b.node(c.words[2])})}
	case "bracket":
		result := e.run(c.inside, naiveBlob{bound: b.bound, added: b.added})
		for i := range result {
			result[i].bound, result[i].added = maps.Clone(result[i].bound), result[i].added[len(b.added):]
			maps.DeleteFunc(result[i].bound, func(name, _ string) bool { return b.bound[name] != "" })
		}
		b.stack = append(slices.Clip(b.stack), result)
		return []naiveBlob{b}
	case "apply":
		return e.apply(c.words[0], c.words[1:], b)
	case "Disjoin":
		return naiveDisjoin(c.words, b)
	}
	top := b.stack[len(b.stack)-1]
	b.stack = b.stack[:len(b.stack)-1]
	if c.kind == "Merge" {
		for _, branch := range top {
			b = b.adding(branch.added...)
		}
	} else if !naiveTest(c.words, top) {
		return nil
	}
	return []naiveBlob{b}
}

func naiveTest(words []string, result []naiveBlob) bool {
	if words[0] == "All" {
		return !slices.ContainsFunc(result, func(b naiveBlob) bool { return !naiveTest(words[1:], b.stack[len(b.stack)-1]) })
	}
	return map[string]bool{"Empty": len(result) == 0, "NonEmpty": len(result) > 0, "Unique": len(result) == 1}[words[0]]
}

func naiveDisjoin(names []string, b naiveBlob) (next []naiveBlob) {
	for _, result := range b.stack {
		for _, chosen := range result {
			extended := naiveBlob{bound: b.bound, added: b.added}.adding(chosen.added...)
			for _, name := range names {
				if b.bound[name] == "" {
					extended, _ = extended.with(name, chosen.bound[name])
				}
			}
			next = append(next, extended)
		}
		if len(result) > 0 {
			break
		}
	}
	return next
}

func (e *naiveEvaluator) apply(name string, args []string, b naiveBlob) (next []naiveBlob) {
	definition, inner, key := e.definitions[name], naiveBlob{bound: map[string]string{}, added: b.added}, name
	for i, arg := range args {
		inner, _ = inner.with(definition.params[i], b.node(arg))
		key += "," + b.node(arg)
	}
	if e.inProgress[key] {
		return nil
	}
	e.inProgress[key] = true
	defer delete(e.inProgress, key)
	for _, found := range e.run(definition.body, inner) {
		extended, fits := b.adding(found.added...), true
		for i := 0; fits && i < len(args); i++ {
			extended, fits = extended.with(args[i], found.bound[definition.params[i]])
		}
		if fits {
			next = append(next, extended)
		}
	}
	return next
}
