package builtins

import (
	"math"
	"math/big"
	"math/cmplx"
	"strconv"

	"github.com/jsctl/jsctl/lang/value"
)

func (n namespace) defineNumberFunctions() {
	n.function("abs(x, /)", func(t *Thread, a []Value) Value { return abs(t, a[0]) })
	n.function("round(number, ndigits?)", func(t *Thread, a []Value) Value { return Round(t, a[0], a[1]) })
	n.function("divmod(x, y, /)", divmod)
	n.function("pow(base, exp, mod?)", func(t *Thread, a []Value) Value {
		if a[2].Given() {
			return modularPower(t, a)
		}
		return value.Binary(t, value.OpPow, a[0], a[1])
	})
	for name, spec := range map[string]string{"bin": "#b", "oct": "#o", "hex": "#x"} {
		n.function(name+"(number, /)", func(t *Thread, a []Value) Value {
			return value.ASCII(value.Format(t, value.AsInteger(t, a[0], ""), spec))
		})
	}
}

func abs(t *Thread, x Value) Value {
	switch {
	case x.IsFloat():
		return value.Float(math.Abs(x.Float()))
	case x.IsInt() && x.Int() != math.MinInt64:
		return value.Int(max(x.Int(), -x.Int()))
	case isReal(x):
		return value.BigInt(new(big.Int).Abs(value.ToBig(value.Index(t, x))))
	}
	result := value.CallSpecial(t, x, "__abs__")
	if !result.IsSet() {
		value.Raise(value.TypeError, "bad operand type for abs(): '%s'", value.TypeName(x))
	}
	return result
}

func divmod(t *Thread, a []Value) Value {
	x, y := value.Unwrap(a[0]), value.Unwrap(a[1])
	if !isReal(x) || !isReal(y) {
		result := value.CallSpecial(t, x, "__divmod__", y)
		if !result.IsSet() {
			value.Raise(value.TypeError, "unsupported operand type(s) for divmod(): '%s' and '%s'", value.TypeName(x), value.TypeName(y))
		}
		return result
	}
	if (x.IsFloat() || y.IsFloat()) && !value.Truth(t, y) {
		value.Raise(value.ZeroDivisionError, "float divmod()")
	}
	return value.Tuple(value.Binary(t, value.OpFloorDiv, x, y), value.Binary(t, value.OpMod, x, y))
}

func modularPower(t *Thread, a []Value) Value {
	var n [3]*big.Int
	for i := range n {
		if n[i] = value.ToBig(value.Index(t, a[i])); n[i] == nil {
			value.Raise(value.TypeError, "pow() 3rd argument not allowed unless all arguments are integers")
		}
	}
	if n[2].Sign() == 0 {
		value.Raise(value.ValueError, "pow() 3rd argument cannot be 0")
	}
	modulus, exponent := new(big.Int).Abs(n[2]), new(big.Int).Abs(n[1])
	base := new(big.Int).Mod(n[0], modulus)
	if n[1].Sign() < 0 && base.ModInverse(base, modulus) == nil {
		value.Raise(value.ValueError, "base is not invertible for the given modulus")
	}
	return value.Binary(t, value.OpMod, value.BigInt(powerInSteps(t, base, exponent, modulus)), value.BigInt(n[2]))
}

// powerInSteps is big.Int.Exp, but one that would take long can be interrupted.
func powerInSteps(t *Thread, base, exponent, modulus *big.Int) *big.Int {
	const quick = 8192
	if exponent.BitLen() <= quick && modulus.BitLen() <= quick {
		return base.Exp(base, exponent, modulus)
	}
	result := big.NewInt(1)
	for i := exponent.BitLen() - 1; i >= 0; i-- {
		t.Poll()
		if result.Mul(result, result); exponent.Bit(i) != 0 {
			result.Mul(result, base)
		}
		result.Mod(result, modulus)
	}
	return result
}

// Round is round(x, digits). The digits may be None or Unset.
func Round(t *Thread, x, digits Value) Value {
	if !isReal(x) {
		var args []Value
		if digits.Given() {
			args = append(args, digits)
		}
		result := value.CallSpecial(t, x, "__round__", args...)
		if !result.IsSet() {
			value.Raise(value.TypeError, "type %s doesn't define __round__ method", value.TypeName(x))
		}
		return result
	}
	if x.IsFloat() && !digits.Given() {
		return value.Truncate(math.RoundToEven(x.Float()))
	}
	places := 0
	if digits.Given() {
		places = value.SliceBound(t, value.AsInteger(t, digits, ""), 0)
	}
	if x.IsFloat() {
		return value.Float(roundFloat(x.Float(), places))
	}
	n := value.Index(t, x)
	if places >= 0 {
		return n
	}
	return value.BigInt(roundToTens(new(big.Rat).SetInt(value.ToBig(n)), -places))
}

func roundFloat(x float64, places int) float64 {
	const finestPlace = 323
	if math.IsInf(x, 0) || math.IsNaN(x) || places > finestPlace {
		return x
	}
	if places < 0 {
		return math.Copysign(fromBig(roundToTens(new(big.Rat).SetFloat64(x), -places)), x)
	}
	// Well away from a tie, the rounding of the product cannot change the outcome.
	if scale := math.Pow10(places); places < 16 && math.Abs(x*scale) < 1e9 {
		if nearest := math.RoundToEven(x * scale); math.Abs(x*scale-nearest) < 0.499 {
			return nearest / scale
		}
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'f', places, 64), 64)
	return rounded
}

func fromBig(n *big.Int) float64 {
	f, _ := n.Float64()
	if math.IsInf(f, 0) {
		value.Raise(value.OverflowError, "rounded value too large to represent")
	}
	return f
}

// roundToTens rounds x to a multiple of ten to the power, and a tie to the even one.
func roundToTens(x *big.Rat, power int) *big.Int {
	if power > x.Num().BitLen() {
		return new(big.Int)
	}
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(power)), nil)
	divisor := new(big.Int).Mul(unit, x.Denom())
	quotient, remainder := new(big.Int).DivMod(x.Num(), divisor, new(big.Int))
	if side := remainder.Lsh(remainder, 1).Cmp(divisor); side > 0 || side == 0 && quotient.Bit(0) != 0 {
		quotient.Add(quotient, big.NewInt(1))
	}
	return quotient.Mul(quotient, unit)
}

func makeComplex(t *Thread, a []Value) Value {
	if s := value.Unwrap(a[0]); s.IsStr() {
		return parseComplex(s.Str())
	}
	part := func(v Value) complex128 {
		if c, ok := v.Object().(value.Complex); ok {
			return complex128(c)
		}
		return complex(value.AsFloat(t, v.Or(value.Int(0)), "complex() argument"), 0)
	}
	re, im := part(a[0]), part(a[1])
	return value.Wrap(value.Complex(complex(real(re)-imag(im), imag(re)+real(im))))
}

func populateComplex(c *value.Class) {
	of := func(self Value) complex128 { return complex128(selfAs[value.Complex](self, "complex")) }
	c.Getter("real", func(_ *Thread, self Value) Value { return value.Float(real(of(self))) })
	c.Getter("imag", func(_ *Thread, self Value) Value { return value.Float(imag(of(self))) })
	c.Method("conjugate(self)", func(_ *Thread, a []Value) Value { return value.Wrap(value.Complex(cmplx.Conj(of(a[0])))) })
	c.Method("__abs__(self)", func(_ *Thread, a []Value) Value { return value.Float(cmplx.Abs(of(a[0]))) })
}
