// Package functional is the modules that build on functions and iterators:
// itertools, functools, operator and contextlib.
package functional

import (
	"math"
	"strings"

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
	return map[string]kit.Builder{
		"itertools": buildItertools, "functools": buildFunctools, "operator": buildOperator, "contextlib": buildContextlib,
	}
}

// step gives the next item, or Unset.
type step = func(t *Thread) Value

// iterator ends for good when next first does. It bounds the depth of iterators that wrap one another.
func iterator(name string, next step) Value {
	return value.NewIterator(name, value.IteratorFunc(func(t *Thread) Value {
		if next == nil {
			return value.Unset
		}
		t.Poll()
		t.Descend()
		item := next(t)
		t.Ascend()
		if !item.IsSet() {
			next = nil
		}
		return item
	}))
}

func buildItertools(_ *Thread, m *value.Module) {
	for signature, start := range map[string]func(*Thread, []Value) step{
		"count(start?, step?)": count, "cycle(iterable)": cycle, "repeat(object, times?)": repeat,
		"accumulate(iterable, func?, *, initial?)": accumulate, "batched(iterable, n)": batched,
		"compress(data, selectors)": compress, "dropwhile(predicate, iterable)": dropWhile,
		"filterfalse(function, iterable)": filterFalse, "groupby(iterable, key?)": groupBy,
		"islice(iterable, start, stop?, step?)": islice, "pairwise(iterable)": pairwise,
		"starmap(function, iterable)": starmap, "takewhile(predicate, iterable)": takeWhile,
		"zip_longest(*iterables, fillvalue?)": zipLongest, "product(*iterables, repeat?)": product,
		"permutations(iterable, r?)": permutations, "combinations(iterable, r)": combinations(1),
		"combinations_with_replacement(iterable, r)": combinations(0),
	} {
		name, _, _ := strings.Cut(signature, "(")
		m.Func(signature, func(t *Thread, a []Value) Value { return iterator(name, start(t, a)) })
	}
	kit.Export(m, chainClass)
	m.Func("tee(iterable, n?)", tee)
}

var chainClass = kit.NewClass("itertools.chain", func(c *value.Class) {
	kit.Constructor(c, "*iterables", chain)
	c.Method("from_iterable(iterable)", chain)
})

func chain(t *Thread, a []Value) Value {
	iterables := value.Iter(t, a[0])
	var current value.Iterator
	return iterator("chain", func(t *Thread) Value {
		for ; ; t.Poll() {
			if current != nil {
				if item := current.Next(t); item.IsSet() {
					return item
				}
			}
			iterable := iterables.Next(t)
			if !iterable.IsSet() {
				return iterable
			}
			current = value.Iter(t, iterable)
		}
	})
}

func count(_ *Thread, a []Value) step {
	next, by := a[0].Or(value.Int(0)), a[1].Or(value.Int(1))
	return func(t *Thread) (item Value) {
		item, next = next, value.Binary(t, value.OpAdd, next, by)
		return item
	}
}

func cycle(t *Thread, a []Value) step {
	source, seen, replayed := value.Iter(t, a[0]), new(value.List), 0
	return func(t *Thread) Value {
		if replayed == 0 {
			item := source.Next(t)
			if item.IsSet() {
				seen.Append(t, item)
			}
			if item.IsSet() || len(seen.Items) == 0 {
				return item
			}
		}
		replayed++
		return seen.Items[(replayed-1)%len(seen.Items)]
	}
}

func repeat(t *Thread, a []Value) step {
	item, left := a[0], kit.IntOr(t, a[1], math.MaxInt)
	return func(*Thread) Value {
		if left <= 0 {
			return value.Unset
		}
		left--
		return item
	}
}

// transform applies fn to each item.
func transform(t *Thread, iterable Value, fn func(t *Thread, item Value) Value) step {
	source := value.Iter(t, iterable)
	return func(t *Thread) Value {
		item := source.Next(t)
		if !item.IsSet() {
			return item
		}
		return fn(t, item)
	}
}

// filter passes over the items that keep refuses.
func filter(t *Thread, iterable Value, keep func(t *Thread, item Value) bool) step {
	source := value.Iter(t, iterable)
	return func(t *Thread) Value {
		for ; ; t.Poll() {
			if item := source.Next(t); !item.IsSet() || keep(t, item) {
				return item
			}
		}
	}
}

func accumulate(t *Thread, a []Value) step {
	fn, total, initial := a[1], value.Unset, a[2]
	rest := transform(t, a[0], func(t *Thread, item Value) Value {
		switch {
		case !total.IsSet():
			total = item
		case fn.Given():
			total = value.Apply(t, fn, total, item)
		default:
			total = value.Binary(t, value.OpAdd, total, item)
		}
		return total
	})
	return func(t *Thread) Value {
		if initial.Given() && !total.IsSet() {
			total = initial
			return total
		}
		return rest(t)
	}
}

func batched(t *Thread, a []Value) step {
	source, n := value.Iter(t, a[0]), value.AsInt(t, a[1], "")
	kit.Require(n >= 1, "n must be at least one")
	return func(t *Thread) Value {
		var batch value.List
		for len(batch.Items) < n {
			item := source.Next(t)
			if !item.IsSet() {
				break
			}
			batch.Append(t, item)
		}
		if len(batch.Items) == 0 {
			return value.Unset
		}
		return value.Tuple(batch.Items...)
	}
}

func compress(t *Thread, a []Value) step {
	selectors, selector := value.Iter(t, a[1]), value.Unset
	next := filter(t, a[0], func(t *Thread, _ Value) bool {
		selector = selectors.Next(t)
		return !selector.IsSet() || value.Truth(t, selector)
	})
	return func(t *Thread) Value {
		if item := next(t); selector.IsSet() {
			return item
		}
		return value.Unset
	}
}

func dropWhile(t *Thread, a []Value) step {
	predicate, dropping := a[0], true
	return filter(t, a[1], func(t *Thread, item Value) bool {
		dropping = dropping && value.Truth(t, value.Apply(t, predicate, item))
		return !dropping
	})
}

func takeWhile(t *Thread, a []Value) step {
	predicate := a[0]
	return transform(t, a[1], func(t *Thread, item Value) Value {
		if value.Truth(t, value.Apply(t, predicate, item)) {
			return item
		}
		return value.Unset
	})
}

func filterFalse(t *Thread, a []Value) step {
	predicate := a[0]
	return filter(t, a[1], func(t *Thread, item Value) bool { return !value.Truth(t, kit.Keyed(t, predicate, item)) })
}

func starmap(t *Thread, a []Value) step {
	fn := a[0]
	return transform(t, a[1], func(t *Thread, args Value) Value { return value.Call(t, fn, value.Collect(t, args), nil) })
}

func pairwise(t *Thread, a []Value) step {
	source, last := value.Iter(t, a[0]), value.Unset
	return func(t *Thread) Value {
		first := last
		if !first.IsSet() {
			first = source.Next(t)
		}
		if last = source.Next(t); !first.IsSet() || !last.IsSet() {
			return value.Unset
		}
		return value.Tuple(first, last)
	}
}

func islice(t *Thread, a []Value) step {
	from, to := a[1], a[2]
	if !to.IsSet() {
		from, to = value.None, from
	}
	next, stop, by := kit.IntOr(t, from, 0), kit.IntOr(t, to, math.MaxInt), kit.IntOr(t, a[3], 1)
	kit.Require(stop >= 0, "Stop argument for islice() must be None or an integer: 0 <= x <= sys.maxsize.")
	kit.Require(next >= 0, "Indices for islice() must be None or an integer: 0 <= x <= sys.maxsize.")
	kit.Require(by > 0, "Step for islice() must be a positive integer or None.")
	source, taken := value.Iter(t, a[0]), 0
	return func(t *Thread) Value {
		for ; taken < next; taken++ {
			if t.Poll(); !source.Next(t).IsSet() {
				return value.Unset
			}
		}
		if taken >= stop {
			return value.Unset
		}
		taken, next = taken+1, next+min(by, stop-next)
		return source.Next(t)
	}
}

func zipLongest(t *Thread, a []Value) step {
	fill := a[1].Or(value.None)
	var sources []value.Iterator
	for _, iterable := range a[0].Tuple() {
		sources = append(sources, value.Iter(t, iterable))
	}
	return func(t *Thread) Value {
		row, live := make([]Value, len(sources)), false
		for i, source := range sources {
			item := source.Next(t)
			row[i], live = item.Or(fill), live || item.IsSet()
		}
		if !live {
			return value.Unset
		}
		return value.Tuple(row...)
	}
}

func groupBy(t *Thread, a []Value) step {
	source, keyFunc, group := value.Iter(t, a[0]), a[1], 0
	var item, key, groupKey Value // item is read, but not yet given out
	peek := func(t *Thread) bool {
		if !item.IsSet() {
			if item = source.Next(t); item.IsSet() {
				key = kit.Keyed(t, keyFunc, item)
			}
		}
		return item.IsSet()
	}
	take := func(t *Thread) (taken Value) {
		if peek(t) && groupKey.IsSet() && value.SameOrEqual(t, groupKey, key) {
			taken, item = item, value.Unset
		}
		return taken
	}
	return func(t *Thread) Value {
		for take(t).IsSet() {
			t.Poll()
		}
		if !item.IsSet() {
			return item
		}
		group++
		own := group
		groupKey = key
		return value.Tuple(key, iterator("_grouper", func(t *Thread) Value {
			if own != group {
				return value.Unset
			}
			return take(t)
		}))
	}
}

func tee(t *Thread, a []Value) Value {
	type link struct {
		item Value
		next *link
	}
	source, first, n := value.Iter(t, a[0]), new(link), kit.IntOr(t, a[1], 2)
	kit.Require(n >= 0, "n must be >= 0")
	t.CheckItems(n)
	copies := make([]Value, n)
	for i := range copies {
		at := first
		copies[i] = iterator("_tee", func(t *Thread) (item Value) {
			if at.next == nil {
				at.item, at.next = source.Next(t), new(link)
			}
			item, at = at.item, at.next
			return item
		})
	}
	return value.Tuple(copies...)
}
