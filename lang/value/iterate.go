package value

import (
	"iter"
	"slices"
	"unicode/utf8"
)

// Iter starts a loop over v.
func Iter(t *Thread, v Value) Iterator {
	switch v.Kind() {
	case KindList:
		return &listIterator{list: v.List()}
	case KindTuple:
		return &tupleIterator{v.Tuple()}
	case KindStr:
		return &strIterator{v.Str()}
	case KindBytes:
		return &bytesIterator{v.Str()}
	case KindDict:
		cursor := v.Dict().Cursor(false)
		return &cursor
	case KindSet:
		return &setIterator{set: v.Set(), size: v.Set().Len()}
	case KindClass:
		if enum := v.Class().enum; enum != nil {
			return &tupleIterator{enum.members}
		}
	case KindObject:
		switch object := v.Object().(type) {
		case *namedIterator:
			return object.Iterator
		case Iterable:
			return object.Iter(t)
		case Iterator:
			return object
		}
	}
	if method := specialOf(v, specialIter); method.Given() {
		return AsIterator(callIter(t, method, v))
	}
	if inner := Unwrap(v); !inner.Same(v) {
		return Iter(t, inner)
	}
	if !IsIterable(v) {
		Raise(TypeError, "'%s' object is not iterable", TypeName(v))
	}
	return iterateByIndex(v)
}

func callIter(t *Thread, method, v Value) Value {
	result := callMember(t, method, v)
	if AsIterator(result) == nil {
		Raise(TypeError, "iter() returned non-iterator of type '%s'", TypeName(result))
	}
	return result
}

// IsIterable reports whether a loop can go through v.
func IsIterable(v Value) bool {
	switch Unwrap(v).Kind() {
	case KindList, KindTuple, KindStr, KindBytes, KindDict, KindSet:
		return true
	case KindClass:
		return v.Class().enum != nil
	}
	switch v.Object().(type) {
	case Iterable, Iterator:
		return true
	}
	return specialOf(v, specialIter).Or(specialOf(v, specialGetItem)).Given()
}

// AsIterator returns what steps v, if next(v) is allowed; else nil.
func AsIterator(v Value) Iterator {
	if it, ok := v.Object().(Iterator); ok {
		return it
	}
	if method := specialOf(v, specialNext); method.IsSet() {
		return IteratorFunc(func(t *Thread) (item Value) {
			t.Catch(StopIteration, func() { item = callMember(t, method, v) })
			return item
		})
	}
	return nil
}

// IterValue is iter(v).
func IterValue(t *Thread, v Value) Value {
	if _, ok := v.Object().(Iterator); ok {
		return v
	}
	if method := specialOf(v, specialIter); method.Given() {
		return callIter(t, method, v)
	}
	return NewIterator(TypeName(v)+"_iterator", Iter(t, v))
}

func iterateByIndex(v Value) Iterator {
	next := 0
	return IteratorFunc(func(t *Thread) (item Value) {
		if next >= 0 && t.Catch(IndexError, func() { item = GetItem(t, v, Int(next)) }) {
			next = -1
		} else if next >= 0 {
			next++
		}
		return item
	})
}

// Each goes through an iterable, and polls.
func Each(t *Thread, v Value) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		list, it := v.List(), Iterator(nil)
		if list == nil {
			it = Iter(t, v)
		}
		for i := 0; ; i++ {
			t.Poll()
			var item Value
			if list == nil {
				item = it.Next(t)
			} else if i < len(list.Items) {
				item = list.Items[i]
			}
			if !item.IsSet() || !yield(item) {
				return
			}
		}
	}
}

// Items is [Collect] without the copy: the result may be a list's or a tuple's own, and must not be changed.
func Items(t *Thread, v Value) []Value {
	if list := v.List(); list != nil {
		return list.Items
	}
	if v.IsTuple() {
		return v.Tuple()
	}
	return Collect(t, v)
}

// Collect returns the items of an iterable in a new slice, within the limits.
func Collect(t *Thread, v Value) []Value {
	size := 0
	switch v.Kind() {
	case KindList, KindTuple:
		return slices.Clone(Items(t, v))
	case KindDict, KindSet, KindStr, KindBytes:
		size = Len(t, v)
	case KindObject:
		if sized, ok := v.Object().(Sized); ok {
			size = sized.Len(t)
		}
	}
	t.CheckItems(size)
	list := List{make([]Value, 0, size)}
	for item := range Each(t, v) {
		list.Append(t, item)
	}
	return list.Items
}

// IteratorFunc is a function as an Iterator.
type IteratorFunc func(t *Thread) Value

// Next implements [Iterator].
func (f IteratorFunc) Next(t *Thread) Value { return f(t) }

// IteratorClass is the base of the classes of iterators written in Go.
var IteratorClass = NewBuiltinClass("iterator", nil)

func init() {
	IteratorClass.Populate(func(c *Class) {
		c.Method("__iter__(self)", func(_ *Thread, a []Value) Value { return a[0] })
		c.Method("__next__(self)", func(t *Thread, a []Value) Value {
			it, ok := a[0].Object().(Iterator)
			if !ok {
				raiseWrongType(a[0], "self", "a built-in iterator")
			}
			item := it.Next(t)
			if !item.IsSet() {
				Throw(NewException(StopIteration))
			}
			return item
		})
	})
}

// NewIterator returns a Go iterator as a value that programs can loop over and call next on.
func NewIterator(name string, it Iterator) Value {
	return Wrap(&namedIterator{Iterator: it, name: name})
}

type namedIterator struct {
	Iterator
	name  string
	class *Class
}

// Class is made when first asked for, which most iterators never are.
func (it *namedIterator) Class() *Class {
	if it.class == nil {
		it.class = NewBuiltinClass(it.name, nil, IteratorClass)
	}
	return it.class
}

type listIterator struct {
	list *List
	next int
}

func (it *listIterator) Next(*Thread) Value {
	if items := it.list.Items; uint(it.next) < uint(len(items)) {
		it.next++
		return items[it.next-1]
	}
	it.next = -1 // it stays exhausted if the list grows
	return Unset
}

type tupleIterator struct{ rest []Value }

func (it *tupleIterator) Next(*Thread) Value {
	if len(it.rest) == 0 {
		return Unset
	}
	item := it.rest[0]
	it.rest = it.rest[1:]
	return item
}

type strIterator struct{ rest string }

func (it *strIterator) Next(*Thread) Value {
	if it.rest == "" {
		return Unset
	}
	char := firstChar(it.rest)
	it.rest = it.rest[len(char.Str()):]
	return char
}

func firstChar(s string) Value {
	if s[0] < utf8.RuneSelf {
		return ASCII(s[:1])
	}
	_, size := utf8.DecodeRuneInString(s)
	return text(KindStr, s[:size], 0)
}

type bytesIterator struct{ rest string }

func (it *bytesIterator) Next(*Thread) Value {
	if it.rest == "" {
		return Unset
	}
	b := it.rest[0]
	it.rest = it.rest[1:]
	return Int(int(b))
}
