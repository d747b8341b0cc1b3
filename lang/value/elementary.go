package value

import "math"

// The functions here are math's, but rounded correctly, for the reason that [Pow] is.

// Exp is e to the x.
func Exp(x float64) float64 {
	if !(math.Abs(x) < 708) {
		return math.Exp(x)
	}
	result, scale := wide{x, 0}.exp()
	return math.Ldexp(result.high, scale)
}

func isOrdinary(x float64) bool { return 1e-150 < x && x < 1e150 }

func logOver(x float64, divisor wide, rough func(float64) float64) float64 {
	if !(0x1p-1022 < x && x <= math.MaxFloat64) || x == 1 {
		return rough(x)
	}
	return wideLog(x).div(divisor).high
}

// Log is the natural logarithm.
func Log(x float64) float64 { return logOver(x, wide{1, 0}, math.Log) }

// Log2 is the logarithm to base 2.
func Log2(x float64) float64 { return logOver(x, wideLn2, math.Log2) }

// Log10 is the logarithm to base 10.
func Log10(x float64) float64 {
	return logOver(x, wide{2.302585092994046, -2.1707562233822494e-16}, math.Log10)
}

func (a wide) negated() wide { return wide{-a.high, -a.low} }

// wideSine is the sine of x plus a number of quarter turns.
func wideSine(x float64, quarters int) wide {
	k := math.Round(x / (math.Pi / 2))
	r := wide{x, 0}
	for _, part := range [...]float64{math.Pi / 2, 6.123233995736766e-17, -1.4973849048591698e-33} {
		r = r.add(wide{part, 0}.mul(wide{-k, 0}))
	}
	quarters += int(k)
	odd := float64(1 - quarters&1) // the series of a sine has odd powers, that of a cosine even ones
	square, sum := r.mul(r).negated(), wide{1, 0}
	for n := 20 + odd; n > 1; n -= 2 {
		if n > 7 {
			sum.high = 1 + square.high*sum.high/(n*(n-1))
		} else {
			sum = square.mul(sum).div(wide{n * (n - 1), 0}).add(wide{1, 0})
		}
	}
	if odd == 1 {
		sum = sum.mul(r)
	}
	if quarters&2 != 0 {
		return sum.negated()
	}
	return sum
}

func isReducible(x float64) bool { return x != 0 && math.Abs(x) < 1e14 }

// Sin is the sine.
func Sin(x float64) float64 {
	if !isReducible(x) {
		return math.Sin(x)
	}
	return wideSine(x, 0).high
}

// Cos is the cosine.
func Cos(x float64) float64 {
	if !isReducible(x) {
		return math.Cos(x)
	}
	return wideSine(x, 1).high
}

// Tan is the tangent.
func Tan(x float64) float64 {
	if !isReducible(x) {
		return math.Tan(x)
	}
	return wideSine(x, 0).div(wideSine(x, 1)).high
}

// angle improves a guess at the angle of a point by one step of Newton's method.
func angle(guess float64, y, x wide) float64 {
	if !isOrdinary(math.Abs(y.high)) || !isOrdinary(math.Abs(x.high)) {
		return guess
	}
	sin, cos := wideSine(guess, 0), wideSine(guess, 1)
	return guess + y.mul(cos).add(x.mul(sin).negated()).high/(x.high*cos.high+y.high*sin.high)
}

// otherLeg is the square root of 1 - x*x.
func otherLeg(x float64) wide {
	square := wide{1, 0}.add(wide{x, 0}.mul(wide{-x, 0}))
	root := math.Sqrt(square.high)
	return normalized(root, square.add(wide{root, 0}.mul(wide{-root, 0})).high/(2*root))
}

// Atan2 is the angle of the point (x, y).
func Atan2(y, x float64) float64 { return angle(math.Atan2(y, x), wide{y, 0}, wide{x, 0}) }

// Asin is the inverse of the sine.
func Asin(x float64) float64 { return angle(math.Asin(x), wide{x, 0}, otherLeg(x)) }

// Acos is the inverse of the cosine.
func Acos(x float64) float64 { return angle(math.Acos(x), otherLeg(x), wide{x, 0}) }

// Norm is the length of a vector.
func Norm(vector []float64) float64 {
	rough := 0.0
	for _, x := range vector {
		rough = math.Hypot(rough, x)
	}
	if !isOrdinary(rough) {
		return rough
	}
	excess := wide{rough, 0}.mul(wide{-rough, 0})
	for _, x := range vector {
		excess = excess.add(wide{x, 0}.mul(wide{x, 0}))
	}
	return rough + excess.high/(2*rough)
}
