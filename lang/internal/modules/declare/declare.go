// Package declare is the modules that help to declare types: typing, enum, abc,
// dataclasses, types and __future__.
//
// Annotations are never checked, so most of typing is classes that stand for
// themselves and ignore their parameters.
package declare

import (
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// Short names for the types in nearly every signature here.
type (
	Value  = value.Value
	Thread = value.Thread
)

// Modules returns the builders of this package's modules.
func Modules() map[string]kit.Builder {
	return map[string]kit.Builder{
		"typing": buildTyping, "enum": buildEnum, "abc": buildABC, "dataclasses": buildDataclasses,
		"collections.abc": buildProtocols, "types": buildTypes, "__future__": buildFuture,
	}
}

func buildFuture(_ *Thread, m *value.Module) {
	for name := range strings.FieldsSeq("annotations absolute_import division print_function unicode_literals") {
		m.Define(name, value.True)
	}
}

func buildEnum(_ *Thread, m *value.Module) {
	kit.Export(m, value.EnumClass, value.IntEnumClass, value.StrEnumClass, value.FlagClass, value.IntFlagClass)
	m.Func("auto()", func(*Thread, []Value) Value { return value.Auto })
	m.Func("unique(enumeration)", func(t *Thread, a []Value) Value {
		var aliases []string
		for name, member := range value.AsDict(value.GetAttr(t, a[0], "__members__"), "__members__").All() {
			if own, _ := value.MemberName(member); own != name.Str() {
				aliases = append(aliases, name.Str()+" -> "+own)
			}
		}
		kit.Require(aliases == nil, "duplicate values found in "+value.Repr(t, a[0])+": "+strings.Join(aliases, ", "))
		return a[0]
	})
}

func buildABC(_ *Thread, m *value.Module) {
	kit.Export(m, value.ABCClass, kit.NewClass("abc.ABCMeta", nil)) // the front end reads metaclass=ABCMeta as the base ABC
	m.Func("abstractmethod(funcobj)", func(_ *Thread, a []Value) Value {
		if fn := a[0].Function(); fn != nil {
			fn.Abstract = true
		}
		return a[0]
	})
}

var namespaceClass = kit.NewClass("types.SimpleNamespace", func(c *value.Class) {
	c.Method("__init__(self, mapping?, /, **attributes)", kit.Void(func(t *Thread, a []Value) {
		all := kit.Named(a[2])
		if a[1].IsSet() {
			all.Update(t, a[1])
		}
		for name, v := range all.All() {
			value.SetAttr(t, a[0], value.AsStr(name, "an attribute's name"), v)
		}
	}))
	c.Method("__repr__(self)", func(t *Thread, a []Value) Value {
		args, names := value.Spread(value.Tuple(), value.Vars(a[0]))
		return value.Str(kit.ReprOnce(t, a[0], func() string { return kit.CallRepr(t, "namespace", args, names) }))
	})
	c.Method("__eq__(self, other)", func(t *Thread, a []Value) Value {
		return value.Bool(value.ClassOf(a[1]).IsSubclass(c) && value.Equal(t, value.Vars(a[0]), value.Vars(a[1])))
	})
	c.Method("__freeze__(self)", func(_ *Thread, a []Value) Value {
		return value.Tuple(value.Str("types.SimpleNamespace"), value.Tuple(value.Vars(a[0])))
	})
	kit.ThawByCall(c)
})

func buildTypes(_ *Thread, m *value.Module) {
	// A class keeps the order in which attributes first came, so each run has a class of its own.
	namespace := kit.Subclass(namespaceClass.Name, namespaceClass)
	namespace.Module = nil
	kit.Export(m, namespace, value.NoneClass)
	generator := kit.NewClass("builtins.generator", nil)
	generator.InstanceCheck = func(_ *Thread, v Value) bool { return value.TypeName(v) == generator.Name }
	m.Define("GeneratorType", generator.Value())
	m.Define("FunctionType", value.FunctionClass.Value())
	m.Define("LambdaType", value.FunctionClass.Value())
	m.Define("MethodType", value.MethodClass.Value())
	m.Define("ModuleType", value.ModuleClass.Value())
}
