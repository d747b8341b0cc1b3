package exec

import (
	"math"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/internal/walk"
	"github.com/jsctl/jsctl/lang/value"
)

// cond compiles an expression of which only the truth is wanted.
func (c *compiler) cond(e tree.Expr) cond {
	defer c.nest()()
	switch e := e.(type) {
	case *tree.Unary:
		if e.Op == value.OpNot {
			x := c.cond(e.X)
			return func(fr *frame) bool { return !x(fr) }
		}
	case *tree.Logical:
		x, y := c.test(e.X), c.test(e.Y)
		if e.IsOr {
			return func(fr *frame) bool { return fr.passes(x) || fr.passes(y) }
		}
		return func(fr *frame) bool { return fr.passes(x) && fr.passes(y) }
	case *tree.Binary:
		if e.Op.IsComparison() {
			return c.comparison(e)
		}
	case *tree.IsA:
		return c.isA(e)
	case *tree.Visit:
		return c.visit(e)
	}
	if r := c.membersOf(e); r != nil {
		return func(fr *frame) bool { return r.count(fr) > 0 }
	}
	x, at := c.operand(e), c.place(e)
	return func(fr *frame) bool {
		v := fr.read(x)
		if v.IsBool() {
			return v.Bool()
		}
		return truth(fr, at, v)
	}
}

func truth(fr *frame, at place, v value.Value) bool {
	fr.at = at
	return value.Truth(fr.thread, v)
}

func (c *compiler) logical(e *tree.Logical) expr {
	x, y, decisive, at := c.expr(e.X), c.expr(e.Y), e.IsOr, c.place(e.X)
	return func(fr *frame) value.Value {
		if a := x(fr); truth(fr, at, a) == decisive {
			return a
		}
		return y(fr)
	}
}

// orderings is the outcomes of comparing two ints for which an operator holds.
// With it one closure serves all six operators, and has no branch on which it is.
type orderings uint8

const (
	less orderings = 1 << iota
	equal
	greater
)

func orderingsOf(op value.Op) orderings {
	return [...]orderings{
		value.OpEq: equal, value.OpNe: less | greater,
		value.OpLt: less, value.OpLe: less | equal,
		value.OpGt: greater, value.OpGe: greater | equal,
		value.OpIsNot: 0,
	}[op]
}

func (o orderings) hold(a, b int64) bool {
	outcome := equal
	if a < b {
		outcome = less
	}
	if a > b {
		outcome = greater
	}
	return o&outcome != 0
}

// interval is the ints from low to low+width, counting round from the greatest to the least.
type interval struct {
	low   int64
	width uint64
}

func (i interval) has(n int64) bool { return uint64(n-i.low) <= i.width }

// with gives the ints that compare so with an [intConstant].
func (o orderings) with(k int64) interval {
	low, high := k+1, k-1
	if o&equal != 0 {
		low, high = k, k
	}
	switch o &^ equal {
	case less:
		low = math.MinInt64
	case greater:
		high = math.MaxInt64
	}
	return interval{low, uint64(high - low)}
}

// comparisonValue is for when the result is kept: between objects it need not be a bool.
func (c *compiler) comparisonValue(e *tree.Binary, general *operation) expr {
	x, y, wanted := c.expr(e.X), c.expr(e.Y), orderingsOf(e.Op)
	return func(fr *frame) value.Value {
		a, b := x(fr), y(fr)
		if a.IsInt() && b.IsInt() && wanted != 0 {
			return value.Bool(wanted.hold(a.Int(), b.Int()))
		}
		return general.apply(fr, a, b)
	}
}

func (c *compiler) comparison(e *tree.Binary) cond {
	x, y := c.operand(e.X), c.operand(e.Y)
	general, wanted := &operation{op: e.Op, at: c.place(e)}, orderingsOf(e.Op)
	if wanted == 0 {
		return membership(general, x, y)
	}
	k, isConst := intConstant(e.Y)
	if !isConst {
		return func(fr *frame) bool {
			a, b := fr.read(x), fr.read(y)
			if a.IsInt() && b.IsInt() {
				return wanted.hold(a.Int(), b.Int())
			}
			return general.compare(fr, wanted, a, b)
		}
	}
	passing := wanted.with(k)
	return func(fr *frame) bool {
		a := fr.read(x)
		if a.IsInt() {
			return passing.has(a.Int())
		}
		return general.compare(fr, wanted, a, value.Int(k))
	}
}

// compare is what a comparison tries after two ints.
func (o *operation) compare(fr *frame, wanted orderings, a, b value.Value) bool {
	x, xOK := asFloat(a)
	y, yOK := asFloat(b)
	switch {
	case xOK && yOK && x < y:
		return wanted&less != 0
	case xOK && yOK && x > y:
		return wanted&greater != 0
	case o.op <= value.OpNe && a.IsStr() && b.IsStr():
		return (a.Str() == b.Str()) == (o.op == value.OpEq)
	}
	return truth(fr, o.at, o.apply(fr, a, b))
}

// membership compiles in, not in, is and is not.
//
//go:noinline
func membership(o *operation, x, y *operand) cond {
	wanted := o.op == value.OpIn || o.op == value.OpIs
	if o.op == value.OpIs || o.op == value.OpIsNot {
		return func(fr *frame) bool { return value.Is(fr.read(x), fr.read(y)) == wanted }
	}
	return func(fr *frame) bool {
		item, container := fr.read(x), fr.read(y)
		fr.at = o.at
		return value.Contains(fr.thread, container, item) == wanted
	}
}

// typeTest remembers the answer for the last class and type that it was asked about.
type typeTest struct {
	at     place
	class  *value.Class
	types  value.Value
	answer bool
}

func (t *typeTest) passes(fr *frame, class *value.Class, types value.Value) bool {
	if class != t.class || !types.Same(t.types) {
		t.learn(fr, class, types)
	}
	return t.answer
}

func (t *typeTest) learn(fr *frame, class *value.Class, types value.Value) {
	fr.at = t.at
	t.answer = walk.Matches(class, types)
	t.class, t.types = class, types
}

func (c *compiler) isA(e *tree.IsA) cond {
	x, types, test := c.expr(e.X), c.expr(e.Type), &typeTest{at: c.place(e.Type)}
	return func(fr *frame) bool { return test.passes(fr, value.ClassOf(x(fr)), types(fr)) }
}
