package containers

import (
	"slices"
	"sort"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// precedes is "<", with a short cut for the (priority, item) pairs that heaps usually hold.
func precedes(t *Thread, x, y Value) bool {
	a, b := x, y
	if x.IsTuple() && y.IsTuple() && len(x.Tuple()) > 0 && len(y.Tuple()) > 0 {
		a, b = x.Tuple()[0], y.Tuple()[0]
	}
	switch {
	case a.IsInt() && b.IsInt() && a.Int() != b.Int():
		return a.Int() < b.Int()
	case a.IsFloat() && b.IsFloat() && !a.Same(b) && a.Float() != b.Float():
		return a.Float() < b.Float()
	}
	return value.Less(t, x, y)
}

// raise moves the item at i up until its parent precedes it, but not above top.
// Items are swapped, so that a comparison that fails loses none.
func raise(t *Thread, heap []Value, top, i int) {
	for i > top {
		parent := (i - 1) / 2
		if !precedes(t, heap[i], heap[parent]) {
			return
		}
		heap[i], heap[parent], i = heap[parent], heap[i], parent
	}
}

// sink moves the item at top down to a leaf and then up to its place, which gives Python's layout.
func sink(t *Thread, heap []Value, top int) {
	i := top
	for child := 2*i + 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && !precedes(t, heap[child], heap[child+1]) {
			child++
		}
		heap[i], heap[child], i = heap[child], heap[i], child
	}
	raise(t, heap, top, i)
}

func replaceTop(t *Thread, heap []Value, item Value) Value {
	top := heap[0]
	heap[0] = item
	sink(t, heap, 0)
	return top
}

// settled checks that no comparison has shortened the list, which would leave holes in it.
func settled(list *value.List, size int, result Value) Value {
	if len(list.Items) != size {
		list.Items = slices.DeleteFunc(list.Items, func(v Value) bool { return !v.IsSet() })
		value.Raise(value.RuntimeError, "list changed size during iteration")
	}
	return result
}

func filledHeap(v Value) *value.List {
	list := value.AsList(v, "heap argument")
	if len(list.Items) == 0 {
		value.Raise(value.IndexError, "index out of range")
	}
	return list
}

func buildHeapq(_ *Thread, m *value.Module) {
	m.Func("heappush(heap, item)", func(t *Thread, a []Value) Value {
		list := value.AsList(a[0], "heap argument")
		list.Append(t, a[1])
		size := len(list.Items)
		raise(t, list.Items, 0, size-1)
		return settled(list, size, value.None)
	})
	m.Func("heappop(heap)", func(t *Thread, a []Value) Value {
		list := filledHeap(a[0])
		size := len(list.Items) - 1
		last := list.Remove(size)
		if size == 0 {
			return last
		}
		return settled(list, size, replaceTop(t, list.Items, last))
	})
	m.Func("heapreplace(heap, item)", func(t *Thread, a []Value) Value {
		list := filledHeap(a[0])
		size := len(list.Items)
		return settled(list, size, replaceTop(t, list.Items, a[1]))
	})
	m.Func("heappushpop(heap, item)", func(t *Thread, a []Value) Value {
		list := value.AsList(a[0], "heap argument")
		heap := list.Items
		if len(heap) == 0 || !precedes(t, heap[0], a[1]) {
			return a[1]
		}
		return settled(list, len(heap), replaceTop(t, heap, a[1]))
	})
	m.Func("heapify(heap)", func(t *Thread, a []Value) Value {
		list := value.AsList(a[0], "heap argument")
		heap := list.Items
		for i := len(heap)/2 - 1; i >= 0; i-- {
			t.Poll()
			sink(t, heap, i)
		}
		return settled(list, len(heap), value.None)
	})
	m.Func("nsmallest(n, iterable, key?)", func(t *Thread, a []Value) Value { return extremes(t, a, false) })
	m.Func("nlargest(n, iterable, key?)", func(t *Thread, a []Value) Value { return extremes(t, a, true) })
	m.Func("merge(*iterables, key?, reverse?)", merge)
}

// extremes sorts now and then, and passes over whatever cannot beat the last of the best so far.
func extremes(t *Thread, a []Value, largest bool) Value {
	n := min(value.AsInt(t, a[0], ""), t.Limits.ListItems)
	if n <= 0 {
		return value.NewList(nil)
	}
	var best value.List // of (key, item) pairs
	var bar Value
	byKey := kit.Func("key(pair)", func(_ *Thread, a []Value) Value { return a[0].Tuple()[0] })
	trim := func() {
		builtins.Sort(t, best.Items, byKey, largest)
		best.Items = best.Items[:min(n, len(best.Items))]
	}
	for item := range value.Each(t, a[1]) {
		if key := kit.Keyed(t, a[2], item); !bar.IsSet() || beats(t, key, bar, largest) {
			if best.Append(t, value.Tuple(key, item)); len(best.Items) > 2*n+32 {
				trim()
				bar = best.Items[n-1].Tuple()[0]
			}
		}
	}
	trim()
	for i, pair := range best.Items {
		best.Items[i] = pair.Tuple()[1]
	}
	return value.NewList(best.Items)
}

func beats(t *Thread, x, y Value, largest bool) bool {
	if largest {
		return precedes(t, y, x)
	}
	return precedes(t, x, y)
}

func merge(t *Thread, a []Value) Value {
	type head struct {
		rest      value.Iterator
		item, key Value
	}
	key, reverse := a[1], value.Truth(t, a[2])
	var heads []head
	for _, iterable := range a[0].Tuple() {
		heads = append(heads, head{rest: value.Iter(t, iterable)})
	}
	return value.NewIterator("generator", value.IteratorFunc(func(t *Thread) (item Value) {
		t.Descend()
		var best *head
		for i := range heads {
			h := &heads[i]
			if !h.item.IsSet() {
				if h.item = h.rest.Next(t); !h.item.IsSet() {
					continue
				}
				h.key = kit.Keyed(t, key, h.item)
			}
			if best == nil || beats(t, h.key, best.key, reverse) {
				best = h
			}
		}
		if best != nil {
			item, best.item = best.item, value.Unset
		}
		t.Ascend()
		return item
	}))
}

func buildBisect(_ *Thread, m *value.Module) {
	const params = "(a, x, lo?, hi?, *, key?)"
	for suffix, left := range map[string]bool{"": false, "_right": false, "_left": true} {
		m.Func("bisect"+suffix+params, func(t *Thread, a []Value) Value { return bisect(t, a, a[1], left) })
		m.Func("insort"+suffix+params, func(t *Thread, a []Value) Value {
			return value.CallMethod(t, a[0], "insert", bisect(t, a, kit.Keyed(t, a[4], a[1]), left), a[1])
		})
	}
}

func bisect(t *Thread, a []Value, sought Value, left bool) Value {
	low, high := kit.IntOr(t, a[2], 0), kit.IntOr(t, a[3], -1)
	kit.Require(low >= 0, "lo must be non-negative")
	if high == -1 {
		high = value.Len(t, a[0])
	}
	return value.Int(low + sort.Search(max(0, high-low), func(i int) bool {
		key := kit.Keyed(t, a[4], value.GetItem(t, a[0], value.Int(low+i)))
		return beats(t, sought, key, left) != left
	}))
}
