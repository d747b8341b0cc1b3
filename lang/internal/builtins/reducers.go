package builtins

import (
	"math"

	"github.com/jsctl/jsctl/lang/value"
)

func (n namespace) defineReducers() {
	n.function("sorted(iterable, /, *, key?, reverse?)", func(t *Thread, a []Value) Value {
		items := value.Collect(t, a[0])
		Sort(t, items, a[1], isOn(t, a[2]))
		return value.NewList(items)
	})
	n.function("sum(iterable, /, start?)", sum)
	n.function("any(iterable, /)", func(t *Thread, a []Value) Value { return value.Bool(hasTruth(t, a[0], true)) })
	n.function("all(iterable, /)", func(t *Thread, a []Value) Value { return value.Bool(!hasTruth(t, a[0], false)) })
	// The second parameter spares min(x, y) a tuple.
	n.function("min(first, second?, /, *rest, key?, default?)", func(t *Thread, a []Value) Value {
		return extreme{op: value.OpLt, key: a[3]}.among(t, "min", a)
	})
	n.function("max(first, second?, /, *rest, key?, default?)", func(t *Thread, a []Value) Value {
		return extreme{op: value.OpGt, key: a[3]}.among(t, "max", a)
	})
}

func hasTruth(t *Thread, iterable Value, truth bool) bool {
	for item := range value.Each(t, iterable) {
		if value.Truth(t, item) == truth {
			return true
		}
	}
	return false
}

// extreme is a search for the item whose key beats all others by op.
type extreme struct {
	op                 value.Op
	key, best, bestKey Value
}

func (e *extreme) offer(t *Thread, item Value) {
	key := keyOf(t, e.key, item)
	var better bool
	switch {
	case !e.best.IsSet():
		better = true
	case key.IsInt() && e.bestKey.IsInt():
		better = key.Int() != e.bestKey.Int() && key.Int() < e.bestKey.Int() == (e.op == value.OpLt)
	default:
		better = value.Truth(t, value.Binary(t, e.op, key, e.bestKey))
	}
	if better {
		e.best, e.bestKey = item, key
	}
}

func (e extreme) among(t *Thread, name string, a []Value) Value {
	first, second, rest, fallback := a[0], a[1], a[2].Tuple(), a[4]
	if second.IsSet() {
		if fallback.IsSet() {
			value.Raise(value.TypeError, "Cannot specify a default for %s() with multiple positional arguments", name)
		}
		e.offer(t, first)
		e.offer(t, second)
		for _, item := range rest {
			e.offer(t, item)
		}
		return e.best
	}
	for item := range value.Each(t, first) {
		e.offer(t, item)
	}
	if !e.best.IsSet() && !fallback.IsSet() {
		value.Raise(value.ValueError, "%s() iterable argument is empty", name)
	}
	return e.best.Or(fallback)
}

// sum keeps the rounding errors of floats aside and adds them at the end (Neumaier's method).
func sum(t *Thread, a []Value) Value {
	total, lost := a[1].Or(value.Int(0)), 0.0
	if total.IsStr() {
		value.Raise(value.TypeError, "sum() can't sum strings [use ''.join(seq) instead]")
	}
	settle := func() {
		if lost != 0 && !math.IsInf(lost, 0) && !math.IsNaN(lost) {
			total = value.Float(total.Float() + lost)
		}
		lost = 0
	}
	for item := range value.Each(t, a[0]) {
		switch {
		case total.IsInt() && item.IsInt() && (total.Int()+item.Int() > total.Int()) == (item.Int() > 0):
			total = value.Int(total.Int() + item.Int())
		case total.IsFloat() && item.IsFloat():
			large, small := total.Float(), item.Float()
			if math.Abs(large) < math.Abs(small) {
				large, small = small, large
			}
			total = value.Float(large + small)
			lost += (large - total.Float()) + small
		case total.IsFloat() && item.IsInt():
			total = value.Float(total.Float() + float64(item.Int()))
		default:
			settle()
			total = value.Binary(t, value.OpAdd, total, item)
		}
	}
	settle()
	return total
}
