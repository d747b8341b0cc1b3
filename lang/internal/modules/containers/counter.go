package containers

import (
	"math"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

func populateCounter(c *value.Class) {
	defineCopying(c, func(t *Thread, self Value) []Value {
		counts, sorted := dictOf(self), new(value.Dict)
		if t.Catch(value.TypeError, func() { sorted.Update(t, value.NewList(mostCommon(t, counts))) }) {
			sorted = counts
		}
		return unlessEmpty(sorted)
	})
	for name, op := range map[string]value.Op{"__init__": value.OpAdd, "update": value.OpAdd, "subtract": value.OpSub} {
		c.Method(name+"(self, iterable?, /, **counts)", kit.Void(func(t *Thread, a []Value) {
			tally(t, dictOf(a[0]), op, a[1])
			tally(t, dictOf(a[0]), op, a[2])
		}))
	}
	c.Method("__missing__(self, key)", func(*Thread, []Value) Value { return value.Int(0) })
	c.Method("__delitem__(self, key)", kit.Void(func(t *Thread, a []Value) { dictOf(a[0]).Delete(t, a[1]) }))
	c.Method("most_common(self, n?)", func(t *Thread, a []Value) Value {
		pairs := mostCommon(t, dictOf(a[0]))
		return value.NewList(pairs[:max(0, min(len(pairs), kit.IntOr(t, a[1], len(pairs))))])
	})
	c.Method("total(self)", func(t *Thread, a []Value) Value {
		total := value.Int(0)
		for _, count := range dictOf(a[0]).All() {
			total = value.Binary(t, value.OpAdd, total, count)
		}
		return total
	})
	c.Method("elements(self)", func(t *Thread, a []Value) Value {
		cursor, item, left := dictOf(a[0]).Cursor(false), value.Unset, 0
		return value.NewIterator("chain", value.IteratorFunc(func(t *Thread) Value {
			for left <= 0 {
				var count Value
				if item, count = cursor.NextItem(); !item.IsSet() {
					return item
				}
				left = value.AsInt(t, count, "")
			}
			left--
			return item
		}))
	})
	c.Method("__freeze__(self)", func(_ *Thread, a []Value) Value { return frozen("collections.Counter", dictOf(a[0]).Value()) })
	kit.ThawByCall(c)
	defineCounterAlgebra(c)
	defineCounterOrder(c)
}

func countOf(t *Thread, counts *value.Dict, item Value) Value {
	return counts.Get(t, item).Or(value.Int(0))
}

// tally adds or subtracts the counts in a mapping, or one for each item of any other iterable.
func tally(t *Thread, counts *value.Dict, op value.Op, source Value) {
	if other := value.Unwrap(source).Dict(); other != nil {
		if counts.Len() == 0 && op == value.OpAdd {
			counts.Update(t, other.Value())
			return
		}
		for item, count := range other.All() {
			counts.Set(t, item, value.Binary(t, op, countOf(t, counts, item), count))
		}
	} else if source.Given() {
		for item := range value.Each(t, source) {
			if count := countOf(t, counts, item); op == value.OpAdd && count.IsInt() && count.Int() < math.MaxInt64 {
				counts.Set(t, item, value.Int(count.Int()+1))
			} else {
				counts.Set(t, item, value.Binary(t, op, count, value.Int(1)))
			}
		}
	}
}

func mostCommon(t *Thread, counts *value.Dict) []Value {
	pairs := make([]Value, 0, counts.Len())
	for item, count := range counts.All() {
		pairs = append(pairs, value.Tuple(item, count))
	}
	builtins.Sort(t, pairs, kit.Func("count(pair)", func(_ *Thread, a []Value) Value { return a[0].Tuple()[1] }), true)
	return pairs
}

// eachPair visits the two counts of every item that either counter has.
func eachPair(t *Thread, x, y *value.Dict, visit func(item, a, b Value)) {
	for item, count := range x.All() {
		visit(item, count, countOf(t, y, item))
	}
	for item, count := range y.All() {
		if !x.Get(t, item).IsSet() {
			visit(item, value.Int(0), count)
		}
	}
}

// combine works on two multisets, and keeps only the positive counts.
func combine(t *Thread, op value.Op, x, y *value.Dict) *value.Dict {
	result := new(value.Dict)
	eachPair(t, x, y, func(item, count, other Value) {
		if op == value.OpAdd || op == value.OpSub {
			count = value.Binary(t, op, count, other)
		} else if value.Less(t, count, other) == (op == value.OpOr) {
			count = other
		}
		if value.Less(t, value.Int(0), count) {
			result.Set(t, item, count)
		}
	})
	return result
}

func defineCounterAlgebra(c *value.Class) {
	for _, op := range []value.Op{value.OpAdd, value.OpSub, value.OpAnd, value.OpOr} {
		c.Method(op.Method()+"(self, other)", func(t *Thread, a []Value) Value {
			if !value.ClassOf(a[1]).IsSubclass(c) {
				return value.NotImplemented
			}
			return value.NewDerived(c, combine(t, op, dictOf(a[0]), dictOf(a[1])).Value())
		})
		c.Method("__i"+op.Method()[2:]+"(self, other)", func(t *Thread, a []Value) Value {
			counts := dictOf(a[0])
			result := combine(t, op, counts, value.AsDict(a[1], "the operand"))
			counts.Clear()
			counts.Update(t, result.Value())
			return a[0]
		})
	}
	for name, op := range map[string]value.Op{"__pos__": value.OpAdd, "__neg__": value.OpSub} {
		c.Method(name+"(self)", func(t *Thread, a []Value) Value {
			return value.NewDerived(c, combine(t, op, new(value.Dict), dictOf(a[0])).Value())
		})
	}
}

// defineCounterOrder compares counters as multisets, in which a missing item counts zero.
func defineCounterOrder(c *value.Class) {
	c.Define("__hash__", value.None)
	for op := value.OpEq; op <= value.OpGe; op++ {
		c.Method(op.Method()+"(self, other)", func(t *Thread, a []Value) Value {
			if !value.ClassOf(a[1]).IsSubclass(c) {
				return value.NotImplemented
			}
			fewer, more := false, false
			eachPair(t, dictOf(a[0]), dictOf(a[1]), func(_, x, y Value) {
				fewer, more = fewer || value.Less(t, x, y), more || value.Less(t, y, x)
			})
			switch {
			case fewer && more:
				return value.Bool(op == value.OpNe)
			case fewer || more:
				return kit.Ordered(op, 1, fewer)
			}
			return kit.Ordered(op, 0, false)
		})
	}
}
