package value

import "math"

// Pow is math.Pow, but rounded correctly, as the C library that Python uses
// all but always does. Go's result is often wrong in the last digit.
func Pow(base, exponent float64) float64 {
	if exponent == 2 {
		return base * base
	} else if exponent == 0.5 && base > 0 {
		return math.Sqrt(base)
	}
	rough := math.Pow(base, exponent)
	if 0 < base && base < 0x1p-1022 { // too small for math.Log on some processors
		rough = math.Exp2(math.Log2(base) * exponent)
	}
	if size := math.Abs(rough); math.Abs(base) == 1 || exponent == 0 || !(0 < size && size <= math.MaxFloat64) {
		return rough
	}
	var result wide
	scale := 0
	if n := math.Abs(exponent); n == math.Trunc(n) && n <= 64 && math.Abs(math.Logb(rough)) < 900 {
		result = wide{math.Abs(base), 0}.power(int(exponent))
	} else {
		result, scale = wideLog(math.Abs(base)).mul(wide{exponent, 0}).exp()
	}
	return math.Copysign(math.Ldexp(result.high, scale), rough)
}

// wide is a number with twice the precision of a float: the sum of its two parts.
type wide struct{ high, low float64 }

var wideLn2 = wide{0.6931471805599453, 2.3190468138462996e-17}

func normalized(high, low float64) wide {
	sum := high + low
	return wide{sum, low - (sum - high)}
}

func (a wide) add(b wide) wide {
	sum := a.high + b.high
	part := sum - a.high
	return normalized(sum, (a.high-(sum-part))+(b.high-part)+a.low+b.low)
}

func (a wide) mul(b wide) wide {
	product := float64(a.high * b.high) // the conversion forbids fusing it into the sums
	return normalized(product, math.FMA(a.high, b.high, -product)+a.high*b.low+a.low*b.high)
}

func (a wide) div(b wide) wide {
	first := a.high / b.high
	return normalized(first, a.add(b.mul(wide{-first, 0})).high/b.high)
}

func (a wide) power(n int) wide {
	if n < 0 {
		return wide{1, 0}.div(a.power(-n))
	}
	result := wide{1, 0}
	for ; n > 0; n >>= 1 {
		if n&1 != 0 {
			result = result.mul(a)
		}
		a = a.mul(a)
	}
	return result
}

// exp returns e to the a as result times two to the scale.
func (a wide) exp() (result wide, scale int) {
	const halvings = 6
	k := math.Round(a.high / wideLn2.high)
	r := a.add(wideLn2.mul(wide{-k, 0}))
	r = wide{r.high / (1 << halvings), r.low / (1 << halvings)}
	x := r.high
	tail := x * x * x * (1.0/6 + x*(1.0/24+x*(1.0/120+x*(1.0/720+x*(1.0/5040+x/40320)))))
	lessOne := r.add(r.mul(wide{r.high / 2, r.low / 2})).add(wide{tail, 0})
	for range halvings {
		lessOne = lessOne.mul(lessOne.add(wide{2, 0}))
	}
	return lessOne.add(wide{1, 0}), int(k)
}

// wideLog improves on math.Log by one step of Newton's method.
func wideLog(x float64) wide {
	guess := math.Log2(x) * math.Ln2
	if 0.5 < x && x < 2 {
		guess = math.Log(x)
	}
	inverse, scale := wide{-guess, 0}.exp()
	return wide{guess, 0}.add(inverse.mul(wide{math.Ldexp(x, scale), 0}).add(wide{-1, 0}))
}
