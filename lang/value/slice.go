package value

import (
	"math"
	"slices"
	"unicode/utf8"
)

// Slice is the Object that x[a:b:c] passes as a key. An absent part is None.
type Slice struct{ Start, Stop, Step Value }

// Class implements [Object].
func (s *Slice) Class() *Class { return SliceClass }

func (s *Slice) parts() Value { return Tuple(s.Start, s.Stop, s.Step) }

// Repr implements [Reprer].
func (s *Slice) Repr(t *Thread) string { return "slice" + Repr(t, s.parts()) }

// Hash implements [Hasher].
func (s *Slice) Hash(t *Thread) uint64 { return Hash(t, s.parts()) }

// Binary implements [Operand].
func (s *Slice) Binary(t *Thread, op Op, other Value, _ bool) Value {
	if o, ok := other.Object().(*Slice); ok && op == OpEq {
		return Bool(Equal(t, s.parts(), o.parts()))
	}
	return Unset
}

// Attr implements [Attributed].
func (s *Slice) Attr(_ *Thread, name string) Value {
	switch name {
	case "start":
		return s.Start
	case "stop":
		return s.Stop
	case "step":
		return s.Step
	}
	return Unset
}

// SliceBound returns one part of a slice, or fallback if it is absent. A huge one is clamped.
func SliceBound(t *Thread, v Value, fallback int) int {
	if !v.Given() {
		return fallback
	}
	if !v.IsInt() {
		if v = Index(t, v); !v.IsSet() {
			Raise(TypeError, "slice indices must be integers or None or have an __index__ method")
		}
		if n := v.BigInt(); n != nil {
			return n.Sign() * math.MaxInt
		}
	}
	return int(max(v.Int(), -math.MaxInt))
}

// Indices fits the slice to a sequence of that length. It picks count items, from start, step apart.
func (s *Slice) Indices(t *Thread, length int) (start, stop, step, count int) {
	if step = SliceBound(t, s.Step, 1); step == 0 {
		Raise(ValueError, "slice step cannot be zero")
	}
	fit := func(v Value, fallback, least int) int {
		i := SliceBound(t, v, fallback)
		if i < 0 {
			i += length
		}
		return min(max(i, least), length+least)
	}
	if step > 0 {
		start, stop = fit(s.Start, 0, 0), fit(s.Stop, math.MaxInt, 0)
		if start < stop {
			count = (stop-start-1)/step + 1
		}
		return start, stop, step, count
	}
	start, stop = fit(s.Start, math.MaxInt, -1), fit(s.Stop, -math.MaxInt, -1)
	if stop < start {
		count = (start-stop-1)/-step + 1
	}
	return start, stop, step, count
}

// GetSlice is x[start:stop:step]. Absent parts are None.
func GetSlice(t *Thread, x, start, stop, step Value) Value {
	switch x.Kind() {
	case KindList, KindTuple:
		items := Items(t, x)
		first, _, stride, count := (&Slice{start, stop, step}).Indices(t, len(items))
		if x.IsTuple() && stride == 1 {
			return Tuple(items[first : first+count]...)
		}
		if items = pick(items, first, stride, count); x.IsTuple() {
			return Tuple(items...)
		}
		return NewList(items)
	case KindStr, KindBytes:
		first, _, stride, count := (&Slice{start, stop, step}).Indices(t, Len(t, x))
		return sliceText(t, x, first, stride, count)
	}
	return GetItem(t, x, Wrap(&Slice{start.Or(None), stop.Or(None), step.Or(None)}))
}

func pick[T any](items []T, first, stride, count int) []T {
	if stride == 1 {
		return slices.Clone(items[first : first+count])
	}
	picked := make([]T, count)
	for i := range picked {
		picked[i] = items[first+i*stride]
	}
	return picked
}

func sliceText(t *Thread, x Value, first, stride, count int) Value {
	s := x.Str()
	switch narrow := x.IsASCII() || !x.IsStr(); {
	case narrow && stride == 1:
		return text(x.Kind(), s[first:first+count], x.bits&asciiFlag)
	case narrow:
		return text(x.Kind(), own(pick(view(s), first, stride, count)), x.bits&asciiFlag)
	case stride == 1:
		start := t.ByteOffset(x, first)
		end := start
		for range count {
			_, size := utf8.DecodeRuneInString(s[end:])
			end += size
		}
		return Str(s[start:end])
	}
	return Str(string(pick([]rune(s), first, stride, count)))
}

// setSlice is list[slice] = v.
func (l *List) setSlice(t *Thread, slice *Slice, v Value) {
	if !IsIterable(v) {
		Raise(TypeError, "can only assign an iterable")
	}
	items := Collect(t, v)
	first, _, stride, count := slice.Indices(t, len(l.Items))
	if stride == 1 {
		t.CheckItems(len(l.Items) - count + len(items))
		l.Items = slices.Replace(l.Items, first, first+count, items...)
		return
	}
	if len(items) != count {
		Raise(ValueError, "attempt to assign sequence of size %d to extended slice of size %d", len(items), count)
	}
	for i, item := range items {
		l.Items[first+i*stride] = item
	}
}

// deleteSlice is del list[slice].
func (l *List) deleteSlice(t *Thread, slice *Slice) {
	first, _, stride, count := slice.Indices(t, len(l.Items))
	if stride == 1 {
		l.cut(first, first+count)
		return
	}
	for i := range count {
		l.Items[first+i*stride] = Unset
	}
	l.Items = slices.DeleteFunc(l.Items, func(v Value) bool { return !v.IsSet() })
}
