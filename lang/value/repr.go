package value

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Repr is repr(v).
func Repr(t *Thread, v Value) string {
	if v.IsInt() {
		return strconv.FormatInt(v.Int(), 10)
	}
	return own(appendRepr(t, make([]byte, 0, 24), v))
}

// ToStr is str(v).
func ToStr(t *Thread, v Value) string {
	if v.IsStr() {
		return v.Str()
	}
	if v.Kind() < KindInstance {
		return Repr(t, v)
	}
	if stringer, ok := v.Object().(Stringer); ok {
		return stringer.Str(t)
	}
	if method := specialOf(v, specialStr); method.IsSet() {
		return callForText(t, method, v, "__str__")
	}
	if inner := Unwrap(v); inner.IsStr() {
		return inner.Str()
	}
	return Repr(t, v)
}

// AppendStr appends str(v), with no string between for a number.
func AppendStr(t *Thread, out []byte, v Value) []byte {
	if v.isNumber() {
		return appendRepr(t, out, v)
	}
	return append(out, ToStr(t, v)...)
}

func callForText(t *Thread, method, self Value, name string, args ...Value) string {
	result := Unwrap(callMember(t, method, self, args...))
	if !result.IsStr() {
		Raise(TypeError, "%s returned non-string (type %s)", name, TypeName(result))
	}
	return result.Str()
}

// EnterRepr reports whether v is not being printed already, and then notes that
// it is, until [Thread.LeaveRepr]. A container that holds itself prints as "...".
func (t *Thread) EnterRepr(v Value) bool {
	if slices.ContainsFunc(t.printing, v.Same) {
		return false
	}
	t.Descend()
	t.printing = append(t.printing, v)
	return true
}

// LeaveRepr undoes an [Thread.EnterRepr] that gave true.
func (t *Thread) LeaveRepr() {
	t.printing = t.printing[:len(t.printing)-1]
	t.Ascend()
}

func appendRepr(t *Thread, out []byte, v Value) []byte {
	switch v.Kind() {
	case KindUnset, KindNone:
		return append(out, "None"...)
	case KindBool:
		if v.Bool() {
			return append(out, "True"...)
		}
		return append(out, "False"...)
	case KindInt:
		return strconv.AppendInt(out, v.Int(), 10)
	case KindBigInt:
		return v.BigInt().Append(out, 10)
	case KindFloat:
		return appendFloat(out, v.Float())
	case KindStr:
		return appendQuoted(out, v.Str(), false)
	case KindBytes:
		return appendQuoted(append(out, 'b'), v.Str(), true)
	case KindList, KindTuple, KindDict:
		return appendContainer(t, out, v)
	case KindSet:
		return appendSet(t, out, v, TypeName(v))
	case KindFunction:
		return fmt.Appendf(out, "<function %s at %#x>", v.Function().Name, Identity(v))
	case KindBuiltin:
		if b := v.Builtin(); b.IsMethod && b.owner != nil {
			return fmt.Appendf(out, "<method '%s' of '%s' objects>", b.Name, b.owner.Name)
		}
		return fmt.Appendf(out, "<built-in function %s>", v.Builtin().Name)
	case KindClass:
		return v.Class().appendRepr(out)
	}
	if reprer, ok := v.Object().(Reprer); ok {
		t.Descend()
		out = append(out, reprer.Repr(t)...)
		t.Ascend()
		return out
	}
	if method := specialOf(v, specialRepr); method.IsSet() && !ClassOf(v).printsFields() {
		return append(out, callForText(t, method, v, "__repr__")...)
	}
	return appendDefaultRepr(t, out, v)
}

// printsFields reports whether c is an obj or the like with no __repr__ of its own. As with Python's dataclasses, it inherits none.
func (c *Class) printsFields() bool { return c.Kind != PlainClass && !c.Own("__repr__").IsSet() }

func (c *Class) appendRepr(out []byte) []byte {
	switch {
	case c.IsSubclass(FlagClass):
		return fmt.Appendf(out, "<flag '%s'>", c.Name)
	case c.IsSubclass(EnumClass):
		return fmt.Appendf(out, "<enum '%s'>", c.Name)
	}
	return fmt.Appendf(out, "<class '%s'>", c.qualifiedName())
}

func (c *Class) qualifiedName() string {
	if c.Module == nil {
		return c.Name
	}
	return c.Module.Name + "." + c.nestedName()
}

// appendDefaultRepr writes a value as if its class had no __repr__.
func appendDefaultRepr(t *Thread, out []byte, v Value) []byte {
	switch class, inner := ClassOf(v), Unwrap(v); {
	case class.Kind != PlainClass && v.Instance() != nil:
		return appendFields(t, out, v.Instance())
	case inner.Set() != nil:
		return appendSet(t, out, inner, class.Name)
	case inner.Kind() < KindInstance:
		return appendRepr(t, out, inner)
	default:
		return fmt.Appendf(out, "<%s object at %#x>", class.qualifiedName(), Identity(v))
	}
}

// appendSeparator writes what comes before an item of a container, after n others.
func appendSeparator(t *Thread, out []byte, n int) []byte {
	t.Poll()
	t.CheckString(len(out))
	if n == 0 {
		return out
	}
	return append(out, ", "...)
}

func appendFields(t *Thread, out []byte, self *Instance) []byte {
	if !t.EnterRepr(self.Value()) {
		return append(out, "..."...)
	}
	out = append(append(out, self.Class().nestedName()...), '(')
	n := 0
	for slot, field := range self.Class().Fields {
		if v := self.Slot(slot); v.IsSet() {
			out = append(append(appendSeparator(t, out, n), field.Name...), '=')
			out = appendRepr(t, out, v)
			n++
		}
	}
	t.LeaveRepr()
	return append(out, ')')
}

func appendContainer(t *Thread, out []byte, v Value) []byte {
	brackets := [...]string{KindTuple: "()", KindList: "[]", KindDict: "{}"}[v.Kind()]
	out = append(out, brackets[0])
	if !t.EnterRepr(v) {
		return append(out, '.', '.', '.', brackets[1])
	}
	n := 0
	if dict := v.Dict(); dict != nil {
		for key, item := range dict.All() {
			out = append(appendRepr(t, appendSeparator(t, out, n), key), ": "...)
			out = appendRepr(t, out, item)
			n++
		}
	} else {
		for _, item := range Items(t, v) {
			out = appendRepr(t, appendSeparator(t, out, n), item)
			n++
		}
	}
	if n == 1 && v.IsTuple() {
		out = append(out, ',')
	}
	t.LeaveRepr()
	return append(out, brackets[1])
}

func appendSet(t *Thread, out []byte, v Value, class string) []byte {
	if v.Set().Len() == 0 {
		return append(out, class+"()"...)
	}
	if !t.EnterRepr(v) {
		return append(out, class+"(...)"...)
	}
	opener, closer := "{", "}"
	if class != "set" {
		opener, closer = class+"({", "})"
	}
	out = append(out, opener...)
	n := 0
	for item := range v.Set().All() {
		out = appendRepr(t, appendSeparator(t, out, n), item)
		n++
	}
	t.LeaveRepr()
	return append(out, closer...)
}

// nestedName is Outer.Inner for a class that is declared within another, and otherwise its name.
func (c *Class) nestedName() string {
	if c.Module == nil || !strings.HasSuffix(c.Label, "."+c.Name) {
		return c.Name
	}
	return strings.TrimPrefix(c.Label, c.Module.Name+".")
}
