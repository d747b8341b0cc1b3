// Package numeric is the modules math, random and statistics.
//
// Results are Python's to the last digit wherever the C library rounds
// correctly, and a seeded generator draws Python's sequence.
package numeric

import (
	"math"
	"math/big"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// Short names for the types in nearly every signature here.
type (
	Value  = value.Value
	Thread = value.Thread
)

// Modules returns the builders of this package's modules.
func Modules() map[string]kit.Builder {
	return map[string]kit.Builder{"math": BuildMath, "random": buildRandom, "statistics": buildStatistics}
}

const domainError = "math domain error"

// BuildMath fills the module math. It needs no thread.
func BuildMath(_ *Thread, m *value.Module) {
	for name, x := range map[string]float64{"pi": math.Pi, "e": math.E, "tau": 2 * math.Pi, "inf": math.Inf(1), "nan": math.NaN()} {
		m.Define(name, value.Float(x))
	}
	defineElementary(m)
	defineLogarithms(m)
	defineRounding(m)
	defineFloatParts(m)
	defineSums(m)
	defineIntegers(m)
}

func isFinite(x float64) bool { return x-x == 0 }

// checked raises where the C library sets errno. An infinite result is an overflow, or else a pole.
func checked(result, x, y float64, overflows bool) Value {
	if isFinite(result) {
		return value.Float(result)
	}
	kit.Require(!math.IsNaN(result) || math.IsNaN(x) || math.IsNaN(y), domainError)
	if isFinite(x) && isFinite(y) {
		kit.Require(overflows, domainError)
		value.Raise(value.OverflowError, "math range error")
	}
	return value.Float(result)
}

func defineElementary(m *value.Module) {
	for name, fn := range map[string]func(float64) float64{
		"sqrt": math.Sqrt, "cbrt": math.Cbrt, "fabs": math.Abs, "exp": value.Exp, "expm1": math.Expm1, "log1p": math.Log1p,
		"sin": value.Sin, "cos": value.Cos, "tan": value.Tan, "asin": value.Asin, "acos": value.Acos,
		"sinh": math.Sinh, "cosh": math.Cosh, "tanh": tanh, "asinh": math.Asinh, "acosh": math.Acosh, "atanh": math.Atanh,
		"erf": math.Erf, "erfc": math.Erfc, "gamma": math.Gamma, "ulp": ulp,
		"atan":    func(x float64) float64 { return value.Atan2(x, 1) },
		"exp2":    func(x float64) float64 { return value.Pow(2, x) },
		"degrees": func(x float64) float64 { return x * (180 / math.Pi) },
		"radians": func(x float64) float64 { return x * (math.Pi / 180) },
		"lgamma":  func(x float64) float64 { y, _ := math.Lgamma(x); return y },
	} {
		m.Func(name+"(x)", func(t *Thread, a []Value) Value {
			x := value.AsFloat(t, a[0], "")
			return checked(fn(x), x, 0, math.Abs(x) > 1)
		})
	}
	for name, fn := range map[string]func(x, y float64) float64{
		"pow": value.Pow, "atan2": value.Atan2, "copysign": math.Copysign, "fmod": math.Mod,
		"remainder": math.Remainder, "nextafter": math.Nextafter,
	} {
		m.Func(name+"(x, y)", func(t *Thread, a []Value) Value {
			x, y := value.AsFloat(t, a[0], ""), value.AsFloat(t, a[1], "")
			return checked(fn(x, y), x, y, x != 0)
		})
	}
}

// tanh is worked out as the C library does it, so that the last digit agrees.
func tanh(x float64) float64 {
	size := math.Abs(x)
	if size >= 1 {
		return math.Copysign(1-2/(math.Expm1(2*size)+2), x)
	}
	e := math.Expm1(-2 * size)
	return math.Copysign(-e/(e+2), x)
}

func ulp(x float64) float64 {
	switch x = math.Abs(x); {
	case !isFinite(x):
		return x
	case x == math.MaxFloat64:
		return x - math.Nextafter(x, 0)
	}
	return math.Nextafter(x, math.Inf(1)) - x
}

// logarithm takes ints that are too large for a float too.
func logarithm(t *Thread, v Value, log func(float64) float64) float64 {
	if n := v.BigInt(); n != nil && n.Sign() > 0 && n.BitLen() > 1023 {
		mantissa := new(big.Float).SetInt(n)
		exponent := mantissa.MantExp(mantissa)
		x, _ := mantissa.Float64()
		return log(x) + log(2)*float64(exponent)
	}
	x := value.AsFloat(t, v, "")
	kit.Require(x > 0 || math.IsNaN(x), domainError)
	return log(x)
}

func defineLogarithms(m *value.Module) {
	m.Func("log(x, base?)", func(t *Thread, a []Value) Value {
		result := value.Float(logarithm(t, a[0], value.Log))
		if a[1].IsSet() {
			return value.Binary(t, value.OpDiv, result, value.Float(logarithm(t, a[1], value.Log)))
		}
		return result
	})
	m.Func("log2(x)", func(t *Thread, a []Value) Value { return value.Float(logarithm(t, a[0], value.Log2)) })
	m.Func("log10(x)", func(t *Thread, a []Value) Value { return value.Float(logarithm(t, a[0], value.Log10)) })
}

func defineRounding(m *value.Module) {
	for name, round := range map[string]func(float64) float64{"floor": math.Floor, "ceil": math.Ceil, "trunc": math.Trunc} {
		special := "__" + name + "__"
		m.Func(name+"(x)", func(t *Thread, a []Value) Value {
			if !a[0].IsFloat() {
				if n := value.Index(t, a[0]); n.IsSet() {
					return n
				}
				if n := value.CallSpecial(t, a[0], special); n.IsSet() {
					return n
				}
			}
			return value.Truncate(round(value.AsFloat(t, a[0], "")))
		})
	}
	m.Func("isclose(a, b, rel_tol?, abs_tol?)", func(t *Thread, a []Value) Value {
		x, y := value.AsFloat(t, a[0], ""), value.AsFloat(t, a[1], "")
		relative, absolute := kit.FloatOr(t, a[2], 1e-9), kit.FloatOr(t, a[3], 0)
		kit.Require(relative >= 0 && absolute >= 0, "tolerances must be non-negative")
		return value.Bool(x == y || isFinite(x) && isFinite(y) && math.Abs(x-y) <= max(relative*max(math.Abs(x), math.Abs(y)), absolute))
	})
}

func defineFloatParts(m *value.Module) {
	for name, test := range map[string]func(float64) bool{
		"isfinite": isFinite, "isnan": math.IsNaN, "isinf": func(x float64) bool { return math.IsInf(x, 0) },
	} {
		m.Func(name+"(x)", func(t *Thread, a []Value) Value { return value.Bool(test(value.AsFloat(t, a[0], ""))) })
	}
	m.Func("frexp(x)", func(t *Thread, a []Value) Value {
		mantissa, exponent := math.Frexp(value.AsFloat(t, a[0], ""))
		return value.Tuple(value.Float(mantissa), value.Int(exponent))
	})
	m.Func("ldexp(x, i)", func(t *Thread, a []Value) Value {
		x := value.AsFloat(t, a[0], "")
		return checked(math.Ldexp(x, max(-1<<16, min(value.AsInt(t, a[1], ""), 1<<16))), x, 0, true)
	})
	m.Func("modf(x)", func(t *Thread, a []Value) Value {
		whole, fraction := math.Modf(value.AsFloat(t, a[0], ""))
		if math.IsInf(whole, 0) {
			fraction = math.Copysign(0, whole)
		}
		return value.Tuple(value.Float(fraction), value.Float(whole))
	})
}

// floats returns the numbers in an iterable.
func floats(t *Thread, iterable Value) []float64 {
	items := value.Items(t, iterable)
	numbers := make([]float64, len(items))
	for i, item := range items {
		numbers[i] = value.AsFloat(t, item, "")
	}
	return numbers
}

func defineSums(m *value.Module) {
	m.Func("fsum(iterable)", func(t *Thread, a []Value) Value { return value.Float(exactSum(floats(t, a[0]))) })
	m.Func("hypot(*coordinates)", func(t *Thread, a []Value) Value { return value.Float(value.Norm(floats(t, a[0]))) })
	m.Func("dist(p, q)", func(t *Thread, a []Value) Value {
		p, q := floats(t, a[0]), floats(t, a[1])
		kit.Require(len(p) == len(q), "both points must have the same number of dimensions")
		for i := range p {
			p[i] -= q[i]
		}
		return value.Float(value.Norm(p))
	})
	m.Func("prod(iterable, start?)", func(t *Thread, a []Value) Value {
		product := a[1].Or(value.Int(1))
		for item := range value.Each(t, a[0]) {
			product = value.Binary(t, value.OpMul, product, item)
		}
		return product
	})
	m.Func("sumprod(p, q)", func(t *Thread, a []Value) Value {
		p, q, sum := value.Items(t, a[0]), value.Items(t, a[1]), value.Int(0)
		kit.Require(len(p) == len(q), "Inputs are not the same length")
		for i := range p {
			sum = value.Binary(t, value.OpAdd, sum, value.Binary(t, value.OpMul, p[i], q[i]))
		}
		return sum
	})
}

// exactSum rounds only once: its precision spans every float.
func exactSum(numbers []float64) float64 {
	sum, term, special := new(big.Float).SetPrec(2200), new(big.Float), 0.0
	for _, x := range numbers {
		if isFinite(x) {
			sum.Add(sum, term.SetFloat64(x))
		} else {
			kit.Require(special != -x, "-inf + inf in fsum")
			special += x
		}
	}
	if special != 0 {
		return special
	}
	result, _ := sum.Float64()
	if !isFinite(result) {
		value.Raise(value.OverflowError, "intermediate overflow in fsum")
	}
	return result
}
