package value

import (
	"iter"
	"slices"
)

// Set is a set or a frozenset. It probes and grows as CPython's does, so that
// a set of numbers comes out in the same order. The zero Set is empty.
type Set struct {
	Frozen bool

	table  []setEntry
	live   int
	filled int // live and vacated entries
	finger int // where Pop looks first
}

// setEntry is empty if it is zero. One that was vacated has no key and the hash vacatedHash.
type setEntry struct {
	key  Value
	hash uint64
}

const (
	vacatedHash  = ^uint64(0)
	smallestSet  = 8
	linearProbes = 9
)

// NewSet returns an empty set.
func NewSet() *Set { return new(Set) }

// Len counts the items.
func (s *Set) Len() int { return s.live }

// locate returns the entry that holds v, or else the one where it belongs.
func (s *Set) locate(t *Thread, v Value, hash uint64) (entry *setEntry, found bool) {
	table := s.table
	mask := uint64(len(table) - 1)
	var vacated *setEntry
	for start, rest := hash&mask, hash; ; start = (start*5 + 1 + rest) & mask {
		last := start
		if start+linearProbes <= mask {
			last += linearProbes
		}
		for i := start; i <= last; i++ {
			switch e := &table[i]; {
			case e.key.IsSet():
				if e.hash != hash {
					continue
				}
				held := e.key
				if held.Same(v) || held.IsStr() && v.IsStr() && held.Str() == v.Str() {
					return e, true
				}
				equal := Equal(t, held, v)
				if len(s.table) != len(table) || &s.table[0] != &table[0] || !e.key.Same(held) {
					Raise(RuntimeError, "Set changed size during comparison")
				}
				if equal {
					return e, true
				}
			case e.hash == vacatedHash:
				vacated = e
			case vacated != nil:
				return vacated, false
			default:
				return e, false
			}
		}
		rest >>= 5
	}
}

// Add puts v in the set.
func (s *Set) Add(t *Thread, v Value) { s.add(t, setEntry{v, hashKey(t, v)}) }

func (s *Set) add(t *Thread, item setEntry) {
	if s.table == nil {
		s.table = make([]setEntry, smallestSet)
	}
	e, found := s.locate(t, item.key, item.hash)
	if found {
		return
	}
	if t != nil {
		t.CheckItems(s.live + 1)
	}
	if e.hash != vacatedHash {
		s.filled++
	}
	*e = item
	s.live++
	if s.filled*5 >= (len(s.table)-1)*3 {
		s.resize(s.roomToGrow())
	}
}

func (s *Set) roomToGrow() int {
	if s.live > 50000 {
		return s.live * 2
	}
	return s.live * 4
}

// resize moves the items to a table of more than that many entries.
func (s *Set) resize(least int) {
	size := smallestSet
	for size <= least {
		size *= 2
	}
	old := s.table
	s.table, s.filled = make([]setEntry, size), s.live
	for _, e := range old {
		if e.key.IsSet() {
			*s.emptyEntry(e.hash) = e
		}
	}
}

func (s *Set) emptyEntry(hash uint64) *setEntry {
	mask := uint64(len(s.table) - 1)
	for start, rest := hash&mask, hash; ; start = (start*5 + 1 + rest) & mask {
		for i := start; i == start || i <= start+linearProbes && start+linearProbes <= mask; i++ {
			if e := &s.table[i]; !e.key.IsSet() {
				return e
			}
		}
		rest >>= 5
	}
}

// sought prepares v for a search. A set can be looked for among frozensets.
func sought(t *Thread, v Value) setEntry {
	if set := v.Set(); set != nil {
		return setEntry{v, set.hash()}
	}
	return setEntry{v, hashKey(t, v)}
}

// Has reports whether v is in the set.
func (s *Set) Has(t *Thread, v Value) bool { return s.has(t, sought(t, v)) }

func (s *Set) has(t *Thread, item setEntry) bool {
	if s.live == 0 {
		return false
	}
	_, found := s.locate(t, item.key, item.hash)
	return found
}

// Remove takes v out, and reports whether it was there.
func (s *Set) Remove(t *Thread, v Value) bool { return s.remove(t, sought(t, v)) }

func (s *Set) remove(t *Thread, item setEntry) bool {
	if s.live == 0 {
		return false
	}
	e, found := s.locate(t, item.key, item.hash)
	if found {
		*e = setEntry{hash: vacatedHash}
		s.live--
	}
	return found
}

// Pop takes some item out and returns it, or returns Unset.
func (s *Set) Pop() Value {
	for s.live > 0 {
		s.finger &= len(s.table) - 1
		e := &s.table[s.finger]
		if s.finger++; e.key.IsSet() {
			v := e.key
			*e = setEntry{hash: vacatedHash}
			s.live--
			return v
		}
	}
	return Unset
}

// Clear removes every item.
func (s *Set) Clear() { *s = Set{Frozen: s.Frozen} }

// All goes through the items.
func (s *Set) All() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for i := 0; i < len(s.table); i++ {
			if v := s.table[i].key; v.IsSet() && !yield(v) {
				return
			}
		}
	}
}

// Clone returns a copy, which is frozen if s is.
func (s *Set) Clone() *Set {
	clone := &Set{Frozen: s.Frozen}
	clone.merge(nil, s)
	return clone
}

// Update adds the items of any iterable.
func (s *Set) Update(t *Thread, items Value) {
	if other := Unwrap(items).Set(); other != nil {
		s.merge(t, other)
		return
	}
	if dict := items.Dict(); dict != nil {
		s.expect(dict.Len())
	}
	for v := range Each(t, items) {
		s.Add(t, v)
	}
}

func (s *Set) expect(more int) {
	if (s.filled+more)*5 >= (max(len(s.table), smallestSet)-1)*3 {
		s.resize((s.live + more) * 2)
	}
}

func (s *Set) merge(t *Thread, other *Set) {
	if other == s || other.live == 0 {
		return
	}
	s.expect(other.live)
	if s.table == nil {
		s.table = make([]setEntry, smallestSet)
	}
	switch {
	case s.filled > 0:
		for _, e := range other.table {
			if e.key.IsSet() {
				s.add(t, e)
			}
		}
		return
	case len(s.table) == len(other.table) && other.filled == other.live:
		copy(s.table, other.table)
	default:
		for _, e := range other.table {
			if e.key.IsSet() {
				*s.emptyEntry(e.hash) = e
			}
		}
	}
	s.live, s.filled = other.live, other.live
}

// filter returns the items of s that are in other, or those that are not.
func (s *Set) filter(t *Thread, other *Set, inOther bool) *Set {
	result := new(Set)
	for _, e := range s.table {
		if e.key.IsSet() && other.has(t, e) == inOther {
			result.add(t, e)
		}
	}
	return result
}

// Combine returns s op other, where op is one of | & - ^. The result is frozen if s is.
func (s *Set) Combine(t *Thread, op Op, other *Set) *Set {
	t.Poll()
	var result *Set
	switch {
	case op == OpAnd && other.live > s.live:
		result = s.filter(t, other, true)
	case op == OpAnd:
		result = other.filter(t, s, true)
	case op == OpSub && s.live>>2 <= other.live:
		result = s.filter(t, other, false)
	case op == OpXor:
		result = other.Clone()
		result.Change(t, op, s)
	default:
		result = s.Clone()
		result.Change(t, op, other)
	}
	result.Frozen = s.Frozen
	return result
}

// Change is s op= other, where op is one of | & - ^.
func (s *Set) Change(t *Thread, op Op, other *Set) {
	switch {
	case op == OpOr:
		s.merge(t, other)
	case op == OpAnd:
		*s = *s.Combine(t, op, other)
	case s == other:
		s.Clear()
	default:
		for _, e := range other.table {
			if e.key.IsSet() && !s.remove(t, e) && op == OpXor {
				s.add(t, e)
			}
		}
		if op == OpSub && s.filled-s.live > (len(s.table)-1)/4 {
			s.resize(s.roomToGrow())
		}
	}
}

// IsSubset reports whether every item of s is in other.
func (s *Set) IsSubset(t *Thread, other *Set) bool {
	if s.live > other.live {
		return false
	}
	t.Poll()
	t.Descend()
	lacking := slices.ContainsFunc(s.table, func(e setEntry) bool { return e.key.IsSet() && !other.has(t, e) })
	t.Ascend()
	return !lacking
}

// hash does not depend on the order of the items.
func (s *Set) hash() uint64 {
	var h uint64
	for _, e := range s.table {
		if e.key.IsSet() {
			h ^= (e.hash ^ 89869747 ^ e.hash<<16) * 3644798167
		}
	}
	h ^= uint64(s.live+1) * 1927868237
	h ^= h>>11 ^ h>>25
	return h*69069 + 907133923
}

type setIterator struct {
	set            *Set
	position, size int
}

func (it *setIterator) Next(*Thread) Value {
	if it.set == nil {
		return Unset
	}
	if it.set.live != it.size {
		Raise(RuntimeError, "Set changed size during iteration")
	}
	for table := it.set.table; it.position < len(table); {
		v := table[it.position].key
		if it.position++; v.IsSet() {
			return v
		}
	}
	it.set = nil
	return Unset
}
