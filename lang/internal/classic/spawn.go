package classic

import (
	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// spawn reads what follows the word spawn, which stands at first.
func (p *parser) spawn(first int) tree.Expr {
	if p.kindAt(p.pos) == "type" {
		return p.spawnType(first)
	}
	const wanted = "what to spawn: node::NAME, graph::NAME or walker::NAME"
	end := p.endOfPlace()
	var place tree.Expr
	switch {
	case end < 0:
		if p.logical(); p.atArrow() {
			p.pos = p.arrowAt(p.pos).end
		}
		p.expected(wanted)
	case end == p.pos:
		place = p.here(p.span(p.tokens[first]))
	default:
		place = p.upTo(end, wanted)
	}
	switch {
	case p.at("sync") || p.kindAt(p.pos) == "walker":
		return p.spawnWalker(first, place)
	case !p.atArrow():
		return p.newNode()
	}
	c := p.connector(place)
	c.Right, c.Fresh = p.newNode(), true
	c.Span = p.since(first)
	return c
}

// endOfPlace finds where the place of a spawn ends, or gives -1 if nothing is spawned.
//
// The place is an expression, and may be a reference, so only what follows it
// tells. All before "walker::" or before a "+" arrow and "node::" is the place.
// Failing those, the last arrow of the first chain that ends in "node::" is the new edge.
func (p *parser) endOfPlace() int {
	end, chained, nested := -1, true, p.at("spawn")
	for pos := p.pos; !p.endsSpawn(pos, end); {
		a, target := p.arrowAt(pos), pos
		if a.end > 0 {
			target = a.end
		} else if p.tokenAt(pos).text == "sync" {
			target++
		}
		switch kind := p.kindAt(target); {
		case kind == "walker" && a.end == 0:
			if end = pos; !nested {
				return end
			}
			pos = target + 3
		case kind == "node" || kind == "graph":
			if chained || a.plus {
				end = pos
			}
			pos = target + 3
		case a.end > 0:
			pos = a.end
		case p.tokenAt(pos).text == ".":
			pos += 2
		default:
			chained = chained && (end < 0 || p.tokenAt(pos).match > 0)
			pos = p.skip(pos)
		}
	}
	return end
}

// endsSpawn reports whether the token at pos cannot be part of a spawn. Found is negative until something to spawn has been seen.
func (p *parser) endsSpawn(pos, found int) bool {
	switch t := p.tokenAt(pos); t.text {
	case "", ";", ",", ")", "]", "{", "}", ":", "=", "else", "to", "by":
		return true
	case "spawn":
		return found >= 0
	}
	return false
}

// newNode reads "node::x(fields)" or "graph::x".
func (p *parser) newNode() tree.Expr {
	if p.kindAt(p.pos) == "graph" {
		builder := p.typeName("graph")
		return p.callBody(builder.At(), builder)
	}
	return p.construct(p.typeName("node"))
}

// spawnWalker lowers to a loop over the place's nodes, so that each walker has field values of its own.
func (p *parser) spawnWalker(first int, place tree.Expr) tree.Expr {
	sync := p.accept("sync")
	class, fields := p.typeName("walker"), p.fieldValues()
	at, nowhere := p.since(first), source.Span{}
	temporary := func() tree.Expr { return tree.Variable(nowhere, p.temporary()) }
	starts, start, results := temporary(), temporary(), temporary()
	run := tree.Invoke(at, "spawn", rt.Spawn(fields.names, sync), append([]tree.Expr{start, class}, fields.values...)...)
	gather := &tree.Assign{Target: results, Value: tree.Invoke(nowhere, "add result", rt.AddResult, results, run)}
	return &tree.Seq{Span: at, Result: results, Stmts: []tree.Stmt{
		&tree.Assign{Target: starts, Value: tree.Invoke(place.At(), "starts", rt.Starts, asList(place))},
		&tree.Assign{Target: results, Value: tree.Invoke(nowhere, "no results", rt.NoResults, starts)},
		&tree.For{Target: start, Iter: starts, Body: []tree.Stmt{gather}},
	}}
}

// spawnType lowers to the type's dictionary, with the given keys after it.
func (p *parser) spawnType(first int) tree.Expr {
	template, fields := p.typeName("type"), p.fieldValues()
	entries := []tree.DictEntry{{Value: p.callBody(template.At(), template)}}
	for i, name := range fields.names {
		entries = append(entries, tree.DictEntry{Key: tree.Constant(template.At(), value.Str(name)), Value: fields.values[i]})
	}
	return &tree.Dict{Span: p.since(first), Entries: entries}
}
