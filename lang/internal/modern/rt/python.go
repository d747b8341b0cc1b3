package rt

import (
	"strings"

	"github.com/jsctl/jsctl/lang/internal/python"
	"github.com/jsctl/jsctl/lang/value"
)

// RunPython is a "::py::" block, whose code is as it was written. It takes the
// module that the block is in, and gives a module that holds what the block defined.
func RunPython(code string) value.BuiltinFunc {
	return func(t *Thread, args []Value) Value {
		if strings.TrimSpace(code) == "" {
			return value.NewModule("<python>").Value()
		}
		return python.RunBlock(t, code, args[0])
	}
}

// PythonMembers takes what a "::py::" block in an archetype defined. It gives a member that
// puts those in its own place when the class is made, since their names are not known before.
func PythonMembers(_ *Thread, args []Value) Value {
	block := args[0].Object().(*value.Module)
	standIn := value.NewBuiltinClass("python block", nil)
	standIn.Method("__set_name__(self, owner, name)", func(t *Thread, a []Value) Value {
		class := a[1].Class()
		class.Define(a[2].Str(), value.Unset)
		for _, name := range block.Names() {
			class.Define(name, asMember(t, name, block.Get(name)))
		}
		return value.None
	})
	return value.NewInstance(standIn).Value()
}

// asMember has one of Python's functions bind to an instance as it would in a class of Python's.
func asMember(t *Thread, name string, v Value) Value {
	switch value.TypeName(v) {
	case "function":
		return value.NewBuiltin(name+"(self, /, *args, **named)", func(t *Thread, a []Value) Value {
			return value.Forward(t, value.NewMethod(v, a[0]), a[1], a[2])
		}).Value()
	case "property":
		return value.Wrap(&value.Property{Get: value.GetAttr(t, v, "fget"), Set: value.GetAttr(t, v, "fset"), Delete: value.GetAttr(t, v, "fdel")})
	case "staticmethod":
		return value.StaticMethod(value.GetAttr(t, v, "__func__"))
	case "classmethod":
		return value.ClassMethod(value.GetAttr(t, v, "__func__"))
	}
	return v
}

// Include is [Import] for a statement that takes all of a module's names.
func Include(t *Thread, args []Value) Value { return python.Everything(Import(t, args)) }
