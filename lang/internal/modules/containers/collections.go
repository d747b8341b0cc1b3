// Package containers is the modules collections, heapq, bisect and copy.
//
// The mappings are subclasses of dict that hold an ordinary dictionary, so
// they have all of its methods and programs can inherit from them.
package containers

import (
	"slices"
	"strconv"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/builtins"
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
	return map[string]kit.Builder{"collections": buildCollections, "heapq": buildHeapq, "bisect": buildBisect, "copy": buildCopy}
}

var (
	defaultDictClass = kit.NewClass("collections.defaultdict", populateDefaultDict, value.DictClass)
	orderedDictClass = kit.NewClass("collections.OrderedDict", populateOrderedDict, value.DictClass)
	counterClass     = kit.NewClass("collections.Counter", populateCounter, value.DictClass)
	dequeClass       = kit.NewClass("collections.deque", populateDeque)
	// storedTuples thaws named tuples, whose own classes last only for a run.
	storedTuples = kit.NewClass("collections._NamedTuple", func(c *value.Class) { c.Method(kit.ThawMethod+"(cls, state)", thawNamedTuple) })
)

func buildCollections(_ *Thread, m *value.Module) {
	kit.Export(m, dequeClass, defaultDictClass, orderedDictClass, counterClass, chainMapClass, userDictClass, storedTuples)
	m.Func("namedtuple(typename, field_names, *, rename?, defaults?, module?)", namedTuple)
}

func dictOf(self Value) *value.Dict {
	dict := value.Unwrap(self).Dict()
	if dict == nil {
		kit.RaiseWrongSelf(self)
	}
	return dict
}

func frozen(maker string, state ...Value) Value {
	return value.Tuple(value.Str(maker), value.Tuple(state...))
}

// defineCopying gives a mapping copy, "|" and a printed form with its class's name.
func defineCopying(c *value.Class, shown func(t *Thread, self Value) []Value) {
	c.Method("copy(self)", func(_ *Thread, a []Value) Value { return copyInstance(kit.Instance(a[0])) })
	c.Method("__or__(self, other)", func(t *Thread, a []Value) Value {
		if value.Unwrap(a[1]).Dict() == nil {
			return value.NotImplemented
		}
		merged := copyInstance(kit.Instance(a[0]))
		dictOf(merged).Update(t, a[1])
		return merged
	})
	c.Method("__ior__(self, other)", func(t *Thread, a []Value) Value {
		dictOf(a[0]).Update(t, a[1])
		return a[0]
	})
	c.Method("__repr__(self)", func(t *Thread, a []Value) Value {
		return value.Str(kit.ReprOnce(t, a[0], func() string { return kit.CallRepr(t, value.TypeName(a[0]), shown(t, a[0]), nil) }))
	})
	kit.ClassMethod(c, "fromkeys(cls, iterable, value?)", func(t *Thread, a []Value) Value {
		result := value.Apply(t, a[0])
		for key := range value.Each(t, a[1]) {
			value.SetItem(t, result, key, a[2].Or(value.None))
		}
		return result
	})
}

func unlessEmpty(dict *value.Dict) []Value {
	if dict.Len() == 0 {
		return nil
	}
	return []Value{dict.Value()}
}

func factoryOf(self Value) Value { return kit.Instance(self).Get("default_factory").Or(value.None) }

func populateDefaultDict(c *value.Class) {
	defineCopying(c, func(_ *Thread, self Value) []Value { return []Value{factoryOf(self), dictOf(self).Value()} })
	c.Method("__init__(self, factory?, source?, /, **items)", kit.Void(func(t *Thread, a []Value) {
		if a[1].Given() && !builtins.IsCallable(a[1]) {
			value.Raise(value.TypeError, "first argument must be callable or None")
		}
		kit.Instance(a[0]).Set("default_factory", a[1].Or(value.None))
		for _, source := range a[2:] {
			if source.IsSet() {
				dictOf(a[0]).Update(t, source)
			}
		}
	}))
	c.Method("__missing__(self, key)", func(t *Thread, a []Value) Value {
		factory := factoryOf(a[0])
		if factory.IsNone() {
			value.RaiseKey(a[1])
		}
		made := value.Apply(t, factory)
		value.SetItem(t, a[0], a[1], made)
		return made
	})
	c.Method("__freeze__(self)", func(t *Thread, a []Value) Value {
		factory := factoryOf(a[0])
		if class := factory.Class(); class != nil && storedFactory(c, class.Name).Same(factory) {
			factory = value.Str(class.Name)
		} else if !factory.IsNone() {
			value.Raise(value.TypeError, "a defaultdict can be stored only if its factory is a built-in type, not %s", value.Repr(t, factory))
		}
		return frozen("collections.defaultdict", factory, dictOf(a[0]).Value())
	})
	c.Method(kit.ThawMethod+"(cls, state)", func(t *Thread, a []Value) Value {
		name := kit.StrOr(value.GetItem(t, a[1], value.Int(0)), "the factory", "")
		return value.Apply(t, a[0], storedFactory(c, name), value.GetItem(t, a[1], value.Int(1)))
	})
}

// storedFactory gives the built-in class with that name, or None.
func storedFactory(defaultDict *value.Class, name string) Value {
	for _, class := range []*value.Class{defaultDict, dequeClass, counterClass, orderedDictClass} {
		if class.Name == name {
			return class.Value()
		}
	}
	if factory := builtins.Lookup(name); factory.Class() != nil {
		return factory
	}
	return value.None
}

func populateOrderedDict(c *value.Class) {
	defineCopying(c, func(_ *Thread, self Value) []Value { return unlessEmpty(dictOf(self)) })
	c.Method("move_to_end(self, key, last?)", kit.Void(func(t *Thread, a []Value) {
		dict := dictOf(a[0])
		v := dict.Delete(t, a[1])
		if !v.IsSet() {
			value.RaiseKey(a[1])
		}
		if kit.Flag(t, a[2], true) {
			dict.Set(t, a[1], v)
			return
		}
		rest := dict.Clone()
		dict.Clear()
		dict.Set(t, a[1], v)
		dict.Update(t, rest.Value())
	}))
	c.Method("popitem(self, last?)", func(t *Thread, a []Value) Value {
		dict := dictOf(a[0])
		if dict.Len() == 0 {
			value.RaiseKey(value.Str("dictionary is empty"))
		}
		if kit.Flag(t, a[1], true) {
			return value.Tuple(dict.PopLast())
		}
		cursor := dict.Cursor(false)
		key, _ := cursor.NextItem()
		return value.Tuple(key, dict.Delete(t, key).Or(value.None))
	})
	c.Method("__eq__(self, other)", func(t *Thread, a []Value) Value {
		self, other := dictOf(a[0]).Value(), value.Unwrap(a[1])
		return value.Bool(value.Equal(t, self, other) && (!value.ClassOf(a[1]).IsSubclass(c) ||
			value.Equal(t, value.NewList(value.Collect(t, self)), value.NewList(value.Collect(t, other)))))
	})
	c.Define("__hash__", value.None)
	c.Method("__freeze__(self)", func(_ *Thread, a []Value) Value { return frozen("collections.OrderedDict", dictOf(a[0]).Value()) })
	kit.ThawByCall(c)
}

func namedTuple(t *Thread, a []Value) Value {
	fields := fieldNames(t, a[1], value.Truth(t, a[2]))
	defaults := make([]Value, len(fields))
	if a[3].Given() {
		given := value.Items(t, a[3])
		if len(given) > len(fields) {
			value.Raise(value.TypeError, "Got more default values than field names")
		}
		copy(defaults[len(fields)-len(given):], given)
	}
	name := value.ToStr(t, a[0])
	kit.Require(isIdentifier(t, name), "Type names and field names must be valid identifiers: '"+name+"'")
	class := kit.Subclass(name, value.TupleClass)
	kit.DefineNamedTuple(class, fields, defaults)
	value.Local[tupleClasses](t).Set(t, value.Tuple(value.Str(name), value.Tuple(kit.Strs(fields)...)), class.Value())
	return class.Value()
}

func isIdentifier(t *Thread, name string) bool {
	return value.CallMethod(t, value.Str(name), "isidentifier").Bool()
}

func fieldNames(t *Thread, names Value, rename bool) (fields []string) {
	if names.IsStr() {
		names = value.Tuple(kit.Strs(strings.Fields(strings.ReplaceAll(names.Str(), ",", " ")))...)
	}
	for name := range value.Each(t, names) {
		field, complaint := value.ToStr(t, name), ""
		switch {
		case !isIdentifier(t, field):
			complaint = "Type names and field names must be valid identifiers"
		case field[0] == '_':
			complaint = "Field names cannot start with an underscore"
		case slices.Contains(fields, field):
			complaint = "Encountered duplicate field name"
		}
		if complaint != "" {
			kit.Require(rename, complaint+": '"+field+"'")
			field = "_" + strconv.Itoa(len(fields))
		}
		fields = append(fields, field)
	}
	return fields
}

// tupleClasses holds the run's latest class for each name and fields, which stored tuples come back as.
type tupleClasses struct{ value.Dict }

func thawNamedTuple(t *Thread, a []Value) Value {
	name, fields := value.GetItem(t, a[1], value.Int(0)), value.AsDict(value.GetItem(t, a[1], value.Int(1)), "the fields").Value()
	names := value.Tuple(value.Collect(t, fields)...)
	class := value.Local[tupleClasses](t).Get(t, value.Tuple(name, names))
	if !class.IsSet() {
		class = namedTuple(t, []Value{name, names, value.True, value.None})
	}
	return value.Call(t, class, value.Collect(t, value.CallMethod(t, fields, "values")), nil)
}
