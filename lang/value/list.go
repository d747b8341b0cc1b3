package value

// MakeList returns a list of n unset items for the caller to fill in. A short one is one allocation.
func MakeList(n int) *List {
	l, items := WithSlots[List](n)
	l.Items = items
	return l
}

// Append adds an item at the end, within the limits.
func (l *List) Append(t *Thread, v Value) {
	if len(l.Items) == cap(l.Items) {
		l.grow(t, 1)
	}
	l.Items = append(l.Items, v)
}

// grow makes room for more items. It doubles where Go would add a quarter, since
// each copy is work for the collector, and it stops at the limit so that Append meets it.
func (l *List) grow(t *Thread, more int) {
	need := len(l.Items) + more
	t.CheckItems(need)
	room := 2 * len(l.Items)
	if room > 1<<21 {
		room -= room / 4
	}
	l.Items = append(make([]Value, 0, min(max(need, room, 4), t.Limits.ListItems)), l.Items...)
}

// Extend adds the items of an iterable at the end.
func (l *List) Extend(t *Thread, iterable Value) {
	items := Items(t, iterable)
	if len(l.Items)+len(items) > cap(l.Items) {
		l.grow(t, len(items))
	}
	l.Items = append(l.Items, items...)
}

// Remove takes out the item at a valid position and returns it.
func (l *List) Remove(i int) Value {
	v := l.Items[i]
	l.cut(i, i+1)
	return v
}

// cut takes out Items[from:to] by moving the shorter side, so a list is also a quick queue.
func (l *List) cut(from, to int) {
	items, gap := l.Items, to-from
	if from < len(items)-to {
		copy(items[gap:], items[:from])
		clear(items[:gap])
		l.Items = items[gap:]
		return
	}
	copy(items[from:], items[to:])
	clear(items[len(items)-gap:])
	l.Items = items[:len(items)-gap]
}

// List is a Jac list.
type List struct{ Items []Value }

// NewList returns a list that takes over items.
func NewList(items []Value) Value { return (&List{Items: items}).Value() }
