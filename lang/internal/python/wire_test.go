package python

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/lang/value"
)

func randomData(t *Thread, random *rand.Rand, depth int) Value {
	items := func() (items []Value) {
		for range random.IntN(5) {
			items = append(items, randomData(t, random, depth-1))
		}
		return items
	}
	const scalars, containers = 6, 3
	switch random.IntN(scalars + containers*min(depth, 1)) {
	case 0:
		return []Value{value.None, value.True, value.False}[random.IntN(3)]
	case 1:
		return value.Int(int64(random.Uint64()) >> random.IntN(64))
	case 2:
		return value.BigInt(new(big.Int).Lsh(big.NewInt(random.Int64N(9)-4), uint(60+random.IntN(9))))
	case 3:
		return value.Float(random.NormFloat64())
	case 4:
		return value.Str(strings.Repeat("aé😀", random.IntN(2000))) // over a packet's size
	case 5:
		return value.Bytes(strings.Repeat("\xff\x00", random.IntN(9))) // as a mark starts
	case 6:
		return value.Tuple(items()...)
	case 7:
		return value.NewList(items())
	}
	dict := value.NewDict(0)
	for _, item := range items() {
		dict.Set(t, randomData(t, random, 0), item)
	}
	return dict.Value()
}

func TestPlainDataIsTheSameOnBothSides(test *testing.T) {
	inPython(test, func(t *Thread, eval func(string) Value) {
		random := rand.New(rand.NewPCG(1, 2))
		echo := eval(`lambda v: (__import__("os").write(1, b"\xff" * 5), repr(v), __import__("copy").deepcopy(v))`)
		for range 300 {
			v := randomData(t, random, 3)
			want, got := value.Repr(t, v), value.Apply(t, echo, v).Tuple()
			if got[1].Str() != want || value.Repr(t, got[2]) != want {
				test.Fatalf("%.200s was %.200s in Python, and came back as %.200s", want, got[1].Str(), value.Repr(t, got[2]))
			}
		}
	})
}

func TestDataTooDeepForEitherSideIsAnError(test *testing.T) {
	inPython(test, func(t *Thread, eval func(string) Value) {
		nest := eval(`lambda n: __import__("functools").reduce(lambda inner, _: [inner], range(n), [])`)
		deep := value.None
		for range 900 {
			deep = value.NewList([]Value{deep})
		}
		for _, call := range []func(){func() { value.Apply(t, nest, value.Int(5000)) }, func() { value.Apply(t, eval("len"), deep) }} {
			if !t.Catch(value.RecursionError, call) || eval("1 + 1").Int() != 2 {
				test.Error("the call did not raise RecursionError and leave Python in step")
			}
		}
	})
}
