package rt

import (
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/value"
)

// Suffix returns the function for a built-in that is written x.word, or nil if the word is none.
func Suffix(word string) value.BuiltinFunc {
	switch word {
	case "int":
		return toInt
	case "float":
		return toFloat
	case "str":
		return func(t *value.Thread, args []value.Value) value.Value { return toStr(t, args[0]) }
	case "bool":
		return func(t *value.Thread, args []value.Value) value.Value { return value.Bool(value.Truth(t, args[0])) }
	case "list":
		return toList
	case "dict":
		return toDict
	case "type":
		return func(_ *value.Thread, args []value.Value) value.Value { return value.Wrap(typeOf(args[0])) }
	case "length":
		return length
	case "keys":
		return Method("dict", "keys")
	case "context":
		return contextOf
	case "info":
		return info
	case "details":
		return details
	case "node":
		return nodes
	}
	return nil
}

// toNumber casts a number or a string with one of Python's classes.
func toNumber(t *value.Thread, class *value.Class, v value.Value) (n value.Value) {
	if v.Kind() < value.KindBool || v.Kind() > value.KindStr {
		refuse("cannot cast %s to "+class.Name, v)
	}
	if t.Catch(value.ValueError, func() { n = value.Apply(t, class.Value(), v) }) {
		value.Raise(value.ValueError, "cannot cast %.80s to %s", show(t, v), class.Name)
	}
	return n
}

func toInt(t *value.Thread, args []value.Value) value.Value {
	const exact = 1 << 62
	switch v := args[0]; {
	case v.IsFloat() && -exact < v.Float() && v.Float() < exact:
		return value.Int(int64(v.Float()))
	case v.IsInt():
		return v
	default:
		return toNumber(t, value.IntClass, v)
	}
}

func toFloat(t *value.Thread, args []value.Value) value.Value {
	if args[0].IsInt() {
		return value.Float(float64(args[0].Int()))
	}
	return toNumber(t, value.FloatClass, args[0])
}

func toStr(t *value.Thread, v value.Value) value.Value {
	switch v = Plain(v); {
	case v.IsStr():
		return v
	case v.IsInt():
		return t.IntText(v.Int())
	case graph.ElementOf(v) != nil:
		return value.Str(graph.Of(t).Name(graph.ElementOf(v)))
	case v.Dict() != nil:
		return value.Str(JSON(t, v))
	}
	return value.Str(value.ToStr(t, v))
}

func toList(t *value.Thread, args []value.Value) value.Value {
	if !value.IsIterable(args[0]) {
		refuse("cannot cast %s to list", args[0])
	}
	return value.NewList(value.Collect(t, args[0]))
}

func toDict(t *value.Thread, args []value.Value) value.Value {
	v := Plain(args[0])
	if v.IsStr() {
		return loadJSON(t, v) // of any kind, since programs read lists this way too
	}
	if !value.IsIterable(v) {
		refuse("cannot cast %s to dict", v)
	}
	return value.Apply(t, builtins.Lookup("dict"), v)
}

func loadJSON(t *value.Thread, text value.Value) value.Value {
	v, err := value.ParseJSONWithin(text.Str(), t.Limits)
	if err != nil {
		value.Raise(value.ValueError, "the string is not JSON: %v", err)
	}
	return v
}

func length(_ *value.Thread, args []value.Value) value.Value {
	switch v := args[0]; {
	case v.List() != nil:
		return value.Int(len(v.List().Items))
	case v.IsTuple():
		return value.Int(len(v.Tuple()))
	case v.IsStr():
		refuse(".length needs a list, not %s; write x.list.length", v)
	case typeOf(v) == "dict":
		refuse(".length needs a list, not %s; write x.keys.length", v)
	case typeOf(v) != "list":
		refuse(".length needs a list, not %s", v)
	}
	return value.Int(len(Plain(args[0]).List().Items))
}

// Pick returns the function for d.{a, b}.
func Pick(names []string) value.BuiltinFunc {
	return func(_ *value.Thread, args []value.Value) value.Value {
		from, picked := Plain(args[0]).Dict(), value.NewDict(len(names))
		if from == nil {
			refuse(".{...} needs a dictionary, not %s", args[0])
		}
		for key, v := range from.All() {
			if key.IsStr() && slices.Contains(names, key.Str()) {
				picked.SetStr(key.Str(), v)
			}
		}
		return picked.Value()
	}
}

// DictKey checks a key in a dictionary that is written out.
func DictKey(_ *value.Thread, args []value.Value) value.Value {
	if !args[0].IsStr() {
		refuse("a key must be a string, not %s", args[0])
	}
	return args[0]
}

// Items gives what "for x in" goes through: a list's items, or a dictionary's keys.
func Items(t *value.Thread, args []value.Value) value.Value {
	switch v := Plain(args[0]); {
	case v.List() != nil:
		return v
	case v.IsStr():
		refuse("a loop needs a list or a dictionary, not %s; write x.list", v)
	case !value.IsIterable(v):
		refuse("a loop needs a list or a dictionary, not %s", v)
	}
	return value.NewList(value.Collect(t, args[0]))
}

// Pairs gives what "for a, b in" goes through: index and item, or key and value.
func Pairs(t *value.Thread, args []value.Value) value.Value {
	if d := Plain(args[0]).Dict(); d != nil {
		return value.NewList(value.Collect(t, value.CallMethod(t, d.Value(), "items")))
	}
	return value.Apply(t, builtins.Lookup("enumerate"), Items(t, args))
}
