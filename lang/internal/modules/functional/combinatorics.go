package functional

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// selections gives the tuple that indexes pick from the pools, at first and after each advance that succeeds.
func selections(indexes []int, pool func(place int) []Value, advance func() bool) step {
	started := false
	return func(*Thread) Value {
		if started && !advance() {
			return value.Unset
		}
		started = true
		row := make([]Value, len(indexes))
		for place, index := range indexes {
			if index >= len(pool(place)) {
				return value.Unset // there is no selection at all
			}
			row[place] = pool(place)[index]
		}
		return value.Tuple(row...)
	}
}

func selectionSize(t *Thread, r int) int {
	kit.Require(r >= 0, "r must be non-negative")
	t.CheckItems(r)
	return r
}

func product(t *Thread, a []Value) step {
	var pools [][]Value
	for _, iterable := range a[0].Tuple() {
		pools = append(pools, value.Collect(t, iterable))
	}
	times := kit.IntOr(t, a[1], 1)
	kit.Require(times >= 0, "repeat argument cannot be negative")
	indexes := make([]int, selectionSize(t, selectionSize(t, times)*len(pools)))
	pools = slices.Repeat(pools, times)
	return selections(indexes, func(place int) []Value { return pools[place] }, func() bool {
		for place := len(indexes) - 1; place >= 0; place-- {
			if indexes[place]++; indexes[place] < len(pools[place]) {
				return true
			}
			indexes[place] = 0
		}
		return false
	})
}

// combinations picks indexes that rise by at least gap.
func combinations(gap int) func(*Thread, []Value) step {
	return func(t *Thread, a []Value) step {
		pool, r := value.Collect(t, a[0]), selectionSize(t, value.AsInt(t, a[1], ""))
		indexes := make([]int, r)
		fill := func(from, index int) {
			for place := from; place < r; place, index = place+1, index+gap {
				indexes[place] = index
			}
		}
		fill(0, 0)
		return selections(indexes, func(int) []Value { return pool }, func() bool {
			for place := r - 1; place >= 0; place-- {
				if indexes[place] < len(pool)-1-gap*(r-1-place) {
					fill(place, indexes[place]+1)
					return true
				}
			}
			return false
		})
	}
}

func permutations(t *Thread, a []Value) step {
	pool := value.Collect(t, a[0])
	r := selectionSize(t, kit.IntOr(t, a[1], len(pool)))
	order := make([]int, max(r, len(pool)))
	for i := range order {
		order[i] = i
	}
	return selections(order[:r], func(int) []Value { return pool }, func() bool {
		// With the unused indexes falling, the next order of them all changes the first r.
		slices.Reverse(order[r:])
		i := len(order) - 2
		for i >= 0 && order[i] > order[i+1] {
			i--
		}
		if i < 0 {
			return false
		}
		j := len(order) - 1
		for order[j] < order[i] {
			j--
		}
		order[i], order[j] = order[j], order[i]
		slices.Reverse(order[i+1:])
		return true
	})
}
