package exec

import (
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// operand is an expression that may be a local, a global or a constant. Reading one of those takes no call.
type operand struct {
	slot int         // of a local, or -1
	cell *value.Cell // of a global or a constant, or nil
	eval expr        // for anything else, and for a variable that is unset
}

func (c *compiler) operand(e tree.Expr) *operand {
	x := computed(c.expr(e))
	if slot, isLocal := c.local(e); isLocal {
		x.slot = slot
	} else if k, isConst := e.(*tree.Const); isConst {
		x.cell = &value.Cell{V: c.literal(k)}
	} else if c.watched == nil && c.scope.owner == nil {
		x.cell = c.globalCell(e)
	}
	return x
}

func computed(x expr) *operand { return &operand{slot: -1, eval: x} }

func (c *compiler) operands(list []tree.Expr) []*operand {
	compiled := make([]*operand, len(list))
	for i, e := range list {
		compiled[i] = c.operand(e)
	}
	return compiled
}

// read is in two parts so that Go inlines it: a call of a parameter counts for less than a call of a field.
func (fr *frame) read(x *operand) value.Value { return x.readOr(fr, x.eval) }

func (x *operand) readOr(fr *frame, otherwise expr) (v value.Value) {
	if x.slot >= 0 {
		v = fr.slots[x.slot]
	} else if x.cell != nil {
		v = x.cell.V
	}
	if v.IsSet() {
		return v
	}
	return otherwise(fr)
}

// gather evaluates xs into the slots from first on.
func (fr *frame) gather(first int, xs []*operand) []value.Value {
	values := fr.slots[first : first+len(xs)]
	for i, x := range xs {
		values[i] = fr.read(x)
	}
	return values
}

// test is a condition that may compare a local with an int constant, as in n < 2 or n % 2 == 0.
// If the local is an int, that takes no call.
type test struct {
	slot int // of the local, or -1
	mask int64
	interval
	eval cond
}

func (c *compiler) test(e tree.Expr) *test {
	t := &test{slot: -1, mask: -1, eval: c.cond(e)}
	compared, ok := e.(*tree.Binary)
	if !ok || !compared.Op.IsComparison() || orderingsOf(compared.Op) == 0 {
		return t
	}
	x := compared.X
	if rest, ok := x.(*tree.Binary); ok && rest.Op == value.OpMod {
		if k, isConst := intConstant(rest.Y); isConst && isPowerOfTwo(k) {
			x, t.mask = rest.X, k-1
		}
	}
	slot, isLocal := c.local(x)
	if k, isConst := intConstant(compared.Y); isLocal && isConst {
		t.slot, t.interval = slot, orderingsOf(compared.Op).with(k)
	}
	return t
}

// passes is in two parts as [frame.read] is.
func (fr *frame) passes(t *test) bool { return t.passesOr(fr, t.eval) }

func (t *test) passesOr(fr *frame, otherwise cond) bool {
	if t.slot >= 0 && fr.slots[t.slot].IsInt() {
		return t.has(fr.slots[t.slot].Int() & t.mask)
	}
	return otherwise(fr)
}
