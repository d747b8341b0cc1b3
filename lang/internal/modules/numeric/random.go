package numeric

import (
	"math"
	"sort"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// draw is a method of Random, which is a function of the module too.
type draw struct {
	name, params string
	fn           func(t *Thread, g *Generator, a []Value) Value
}

var randomClass = kit.NewClass("random.Random", func(c *value.Class) {
	kit.Constructor(c, "x?", func(t *Thread, a []Value) Value {
		g := new(Generator)
		g.Seed(t, a[0])
		return value.Wrap(g)
	})
	for _, d := range draws() {
		kit.Members[*Generator]{Class: c}.Def(d.name+"(self, "+d.params+")", d.fn)
	}
})

func buildRandom(t *Thread, m *value.Module) {
	kit.Export(m, randomClass)
	g := Shared(t)
	for _, d := range draws() {
		m.Func(d.name+"("+d.params+")", func(t *Thread, a []Value) Value { return d.fn(t, g, a) })
	}
}

func draws() []draw {
	return []draw{
		{"seed", "a?, version?", func(t *Thread, g *Generator, a []Value) Value {
			g.Seed(t, a[0])
			return value.None
		}},
		{"random", "", func(_ *Thread, g *Generator, _ []Value) Value { return value.Float(g.float()) }},
		{"uniform", "a, b", func(t *Thread, g *Generator, a []Value) Value { return g.Uniform(t, a[0], a[1]) }},
		{"randint", "a, b", func(t *Thread, g *Generator, a []Value) Value { return g.Between(t, a[0], a[1]) }},
		{"choice", "seq", func(t *Thread, g *Generator, a []Value) Value { return g.Choice(t, a[0]) }},
		{"randrange", "start, stop?, step?", randrange},
		{"getrandbits", "k", getrandbits},
		{"shuffle", "x", shuffle},
		{"sample", "population, k, *, counts?", sampleCounted},
		{"choices", "population, weights?, *, cum_weights?, k?", choices},
		{"gauss", "mu?, sigma?", gauss},
		{"normalvariate", "mu?, sigma?", normal},
		{"lognormvariate", "mu, sigma", func(t *Thread, g *Generator, a []Value) Value {
			return value.Float(value.Exp(normal(t, g, a).Float()))
		}},
		{"expovariate", "lambd?", func(t *Thread, g *Generator, a []Value) Value {
			return value.Binary(t, value.OpDiv, value.Float(-value.Log(1-g.float())), a[0].Or(value.Int(1)))
		}},
		{"triangular", "low?, high?, mode?", triangular},
		{"gammavariate", "alpha, beta", ofTwo((*Generator).gamma)},
		{"betavariate", "alpha, beta", ofTwo((*Generator).beta)},
		{"weibullvariate", "alpha, beta", ofTwo((*Generator).weibull)},
		{"paretovariate", "alpha", pareto},
		{"randbytes", "n", randbytes},
		{"getstate", "", getstate},
		{"setstate", "state", setstate},
	}
}

func randrange(t *Thread, g *Generator, a []Value) Value {
	if a[1].Given() {
		return g.inRange(t, a[0], a[1], a[2].Or(value.Int(1)))
	}
	n := value.AsInteger(t, a[0], "")
	kit.Require(value.Less(t, value.Int(0), n), "empty range for randrange()")
	return g.belowValue(n)
}

func getrandbits(t *Thread, g *Generator, a []Value) Value {
	count := value.AsInt(t, a[0], "")
	kit.Require(count >= 0, "number of bits must be non-negative")
	t.CheckInt(count)
	return value.BigInt(g.bigBits(count))
}

func shuffle(t *Thread, g *Generator, a []Value) Value {
	for i := value.Len(t, a[0]) - 1; i > 0; i-- {
		t.Poll()
		here, there := value.Int(i), value.Int(g.Below(i+1))
		x, y := value.GetItem(t, a[0], here), value.GetItem(t, a[0], there)
		value.SetItem(t, a[0], here, y)
		value.SetItem(t, a[0], there, x)
	}
	return value.None
}

// sampleCounted draws places in a row in which each member stands as often as its count says.
func sampleCounted(t *Thread, g *Generator, a []Value) Value {
	if !a[2].Given() {
		return sample(t, g, a)
	}
	bounds := cumulative(t, a[2], value.None, value.Len(t, a[0]))
	picks := sample(t, g, []Value{value.Wrap(&value.Range{Stop: int64(bounds[len(bounds)-1]), Step: 1}), a[1]})
	for i, place := range picks.List().Items {
		picks.List().Items[i] = value.GetItem(t, a[0], value.Int(sort.SearchFloat64s(bounds, float64(place.Int()+1))))
	}
	return picks
}

func sample(t *Thread, g *Generator, a []Value) Value {
	if population := value.Unwrap(a[0]); population.Set() != nil || population.Dict() != nil {
		value.Raise(value.TypeError, "Population must be a sequence.  For dicts or sets, use sorted(d).")
	}
	n, k := value.Len(t, a[0]), value.AsInt(t, a[1], "")
	kit.Require(0 <= k && k <= n, "Sample larger than population or is negative")
	t.CheckItems(k)
	// Python draws from a pool or rejects repeats, whichever needs less memory; the sequences differ.
	result, setSize := make([]Value, k), 21.0
	if k > 5 {
		setSize += math.Pow(4, math.Ceil(math.Log(float64(3*k))/math.Log(4)))
	}
	if float64(n) <= setSize {
		pool := value.Collect(t, a[0])
		kit.Require(len(pool) == n, "the population's length is not its number of items")
		for i := range result {
			j := g.Below(n - i)
			result[i], pool[j] = pool[j], pool[n-i-1]
		}
		return value.NewList(result)
	}
	taken := make(map[int]bool, k)
	for i := 0; i < k; t.Poll() {
		if j := g.Below(n); !taken[j] {
			taken[j], result[i] = true, value.GetItem(t, a[0], value.Int(j))
			i++
		}
	}
	return value.NewList(result)
}

func choices(t *Thread, g *Generator, a []Value) Value {
	n, k := value.Len(t, a[0]), max(0, kit.IntOr(t, a[3], 1))
	t.CheckItems(k)
	pick := func() int { return int(g.float() * float64(n)) }
	if a[1].Given() || a[2].Given() {
		bounds := cumulative(t, a[1], a[2], n)
		pick = func() int {
			x := g.float() * bounds[n-1]
			return sort.Search(n-1, func(i int) bool { return x < bounds[i] })
		}
	}
	result := make([]Value, k)
	for i := range result {
		t.Poll()
		result[i] = value.GetItem(t, a[0], value.Int(pick()))
	}
	return value.NewList(result)
}

func cumulative(t *Thread, weights, sums Value, n int) (bounds []float64) {
	switch {
	case weights.Given() && sums.Given():
		value.Raise(value.TypeError, "Cannot specify both weights and cumulative weights")
	case sums.Given():
		bounds = floats(t, sums)
	default:
		bounds = floats(t, weights)
		for i := 1; i < len(bounds); i++ {
			bounds[i] += bounds[i-1]
		}
	}
	kit.Require(len(bounds) == n, "The number of weights does not match the population")
	kit.Require(n > 0 && bounds[n-1] > 0, "Total of weights must be greater than zero")
	kit.Require(isFinite(bounds[n-1]), "Total of weights must be finite")
	return bounds
}

func scaled(t *Thread, deviate float64, a []Value) Value {
	return value.Float(kit.FloatOr(t, a[0], 0) + float64(deviate*kit.FloatOr(t, a[1], 1)))
}

func gauss(t *Thread, g *Generator, a []Value) Value {
	if z := g.nextGauss; z.IsFloat() {
		g.nextGauss = value.Unset
		return scaled(t, z.Float(), a)
	}
	angle := g.float() * (2 * math.Pi)
	radius := math.Sqrt(-2 * value.Log(1-g.float()))
	g.nextGauss = value.Float(value.Sin(angle) * radius)
	return scaled(t, value.Cos(angle)*radius, a)
}

// normal is the ratio method of Kinderman and Monahan.
func normal(t *Thread, g *Generator, a []Value) Value {
	for {
		u, v := g.float(), 1-g.float()
		if z := 1.7155277699214135 * (u - 0.5) / v; z*z/4 <= -math.Log(v) {
			return scaled(t, z, a)
		}
	}
}

func triangular(t *Thread, g *Generator, a []Value) Value {
	u, low, high, peak := g.float(), kit.FloatOr(t, a[0], 0), kit.FloatOr(t, a[1], 1), 0.5
	if a[2].Given() && low != high {
		peak = (value.AsFloat(t, a[2], "") - low) / (high - low)
	}
	if u > peak {
		u, peak, low, high = 1-u, 1-peak, high, low
	}
	return value.Float(low + float64((high-low)*math.Sqrt(u*peak)))
}

func getstate(t *Thread, g *Generator, _ []Value) Value {
	if !g.seeded {
		g.Seed(t, value.None)
	}
	var words []Value
	for _, word := range g.state {
		words = append(words, value.Int(int64(word)))
	}
	return value.Tuple(value.Int(3), value.Tuple(append(words, value.Int(g.next))...), g.nextGauss.Or(value.None))
}

func setstate(t *Thread, g *Generator, a []Value) Value {
	words := value.Items(t, value.GetItem(t, a[0], value.Int(1)))
	kit.Require(len(words) == stateWords+1, "state vector is the wrong size")
	fresh := Generator{next: value.AsInt(t, words[stateWords], ""), seeded: true, nextGauss: value.GetItem(t, a[0], value.Int(2))}
	kit.Require(0 <= fresh.next && fresh.next <= stateWords, "invalid state")
	for i := range fresh.state {
		fresh.state[i] = uint32(value.AsInt(t, words[i], ""))
	}
	*g = fresh
	return value.None
}
