package modern

import (
	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// level is how tightly an operator binds. The order is not Python's.
type level uint8

const (
	noOperator level = iota
	pipeLevel
	pipeBackLevel
	bitOrLevel
	bitXorLevel
	bitAndLevel
	shiftLevel
	orLevel
	andLevel
	notLevel
	compareLevel
	sumLevel
	productLevel
	powerLevel
	signLevel
	connectLevel
	tightPipeLevel
	tightPipeBackLevel
	spawnLevel
)

func arithmetic(symbol string) (level, value.Op) {
	switch symbol {
	case "|":
		return bitOrLevel, value.OpOr
	case "^":
		return bitXorLevel, value.OpXor
	case "&":
		return bitAndLevel, value.OpAnd
	case "<<":
		return shiftLevel, value.OpShl
	case ">>":
		return shiftLevel, value.OpShr
	case "+":
		return sumLevel, value.OpAdd
	case "-":
		return sumLevel, value.OpSub
	case "*":
		return productLevel, value.OpMul
	case "/":
		return productLevel, value.OpDiv
	case "//":
		return productLevel, value.OpFloorDiv
	case "%":
		return productLevel, value.OpMod
	case "@":
		return productLevel, value.OpMatMul
	case "**":
		return powerLevel, value.OpPow
	}
	return noOperator, 0
}

// infix gives the level of the operator at the current token.
func (p *parser) infix() level {
	switch p.tok.text {
	case "|>":
		return pipeLevel
	case "<|":
		return pipeBackLevel
	case "or", "||":
		return orLevel
	case "and", "&&":
		return andLevel
	case "==", "!=", "<", "<=", ">", ">=", "in", "is", "not":
		return compareLevel
	case "++>", "<++", "<++>", "+>:", "<+:", "+:":
		return connectLevel
	case "del":
		if isArrow(p.peek()) {
			return connectLevel
		}
	case ":>":
		if !p.inField {
			return tightPipeLevel
		}
	case "<:":
		return tightPipeBackLevel
	case "spawn":
		return spawnLevel
	}
	found, _ := arithmetic(p.tok.text)
	return found
}

// expression also takes the later cast "x as T", which changes nothing when a program runs.
func (p *parser) expression() tree.Expr {
	x := p.uncast()
	for p.accept("as") {
		p.typeText()
	}
	return x
}

// uncast reads an expression where an "as" after it names a variable.
func (p *parser) uncast() tree.Expr {
	p.descend()
	defer p.ascend()
	if p.at("lambda", "with") {
		return p.lambda()
	}
	if p.at("flow", "wait") && p.startsOperand(p.peek()) {
		p.next() // what would run on another thread runs at once
	}
	first := p.tok
	x := p.walrus()
	if !p.accept("if") {
		return x
	}
	test := p.expression()
	p.expect("else", "after the condition")
	otherwise := p.uncast()
	return &tree.Cond{Span: p.since(first), Test: test, Then: x, Else: otherwise}
}

// startsOperand reports whether t, which follows a word that may be a keyword, shows that it is one.
func (p *parser) startsOperand(t token) bool {
	switch t.text {
	case "{", "to", "by", "can", "entry", "exit":
		return false
	case "not":
		return p.after(t).text != "in"
	}
	return t.startsOperand()
}

// expressionOrYield reads what may follow "=" or stand alone in brackets.
func (p *parser) expressionOrYield() tree.Expr {
	first := p.tok
	if !p.accept("yield") {
		return p.expression()
	}
	y := &tree.Yield{From: p.accept("from")}
	if y.From || !p.at(";", ")") {
		y.X = p.expression()
	}
	y.Span = p.since(first)
	return y
}

func (p *parser) walrus() tree.Expr {
	first := p.tok
	x := p.binary(pipeLevel)
	if p.inField || !p.accept(":=") {
		return x
	}
	if _, ok := x.(*tree.Name); !ok {
		p.fail(x.At(), `only a name can be set with ":="`)
	}
	v := p.binary(pipeLevel)
	return &tree.Let{Span: p.since(first), Target: x, Value: v}
}

// binary reads operands joined by operators that bind at least as tightly as least. All group to the left.
func (p *parser) binary(least level) tree.Expr {
	first := p.tok
	x := p.prefixed(least)
	for at := p.infix(); at >= least; at = p.infix() {
		switch at {
		case compareLevel:
			x = p.comparisons(first, x)
		case connectLevel:
			x = p.connection(first, x)
		default:
			operator := p.next()
			y := p.rightOperand(at)
			x = p.operation(p.since(first), operator.text, x, y)
		}
	}
	return x
}

func (p *parser) rightOperand(of level) tree.Expr {
	if of != powerLevel || !p.atEval {
		return p.binary(of + 1)
	}
	p.descend()
	defer p.ascend()
	return p.binary(of)
}

func (p *parser) operation(at source.Span, operator string, x, y tree.Expr) tree.Expr {
	switch operator {
	case "|>", ":>":
		return p.pipe(at, y, x)
	case "<|", "<:":
		return p.pipe(at, x, y)
	case "or", "||":
		return &tree.Logical{Span: at, IsOr: true, X: x, Y: y}
	case "and", "&&":
		return &tree.Logical{Span: at, X: x, Y: y}
	case "spawn":
		return tree.Invoke(at, "spawn", rt.Spawn, x, y)
	}
	_, op := arithmetic(operator)
	return &tree.Binary{Span: at, Op: op, X: x, Y: y}
}

// pipe calls fn with a value, or with the items of a tuple that is written in place.
func (p *parser) pipe(at source.Span, fn, argument tree.Expr) tree.Expr {
	if args := p.keyworded[argument]; args != nil {
		return &tree.Call{Span: at, Func: fn, Args: args}
	}
	if written, ok := argument.(*tree.Display); ok && written.Of == tree.TupleOf {
		return tree.CallOf(at, fn, written.Items...)
	}
	return tree.CallOf(at, fn, argument)
}

// comparisons reads the rest of "a < b <= c", which evaluates b once.
func (p *parser) comparisons(first token, left tree.Expr) (all tree.Expr) {
	for more := true; more; {
		op := p.comparison()
		right := p.binary(compareLevel + 1)
		test := &tree.Binary{Span: p.since(first), Op: op, X: left, Y: right}
		if more = p.infix() == compareLevel; more {
			test.Y, left = p.keep(right)
		}
		all = and(all, test)
	}
	return all
}

func (p *parser) comparison() value.Op {
	switch {
	case p.accept("not"):
		p.expect("in", `after "not"`)
		return value.OpNotIn
	case p.accept("is"):
		if p.accept("not") {
			return value.OpIsNot
		}
		return value.OpIs
	}
	for op := value.OpEq; op <= value.OpIn; op++ {
		if p.accept(op.String()) {
			return op
		}
	}
	p.expected(`a comparison such as "==" or ">"`)
	return 0
}

func (p *parser) prefixed(least level) tree.Expr {
	first := p.tok
	op, operand := value.OpNot, max(least, notLevel)
	switch first.text {
	case "not":
	case "-":
		op, operand = value.OpNeg, signLevel
	case "+":
		op, operand = value.OpPos, signLevel
	case "~":
		op, operand = value.OpInvert, signLevel
	default:
		return p.marked()
	}
	if p.next(); p.atEval {
		operand = min(operand, powerLevel)
	}
	p.descend()
	x := p.binary(operand)
	p.ascend()
	if k, ok := x.(*tree.Const); ok && op == value.OpNeg && k.Value.IsInt() && k.Value.Int() >= 0 {
		return tree.Constant(p.since(first), value.Int(-k.Value.Int()))
	}
	return &tree.Unary{Span: p.since(first), Op: op, X: x}
}

// marked reads a chain with the prefixes that bind tightest.
func (p *parser) marked() tree.Expr {
	first := p.tok
	spread, byID := p.accept("*"), p.accept("&")
	p.accept("await") // an async function has run by the time that its call ends
	called := p.accept("|>") || p.accept(":>")
	spawned := !called && p.accept("spawn")
	x := p.chain()
	switch {
	case called:
		x = tree.CallOf(p.since(first), x)
	case spawned && p.tok.isName() && p.startsOperand(p.tok) && !p.onNewLine():
		p.fail(p.span(first), "%s", rt.SpawnStandsBetween)
	case spawned:
		x = tree.Invoke(p.since(first), "spawn", rt.SpawnAlone, x)
	}
	if byID {
		x = tree.Invoke(p.since(first), "jobj", rt.Object, x)
	}
	if spread {
		x = &tree.Spread{Span: p.since(first), X: x}
	}
	return x
}
