package builtins

import (
	"slices"

	"github.com/jsctl/jsctl/lang/value"
)

func (n namespace) defineIterators() {
	n.function("iter(object, sentinel?, /)", iterate)
	n.function("next(iterator, default?, /)", next)
	n.function("enumerate(iterable, start?)", enumerate)
	n.function("zip(*iterables, strict?)", zip)
	n.function("map(function, iterable, /, *iterables)", mapItems)
	n.function("filter(function, iterable, /)", filter)
	n.function("reversed(sequence, /)", reversed)
}

func newIterator(name string, next value.IteratorFunc) Value { return value.NewIterator(name, next) }

// pull takes an item for another iterator. A program decides how long a chain of them is.
func pull(t *Thread, source value.Iterator) Value {
	t.Descend()
	item := source.Next(t)
	t.Ascend()
	return item
}

func iterate(t *Thread, a []Value) Value {
	fn, sentinel := a[0], a[1]
	if !sentinel.IsSet() {
		return value.IterValue(t, a[0])
	}
	if !IsCallable(fn) {
		value.Raise(value.TypeError, "iter(v, w): v must be callable")
	}
	return newIterator("callable_iterator", func(t *Thread) Value {
		if fn.IsSet() {
			if item := value.Apply(t, fn); !value.SameOrEqual(t, item, sentinel) {
				return item
			}
		}
		fn = value.Unset
		return value.Unset
	})
}

func next(t *Thread, a []Value) Value {
	it := value.AsIterator(a[0])
	if it == nil {
		value.Raise(value.TypeError, "'%s' object is not an iterator", value.TypeName(a[0]))
	}
	if a[1].IsSet() {
		return it.Next(t).Or(a[1])
	}
	// Its own __next__ raises a StopIteration that may hold a value.
	item := value.CallSpecial(t, a[0], "__next__")
	if !item.IsSet() {
		item = it.Next(t)
	}
	if !item.IsSet() {
		value.Throw(value.NewException(value.StopIteration))
	}
	return item
}

func enumerate(t *Thread, a []Value) Value {
	return value.NewIterator("enumerate", &enumeration{value.Iter(t, a[0]), intOr(t, a[1], 0)})
}

type enumeration struct {
	source value.Iterator
	count  int
}

func (e *enumeration) Next(t *Thread) Value { return pairOf(e.NextPair(t)) }

func (e *enumeration) NextPair(t *Thread) (index, item Value) {
	if item = pull(t, e.source); !item.IsSet() {
		return item, item
	}
	e.count++
	return value.Int(e.count - 1), item
}

// pairOf turns what a [value.PairIterator] gave into what an iterator gives.
func pairOf(first, second Value) Value {
	if !first.IsSet() {
		return first
	}
	return value.Tuple(first, second)
}

func iterators(t *Thread, iterables []Value) []value.Iterator {
	sources := make([]value.Iterator, len(iterables))
	for i, iterable := range iterables {
		sources[i] = value.Iter(t, iterable)
	}
	return sources
}

// pullRow takes an item of each source, as far as the first that has ended.
func pullRow(t *Thread, sources []value.Iterator) []Value {
	row := make([]Value, len(sources))
	for i, source := range sources {
		if row[i] = pull(t, source); !row[i].IsSet() {
			return row[:i]
		}
	}
	return row
}

func zip(t *Thread, a []Value) Value {
	sources, strict := iterators(t, a[0].Tuple()), isOn(t, a[1])
	return newIterator("zip", func(t *Thread) Value {
		row := pullRow(t, sources)
		switch {
		case len(sources) == 0:
		case len(row) == len(sources):
			return value.Tuple(row...)
		case strict && len(row) > 0:
			raiseUneven(len(row), "shorter")
		case strict:
			if i := slices.IndexFunc(sources[1:], func(it value.Iterator) bool { return it.Next(t).IsSet() }); i >= 0 {
				raiseUneven(i+1, "longer")
			}
		}
		return value.Unset
	})
}

func raiseUneven(index int, how string) {
	if index == 1 {
		value.Raise(value.ValueError, "zip() argument 2 is %s than argument 1", how)
	}
	value.Raise(value.ValueError, "zip() argument %d is %s than arguments 1-%d", index+1, how, index)
}

func mapItems(t *Thread, a []Value) Value {
	fn, sources := a[0], iterators(t, append([]Value{a[1]}, a[2].Tuple()...))
	return newIterator("map", func(t *Thread) Value {
		if len(sources) == 1 {
			if item := pull(t, sources[0]); item.IsSet() {
				return value.Apply(t, fn, item)
			}
		} else if row := pullRow(t, sources); len(row) == len(sources) {
			return value.Call(t, fn, row, nil)
		}
		return value.Unset
	})
}

func filter(t *Thread, a []Value) Value {
	test, source := a[0], value.Iter(t, a[1])
	return newIterator("filter", func(t *Thread) Value {
		for {
			t.Poll()
			if item := pull(t, source); !item.IsSet() || value.Truth(t, keyOf(t, test, item)) {
				return item
			}
		}
	})
}

// keyOf applies an optional function.
func keyOf(t *Thread, fn, item Value) Value {
	if !fn.Given() {
		return item
	}
	return value.Apply(t, fn, item)
}

func reversed(t *Thread, a []Value) Value {
	sequence := a[0]
	if r, ok := sequence.Object().(*value.Range); ok {
		return value.NewIterator("range_iterator", r.Backward())
	}
	if own := value.CallSpecial(t, sequence, "__reversed__"); own.IsSet() {
		return own
	}
	if class := sequence.Class(); class != nil && class.IsEnum() {
		sequence = value.NewList(value.Collect(t, sequence))
	}
	if _, ok := sequence.Object().(value.Indexable); !ok && !value.ClassOf(sequence).Lookup("__getitem__").IsSet() {
		value.Raise(value.TypeError, "'%s' object is not reversible", value.TypeName(sequence))
	}
	left := value.Len(t, sequence)
	return newIterator("reversed", func(t *Thread) Value {
		if list := sequence.List(); left == 0 || list != nil && left > len(list.Items) {
			left = 0
			return value.Unset
		}
		left--
		return value.GetItem(t, sequence, value.Int(left))
	})
}
