package builtins

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/jsctl/jsctl/lang/value"
)

// Sort orders items in place, stably, as list.sort does. The key function may be None or Unset.
//
// Most keys are all ints, all floats or all strings, or tuples that start so. Each then gets a
// rank, a word that orders as it does, and keys are compared only where their ranks are equal.
func Sort(t *Thread, items []Value, key Value, reverse bool) {
	original := slices.Clone(items)
	s := sorter{t: t, keys: original}
	if key.Given() {
		s.keys = make([]Value, len(items))
		for i, item := range original {
			t.Poll()
			s.keys[i] = value.Apply(t, key, item)
		}
	}
	order := s.rankKeys()
	if reverse {
		slices.Reverse(order) // and again below, which keeps equal items in their order
	}
	s.sort(order)
	if reverse {
		slices.Reverse(order)
	}
	for i, entry := range order {
		items[i] = original[entry.index]
	}
}

type ranked struct {
	rank  uint64
	index int
}

type sorter struct {
	t       *Thread
	keys    []Value
	decides bool // equal ranks mean equal keys
	spare   []ranked
}

func (s *sorter) rankKeys() []ranked {
	order := make([]ranked, len(s.keys))
	usable := len(s.keys) > 0
	s.decides = true
	for i, key := range s.keys {
		order[i].index = i
		if usable {
			lead, first := leader(key), s.keys[0]
			var whole bool
			order[i].rank, whole, usable = rankOf(lead)
			usable = usable && key.Kind() == first.Kind() && lead.Kind() == leader(first).Kind()
			s.decides = s.decides && whole && !key.IsTuple()
		}
	}
	if !usable {
		s.decides = false
		for i := range order {
			order[i].rank = 0
		}
	}
	return order
}

// leader returns what a key is compared by first.
func leader(key Value) Value {
	if key.IsTuple() && len(key.Tuple()) > 0 {
		return key.Tuple()[0]
	}
	return key
}

// rankOf also reports whether the rank holds the whole of v, and whether v has one at all.
func rankOf(v Value) (rank uint64, whole, ok bool) {
	const sign = 1 << 63
	switch {
	case v.IsInt():
		return uint64(v.Int()) ^ sign, true, true
	case v.IsFloat() && v.Float() < 0:
		return ^math.Float64bits(v.Float()), true, true
	case v.IsFloat():
		return math.Float64bits(v.Float()) | sign, true, !math.IsNaN(v.Float())
	case v.IsStr():
		var start [8]byte
		s := v.Str()
		copy(start[:], s)
		return binary.BigEndian.Uint64(start[:]), len(s) <= len(start) && (s == "" || s[len(s)-1] != 0), true
	}
	return 0, false, false
}

func (s *sorter) less(a, b ranked) bool {
	return a.rank < b.rank || a.rank == b.rank && s.lessByKey(a.index, b.index)
}

func (s *sorter) lessByKey(i, j int) bool {
	return !s.decides && value.Less(s.t, s.keys[i], s.keys[j])
}

func (s *sorter) sort(order []ranked) {
	const short = 64
	if len(order) < short {
		s.insertionSort(order)
		return
	}
	s.t.Poll()
	middle := len(order) / 2
	s.sort(order[:middle])
	s.sort(order[middle:])
	if s.less(order[middle], order[middle-1]) {
		s.merge(order, middle)
	}
}

// insertionSort makes the comparisons that CPython does, so that a failing one names the same types.
func (s *sorter) insertionSort(order []ranked) {
	if len(order) < 2 {
		return
	}
	run, falling := 2, s.less(order[1], order[0])
	for run < len(order) && s.less(order[run], order[run-1]) == falling {
		run++
	}
	if falling {
		slices.Reverse(order[:run])
	}
	for i := run; i < len(order); i++ {
		entry, low, high := order[i], 0, i
		for low < high {
			if middle := (low + high) >> 1; s.less(entry, order[middle]) {
				high = middle
			} else {
				low = middle + 1
			}
		}
		copy(order[low+1:i+1], order[low:i])
		order[low] = entry
	}
}

func (s *sorter) merge(order []ranked, middle int) {
	s.spare = append(s.spare[:0], order[:middle]...)
	left, i, j := s.spare, 0, middle
	for i < len(left) && j < len(order) {
		if s.less(order[j], left[i]) {
			order[i+j-middle] = order[j]
			j++
		} else {
			order[i+j-middle] = left[i]
			i++
		}
	}
	copy(order[i+j-middle:], left[i:])
}
