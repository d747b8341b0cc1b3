package exec

import (
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// operand is an expression that is often a plain local. Reading one of those takes no call.
type operand struct {
	slot int // -1 if it is anything else
	eval expr
}

func (c *compiler) operand(e tree.Expr) operand {
	if slot, isLocal := c.local(e); isLocal {
		return operand{slot, c.expr(e)}
	}
	return operand{-1, c.expr(e)}
}

func (c *compiler) operands(list []tree.Expr) []operand {
	compiled := make([]operand, len(list))
	for i, e := range list {
		compiled[i] = c.operand(e)
	}
	return compiled
}

// read is in two parts so that Go inlines it: a call of a parameter counts for less than a call of a field.
func (fr *frame) read(x operand) value.Value { return slotOr(fr, x.slot, x.eval) }

func slotOr(fr *frame, slot int, otherwise expr) value.Value {
	if slot >= 0 && fr.slots[slot].IsSet() {
		return fr.slots[slot]
	}
	return otherwise(fr)
}

// gather evaluates xs into the slots from first on.
func (fr *frame) gather(first int, xs []operand) []value.Value {
	values := fr.slots[first : first+len(xs)]
	for i, x := range xs {
		values[i] = fr.read(x)
	}
	return values
}
