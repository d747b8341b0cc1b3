// Package formats is the modules that write and read text and codes: json,
// string, textwrap, pprint, base64, hashlib and uuid.
package formats

import (
	"errors"
	"slices"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/source"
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
		"json": buildJSON, "string": buildString, "textwrap": buildTextwrap, "pprint": buildPprint,
		"base64": buildBase64, "binascii": buildBinascii, "hashlib": buildHashlib, "uuid": buildUUID,
	}
}

var decodeError = kit.NewClass("json.decoder.JSONDecodeError", nil, value.ValueError)

const dumpOptions = "*, skipkeys?, ensure_ascii?, check_circular?, allow_nan?, cls?, indent?, separators?, default?, sort_keys?"

var encoderClass = kit.NewClass("json.JSONEncoder", func(c *value.Class) {
	const slot = value.HiddenPrefix + "options"
	c.Method("__init__(self, "+dumpOptions+")", kit.Void(func(_ *Thread, a []Value) {
		kit.Instance(a[0]).Set(slot, value.Tuple(slices.Clone(a[1:])...))
	}))
	c.Method("default(self, o)", func(_ *Thread, a []Value) Value {
		value.Raise(value.TypeError, "Object of type %s is not JSON serializable", value.TypeName(a[1]))
		return value.None
	})
	c.Method("encode(self, o)", func(t *Thread, a []Value) Value {
		options := make([]Value, optionCount)
		copy(options, kit.Instance(a[0]).Get(slot).Tuple())
		options[optionDefault] = options[optionDefault].Or(value.GetAttr(t, a[0], "default"))
		return dumps(t, a[1], options)
	})
})

// The places of dumpOptions.
const (
	optionSkipKeys = iota
	optionASCII
	_
	optionNaN
	optionClass
	optionIndent
	optionSeparators
	optionDefault
	optionSort
	optionCount
)

func buildJSON(_ *Thread, m *value.Module) {
	kit.Export(m, decodeError, encoderClass)
	decoder := value.NewModule("json.decoder")
	kit.Export(decoder, decodeError)
	m.Define("decoder", decoder.Value())
	m.Func("dumps(obj, "+dumpOptions+")", func(t *Thread, a []Value) Value { return dumps(t, a[0], a[1:]) })
	m.Func("dump(obj, fp, "+dumpOptions+")", kit.Void(func(t *Thread, a []Value) {
		value.CallMethod(t, a[1], "write", dumps(t, a[0], a[2:]))
	}))
	const hooks = "*, object_hook?, object_pairs_hook?"
	m.Func("loads(s, "+hooks+")", func(t *Thread, a []Value) Value { return loads(t, a[0], a[1], a[2]) })
	m.Func("load(fp, "+hooks+")", func(t *Thread, a []Value) Value { return loads(t, value.CallMethod(t, a[0], "read"), a[1], a[2]) })
}

// Indented returns the style that json.dumps has for its argument indent.
func Indented(t *Thread, indent Value) (style value.JSONStyle) {
	if style.Multiline = indent.Given(); indent.IsStr() {
		style.Indent = indent.Str()
	} else if style.Multiline {
		style.Indent = value.Binary(t, value.OpMul, value.Str(" "), value.AsInteger(t, indent, "indent")).Str()
	}
	return style
}

func dumps(t *Thread, v Value, options []Value) Value {
	style := Indented(t, options[optionIndent])
	style.SkipKeys, style.SortKeys = value.Truth(t, options[optionSkipKeys]), value.Truth(t, options[optionSort])
	style.Unicode, style.RefuseNaN = !kit.Flag(t, options[optionASCII], true), !kit.Flag(t, options[optionNaN], true)
	if separators := options[optionSeparators]; separators.Given() {
		style.ItemSep = value.AsStr(value.GetItem(t, separators, value.Int(0)), "a separator")
		style.KeySep = value.AsStr(value.GetItem(t, separators, value.Int(1)), "a separator")
	}
	fallback := options[optionDefault]
	if class := options[optionClass]; class.Given() && !fallback.Given() {
		fallback = value.GetAttr(t, value.Apply(t, class), "default")
	}
	if fallback.Given() {
		style.Default = func(t *Thread, v Value) Value { return value.Apply(t, fallback, v) }
	}
	return value.Str(string(value.AppendJSON(t, nil, v, style)))
}

func loads(t *Thread, document, objectHook, pairsHook Value) Value {
	text := value.Unwrap(document).Str
	switch {
	case value.TypeName(document) == "bytes", value.TypeName(document) == "bytearray":
		decoded, err := source.Decode([]byte(builtins.AsBytes(document)))
		if err != nil {
			value.Raise(value.UnicodeDecodeError, "%v", err)
		}
		text = value.Str(decoded).Str
	case !value.Unwrap(document).IsStr():
		value.Raise(value.TypeError, "the JSON object must be str, bytes or bytearray, not %s", value.TypeName(document))
	}
	v := ParseJSON(t, text(), "")
	switch {
	case pairsHook.Given():
		return revive(t, v, func(dict Value) Value {
			return value.Apply(t, pairsHook, value.NewList(value.Collect(t, value.CallMethod(t, dict, "items"))))
		})
	case objectHook.Given():
		return revive(t, v, func(dict Value) Value { return value.Apply(t, objectHook, dict) })
	}
	return v
}

// ParseJSON reads a document, or raises JSONDecodeError with prefix before its message.
func ParseJSON(t *Thread, text, prefix string) Value {
	v, err := value.ParseJSONWithin(text, t.Limits)
	if fault, ok := errors.AsType[*value.JSONError](err); ok {
		exception := value.NewException(decodeError, value.Str(prefix+fault.Error())).Instance()
		exception.Set("msg", value.Str(fault.Message))
		exception.Set("doc", value.Str(text))
		exception.Set("pos", value.Int(fault.Position))
		exception.Set("lineno", value.Int(fault.Line))
		exception.Set("colno", value.Int(fault.Column))
		panic(&value.Error{Exception: exception.Value(), Notes: lookalikeAt(text, fault.Position)})
	}
	return v
}

// lookalikeAt names a curly quote or the like, which Python's words for the fault do not.
func lookalikeAt(text string, position int) (notes []string) {
	for _, r := range text {
		if position == 0 && source.IsLookalike(r) {
			return []string{source.Unexpected(r)}
		}
		position--
	}
	return nil
}

// revive replaces each dictionary, innermost first. The parser has bounded their depth.
func revive(t *Thread, v Value, hook func(Value) Value) Value {
	if list := v.List(); list != nil {
		for i, item := range list.Items {
			list.Items[i] = revive(t, item, hook)
		}
	} else if dict := v.Dict(); dict != nil {
		for key, item := range dict.All() {
			dict.Set(t, key, revive(t, item, hook))
		}
		return hook(v)
	}
	return v
}
