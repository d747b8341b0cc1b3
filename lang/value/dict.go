package value

import (
	"iter"
	"math/bits"
	"slices"
)

// Dict is a dictionary that keeps its keys in order of insertion. Its entries
// lie in that order, and a table of their positions finds one by hash. A small
// dictionary has no table and is searched from the start. The zero Dict is empty.
type Dict struct {
	entries []dictEntry // a deleted one has an unset key
	table   []int32     // a position plus one, or emptySlot or vacatedSlot
	live    int32       // entries that are not deleted
	first   int32       // no live entry is before this one
	filled  int32       // slots of the table that are not empty
	mirror  *Instance   // whose __dict__ this is, if anyone's
}

type dictEntry struct {
	hash       uint64
	key, value Value
}

const (
	emptySlot   = 0
	vacatedSlot = -1
	smallDict   = 8 // entries that need no table
)

// NewDict returns an empty dictionary with room for that many keys.
func NewDict(capacity int) *Dict {
	if capacity == 0 {
		return new(Dict)
	}
	d := new(Dict)
	d.rebuild(capacity)
	return d
}

// Len counts the keys.
func (d *Dict) Len() int { return int(d.live) }

// probe is a walk through a table of a power of two in size, which comes to every slot in the end.
type probe struct{ slot, rest, mask uint64 }

func (d *Dict) probe(hash uint64) probe {
	mask := uint64(len(d.table) - 1)
	return probe{hash & mask, hash, mask}
}

func (p probe) next() probe {
	return probe{(p.slot*5 + p.rest>>5 + 1) & p.mask, p.rest >> 5, p.mask}
}

// find returns the position of a key, or -1.
func (d *Dict) find(t *Thread, key Value, hash uint64) int {
	if d.table == nil {
		for i := 0; i < len(d.entries); i++ {
			if e := &d.entries[i]; e.hash == hash && (e.key.Same(key) || d.matches(t, i, key)) {
				return i
			}
		}
		return -1
	}
	table := d.table
	for p := d.probe(hash); table[p.slot] != emptySlot; p = p.next() {
		if i := int(table[p.slot]) - 1; uint(i) < uint(len(d.entries)) {
			if e := &d.entries[i]; e.hash == hash && (e.key.Same(key) || sameText(e.key, key) || d.matches(t, i, key)) {
				return i
			}
		}
	}
	return -1
}

// sameText is the quick case of [Dict.matches]: a string of the same length and kind, with the same bytes.
func sameText(held, key Value) bool {
	return held.bits == key.bits && key.IsStr() && !held.isNumber() && held.Str() == key.Str()
}

// matches compares a key with that of an entry. Without a thread, it runs no __eq__.
func (d *Dict) matches(t *Thread, i int, key Value) bool {
	held := d.entries[i].key
	if key.IsStr() && (held.IsStr() || t == nil) {
		held = Unwrap(held)
		return held.IsStr() && held.Str() == key.Str()
	}
	// An __eq__ may have changed the dictionary.
	return held.IsSet() && Equal(t, held, key) && i < len(d.entries) && d.entries[i].key.Same(held)
}

func hashKey(t *Thread, key Value) uint64 {
	if key.IsInt() {
		return hashInt(key.Int())
	}
	if key.IsStr() {
		return hashString(key.Str())
	}
	return Hash(t, key)
}

// Get returns the value of a key, or Unset.
func (d *Dict) Get(t *Thread, key Value) Value {
	if d.table == nil { // a record's keys are mostly the very constants that are asked for, which spares hashing
		for i := range d.entries {
			if e := &d.entries[i]; e.key.Same(key) && key.IsStr() {
				return e.value
			}
		}
	}
	if i := d.find(t, key, hashKey(t, key)); i >= 0 {
		return d.entries[i].value
	}
	return Unset
}

// GetStr is Get for a string key.
func (d *Dict) GetStr(key string) Value { return d.Get(nil, text(KindStr, key, 0)) }

// Set gives a key a value.
func (d *Dict) Set(t *Thread, key, v Value) { d.put(t, key, hashKey(t, key), v) }

// SetStr is Set for a string key.
func (d *Dict) SetStr(key string, v Value) { d.put(nil, Str(key), hashString(key), v) }

func (d *Dict) put(t *Thread, key Value, hash uint64, v Value) {
	if d.mirror != nil {
		d.mirror.Set(AsStr(key, "an attribute's name"), v)
	}
	if i := d.find(t, key, hash); i >= 0 {
		d.entries[i].value = v
		return
	}
	if t != nil {
		t.CheckItems(d.Len() + 1)
	}
	if len(d.entries) == cap(d.entries) || int(d.filled) >= cap(d.entries) {
		d.rebuild(max(2*d.Len(), 4))
	}
	d.entries = append(d.entries, dictEntry{hash, key, v})
	d.live++
	if d.table != nil {
		d.enter(hash, len(d.entries)-1)
	}
}

func (d *Dict) enter(hash uint64, position int) {
	p := d.probe(hash)
	for d.table[p.slot] != emptySlot {
		p = p.next()
	}
	d.table[p.slot] = int32(position + 1)
	d.filled++
}

// rebuild drops the deleted entries, and makes room for that many in all.
func (d *Dict) rebuild(capacity int) {
	entries := make([]dictEntry, 0, capacity)
	if d.Len() == len(d.entries) {
		entries = append(entries, d.entries...)
	} else {
		for _, e := range d.entries {
			if e.key.IsSet() {
				entries = append(entries, e)
			}
		}
	}
	d.entries, d.table, d.first, d.filled = entries, nil, 0, 0
	if capacity > smallDict {
		d.table = make([]int32, 1<<bits.Len(uint(capacity+capacity/2)))
		for i := range entries {
			d.enter(entries[i].hash, i)
		}
	}
}

// Delete removes a key, and returns the value it had, or Unset.
func (d *Dict) Delete(t *Thread, key Value) Value {
	i := d.find(t, key, hashKey(t, key))
	if i < 0 {
		return Unset
	}
	return d.remove(i).value
}

// PopLast removes the newest key and returns it with its value. Both are Unset if there is none.
func (d *Dict) PopLast() (key, v Value) {
	if d.live == 0 {
		return Unset, Unset
	}
	e := d.remove(len(d.entries) - 1)
	return e.key, e.value
}

// remove leaves no deleted entry at the end, nor at first.
func (d *Dict) remove(position int) dictEntry {
	e := d.entries[position]
	if d.mirror != nil {
		d.mirror.Set(Unwrap(e.key).Str(), Unset)
	}
	if d.table != nil {
		p := d.probe(e.hash)
		for d.table[p.slot] != int32(position+1) {
			p = p.next()
		}
		d.table[p.slot] = vacatedSlot
	}
	d.entries[position] = dictEntry{}
	if d.live--; d.live == 0 {
		d.entries, d.first = d.entries[:0], 0
		return e
	}
	for !d.entries[len(d.entries)-1].key.IsSet() {
		d.entries = d.entries[:len(d.entries)-1]
	}
	for !d.entries[d.first].key.IsSet() {
		d.first++
	}
	return e
}

// Clear removes every key.
func (d *Dict) Clear() {
	for d.mirror != nil && d.live > 0 {
		d.PopLast()
	}
	*d = Dict{mirror: d.mirror}
}

// Clone returns a shallow copy.
func (d *Dict) Clone() *Dict {
	clone := *d
	clone.mirror, clone.table = nil, slices.Clone(d.table)
	room := len(d.entries)
	if d.table != nil {
		room = cap(d.entries) // what the table was made for
	}
	clone.entries = append(make([]dictEntry, 0, room), d.entries...)
	return &clone
}

// All goes through the keys and their values, in order.
func (d *Dict) All() iter.Seq2[Value, Value] {
	return func(yield func(Value, Value) bool) {
		for i := int(d.first); i < len(d.entries); i++ {
			if e := &d.entries[i]; e.key.IsSet() && !yield(e.key, e.value) {
				return
			}
		}
	}
}

// Update takes the items of a dictionary, of an object with keys(), or of an iterable of pairs.
func (d *Dict) Update(t *Thread, source Value) {
	if other := Unwrap(source).Dict(); other != nil {
		for i := int(other.first); i < len(other.entries); i++ {
			if e := other.entries[i]; e.key.IsSet() {
				d.put(t, e.key, e.hash, e.value)
			}
		}
		return
	}
	if keys := FindAttr(t, source, "keys"); keys.IsSet() {
		for key := range Each(t, Apply(t, keys)) {
			d.Set(t, key, GetItem(t, source, key))
		}
		return
	}
	n := 0
	for item := range Each(t, source) {
		if !IsIterable(item) {
			Raise(TypeError, "cannot convert dictionary update sequence element #%d to a sequence", n)
		}
		pair := Items(t, item)
		if len(pair) != 2 {
			Raise(ValueError, "dictionary update sequence element #%d has length %d; 2 is required", n, len(pair))
		}
		d.Set(t, pair[0], pair[1])
		n++
	}
}

// DictCursor is a place in a loop over a dictionary. As an [Iterator], it gives the keys.
type DictCursor struct {
	dict           *Dict
	position, step int
	size           int32
}

// Cursor returns the start of a loop, from the oldest key or from the newest.
func (d *Dict) Cursor(backward bool) DictCursor {
	if backward {
		return DictCursor{d, len(d.entries) - 1, -1, d.live}
	}
	return DictCursor{d, int(d.first), 1, d.live}
}

// NextItem gives the next key and its value, and then Unset twice.
func (c *DictCursor) NextItem() (key, v Value) {
	if c.dict == nil {
		return Unset, Unset
	}
	if c.dict.live != c.size {
		Raise(RuntimeError, "dictionary changed size during iteration")
	}
	for entries := c.dict.entries; uint(c.position) < uint(len(entries)); {
		e := &entries[c.position]
		if c.position += c.step; e.key.IsSet() {
			return e.key, e.value
		}
	}
	c.dict = nil
	return Unset, Unset
}

// Next implements [Iterator].
func (c *DictCursor) Next(*Thread) Value {
	key, _ := c.NextItem()
	return key
}

func (d *Dict) equal(t *Thread, other *Dict) bool {
	if d.live != other.live {
		return false
	}
	t.Poll()
	t.Descend()
	same := true
	for i := 0; same && i < len(d.entries); i++ {
		if e := d.entries[i]; e.key.IsSet() {
			j := other.find(t, e.key, e.hash)
			same = j >= 0 && SameOrEqual(t, e.value, other.entries[j].value)
		}
	}
	t.Ascend()
	return same
}
