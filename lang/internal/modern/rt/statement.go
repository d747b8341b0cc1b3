package rt

import (
	"slices"

	"github.com/jsctl/jsctl/lang/value"
)

// Fails gives a function that only raises.
func Fails(class *value.Class, message string) value.BuiltinFunc {
	return func(*Thread, []Value) Value {
		value.Raise(class, "%s", message)
		return value.None
	}
}

// contextMethod finds __enter__ or __exit__, or else its async twin, since what is async runs at once.
func contextMethod(t *Thread, manager Value, name string) Value {
	method := value.FindAttr(t, manager, "__"+name+"__")
	if !method.IsSet() {
		method = value.FindAttr(t, manager, "__a"+name+"__")
	}
	if !method.IsSet() {
		value.Raise(value.TypeError, "'%s' object does not support the context manager protocol", value.TypeName(manager))
	}
	return method
}

// Enter begins a with statement on a context manager.
func Enter(t *Thread, args []Value) Value {
	contextMethod(t, args[0], "exit")
	return value.Apply(t, contextMethod(t, args[0], "enter"))
}

// Exit ends a with statement. It takes the manager and the exception or None, and gives whether that is swallowed.
func Exit(t *Thread, args []Value) Value {
	class, exception := value.None, args[1]
	if !exception.IsNone() {
		class = value.ClassOf(exception).Value()
	}
	return value.Apply(t, contextMethod(t, args[0], "exit"), class, exception, value.None)
}

// The Split functions take a value apart for a pattern. Each gives a tuple of the parts, or None if the value has another shape.

// SplitSequence is for a pattern of n items, of which number star, unless it is -1, takes a list of what is over.
func SplitSequence(n, star int) value.BuiltinFunc {
	return func(t *Thread, args []Value) Value {
		v := value.Unwrap(args[0])
		if v.List() == nil && !v.IsTuple() && value.ClassOf(v) != value.RangeClass && value.TypeName(v) != "deque" {
			return value.None
		}
		if size := value.Len(t, v); star < 0 && size != n || size < n-1 {
			return value.None
		}
		items := slices.Clone(value.Items(t, v))
		if star >= 0 {
			end := len(items) - (n - 1 - star)
			items = slices.Concat(items[:star], []Value{value.NewList(items[star:end:end])}, items[end:])
		}
		return value.Tuple(items...)
	}
}

// SplitMapping takes the value and then the keys. WithRest adds a dictionary of the other entries.
func SplitMapping(withRest bool) value.BuiltinFunc {
	return func(t *Thread, args []Value) Value {
		dict := value.Unwrap(args[0]).Dict()
		if dict == nil {
			return value.None
		}
		if withRest {
			dict = dict.Clone()
		}
		parts := make([]Value, 0, len(args))
		for _, key := range args[1:] {
			v := dict.Get(t, key)
			if !v.IsSet() {
				return value.None
			}
			if parts = append(parts, v); withRest {
				dict.Delete(t, key)
			}
		}
		if withRest {
			parts = append(parts, dict.Value())
		}
		return value.Tuple(parts...)
	}
}

// SplitInstance takes the value and a class. A name is "" for a field that the pattern gives by position.
func SplitInstance(names []string) value.BuiltinFunc {
	return func(t *Thread, args []Value) Value {
		if !value.IsInstance(t, args[0], args[1]) {
			return value.None
		}
		parts := make([]Value, len(names))
		for i, name := range names {
			if name == "" {
				name = positionalField(t, args[1], i)
			}
			if parts[i] = args[0]; name != "" {
				parts[i] = value.FindAttr(t, args[0], name)
			}
			if !parts[i].IsSet() {
				return value.None
			}
		}
		return value.Tuple(parts...)
	}
}

// positionalField names field i of a pattern. It gives "" for int(n) and the like, which stand for the whole value.
func positionalField(t *Thread, classValue Value, i int) string {
	var names []string
	class := classValue.Class()
	if listed := value.FindAttr(t, classValue, "__match_args__").Or(value.FindAttr(t, classValue, "_fields")); listed.IsSet() {
		for name := range value.Each(t, listed) {
			names = append(names, value.AsStr(name, "an item of __match_args__"))
		}
	} else if class != nil && len(class.Fields) > 0 {
		names = parameterFields(class)
	} else if class != nil && (class.Module == nil || class.Wraps() != nil) {
		names = []string{""}
	}
	if i >= len(names) {
		value.Raise(value.TypeError, "%s() accepts %d positional sub-patterns (%d given)",
			value.ToStr(t, value.GetAttr(t, classValue, "__name__")), len(names), i+1)
	}
	return names[i]
}

func parameterFields(class *value.Class) (names []string) {
	for _, f := range class.Fields {
		if !f.NoInit {
			names = append(names, f.Name)
		}
	}
	return names
}
