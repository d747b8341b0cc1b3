package declare

import (
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/containers"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

func buildTyping(t *Thread, m *value.Module) {
	const inert = `Any AnyStr Annotated BinaryIO ClassVar Concatenate Final Generic IO Literal LiteralString Never NoReturn
		NotRequired Optional Protocol Required Self TextIO TypeAlias TypeGuard Union Unpack Deque Counter ChainMap
		AsyncContextManager ContextManager Match Pattern SupportsAbs SupportsFloat SupportsIndex SupportsInt SupportsRound`
	for name := range strings.FieldsSeq(inert) {
		kit.Export(m, kit.NewClass("typing."+name, nil))
	}
	buildProtocols(t, m)
	for name, class := range map[string]*value.Class{
		"List": value.ListClass, "Dict": value.DictClass, "DefaultDict": value.DictClass, "OrderedDict": value.DictClass,
		"Set": value.SetClass, "FrozenSet": value.FrozenSetClass, "Tuple": value.TupleClass, "Type": value.TypeClass, "Text": value.StrClass,
	} {
		m.Define(name, class.Value())
	}
	m.Define("TYPE_CHECKING", value.False)
	kit.Export(m, namedTupleBase(), typedDictBase())
	for _, name := range []string{"TypeVar", "ParamSpec", "TypeVarTuple"} {
		m.Func(name+"(name, *constraints, **options)", func(_ *Thread, a []Value) Value {
			return kit.Subclass(value.AsStr(a[0], "name")).Value()
		})
	}
	for _, name := range []string{"final", "overload", "override", "no_type_check"} {
		m.Func(name+"(f)", kit.First)
	}
	m.Func("assert_never(arg)", kit.Void(func(t *Thread, a []Value) {
		value.Raise(value.AssertionError, "Expected code to be unreachable, but got: %s", value.Repr(t, a[0]))
	}))
	m.Func("cast(typ, val)", func(_ *Thread, a []Value) Value { return a[1] })
	m.Func("NewType(name, tp)", func(*Thread, []Value) Value { return kit.Func("NewType(x)", kit.First) })
	m.Func("runtime_checkable(cls)", func(_ *Thread, a []Value) Value {
		c := kit.OwnClass(a[0])
		c.InstanceCheck = hasAll(c.OwnNames()...)
		return a[0]
	})
}

func hasAll(names ...string) func(*Thread, Value) bool {
	return func(t *Thread, v Value) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return !value.FindAttr(t, v, name).Given() })
	}
}

func isKind(kinds ...value.Kind) func(*Thread, Value) bool {
	return func(_ *Thread, v Value) bool { return slices.Contains(kinds, value.Unwrap(v).Kind()) }
}

func isSized(t *Thread, v Value) bool {
	_, sized := v.Object().(value.Sized)
	return sized || hasAll("__len__")(t, v)
}

// buildProtocols is collections.abc: classes for annotations and isinstance.
func buildProtocols(_ *Thread, m *value.Module) {
	kit.Export(m, containers.Mapping, containers.MutableMapping)
	for name := range strings.FieldsSeq("AsyncGenerator AsyncIterable AsyncIterator Awaitable Coroutine ItemsView KeysView Reversible ValuesView") {
		kit.Export(m, kit.NewClass("collections.abc."+name, nil))
	}
	for name, check := range map[string]func(*Thread, Value) bool{
		"Callable":   func(_ *Thread, v Value) bool { return builtins.IsCallable(v) },
		"Iterable":   func(_ *Thread, v Value) bool { return value.IsIterable(v) },
		"Iterator":   func(_ *Thread, v Value) bool { return value.AsIterator(v) != nil },
		"Collection": func(t *Thread, v Value) bool { return value.IsIterable(v) && isSized(t, v) },
		"Hashable":   func(t *Thread, v Value) bool { return !value.ClassOf(v).Lookup("__hash__").IsNone() },
		"Sequence": func(t *Thread, v Value) bool {
			return isKind(value.KindList, value.KindTuple, value.KindStr, value.KindBytes)(t, v) || value.ClassOf(v) == value.RangeClass
		},
		"Sized": isSized, "Container": hasAll("__contains__"), "Generator": hasAll("send", "throw", "__next__"),
		"MutableSequence": isKind(value.KindList),
		"Set":             isKind(value.KindSet), "AbstractSet": isKind(value.KindSet), "MutableSet": isKind(value.KindSet),
	} {
		class := kit.NewClass("collections.abc."+name, lendMethods)
		class.InstanceCheck = check
		kit.Export(m, class)
	}
}

// takeFields removes the declared fields of a class whose instances keep them some other way.
func takeFields(t *Thread, c *value.Class) (names []string, defaults []Value) {
	for _, field := range c.Fields {
		fallback := c.Own(field.Name)
		if field.Default != nil {
			fallback = field.Default(t, value.NewInstance(c))
		}
		names, defaults = append(names, field.Name), append(defaults, fallback)
	}
	c.Fields, c.Kind = nil, value.PlainClass
	return names, defaults
}

func namedTupleBase() *value.Class {
	base := kit.NewClass("typing.NamedTuple", func(c *value.Class) {
		c.Method("__new__(cls, typename, fields)", func(t *Thread, a []Value) Value {
			var names []string
			for field := range value.Each(t, a[2]) {
				names = append(names, value.AsStr(value.GetItem(t, field, value.Int(0)), "a field's name"))
			}
			class := kit.Subclass(value.AsStr(a[1], "typename"), value.TupleClass)
			kit.DefineNamedTuple(class, names, make([]Value, len(names)))
			return class.Value()
		})
	}, value.TupleClass)
	base.Derived = func(t *Thread, c *value.Class) {
		if slices.Contains(c.Bases, base) {
			names, defaults := takeFields(t, c)
			kit.DefineNamedTuple(c, names, defaults)
		}
	}
	return base
}

// typedDictBase is a class whose subclasses make plain dictionaries.
func typedDictBase() *value.Class {
	base := kit.NewClass("typing.TypedDict", nil)
	base.New = func(t *Thread, c *value.Class, args []Value, names []string) Value {
		if c == base && len(args) > 0 {
			return kit.Subclass(value.AsStr(args[0], "typename"), base).Value()
		}
		return value.Construct(t, value.DictClass, args, names)
	}
	return base
}
