package numeric

import (
	"math/big"
	"slices"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

var statisticsError = kit.NewClass("statistics.StatisticsError", nil, value.ValueError)

func buildStatistics(_ *Thread, m *value.Module) {
	kit.Export(m, statisticsError)
	define := func(name string, least int, complaint string, fn func(t *Thread, data []Value) Value) {
		m.Func(name+"(data)", func(t *Thread, a []Value) Value {
			data := value.Collect(t, a[0])
			if len(data) < least {
				value.Raise(statisticsError, "%s", complaint)
			}
			return fn(t, data)
		})
	}
	define("mean", 1, "mean requires at least one data point", func(t *Thread, data []Value) Value {
		mean, _ := moments(t, data)
		return fromRatio(mean, data)
	})
	define("fmean", 1, "fmean requires at least one data point", func(t *Thread, data []Value) Value {
		return value.Float(exactSum(floats(t, value.Tuple(data...))) / float64(len(data)))
	})
	for name, pick := range map[string]func(t *Thread, low, high Value) Value{
		"median": func(t *Thread, low, high Value) Value {
			return value.Binary(t, value.OpDiv, value.Binary(t, value.OpAdd, low, high), value.Int(2))
		},
		"median_low":  func(_ *Thread, low, _ Value) Value { return low },
		"median_high": func(_ *Thread, _, high Value) Value { return high },
	} {
		define(name, 1, "no median for empty data", func(t *Thread, data []Value) Value {
			builtins.Sort(t, data, value.None, false)
			if len(data)%2 == 1 {
				return data[len(data)/2]
			}
			return pick(t, data[len(data)/2-1], data[len(data)/2])
		})
	}
	define("mode", 1, "no mode for empty data", func(t *Thread, data []Value) Value { return modes(t, data)[0] })
	define("multimode", 0, "", func(t *Thread, data []Value) Value { return value.NewList(modes(t, data)) })
	for lost, prefix := range []string{"p", ""} { // a sample loses one degree of freedom
		needs := [...]string{" requires at least one data point", " requires at least two data points"}[lost]
		variance := func(t *Thread, data []Value) *big.Rat {
			_, squares := moments(t, data)
			return squares.Quo(squares, big.NewRat(int64(len(data)-lost), 1))
		}
		define(prefix+"variance", lost+1, prefix+"variance"+needs, func(t *Thread, data []Value) Value { return fromRatio(variance(t, data), data) })
		define(prefix+"stdev", lost+1, prefix+"stdev"+needs, func(t *Thread, data []Value) Value {
			square := new(big.Float).SetPrec(200).SetRat(variance(t, data))
			root, _ := square.Sqrt(square).Float64()
			return value.Float(root)
		})
	}
}

// moments gives the mean and the sum of the squared deviations from it, exactly.
func moments(t *Thread, data []Value) (mean, squares *big.Rat) {
	sum, squares, x := new(big.Rat), new(big.Rat), new(big.Rat)
	for _, item := range data {
		t.Poll()
		if n := value.Index(t, item); n.IsSet() {
			x.SetInt(value.ToBig(n))
		} else {
			kit.Require(x.SetFloat64(value.AsFloat(t, item, "")) != nil, "the data must be finite")
		}
		sum.Add(sum, x)
		squares.Add(squares, x.Mul(x, x))
	}
	mean = new(big.Rat).Quo(sum, big.NewRat(int64(len(data)), 1))
	return mean, squares.Sub(squares, sum.Mul(sum, mean))
}

// fromRatio gives an int if the data were ints and the result is whole.
func fromRatio(x *big.Rat, data []Value) Value {
	if x.IsInt() && !slices.ContainsFunc(data, Value.IsFloat) {
		return value.BigInt(x.Num())
	}
	rounded, _ := x.Float64()
	return value.Float(rounded)
}

func modes(t *Thread, data []Value) (commonest []Value) {
	counts, most := new(value.Dict), int64(0)
	for _, item := range data {
		count := counts.Get(t, item).Or(value.Int(0)).Int() + 1
		counts.Set(t, item, value.Int(count))
		most = max(most, count)
	}
	for item, count := range counts.All() {
		if count.Int() == most {
			commonest = append(commonest, item)
		}
	}
	return commonest
}
