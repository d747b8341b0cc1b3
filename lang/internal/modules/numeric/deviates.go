package numeric

import (
	"math"
	"slices"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// The rarer distributions. Each uses the generator exactly as Python's does, so that a seeded run agrees.

// ofTwo adapts a distribution that has two parameters.
func ofTwo(draw func(g *Generator, a, b float64) float64) func(*Thread, *Generator, []Value) Value {
	return func(t *Thread, g *Generator, a []Value) Value {
		x, y := value.AsFloat(t, a[0], ""), value.AsFloat(t, a[1], "")
		kit.Require(x > 0 && y > 0 && isFinite(2*x) && isFinite(2*y), "alpha and beta must be finite and > 0.0")
		return value.Float(draw(g, x, y))
	}
}

func (g *Generator) weibull(scale, shape float64) float64 {
	return scale * value.Pow(-value.Log(1-g.float()), 1/shape)
}

func (g *Generator) beta(a, b float64) float64 {
	y := g.gamma(a, 1)
	if y == 0 {
		return 0
	}
	return y / (y + g.gamma(b, 1))
}

func (g *Generator) gamma(shape, scale float64) float64 {
	switch {
	case shape > 1:
		return g.peakedGamma(shape) * scale
	case shape == 1:
		return -value.Log(1-g.float()) * scale
	}
	for b := (math.E + shape) / math.E; ; { // algorithm GS of Ahrens and Dieter
		p := b * g.float()
		x := value.Pow(p, 1/shape)
		bound := value.Exp(-x)
		if p > 1 {
			x = -value.Log((b - p) / shape)
			bound = value.Pow(x, shape-1)
		}
		if g.float() <= bound {
			return x * scale
		}
	}
}

// peakedGamma is Cheng's rejection method, for a shape above 1.
func (g *Generator) peakedGamma(shape float64) float64 {
	for root := math.Sqrt(2*shape - 1); ; {
		u := g.float()
		if u <= 1e-7 || u >= 0.9999999 {
			continue
		}
		z, v := u*u*(1-g.float()), value.Log(u/(1-u))/root
		x := shape * value.Exp(v)
		if r := shape - math.Log(4) + float64((shape+root)*v) - x; r+1+math.Log(4.5)-4.5*z >= 0 || r >= math.Log(z) {
			return x
		}
	}
}

func pareto(t *Thread, g *Generator, a []Value) Value {
	return value.Binary(t, value.OpPow, value.Float(1-g.float()), value.Binary(t, value.OpDiv, value.Float(-1), a[0]))
}

func randbytes(t *Thread, g *Generator, a []Value) Value {
	size := value.AsInt(t, a[0], "")
	kit.Require(size >= 0, "number of bytes must be non-negative")
	t.CheckString(size)
	data := g.bigBits(8 * size).FillBytes(make([]byte, size))
	slices.Reverse(data)
	return value.Bytes(string(data))
}
