package classic

import (
	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// The operators, from the loosest to the tightest:
//
//	=  :=  +=  -=  *=  /=          right to left
//	connections                    right to left
//	and  or                        one level, left to right
//	not
//	==  !=  <  <=  >  >=  in       left to right, with no chains
//	+  -
//	*  /  %
//	signs
//	^                              right to left

func operator(text string) (op value.Op, ok bool) {
	switch text {
	case "^":
		return value.OpPow, true
	case "+", "-", "*", "/", "%", "==", "!=", "<", "<=", ">", ">=", "in":
		for op.String() != text {
			op++
		}
		return op, true
	}
	return 0, false
}

func (p *parser) expression() tree.Expr {
	p.descend()
	defer func() { p.depth-- }()
	first := p.pos
	x := p.connection()
	if !p.at("=", ":=", "+=", "-=", "*=", "/=") {
		return x
	}
	sign := p.next().text
	if sign != ":=" {
		p.checkTarget(x)
	}
	y := p.expression()
	at := p.since(first)
	switch sign {
	case ":=":
		return tree.Invoke(at, ":=", rt.CopyFields, x, y)
	case "=":
		return assignment(at, x, y)
	}
	op, _ := operator(sign[:1])
	return &tree.Seq{Span: at, Stmts: []tree.Stmt{&tree.Update{Span: at, Target: x, Op: op, Value: y}}, Result: x}
}

func isTarget(x tree.Expr) bool {
	switch x.(type) {
	case *tree.Name, *tree.Global, *tree.Attr, *tree.Index:
		return true
	}
	return false
}

func (p *parser) checkTarget(x tree.Expr) {
	if !isTarget(x) {
		p.fail(x.At(), "cannot assign to this; a variable, a field or an item is needed")
	}
}

func assignment(at source.Span, target, x tree.Expr) tree.Expr {
	let := &tree.Let{Span: at, Target: target, Value: x}
	if global, ok := target.(*tree.Global); ok {
		// Reading it first refuses a global that was never declared.
		return &tree.Seq{Span: at, Stmts: []tree.Stmt{&tree.Do{X: global}}, Result: let}
	}
	return let
}

// effect makes a statement of an expression whose value is not wanted.
func effect(x tree.Expr) tree.Stmt {
	if seq, ok := x.(*tree.Seq); ok {
		if update, ok := seq.Stmts[0].(*tree.Update); ok {
			return update
		}
	}
	return tree.Effect(x)
}

func (p *parser) logical() tree.Expr {
	first := p.pos
	x := p.comparison()
	for p.at("and", "&&", "or", "||") {
		isOr := p.at("or", "||")
		p.next()
		y := p.comparison()
		x = &tree.Logical{Span: p.since(first), IsOr: isOr, X: x, Y: y}
	}
	return x
}

func (p *parser) comparison() tree.Expr {
	first := p.pos
	if p.at("not", "!") {
		return p.prefixed(value.OpNot, p.comparison)
	}
	x := p.sum()
	for {
		op, ok := p.comparator()
		if !ok {
			return x
		}
		y := p.sum()
		x = &tree.Binary{Span: p.since(first), Op: op, X: x, Y: y}
	}
}

// comparator takes the operator of a comparison, if one comes.
func (p *parser) comparator() (value.Op, bool) {
	if p.at("not", "!") && p.peek(1).text == "in" {
		p.pos += 2
		return value.OpNotIn, true
	}
	op, ok := operator(p.tok().text)
	if ok = ok && op.IsComparison() && !p.atArrow(); ok {
		p.next()
	}
	return op, ok
}

func (p *parser) sum() tree.Expr { return p.leftToRight(p.product, "+", "-") }

func (p *parser) product() tree.Expr { return p.leftToRight(p.signed, "*", "/", "%") }

func (p *parser) leftToRight(operand func() tree.Expr, signs ...string) tree.Expr {
	first := p.pos
	x := operand()
	for p.at(signs...) && !p.atArrow() {
		if p.at("*") && p.peek(1).text == "*" {
			p.fail(p.span(p.tok()).To(p.span(p.peek(1))), `a power is written with "^"`)
		}
		op, _ := operator(p.next().text)
		y := operand()
		x = &tree.Binary{Span: p.since(first), Op: op, X: x, Y: y}
	}
	return x
}

func (p *parser) signed() tree.Expr {
	switch {
	case p.at("-") && !p.atArrow():
		return p.prefixed(value.OpNeg, p.signed)
	case p.at("+") && !p.atArrow():
		return p.prefixed(value.OpPos, p.signed)
	}
	first := p.pos
	x := p.operand()
	if !p.at("^") {
		return x
	}
	y := p.afterPrefix(p.signed)
	return &tree.Binary{Span: p.since(first), Op: value.OpPow, X: x, Y: y}
}

func (p *parser) prefixed(op value.Op, operand func() tree.Expr) tree.Expr {
	first := p.pos
	x := p.afterPrefix(operand)
	return &tree.Unary{Span: p.since(first), Op: op, X: x}
}

// afterPrefix takes the current token and reads its operand, one level deeper.
func (p *parser) afterPrefix(operand func() tree.Expr) tree.Expr {
	p.next()
	p.descend()
	x := operand()
	p.depth--
	return x
}
