package classic

import (
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// arrow is the shape of one arrow, such as "-->", "<+[friend(since=2)]+" or "<-[road(km > 9)]->".
type arrow struct {
	direction graph.Direction
	plus      bool // drawn with "+", as 1.4 connects
	bracket   int  // the position of its "[", or 0
	end       int  // the position after it, or 0 if there is no arrow
}

// arrowAt recognises an arrow without reading it.
func (p *parser) arrowAt(pos int) arrow {
	t := p.tokenAt(pos)
	switch t.text {
	case "-->", "<--", "<-->", "++>", "<++", "<++>":
		return shaped(t.text, 0, pos+1)
	case "<":
		if shaft := p.tokenAt(pos + 1); shaft.start == t.end && (shaft.text == "-" || shaft.text == "+") {
			return p.arrowTail("<"+shaft.text, pos+2)
		}
	case "-", "+":
		return p.arrowTail(t.text, pos+1)
	}
	return arrow{}
}

// arrowTail looks for "[name(...)]" and the rest of the shaft.
func (p *parser) arrowTail(head string, pos int) arrow {
	bracket, shaft := 0, head[len(head)-1:]
	if p.tokenAt(pos).text == "[" && p.tokenAt(pos+1).kind == name {
		bracket, pos = pos, p.skip(pos)
	}
	if tail := p.tokenAt(pos).text; tail == shaft+">" || tail == shaft && head[0] == '<' && bracket > 0 {
		return shaped(head+tail, bracket, pos+1)
	}
	return arrow{}
}

func shaped(drawn string, bracket, end int) arrow {
	a := arrow{direction: graph.Both, plus: strings.Contains(drawn, "+"), bracket: bracket, end: end}
	if drawn[0] != '<' {
		a.direction = graph.Out
	} else if !strings.HasSuffix(drawn, ">") {
		a.direction = graph.In
	}
	return a
}

func (p *parser) atArrow() bool { return p.arrowAt(p.pos).end > 0 }

// setsFields reports whether the arrow has "(name=value)", so that it can only connect.
func (p *parser) setsFields(a arrow) bool {
	return a.bracket > 0 && p.tokenAt(a.bracket+2).text == "(" && p.tokenAt(a.bracket+4).text == "="
}

// readArrow takes the arrow that comes. If it names a type, inside reads what follows that in the brackets.
func (p *parser) readArrow(inside func(edgeType tree.Expr)) arrow {
	a := p.arrowAt(p.pos)
	if a.bracket > 0 {
		p.pos = a.bracket + 1
		t := p.next()
		inside(p.use(p.span(t), "edge", t.text))
		p.close(a.bracket)
	}
	p.pos = a.end
	return a
}

// Each spelling of a connection gives what its release gave.
var (
	givesRight = &tree.ConnectRules{Join: rt.Join, Result: func(_ *value.Thread, _, right value.Value) value.Value { return right }}
	givesLeft  = &tree.ConnectRules{Join: rt.Join, Result: func(_ *value.Thread, left, _ value.Value) value.Value { return left }}
)

// connection reads an operand, and the connection or disconnection that it may be the left side of.
func (p *parser) connection() tree.Expr {
	first := p.pos
	left := p.logical()
	if p.at("not", "!") && p.arrowAt(p.pos+1).end > 0 {
		return p.disconnection(first, left)
	}
	if !p.atArrow() {
		return left
	}
	c := p.connector(left)
	c.Right = p.expression()
	c.Span = p.since(first)
	return c
}

// connector reads the arrow of a connection, and leaves its right side and its span to the caller.
func (p *parser) connector(left tree.Expr) *tree.Connect {
	c := &tree.Connect{Left: left, Rules: givesRight}
	a := p.readArrow(func(edgeType tree.Expr) { c.Edge = p.construct(edgeType) })
	if at := p.span(p.tokens[p.pos-1]); c.Edge == nil && p.declares("edge", "generic") {
		c.Edge = tree.Invoke(at, "new", rt.New(nil), p.use(at, "edge", "generic")) // for the defaults of its fields
	}
	if c.Direction = a.direction; a.plus {
		c.Rules = givesLeft
	}
	return c
}

// construct reads the fields of a new node or edge.
func (p *parser) construct(class tree.Expr) tree.Expr {
	fields := p.fieldValues()
	at := class.At().To(p.span(p.tokens[p.pos-1]))
	return tree.Invoke(at, "new", rt.New(fields.names), append([]tree.Expr{class}, fields.values...)...)
}

func (p *parser) disconnection(first int, left tree.Expr) tree.Expr {
	if p.next(); p.arrowAt(p.pos).plus {
		p.fail(p.span(p.tok()), `a disconnection is drawn with "-", as in a !--> b`)
	}
	hop := p.hop()
	hop.Among = p.expression()
	at, kept := p.since(first), p.temporary()
	edges := &tree.Ref{Span: at, From: tree.Variable(source.Span{}, kept), Hops: []tree.Hop{hop}, Gives: tree.RefEdges}
	return tree.Invoke(at, "disconnect", rt.Disconnect, &tree.Let{Span: left.At(), Target: tree.Variable(left.At(), kept), Value: left}, edges)
}
