package value

import (
	"slices"
	"strings"
)

// Union is what A | B gives for classes.
type Union struct{ classes []*Class }

var unionClass = NewBuiltinClass("UnionType", nil)

// Class implements [Object].
func (u *Union) Class() *Class { return unionClass }

// Classes returns the classes that it unites.
func (u *Union) Classes() []Value { return classValues(u.classes) }

// Repr implements [Reprer].
func (u *Union) Repr(*Thread) string {
	names := make([]string, len(u.classes))
	for i, class := range u.classes {
		if names[i] = class.qualifiedName(); class == NoneClass {
			names[i] = "None"
		}
	}
	return strings.Join(names, " | ")
}

func unionMembers(v Value) []*Class {
	if u, ok := v.Object().(*Union); ok {
		return u.classes
	}
	switch {
	case v.Class() != nil:
		return []*Class{v.Class()}
	case v.IsNone():
		return []*Class{NoneClass}
	}
	return nil
}

// unite gives Unset unless both are classes, unions or None.
func unite(x, y Value) Value {
	classes, more := slices.Clone(unionMembers(x)), unionMembers(y)
	if classes == nil || more == nil || x.IsNone() && y.IsNone() {
		return Unset
	}
	for _, class := range more {
		if !slices.Contains(classes, class) {
			classes = append(classes, class)
		}
	}
	return Wrap(&Union{classes})
}

// IsInstance takes a class, or a tuple or union of them, or a value with __instancecheck__.
func IsInstance(t *Thread, v, classes Value) bool {
	if class := classes.Class(); class != nil && ClassOf(v).IsSubclass(class) {
		return true
	} else if class != nil && class.InstanceCheck == nil {
		return false
	}
	return anyClass(t, classes, "isinstance() arg 2 must be a type, a tuple of types, or a union", func(c Value) Value {
		if class := c.Class(); class != nil {
			return Bool(ClassOf(v).IsSubclass(class) || class.InstanceCheck != nil && class.InstanceCheck(t, v))
		}
		return CallSpecial(t, c, "__instancecheck__", v)
	})
}

// IsSubclass takes a class, or a tuple or union of them.
func IsSubclass(t *Thread, class *Class, classes Value) bool {
	return anyClass(t, classes, "issubclass() arg 2 must be a class, a tuple of classes, or a union", func(c Value) Value {
		if c.Class() != nil {
			return Bool(class.IsSubclass(c.Class()))
		}
		return CallSpecial(t, c, "__subclasscheck__", class.Value())
	})
}

// anyClass reports whether test holds for any of the classes. The test gives Unset for what is no class.
func anyClass(t *Thread, classes Value, complaint string, test func(Value) Value) bool {
	if u, ok := classes.Object().(*Union); ok {
		return slices.ContainsFunc(u.classes, func(c *Class) bool { return test(c.Value()).Bool() })
	}
	if !classes.IsTuple() {
		result := test(classes)
		if !result.IsSet() {
			Raise(TypeError, "%s", complaint)
		}
		return Truth(t, result)
	}
	t.Poll()
	t.Descend()
	found := slices.ContainsFunc(classes.Tuple(), func(c Value) bool { return anyClass(t, c, complaint, test) })
	t.Ascend()
	return found
}
