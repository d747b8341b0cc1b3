package numeric

import (
	"math"
	"math/big"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

func asBig(t *Thread, v Value) *big.Int { return value.ToBig(value.AsInteger(t, v, "")) }

func defineIntegers(m *value.Module) {
	m.Func("factorial(n)", func(t *Thread, a []Value) Value {
		n := asBig(t, a[0])
		kit.Require(n.Sign() >= 0, "factorial() not defined for negative values")
		return value.BigInt(falling(t, n, n))
	})
	m.Func("perm(n, k?)", func(t *Thread, a []Value) Value {
		if !a[1].Given() {
			a = []Value{a[0], a[0]}
		}
		n, k := choiceSizes(t, a)
		return value.BigInt(falling(t, n, k))
	})
	m.Func("comb(n, k)", func(t *Thread, a []Value) Value {
		n, k := choiceSizes(t, a)
		if rest := new(big.Int).Sub(n, k); rest.Sign() < 0 {
			return value.Int(0)
		} else if rest.Cmp(k) < 0 {
			k = rest
		}
		ways := falling(t, n, k)
		return value.BigInt(ways.Quo(ways, falling(t, k, k)))
	})
	m.Func("isqrt(n)", func(t *Thread, a []Value) Value {
		if n := a[0]; n.IsInt() && 0 <= n.Int() && n.Int() < 1<<52 {
			return value.Int(int64(math.Sqrt(float64(n.Int()))))
		}
		n := asBig(t, a[0])
		kit.Require(n.Sign() >= 0, "isqrt() argument must be nonnegative")
		return value.BigInt(new(big.Int).Sqrt(n))
	})
	m.Func("gcd(*integers)", func(t *Thread, a []Value) Value {
		result := value.Int(0)
		for item := range value.Each(t, a[0]) {
			result = gcd(result, value.AsInteger(t, item, ""))
		}
		return result
	})
	m.Func("lcm(*integers)", func(t *Thread, a []Value) Value {
		result := value.Int(1)
		for item := range value.Each(t, a[0]) {
			n := gcd(value.Int(0), value.AsInteger(t, item, ""))
			if value.Truth(t, result) {
				result = value.Binary(t, value.OpMul, result, value.Binary(t, value.OpFloorDiv, n, gcd(result, n)))
			}
		}
		return result
	})
}

func choiceSizes(t *Thread, a []Value) (n, k *big.Int) {
	n, k = asBig(t, a[0]), asBig(t, a[1])
	kit.Require(n.Sign() >= 0, "n must be a non-negative integer")
	kit.Require(k.Sign() >= 0, "k must be a non-negative integer")
	return n, k
}

// falling is the product of the k integers from n down.
func falling(t *Thread, n, k *big.Int) *big.Int {
	switch {
	case k.Cmp(n) > 0:
		return new(big.Int)
	case k.Sign() == 0:
		return big.NewInt(1)
	case k.BitLen() == 1:
		return new(big.Int).Set(n)
	case !k.IsInt64():
		t.CheckInt(math.MaxInt)
	}
	t.Poll()
	t.CheckInt(int(min(float64(k.Int64())*float64(n.BitLen()-3), 1<<60))) // no more than the product will have
	half := new(big.Int).Rsh(k, 1)
	product := falling(t, n, half)
	product.Mul(product, falling(t, new(big.Int).Sub(n, half), new(big.Int).Sub(k, half)))
	t.CheckInt(product.BitLen())
	return product
}

func gcd(x, y Value) Value {
	if !x.IsInt() || !y.IsInt() || x.Int() < 0 || y.Int() < 0 {
		return value.BigInt(new(big.Int).GCD(nil, nil, value.ToBig(x), value.ToBig(y)))
	}
	a, b := x.Int(), y.Int()
	for b != 0 {
		a, b = b, a%b
	}
	return value.Int(a)
}
