package value

import (
	"slices"
	"strings"
)

// Binary applies any two-operand operator, comparisons and "in" too.
func Binary(t *Thread, op Op, x, y Value) Value {
	switch op {
	case OpEq, OpNe:
		if x.Kind() >= KindInstance || y.Kind() >= KindInstance {
			return compareObjects(t, op, x, y)
		}
		return Bool(Equal(t, x, y) == (op == OpEq))
	case OpLt, OpLe, OpGt, OpGe:
		return order(t, op, x, y)
	case OpIn, OpNotIn:
		return Bool(Contains(t, y, x) == (op == OpIn))
	case OpIs, OpIsNot:
		return Bool(Is(x, y) == (op == OpIs))
	}
	return calculate(t, op, x, y, "")
}

// calculate applies an arithmetic operator. An error shows suffix after the operator's symbol.
func calculate(t *Thread, op Op, x, y Value, suffix string) Value {
	result := BuiltinBinary(t, op, x, y)
	if !result.IsSet() {
		result = askOperands(t, op, x, y)
	}
	if !result.IsSet() {
		result = BuiltinBinary(t, op, Unwrap(x), Unwrap(y))
	}
	if !result.IsSet() {
		result = lastResort(t, op, x, y)
	}
	if !result.IsSet() {
		raiseUnsupported(op, x, y, suffix)
	}
	return result
}

// BuiltinBinary applies an arithmetic operator to built-in values. It gives Unset if they have no such operation.
func BuiltinBinary(t *Thread, op Op, x, y Value) Value {
	kind, other := x.Kind(), y.Kind()
	switch {
	case isNumeric(kind) && isNumeric(other):
		return arithmetic(t, op, x, y)
	case op == OpMod && (kind == KindStr || kind == KindBytes):
		return percent(t, x, y)
	case op == OpMul && isSequence(kind) && isInteger(y):
		return repeat(t, x, y)
	case op == OpMul && isSequence(other) && isInteger(x):
		return repeat(t, y, x)
	case kind != other:
	case op == OpAdd && (kind == KindStr || kind == KindBytes):
		return Concat(t, x, y)
	case op == OpAdd && isSequence(kind):
		a, b := Items(t, x), Items(t, y)
		t.CheckItems(len(a) + len(b))
		return sequenceLike(x, slices.Concat(a, b))
	case kind == KindSet && isSetOperator(op):
		return x.Set().Combine(t, op, y.Set()).Value()
	case kind == KindDict && op == OpOr:
		merged := x.Dict().Clone()
		merged.Update(t, y)
		return merged.Value()
	}
	return Unset
}

func isSequence(kind Kind) bool { return KindStr <= kind && kind <= KindList }
func isSetOperator(op Op) bool  { return op == OpOr || op == OpAnd || op == OpSub || op == OpXor }

func sequenceLike(x Value, items []Value) Value {
	if x.IsTuple() {
		return Tuple(items...)
	}
	return NewList(items)
}

func lastResort(t *Thread, op Op, x, y Value) Value {
	switch {
	case op == OpOr:
		return unite(x, y)
	case op != OpMul:
	case isSequence(x.Kind()) && specialOf(y, specialIndex).IsSet():
		return repeat(t, x, Index(t, y))
	case isSequence(y.Kind()) && specialOf(x, specialIndex).IsSet():
		return repeat(t, y, Index(t, x))
	}
	return Unset
}

func repeat(t *Thread, x, times Value) Value {
	const beyondAnyLimit = 1 << 62
	n, size := max(SliceBound(t, times, 0), 0), int(x.bits&lengthMask)
	if list := x.List(); list != nil {
		size = len(list.Items)
	}
	if size == 0 {
		n = 0
	} else if n = min(n, beyondAnyLimit/size); x.Kind() < KindTuple {
		t.CheckString(n * size)
	} else {
		t.CheckItems(n * size)
	}
	if x.Kind() < KindTuple {
		return text(x.Kind(), strings.Repeat(x.Str(), n), x.bits&asciiFlag)
	}
	return sequenceLike(x, slices.Repeat(Items(t, x), n))
}

// askOperands tries the left operand's special method and then the right one's.
// A subclass on the right goes first, if it has a method of its own.
func askOperands(t *Thread, op Op, x, y Value) Value {
	left, right := t.operatorMethod(x, op, false), t.operatorMethod(y, op, true)
	rightFirst := false
	if left.IsSet() && right.IsSet() {
		if a, b := ClassOf(x), ClassOf(y); a != b && b.IsSubclass(a) {
			rightFirst = op.IsComparison() || !right.Same(t.operatorMethod(x, op, true))
		}
	}
	if rightFirst {
		return orElse(ask(t, right, op, y, x, true), func() Value { return ask(t, left, op, x, y, false) })
	}
	return orElse(ask(t, left, op, x, y, false), func() Value { return ask(t, right, op, y, x, true) })
}

func orElse(v Value, fallback func() Value) Value {
	if v.IsSet() {
		return v
	}
	return fallback()
}

func (t *Thread) operatorMethod(v Value, op Op, reflected bool) Value {
	s := specialOperator + special(op)
	if reflected && op.IsComparison() {
		s = specialOperator + special(mirrored[op])
	} else if reflected {
		s = specialReflected + special(op)
	}
	if instance := v.Instance(); instance != nil && (op == OpEq || op == OpNe) {
		return t.classToCompare(instance).special(s)
	}
	return specialOf(v, s)
}

func ask(t *Thread, method Value, op Op, self, other Value, reflected bool) Value {
	if operand, ok := self.Object().(Operand); ok {
		if result := operand.Binary(t, op, other, reflected); result.IsSet() {
			return result
		}
	}
	if method.IsSet() {
		if result := callMember(t, method, self, other); !result.Same(NotImplemented) {
			return result
		}
	}
	return Unset
}

func raiseUnsupported(op Op, x, y Value, suffix string) {
	a, b := Unwrap(x), Unwrap(y)
	switch {
	case op == OpAdd && a.Kind() == KindBytes:
		Raise(TypeError, "can't concat %s to bytes", TypeName(y))
	case op == OpAdd && isSequence(a.Kind()):
		Raise(TypeError, `can only concatenate %s (not "%s") to %[1]s`, TypeName(a), TypeName(y))
	case op == OpMul && isSequence(a.Kind()):
		Raise(TypeError, "can't multiply sequence by non-int of type '%s'", TypeName(y))
	case op == OpMul && isSequence(b.Kind()):
		Raise(TypeError, "can't multiply sequence by non-int of type '%s'", TypeName(x))
	case op == OpPow && suffix == "":
		suffix = " or pow()"
	}
	Raise(TypeError, "unsupported operand type(s) for %s%s: '%s' and '%s'", op, suffix, TypeName(x), TypeName(y))
}

// InPlace is x op= y. It returns what to assign.
func InPlace(t *Thread, op Op, x, y Value) Value {
	if x.Kind() < KindList {
		return calculate(t, op, x, y, "=")
	}
	if method := specialOf(x, specialInPlace+special(op)); method.IsSet() {
		if result := callMember(t, method, x, y); !result.Same(NotImplemented) {
			return result
		}
	}
	inner := Unwrap(x)
	switch list, dict, set, other := inner.List(), inner.Dict(), inner.Set(), Unwrap(y).Set(); {
	case list != nil && op == OpAdd:
		list.Extend(t, y)
	case list != nil && op == OpMul && isInteger(y):
		list.Items = repeat(t, inner, y).List().Items
	case dict != nil && op == OpOr && !specialOf(x, specialOperator+special(op)).IsSet():
		dict.Update(t, y)
	case set != nil && !set.Frozen && other != nil && isSetOperator(op):
		set.Change(t, op, other)
	default:
		return calculate(t, op, x, y, "=")
	}
	return x
}

// Unary applies -, +, ~ or not.
func Unary(t *Thread, op Op, x Value) Value {
	if op == OpNot {
		return Bool(!Truth(t, x))
	}
	if operand, ok := x.Object().(UnaryOperand); ok {
		if result := operand.Unary(t, op); result.IsSet() {
			return result
		}
	}
	if method := specialOf(x, specialOperator+special(op)); method.IsSet() {
		return callMember(t, method, x)
	}
	n := asNumber(Unwrap(x))
	switch {
	case !isNumeric(n.Kind()) || n.IsFloat() && op == OpInvert:
		Raise(TypeError, "bad operand type for unary %s: '%s'", op, TypeName(x))
	case op == OpInvert:
		return arithmetic(t, OpSub, Int(-1), n)
	case op == OpNeg && n.IsFloat():
		return Float(-n.Float())
	case op == OpNeg:
		return arithmetic(t, OpSub, Int(0), n)
	}
	return n
}
