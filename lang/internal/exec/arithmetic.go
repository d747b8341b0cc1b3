package exec

import (
	"math"
	"math/bits"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// operation is the general path of one operator at one place.
type operation struct {
	op      value.Op
	at      place
	inPlace bool
}

func (o *operation) apply(fr *frame, a, b value.Value) value.Value {
	fr.at = o.at
	if o.inPlace {
		return value.InPlace(fr.thread, o.op, a, b)
	}
	return value.Binary(fr.thread, o.op, a, b)
}

func (c *compiler) binary(e *tree.Binary) expr {
	general := &operation{op: e.Op, at: c.place(e)}
	if e.Op.IsComparison() {
		return c.comparisonValue(e, general)
	}
	return c.arithmetic(general, e.X, e.Y)
}

// arithmetic compiles left op right.
func (c *compiler) arithmetic(general *operation, left, right tree.Expr) expr {
	x := c.operand(left)
	if k, isConst := intConstant(right); isConst {
		return withConstant(general, x, k)
	}
	if k, isConst := intConstant(left); isConst && general.op == value.OpMul {
		return timesConstant(general, c.operand(right), k, true)
	}
	return anyOperands(general, x, c.operand(right))
}

// intConstant returns an int literal that can be negated, and has an int on each side.
func intConstant(e tree.Expr) (int64, bool) {
	k, ok := e.(*tree.Const)
	if !ok || !k.Value.IsInt() || k.Value.Int() == math.MinInt64 || k.Value.Int() == math.MaxInt64 {
		return 0, false
	}
	return k.Value.Int(), true
}

func add(a, b int64) (sum int64, exact bool) {
	sum = a + b
	return sum, (sum^a)&(sum^b) >= 0
}

func subtract(a, b int64) (difference int64, exact bool) {
	difference = a - b
	return difference, (a^b)&(a^difference) >= 0
}

func multiply(a, b int64) (product int64, exact bool) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	signedHigh := int64(high) - a>>63&b - b>>63&a
	return int64(low), signedHigh == int64(low)>>63
}

// floorDivide and modulo are Python's, for a positive divisor.
func floorDivide(a, b int64) int64 { return a/b + a%b>>63 }

func modulo(a, b int64) int64 {
	if uint64(a|b)>>32 == 0 {
		return int64(uint32(a) % uint32(b)) // much the quicker instruction
	}
	rest := a % b
	return rest + rest>>63&b
}

// asFloat gives a float, or an int that a float holds exactly.
func asFloat(v value.Value) (float64, bool) {
	if v.IsFloat() {
		return v.Float(), true
	}
	return float64(v.Int()), v.IsInt() && uint64(v.Int()+1<<53) <= 1<<54
}

// onFloats is what an operator tries after two ints: floats, and the joining of strings.
func (o *operation) onFloats(fr *frame, a, b value.Value) value.Value {
	x, xOK := asFloat(a)
	y, yOK := asFloat(b)
	switch mixed := xOK && yOK && (a.IsFloat() || b.IsFloat()); {
	case o.op == value.OpDiv && xOK && yOK && y != 0:
		return value.Float(x / y)
	case o.op == value.OpAdd && mixed:
		return value.Float(x + y)
	case o.op == value.OpSub && mixed:
		return value.Float(x - y)
	case o.op == value.OpMul && mixed:
		return value.Float(x * y)
	case o.op == value.OpAdd && a.IsStr() && b.IsStr():
		fr.at = o.at
		return value.Concat(fr.thread, a, b)
	}
	return o.apply(fr, a, b)
}

func anyOperands(o *operation, x, y *operand) expr {
	switch o.op {
	case value.OpAdd:
		return func(fr *frame) value.Value {
			a, b := fr.read(x), fr.read(y)
			if sum, exact := add(a.Int(), b.Int()); a.IsInt() && b.IsInt() && exact {
				return value.Int(sum)
			} else if a.IsFloat() && b.IsFloat() {
				return value.Float(a.Float() + b.Float())
			}
			return o.onFloats(fr, a, b)
		}
	case value.OpSub:
		return func(fr *frame) value.Value {
			a, b := fr.read(x), fr.read(y)
			if difference, exact := subtract(a.Int(), b.Int()); a.IsInt() && b.IsInt() && exact {
				return value.Int(difference)
			} else if a.IsFloat() && b.IsFloat() {
				return value.Float(a.Float() - b.Float())
			}
			return o.onFloats(fr, a, b)
		}
	case value.OpMul:
		return func(fr *frame) value.Value {
			a, b := fr.read(x), fr.read(y)
			if a.IsFloat() && b.IsFloat() {
				return value.Float(a.Float() * b.Float())
			} else if product, exact := multiply(a.Int(), b.Int()); a.IsInt() && b.IsInt() && exact {
				return value.Int(product)
			}
			return o.onFloats(fr, a, b)
		}
	case value.OpDiv:
		return func(fr *frame) value.Value { return o.onFloats(fr, fr.read(x), fr.read(y)) }
	}
	return func(fr *frame) value.Value { return o.onInts(fr, fr.read(x), fr.read(y)) }
}

// onAny is any operator with no closure of its own, as in x.total += y.
func (o *operation) onAny(fr *frame, a, b value.Value) value.Value {
	if !a.IsInt() || !b.IsInt() || o.op == value.OpDiv {
		return o.onFloats(fr, a, b)
	}
	var result int64
	var exact bool
	switch o.op {
	case value.OpAdd:
		result, exact = add(a.Int(), b.Int())
	case value.OpSub:
		result, exact = subtract(a.Int(), b.Int())
	case value.OpMul:
		result, exact = multiply(a.Int(), b.Int())
	}
	if exact {
		return value.Int(result)
	}
	return o.onInts(fr, a, b)
}

// onInts does the operators that are too rare to have closures of their own.
func (o *operation) onInts(fr *frame, a, b value.Value) value.Value {
	if !a.IsInt() || !b.IsInt() {
		return o.apply(fr, a, b)
	}
	switch x, y := a.Int(), b.Int(); {
	case o.op == value.OpMod && y > 0:
		return value.Int(modulo(x, y))
	case o.op == value.OpFloorDiv && y > 0:
		return value.Int(floorDivide(x, y))
	case o.op == value.OpAnd:
		return value.Int(x & y)
	case o.op == value.OpOr:
		return value.Int(x | y)
	case o.op == value.OpXor:
		return value.Int(x ^ y)
	case o.op == value.OpShr && y >= 0:
		return value.Int(x >> y)
	case o.op == value.OpShl && uint64(y) < 63 && x<<y>>y == x:
		return value.Int(x << y)
	}
	return o.apply(fr, a, b)
}

func withConstant(o *operation, x *operand, k int64) expr {
	switch powerOfTwo := isPowerOfTwo(k); {
	case o.op == value.OpAdd || o.op == value.OpSub:
		step := signed(o.op, k)
		return func(fr *frame) value.Value {
			a := fr.read(x)
			if sum, exact := add(a.Int(), step); a.IsInt() && exact {
				return value.Int(sum)
			}
			return o.onFloats(fr, a, value.Int(k))
		}
	case o.op == value.OpMul:
		return timesConstant(o, x, k, false)
	case o.op == value.OpDiv:
		divisor, exact := asFloat(value.Int(k))
		usable := exact && k != 0
		return func(fr *frame) value.Value {
			a := fr.read(x)
			if n, ok := asFloat(a); ok && usable {
				return value.Float(n / divisor)
			}
			return o.onFloats(fr, a, value.Int(k))
		}
	case o.op == value.OpPow && k == 2:
		return func(fr *frame) value.Value {
			a := fr.read(x)
			if square, exact := multiply(a.Int(), a.Int()); a.IsInt() && exact {
				return value.Int(square)
			} else if square := a.Float() * a.Float(); a.IsFloat() && square <= math.MaxFloat64 {
				return value.Float(square)
			}
			return o.apply(fr, a, value.Int(k))
		}
	case o.op == value.OpMod && powerOfTwo:
		return func(fr *frame) value.Value {
			a := fr.read(x)
			if a.IsInt() {
				return value.Int(a.Int() & (k - 1))
			}
			return o.apply(fr, a, value.Int(k))
		}
	case o.op == value.OpMod && k > 0:
		return func(fr *frame) value.Value {
			a := fr.read(x)
			if a.IsInt() {
				return value.Int(modulo(a.Int(), k))
			}
			return o.apply(fr, a, value.Int(k))
		}
	case o.op == value.OpFloorDiv && powerOfTwo:
		shift := uint(bits.TrailingZeros64(uint64(k)))
		return func(fr *frame) value.Value {
			a := fr.read(x)
			if a.IsInt() {
				return value.Int(a.Int() >> (shift & 63))
			}
			return o.apply(fr, a, value.Int(k))
		}
	}
	return func(fr *frame) value.Value { return o.onInts(fr, fr.read(x), value.Int(k)) }
}

// timesConstant compiles x * k, or k * x if the constant comes first.
//
//go:noinline
func timesConstant(o *operation, x *operand, k int64, first bool) expr {
	return func(fr *frame) value.Value {
		a := fr.read(x)
		if product, exact := multiply(a.Int(), k); a.IsInt() && exact {
			return value.Int(product)
		} else if first {
			return o.onFloats(fr, value.Int(k), a)
		}
		return o.onFloats(fr, a, value.Int(k))
	}
}

func isPowerOfTwo(k int64) bool { return k > 0 && k&(k-1) == 0 }

func signed(op value.Op, k int64) int64 {
	if op == value.OpSub {
		return -k
	}
	return k
}

// wholeQuotient compiles truncate(x / y). Between small ints no float is needed: it could not round up to a whole number.
func (c *compiler) wholeQuotient(truncate *tree.Native, quotient *tree.Binary) expr {
	const small = 1 << 52
	general, at := &operation{op: value.OpDiv, at: c.place(quotient)}, c.place(truncate)
	slot, x, y := c.reserve(1), c.operand(quotient.X), c.operand(quotient.Y)
	return func(fr *frame) value.Value {
		a, b := fr.read(x), fr.read(y)
		if n, divisor := uint64(a.Int()), b.Int(); a.IsInt() && b.IsInt() && n < small && divisor > 0 {
			if isPowerOfTwo(divisor) {
				return value.Int(int64(n >> bits.TrailingZeros64(uint64(divisor))))
			}
			return value.Int(int64(n / uint64(divisor)))
		}
		fr.slots[slot] = general.onFloats(fr, a, b)
		fr.at = at
		return truncate.Func(fr.thread, fr.slots[slot:slot+1])
	}
}

func (c *compiler) unary(e *tree.Unary) expr {
	if e.Op == value.OpNot {
		return boolean(c.cond(e))
	}
	x, op, at := c.expr(e.X), e.Op, c.place(e)
	return func(fr *frame) value.Value {
		switch a := x(fr); {
		case op == value.OpNeg && a.IsFloat():
			return value.Float(-a.Float())
		case op == value.OpNeg && a.IsInt() && a.Int() != -1<<63:
			return value.Int(-a.Int())
		default:
			fr.at = at
			return value.Unary(fr.thread, op, a)
		}
	}
}
