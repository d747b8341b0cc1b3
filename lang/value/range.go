package value

import (
	"fmt"
	"math"
)

// Range is the Object that range() gives.
type Range struct{ Start, Stop, Step int64 }

// Class implements [Object].
func (r *Range) Class() *Class { return RangeClass }

// Count is the length, which may be too great for an int.
func (r *Range) Count() uint64 {
	switch {
	case r.Step > 0 && r.Start < r.Stop:
		return uint64(r.Stop-r.Start-1)/uint64(r.Step) + 1
	case r.Step < 0 && r.Start > r.Stop:
		return uint64(r.Start-r.Stop-1)/uint64(-r.Step) + 1
	}
	return 0
}

// Len implements [Sized].
func (r *Range) Len(*Thread) int {
	n := r.Count()
	if n > math.MaxInt {
		Raise(OverflowError, "Python int too large to convert to C ssize_t")
	}
	return int(n)
}

// Iter implements [Iterable].
func (r *Range) Iter(*Thread) Iterator { return &rangeIterator{r.Start, r.Step, r.Count()} }

// Backward goes through the range from its end.
func (r *Range) Backward() Iterator {
	return &rangeIterator{r.Start + int64(r.Count()-1)*r.Step, -r.Step, r.Count()}
}

type rangeIterator struct {
	next, step int64
	left       uint64
}

func (it *rangeIterator) Next(*Thread) Value {
	if it.left == 0 {
		return Unset
	}
	n := it.next
	it.next, it.left = n+it.step, it.left-1
	return Int(n)
}

// Contains implements [Container].
func (r *Range) Contains(t *Thread, item Value) bool {
	if item = asNumber(Unwrap(item)); item.IsFloat() && item.Float() == math.Trunc(item.Float()) && !math.IsInf(item.Float(), 0) {
		item = Truncate(item.Float())
	}
	switch n := item.Int(); {
	case !item.IsInt():
		return false
	case r.Step > 0:
		return r.Start <= n && n < r.Stop && uint64(n-r.Start)%uint64(r.Step) == 0
	default:
		return r.Stop < n && n <= r.Start && uint64(r.Start-n)%uint64(-r.Step) == 0
	}
}

// GetItem implements [Indexable].
func (r *Range) GetItem(t *Thread, key Value) Value {
	if slice, ok := key.Object().(*Slice); ok {
		start, stop, step, _ := slice.Indices(t, r.Len(t))
		return Wrap(&Range{r.Start + int64(start)*r.Step, r.Start + int64(stop)*r.Step, r.Step * int64(step)})
	}
	return Int(r.Start + int64(position(t, key, r.Len(t), "range", "range object index"))*r.Step)
}

// key is the same for ranges that hold the same numbers.
func (r *Range) key() Value {
	switch n := r.Count(); n {
	case 0:
		return Tuple()
	case 1:
		return Tuple(Int(r.Start))
	default:
		return Tuple(Int(r.Start), Int(r.Step), Int(int64(n)))
	}
}

// Hash implements [Hasher].
func (r *Range) Hash(t *Thread) uint64 { return Hash(t, r.key()) }

// Binary implements [Operand].
func (r *Range) Binary(t *Thread, op Op, other Value, _ bool) Value {
	if o, ok := other.Object().(*Range); ok && op == OpEq {
		return Bool(Equal(t, r.key(), o.key()))
	}
	return Unset
}

// Attr implements [Attributed].
func (r *Range) Attr(t *Thread, name string) Value {
	return (&Slice{Int(r.Start), Int(r.Stop), Int(r.Step)}).Attr(t, name)
}

// Repr implements [Reprer].
func (r *Range) Repr(*Thread) string {
	if r.Step == 1 {
		return fmt.Sprintf("range(%d, %d)", r.Start, r.Stop)
	}
	return fmt.Sprintf("range(%d, %d, %d)", r.Start, r.Stop, r.Step)
}
