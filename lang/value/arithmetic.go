package value

import (
	"math"
	"math/big"
	"math/bits"
)

// arithmetic applies an operator to two bools, ints or floats. It gives Unset if they have no such operation.
func arithmetic(t *Thread, op Op, x, y Value) Value {
	if x.IsBool() && y.IsBool() && OpAnd <= op && op <= OpXor {
		return Bool(intArithmetic(op, int64(x.bits&1), int64(y.bits&1)).bits != 0)
	}
	x, y = asNumber(x), asNumber(y)
	switch {
	case x.IsInt() && y.IsInt():
		if result := intArithmetic(op, x.Int(), y.Int()); result.IsSet() {
			return result
		}
	case x.IsFloat() || y.IsFloat():
		if op > OpPow {
			return Unset
		}
		return floatArithmetic(op, toFloat(x), toFloat(y))
	}
	return bigArithmetic(t, op, ToBig(x), ToBig(y))
}

// intArithmetic gives Unset for what it leaves to bigArithmetic: overflows and errors.
func intArithmetic(op Op, a, b int64) Value {
	switch op {
	case OpAdd:
		if sum := a + b; (sum > a) == (b > 0) {
			return Int(sum)
		}
	case OpSub:
		if difference := a - b; (difference < a) == (b > 0) {
			return Int(difference)
		}
	case OpMul:
		if product, ok := multiply(a, b); ok {
			return Int(product)
		}
	case OpDiv:
		if b != 0 && fitsFloat(Int(a)) && fitsFloat(Int(b)) {
			return Float(float64(a) / float64(b))
		}
	case OpFloorDiv, OpMod:
		if b != 0 && a != math.MinInt64 {
			return floorDivide(op, a, b)
		}
	case OpPow:
		return smallPower(a, b)
	case OpAnd:
		return Int(a & b)
	case OpOr:
		return Int(a | b)
	case OpXor:
		return Int(a ^ b)
	case OpShl:
		if b >= 0 && a<<b>>b == a {
			return Int(a << b)
		}
	case OpShr:
		if b >= 0 {
			return Int(a >> b)
		}
	}
	return Unset
}

func multiply(a, b int64) (product int64, fits bool) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	signedHigh := int64(high) - a>>63&b - b>>63&a
	return int64(low), signedHigh == int64(low)>>63
}

func floorDivide(op Op, a, b int64) Value {
	quotient, remainder := a/b, a%b
	if remainder != 0 && (remainder < 0) != (b < 0) {
		quotient, remainder = quotient-1, remainder+b
	}
	if op == OpMod {
		return Int(remainder)
	}
	return Int(quotient)
}

func smallPower(base, exponent int64) Value {
	result, fits := int64(1), exponent >= 0
	for fits && exponent > 0 {
		if exponent&1 != 0 {
			result, fits = multiply(result, base)
		}
		if exponent >>= 1; exponent > 0 && fits {
			base, fits = multiply(base, base)
		}
	}
	if !fits {
		return Unset
	}
	return Int(result)
}

func bigArithmetic(t *Thread, op Op, a, b *big.Int) Value {
	t.Poll()
	z := new(big.Int)
	switch op {
	case OpAdd:
		z.Add(a, b)
	case OpSub:
		z.Sub(a, b)
	case OpMul:
		t.CheckInt(a.BitLen() + b.BitLen() - 1)
		z.Mul(a, b)
	case OpDiv:
		return bigRatio(a, b)
	case OpFloorDiv, OpMod:
		return bigFloorDivide(op, a, b)
	case OpPow:
		return bigPower(t, a, b)
	case OpAnd:
		z.And(a, b)
	case OpOr:
		z.Or(a, b)
	case OpXor:
		z.Xor(a, b)
	case OpShl, OpShr:
		return bigShift(t, op, a, b)
	default:
		return Unset
	}
	t.CheckInt(z.BitLen())
	return BigInt(z)
}

// bigRatio divides with one rounding.
func bigRatio(a, b *big.Int) Value {
	if b.Sign() == 0 {
		Raise(ZeroDivisionError, "division by zero")
	}
	const mantissaBits = 53
	quotient := new(big.Float).SetPrec(mantissaBits).Quo(new(big.Float).SetInt(a), new(big.Float).SetInt(b))
	f, _ := quotient.Float64()
	if math.IsInf(f, 0) {
		Raise(OverflowError, "integer division result too large for a float")
	}
	return Float(f)
}

func bigFloorDivide(op Op, a, b *big.Int) Value {
	if b.Sign() == 0 && op == OpMod {
		Raise(ZeroDivisionError, "integer modulo by zero")
	} else if b.Sign() == 0 {
		Raise(ZeroDivisionError, "integer division or modulo by zero")
	}
	quotient, remainder := new(big.Int).QuoRem(a, b, new(big.Int))
	if remainder.Sign() == -b.Sign() {
		quotient.Sub(quotient, big.NewInt(1))
		remainder.Add(remainder, b)
	}
	if op == OpMod {
		return BigInt(remainder)
	}
	return BigInt(quotient)
}

// beyondBits stands for any count of bits that is too large to matter.
const beyondBits = 1 << 48

func bigPower(t *Thread, base, exponent *big.Int) Value {
	switch {
	case exponent.Sign() < 0:
		return floatPower(toFloat(BigInt(base)), toFloat(BigInt(exponent)))
	case base.BitLen() <= 1 && exponent.Sign() > 0:
		return smallPower(base.Int64(), 2-int64(exponent.Bit(0)))
	}
	var fraction big.Float
	scale := new(big.Float).SetInt(base).MantExp(&fraction)
	f, _ := fraction.Float64()
	times, _ := exponent.Float64()
	if exponent.Sign() > 0 {
		t.CheckInt(int(min((float64(scale)+math.Log2(math.Abs(f)))*times, beyondBits)))
	}
	return BigInt(new(big.Int).Exp(base, exponent, nil))
}

func bigShift(t *Thread, op Op, a, b *big.Int) Value {
	if b.Sign() < 0 {
		Raise(ValueError, "negative shift count")
	}
	count := min(SliceBound(t, BigInt(b), 0), beyondBits)
	if op == OpShr || a.Sign() == 0 {
		return BigInt(new(big.Int).Rsh(a, uint(min(count, a.BitLen()+1))))
	}
	t.CheckInt(a.BitLen() + count)
	return BigInt(new(big.Int).Lsh(a, uint(count)))
}

func floatArithmetic(op Op, a, b float64) Value {
	switch {
	case op == OpAdd:
		return Float(a + b)
	case op == OpSub:
		return Float(a - b)
	case op == OpMul:
		return Float(a * b)
	case op == OpPow:
		return floatPower(a, b)
	case b == 0 && op == OpDiv:
		Raise(ZeroDivisionError, "float division by zero")
	case b == 0 && op == OpFloorDiv:
		Raise(ZeroDivisionError, "float floor division by zero")
	case b == 0:
		Raise(ZeroDivisionError, "float modulo by zero")
	case op == OpDiv:
		return Float(a / b)
	}
	quotient, remainder := floatDivMod(a, b)
	if op == OpMod {
		return Float(remainder)
	}
	return Float(quotient)
}

func floatDivMod(a, b float64) (quotient, remainder float64) {
	remainder = fmod(a, b)
	exact := (a - remainder) / b
	if remainder == 0 {
		remainder = math.Copysign(0, b)
	} else if (b < 0) != (remainder < 0) {
		remainder, exact = remainder+b, exact-1
	}
	if exact == 0 {
		return math.Copysign(0, a/b), remainder
	}
	if quotient = math.Floor(exact); exact-quotient > 0.5 {
		quotient++
	}
	return quotient, remainder
}

// fmod is math.Mod, without its loop when the quotient is small enough to be exact.
func fmod(a, b float64) float64 {
	if q := math.Trunc(a / b); math.Abs(q) < 1<<52 && !math.IsInf(b, 0) {
		if r := math.FMA(-q, b, a); r != 0 && (r < 0) == (a < 0) && math.Abs(r) < math.Abs(b) {
			return r
		} else if r == 0 {
			return math.Copysign(0, a)
		}
	}
	return math.Mod(a, b)
}

func floatPower(base, exponent float64) Value {
	finite := !math.IsInf(base, 0) && !math.IsInf(exponent, 0)
	switch {
	case base == 0 && exponent < 0 && finite:
		Raise(ZeroDivisionError, "0.0 cannot be raised to a negative power")
	case base < 0 && finite && exponent != math.Trunc(exponent) && !math.IsNaN(exponent):
		return complexPower(complex(base, 0), complex(exponent, 0))
	}
	result := Pow(base, exponent)
	if finite && math.IsInf(result, 0) {
		Throw(NewException(OverflowError, Int(34), ASCII("Numerical result out of range")))
	}
	return Float(result)
}
