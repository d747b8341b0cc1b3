package rt

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Method returns the function for x.str::name(...), where of is "str", "list" or "dict".
// Its first argument is x. An unknown name is an error when it is run.
func Method(of, name string) value.BuiltinFunc {
	table := methods()[of]
	method, written := table[name], "."+of+"::"+name
	if method == nil {
		return func(*value.Thread, []value.Value) value.Value {
			known := slices.Sorted(maps.Keys(table))
			advice := cmp.Or(source.Suggest(name, known), "; there are "+strings.Join(known, ", "))
			value.Raise(value.AttributeError, "there is no built-in %s%s", written, advice)
			return value.Unset
		}
	}
	kind := map[string]value.Kind{"str": value.KindStr, "list": value.KindList, "dict": value.KindDict}[of]
	return func(t *value.Thread, args []value.Value) (result value.Value) {
		if args[0].Kind() == kind {
			return method(t, args)
		}
		switch c, isContext := args[0].Object().(*context); {
		case typeOf(args[0]) != Type(of):
			refuse(written+" needs a "+of+", not %s", args[0])
		case isContext:
			c.edit(t, func(fields value.Value) {
				args[0] = fields
				result = method(t, args)
			})
		default:
			args[0] = Plain(args[0])
			result = method(t, args)
		}
		return result
	}
}

// HasMethod reports whether [Method] knows a name.
func HasMethod(of, name string) bool { return methods()[of][name] != nil }

// methods holds the built-ins by type and name. Most are Python's methods.
var methods = sync.OnceValue(func() map[string]map[string]value.BuiltinFunc {
	text := python(value.StrClass, "upper lower title capitalize swap_case is_alnum is_alpha is_digit is_title is_upper is_lower is_space "+
		"count find split startswith endswith replace strip lstrip rstrip")
	text["load_json"] = bare("load_json", loadJSON)
	text["join"] = join

	list := python(value.ListClass, "append extend insert remove pop index count reverse sort clear copy")
	list["deepcopy"] = bare("deepcopy", DeepCopy)
	list["reversed"] = bare("reversed", reversed)
	list["pairwise"] = bare("pairwise", pairwise)
	list["unique"] = bare("unique", unique)
	for _, name := range []string{"max", "min"} {
		extreme := func(t *value.Thread, v value.Value) value.Value { return value.Apply(t, builtins.Lookup(name), v) }
		list[name] = bare(name, extreme)
		list["idx_of_"+name] = bare("idx_of_"+name, func(t *value.Thread, v value.Value) value.Value {
			return value.Int(value.Find(t, v.List().Items, extreme(t, v)))
		})
	}

	dict := python(value.DictClass, "keys values items get pop popitem update clear copy")
	for _, name := range []string{"keys", "values", "items", "popitem"} {
		dict[name] = listed(dict[name])
	}
	update := dict["update"]
	dict["update"] = func(t *value.Thread, args []value.Value) value.Value {
		args[len(args)-1] = Plain(args[len(args)-1])
		return update(t, args)
	}
	dict["deepcopy"] = list["deepcopy"]
	return map[string]map[string]value.BuiltinFunc{"str": text, "list": list, "dict": dict}
})

// python takes methods of a class. Python writes their names without the underscore.
func python(class *value.Class, names string) map[string]value.BuiltinFunc {
	table := map[string]value.BuiltinFunc{}
	for name := range strings.FieldsSeq(names) {
		method := class.Lookup(strings.ReplaceAll(name, "_", "")).Builtin()
		table[name] = func(t *value.Thread, args []value.Value) value.Value { return method.Call(t, args, nil) }
	}
	return table
}

// bare makes a built-in that takes no arguments.
func bare(name string, fn func(*value.Thread, value.Value) value.Value) value.BuiltinFunc {
	return func(t *value.Thread, args []value.Value) value.Value {
		if len(args) > 1 {
			value.Raise(value.TypeError, "%s takes no arguments", name)
		}
		return fn(t, args[0])
	}
}

// listed turns a method's view or tuple, and the pairs in it, into lists.
func listed(method value.BuiltinFunc) value.BuiltinFunc {
	return func(t *value.Thread, args []value.Value) value.Value {
		items := value.Collect(t, method(t, args))
		for i, item := range items {
			if item.IsTuple() {
				items[i] = value.NewList(slices.Clone(item.Tuple()))
			}
		}
		return value.NewList(items)
	}
}

func join(t *value.Thread, args []value.Value) value.Value {
	parts := args[1:]
	if len(parts) == 1 && typeOf(parts[0]) == "list" {
		parts = Plain(parts[0]).List().Items
	}
	texts := make([]value.Value, len(parts))
	for i, part := range parts {
		texts[i] = toStr(t, part)
	}
	return value.CallMethod(t, args[0], "join", value.NewList(texts))
}

// DeepCopy copies lists and dictionaries to any depth. Nodes and edges are shared.
func DeepCopy(t *value.Thread, v value.Value) value.Value {
	if set, ok := v.Object().(*Set); ok {
		return NewSet(slices.Clone(set.members.Items))
	}
	t.Descend()
	defer t.Ascend()
	return copyContainer(t, Plain(v), func(item value.Value) value.Value { return DeepCopy(t, item) }).Or(v)
}

func reversed(_ *value.Thread, v value.Value) value.Value {
	items := slices.Clone(v.List().Items)
	slices.Reverse(items)
	return value.NewList(items)
}

func pairwise(_ *value.Thread, v value.Value) value.Value {
	var pairs []value.Value
	for items := v.List().Items; len(items) > 1; items = items[1:] {
		pairs = append(pairs, value.NewList(slices.Clone(items[:2])))
	}
	return value.NewList(pairs)
}

// unique keeps the first of each item. Those that cannot be hashed are compared one by one.
func unique(t *value.Thread, v value.Value) value.Value {
	var kept, containers []value.Value
	seen := value.NewSet()
	for item := range value.Each(t, v) {
		if item.List() != nil || item.Dict() != nil {
			if value.Find(t, containers, item) < 0 {
				kept, containers = append(kept, item), append(containers, item)
			}
		} else if !seen.Has(t, item) {
			seen.Add(t, item)
			kept = append(kept, item)
		}
	}
	return value.NewList(kept)
}
