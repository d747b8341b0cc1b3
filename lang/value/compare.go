package value

import (
	"cmp"
	"math"
	"math/big"
	"strings"
)

// Truth is bool(v).
func Truth(t *Thread, v Value) bool {
	switch v.Kind() {
	case KindBool:
		return v.Bool()
	case KindNone, KindUnset:
		return false
	case KindInt:
		return v.bits != 0
	case KindFloat:
		return v.Float() != 0
	case KindStr, KindBytes, KindTuple:
		return v.bits&lengthMask != 0
	case KindList:
		return len(v.List().Items) > 0
	case KindDict:
		return v.Dict().Len() > 0
	case KindSet:
		return v.Set().Len() > 0
	case KindInstance, KindObject:
		return objectTruth(t, v)
	}
	return true
}

func objectTruth(t *Thread, v Value) bool {
	switch object := v.Object().(type) {
	case Truther:
		return object.Truth(t)
	case Sized:
		return object.Len(t) > 0
	case Iterator:
		return true
	}
	if method := specialOf(v, specialBool); method.IsSet() {
		result := callMember(t, method, v)
		if !result.IsBool() {
			Raise(TypeError, "__bool__ should return bool, returned %s", TypeName(result))
		}
		return result.Bool()
	}
	if specialOf(v, specialLen).IsSet() {
		return Len(t, v) > 0
	}
	inner := Unwrap(v)
	return inner.Same(v) || Truth(t, inner)
}

// Is is the operator "is". Equal strings are one object, as if all were interned.
func Is(x, y Value) bool {
	switch {
	case x.Same(y):
		return true
	case x.IsStr() && y.IsStr():
		return x.Str() == y.Str()
	}
	object := x.Object()
	return object != nil && object == y.Object()
}

// SameOrEqual is how containers compare their items: a NaN is found where it is.
func SameOrEqual(t *Thread, x, y Value) bool { return x.Same(y) || Equal(t, x, y) }

// Equal is x == y, as a truth.
func Equal(t *Thread, x, y Value) bool {
	kind, other := x.Kind(), y.Kind()
	switch {
	case kind >= KindInstance || other >= KindInstance:
		return Truth(t, compareObjects(t, OpEq, x, y))
	case isNumeric(kind) && isNumeric(other):
		if kind == KindInt && other == KindInt {
			return x.bits == y.bits
		}
		return compareNumbers(x, y) == 0
	case kind != other:
		return false
	}
	switch kind {
	case KindStr, KindBytes:
		return x.Str() == y.Str()
	case KindList, KindTuple:
		a, b := Items(t, x), Items(t, y)
		return len(a) == len(b) && firstDifference(t, a, b) == len(a)
	case KindDict:
		return x.Dict().equal(t, y.Dict())
	case KindSet:
		return x.Set().Len() == y.Set().Len() && x.Set().IsSubset(t, y.Set())
	}
	return x.Same(y)
}

func isNumeric(kind Kind) bool { return KindBool <= kind && kind <= KindFloat }

// firstDifference returns the first position at which a and b are unequal, or the length of the shorter.
func firstDifference(t *Thread, a, b []Value) int {
	n := min(len(a), len(b))
	for i := range n {
		switch x, y := a[i], b[i]; {
		case x.Same(y):
		case x.IsInt() && y.IsInt():
			return i
		case x.IsStr() && y.IsStr():
			if x.Str() != y.Str() {
				return i
			}
		case !equalWithin(t, x, y):
			return i
		}
	}
	return n
}

func equalWithin(t *Thread, x, y Value) bool {
	if t == nil {
		return Equal(t, x, y)
	}
	t.Poll()
	t.Descend()
	equal := Equal(t, x, y)
	t.Ascend()
	return equal
}

// Less is x < y, as a truth.
func Less(t *Thread, x, y Value) bool {
	if x.IsInt() && y.IsInt() {
		return x.Int() < y.Int()
	}
	if x.IsTuple() && y.IsTuple() { // as in a heap or a sort by several keys
		for a, b := x.Tuple(), y.Tuple(); len(a) > 0 && len(b) > 0 && a[0].IsInt() && b[0].IsInt(); a, b = a[1:], b[1:] {
			if a[0].Int() != b[0].Int() {
				return a[0].Int() < b[0].Int()
			}
		}
	}
	result := order(t, OpLt, x, y)
	return result.Same(True) || !result.Same(False) && Truth(t, result)
}

// unordered is the outcome of a comparison with NaN, beside -1, 0 and 1.
const unordered = 2

func (op Op) holds(outcome int) bool {
	switch op {
	case OpLt:
		return outcome < 0
	case OpLe:
		return outcome <= 0
	case OpGt:
		return outcome == 1
	default:
		return outcome == 1 || outcome == 0
	}
}

// order applies <, <=, > or >=.
func order(t *Thread, op Op, x, y Value) Value {
	result := orderBuiltin(t, op, x, y)
	if !result.IsSet() {
		return compareObjects(t, op, x, y)
	}
	return result
}

func orderBuiltin(t *Thread, op Op, x, y Value) Value {
	kind, other := x.Kind(), y.Kind()
	switch {
	case isNumeric(kind) && isNumeric(other):
		return Bool(op.holds(compareNumbers(x, y)))
	case kind != other:
	case kind == KindStr || kind == KindBytes:
		return Bool(op.holds(strings.Compare(x.Str(), y.Str())))
	case kind == KindList || kind == KindTuple:
		a, b := Items(t, x), Items(t, y)
		i := firstDifference(t, a, b)
		if i == len(a) || i == len(b) {
			return Bool(op.holds(cmp.Compare(len(a), len(b))))
		}
		t.Descend()
		result := order(t, op, a[i], b[i])
		t.Ascend()
		return result
	case kind == KindSet:
		a, b := x.Set(), y.Set()
		if op == OpGt || op == OpGe {
			a, b = b, a
		}
		return Bool((op == OpLe || op == OpGe || a.Len() < b.Len()) && a.IsSubset(t, b))
	}
	return Unset
}

// asNumber turns a bool into an int.
func asNumber(v Value) Value {
	if v.IsBool() {
		return Int(int64(v.bits & 1))
	}
	return v
}

// compareNumbers is exact, even between a float and an int that no float can hold.
func compareNumbers(x, y Value) int {
	x, y = asNumber(x), asNumber(y)
	switch {
	case x.IsInt() && y.IsInt():
		return cmp.Compare(x.Int(), y.Int())
	case x.IsFloat() && math.IsNaN(x.Float()) || y.IsFloat() && math.IsNaN(y.Float()):
		return unordered
	case fitsFloat(x) && fitsFloat(y):
		return cmp.Compare(toFloat(x), toFloat(y))
	case !x.IsFloat() && !y.IsFloat():
		return ToBig(x).Cmp(ToBig(y))
	}
	return exactly(x).Cmp(exactly(y))
}

func fitsFloat(v Value) bool { return v.IsFloat() || v.IsInt() && v.bits+1<<53 <= 1<<54 }

func exactly(v Value) *big.Float {
	if v.IsFloat() {
		return big.NewFloat(v.Float())
	}
	return new(big.Float).SetInt(ToBig(v))
}

var mirrored = [...]Op{OpEq: OpEq, OpNe: OpNe, OpLt: OpGt, OpLe: OpGe, OpGt: OpLt, OpGe: OpLe}

// compareObjects asks each operand in turn, and then compares the built-in values inside them.
func compareObjects(t *Thread, op Op, x, y Value) Value {
	if result := askOperands(t, op, x, y); result.IsSet() {
		return result
	}
	a, b := Unwrap(x), Unwrap(y)
	wrapped := !a.Same(x) || !b.Same(y)
	switch {
	case op == OpNe:
		return Bool(!Equal(t, x, y))
	case op == OpEq && wrapped:
		return Bool(Equal(t, a, b))
	case op == OpEq:
		return Bool(Is(x, y))
	}
	result := orderBuiltin(t, op, a, b)
	if !result.IsSet() {
		Raise(TypeError, "'%s' not supported between instances of '%s' and '%s'", op, TypeName(x), TypeName(y))
	}
	return result
}
