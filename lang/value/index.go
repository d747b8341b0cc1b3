package value

import "strings"

// Len is len(v).
func Len(t *Thread, v Value) int {
	switch v.Kind() {
	case KindList:
		return len(v.List().Items)
	case KindStr:
		return t.charCount(v)
	case KindTuple, KindBytes:
		return int(v.bits & lengthMask)
	case KindDict:
		return v.Dict().Len()
	case KindSet:
		return v.Set().Len()
	case KindClass:
		if enum := v.Class().enum; enum != nil {
			return len(enum.members)
		}
	}
	if sized, ok := v.Object().(Sized); ok {
		return sized.Len(t)
	}
	if method := specialOf(v, specialLen); method.IsSet() {
		n := AsInt(t, callMember(t, method, v), "")
		if n < 0 {
			Raise(ValueError, "__len__() should return >= 0")
		}
		return n
	}
	inner := Unwrap(v)
	if inner.Same(v) {
		Raise(TypeError, "object of type '%s' has no len()", TypeName(v))
	}
	return Len(t, inner)
}

// position turns an index into a place in a sequence of that length. The errors name sequence and subject.
func position(t *Thread, key Value, length int, sequence, subject string) int {
	if !key.IsInt() {
		n := Index(t, key)
		switch {
		case n.BigInt() != nil:
			Raise(IndexError, "cannot fit 'int' into an index-sized integer")
		case n.IsSet():
		case sequence == "string":
			Raise(TypeError, "string indices must be integers, not '%s'", TypeName(key))
		default:
			Raise(TypeError, "%s indices must be integers or slices, not %s", sequence, TypeName(key))
		}
		key = n
	}
	i := key.Int()
	if i < 0 {
		i += int64(length)
	}
	if uint64(i) >= uint64(length) {
		Raise(IndexError, "%s out of range", subject)
	}
	return int(i)
}

// GetItem is x[key].
func GetItem(t *Thread, x, key Value) Value {
	kind := x.Kind()
	if KindStr <= kind && kind <= KindList && !key.IsInt() {
		if slice, ok := key.Object().(*Slice); ok {
			return GetSlice(t, x, slice.Start, slice.Stop, slice.Step)
		}
	}
	switch kind {
	case KindList:
		items := x.List().Items
		return items[position(t, key, len(items), "list", "list index")]
	case KindDict:
		v := x.Dict().Get(t, key)
		if !v.IsSet() {
			RaiseKey(key)
		}
		return v
	case KindTuple:
		return x.Tuple()[position(t, key, len(x.Tuple()), "tuple", "tuple index")]
	case KindStr:
		return firstChar(x.Str()[t.ByteOffset(x, position(t, key, t.charCount(x), "string", "string index")):])
	case KindBytes:
		return Int(int(x.Str()[position(t, key, len(x.Str()), "byte", "index")]))
	case KindClass:
		return x.Class().getItem(t, key)
	}
	return getOtherItem(t, x, key)
}

func getOtherItem(t *Thread, x, key Value) Value {
	if indexable, ok := x.Object().(Indexable); ok {
		return indexable.GetItem(t, key)
	}
	if method := specialOf(x, specialGetItem); method.IsSet() {
		return callMember(t, method, x, key)
	}
	if Unwrap(x).Same(x) {
		Raise(TypeError, "'%s' object is not subscriptable", TypeName(x))
	}
	return GetInnerItem(t, x, key)
}

// GetInnerItem is x[key] as the built-in base of x's class does it: with __missing__, but not __getitem__.
func GetInnerItem(t *Thread, x, key Value) Value {
	inner := Unwrap(x)
	if dict := inner.Dict(); dict != nil {
		if v := dict.Get(t, key); v.IsSet() {
			return v
		}
		if method := specialOf(x, specialMissing); method.IsSet() {
			return callMember(t, method, x, key)
		}
	}
	return GetItem(t, inner, key)
}

// SetItem is x[key] = v.
func SetItem(t *Thread, x, key, v Value) {
	if dict := x.Dict(); dict != nil {
		dict.Set(t, key, v)
	} else if list := x.List(); list != nil {
		if slice, ok := key.Object().(*Slice); ok {
			list.setSlice(t, slice, v)
			return
		}
		list.Items[position(t, key, len(list.Items), "list", "list assignment index")] = v
	} else if setter, ok := x.Object().(IndexSetter); ok {
		setter.SetItem(t, key, v)
	} else if method := specialOf(x, specialSetItem); method.IsSet() {
		callMember(t, method, x, key, v)
	} else if inner := Unwrap(x); inner.Dict() != nil || inner.List() != nil {
		SetItem(t, inner, key, v)
	} else {
		Raise(TypeError, "'%s' object does not support item assignment", TypeName(x))
	}
}

// DelItem is del x[key].
func DelItem(t *Thread, x, key Value) {
	if dict := x.Dict(); dict != nil {
		if !dict.Delete(t, key).IsSet() {
			RaiseKey(key)
		}
	} else if list := x.List(); list != nil {
		if slice, ok := key.Object().(*Slice); ok {
			list.deleteSlice(t, slice)
			return
		}
		list.Remove(position(t, key, len(list.Items), "list", "list assignment index"))
	} else if setter, ok := x.Object().(IndexSetter); ok {
		setter.SetItem(t, key, Unset)
	} else if method := specialOf(x, specialDelItem); method.IsSet() {
		callMember(t, method, x, key)
	} else if inner := Unwrap(x); inner.Dict() != nil || inner.List() != nil {
		DelItem(t, inner, key)
	} else {
		Raise(TypeError, "'%s' object doesn't support item deletion", TypeName(x))
	}
}

// Contains is item in container.
func Contains(t *Thread, container, item Value) bool {
	switch container.Kind() {
	case KindDict:
		return container.Dict().Get(t, item).IsSet()
	case KindSet:
		return container.Set().Has(t, item)
	case KindList, KindTuple:
		return Find(t, Items(t, container), item) >= 0
	case KindStr:
		if !Unwrap(item).IsStr() {
			Raise(TypeError, "'in <string>' requires string as left operand, not %s", TypeName(item))
		}
		return strings.Contains(container.Str(), Unwrap(item).Str())
	case KindBytes:
		return bytesContain(t, container.Str(), Unwrap(item))
	case KindClass:
		if enum := container.Class().enum; enum != nil {
			return ClassOf(item) == container.Class() || enum.find(t, item).IsSet()
		}
	}
	if c, ok := container.Object().(Container); ok {
		return c.Contains(t, item)
	}
	if method := specialOf(container, specialContains); method.IsSet() {
		return Truth(t, callMember(t, method, container, item))
	}
	if inner := Unwrap(container); !inner.Same(container) {
		return Contains(t, inner, item)
	}
	if !IsIterable(container) {
		Raise(TypeError, "argument of type '%s' is not iterable", TypeName(container))
	}
	for v := range Each(t, container) {
		if SameOrEqual(t, v, item) {
			return true
		}
	}
	return false
}

func bytesContain(t *Thread, data string, item Value) bool {
	if item.Kind() == KindBytes {
		return strings.Contains(data, item.Str())
	}
	if !isInteger(item) {
		Raise(TypeError, "a bytes-like object is required, not '%s'", TypeName(item))
	}
	return strings.IndexByte(data, AsByte(t, item)) >= 0
}

// AsByte returns an int that must be from 0 to 255.
func AsByte(t *Thread, v Value) byte {
	n := AsInteger(t, v, "")
	if !n.IsInt() || n.bits > 0xFF {
		Raise(ValueError, "byte must be in range(0, 256)")
	}
	return byte(n.bits)
}

// Find returns the position of the first item that is or equals wanted, or -1.
func Find(t *Thread, items []Value, wanted Value) int {
	isInt, isStr := wanted.IsInt(), wanted.IsStr()
	for i, item := range items {
		switch {
		case item.Same(wanted):
			return i
		case isInt && item.IsInt():
		case isStr && item.IsStr():
			if item.Str() == wanted.Str() {
				return i
			}
		case Equal(t, item, wanted):
			return i
		}
	}
	return -1
}
