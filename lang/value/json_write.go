package value

import (
	"math"
	"slices"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

// JSONStyle is the options of Python's json.dumps. The zero style is its default.
type JSONStyle struct {
	Indent          string // used if Multiline
	Multiline       bool
	Unicode         bool // leave characters beyond ASCII unescaped
	SortKeys        bool
	SkipKeys        bool   // leave out an item whose key has no form, rather than raise TypeError
	RefuseNaN       bool   // raise ValueError for a float that is not finite
	ItemSep, KeySep string // "" for the default
	// Default replaces a value that JSON has no form for. Without it that raises TypeError.
	Default func(t *Thread, v Value) Value
}

// AppendJSON writes v as Python's json.dumps does.
func AppendJSON(t *Thread, out []byte, v Value, style JSONStyle) []byte {
	if style.KeySep == "" {
		style.KeySep = ": "
	}
	if style.ItemSep == "" {
		if style.ItemSep = ", "; style.Multiline {
			style.ItemSep = ","
		}
	}
	w := jsonWriter{JSONStyle: style, t: t, out: out, start: len(out)}
	w.value(v)
	return w.out
}

type jsonWriter struct {
	JSONStyle
	t     *Thread
	out   []byte
	start int
	level int
	open  []Value // the containers that are being written
}

func (w *jsonWriter) value(v Value) {
	inner := Unwrap(v)
	if inner.IsStr() {
		w.string(inner.Str())
		return
	}
	if w.scalar(inner) {
		return
	}
	if slices.ContainsFunc(w.open, v.Same) {
		Raise(ValueError, "Circular reference detected")
	}
	w.t.Descend()
	w.open = append(w.open, v)
	switch inner.Kind() {
	case KindList, KindTuple:
		w.array(Items(w.t, inner))
	case KindDict:
		w.object(inner.Dict())
	default:
		if w.Default == nil {
			Raise(TypeError, "Object of type %s is not JSON serializable", TypeName(v))
		}
		w.value(w.Default(w.t, v))
	}
	w.open = w.open[:len(w.open)-1]
	w.t.Ascend()
}

// scalar writes None, a bool or a number, and reports whether v was one.
func (w *jsonWriter) scalar(v Value) bool {
	switch v.Kind() {
	case KindNone, KindUnset:
		w.out = append(w.out, "null"...)
	case KindBool:
		w.out = strconv.AppendBool(w.out, v.Bool())
	case KindInt:
		w.out = strconv.AppendInt(w.out, v.Int(), 10)
	case KindBigInt:
		w.out = v.BigInt().Append(w.out, 10)
	case KindFloat:
		w.float(v.Float())
	default:
		return false
	}
	return true
}

func (w *jsonWriter) float(f float64) {
	switch {
	case f == f && !math.IsInf(f, 0):
		w.out = appendFloat(w.out, f)
	case w.RefuseNaN:
		Raise(ValueError, "Out of range float values are not JSON compliant: %s", FormatFloat(f))
	case f > 0:
		w.out = append(w.out, "Infinity"...)
	case f < 0:
		w.out = append(w.out, "-Infinity"...)
	default:
		w.out = append(w.out, "NaN"...)
	}
}

// beginItem writes what comes before an item of a container, after n others.
func (w *jsonWriter) beginItem(n int) {
	w.t.Poll()
	w.t.CheckString(len(w.out) - w.start)
	if n > 0 {
		w.out = append(w.out, w.ItemSep...)
	} else {
		w.level++
	}
	w.newline()
}

// end closes a container of n items.
func (w *jsonWriter) end(n int, bracket byte) {
	if n > 0 {
		w.level--
		w.newline()
	}
	w.out = append(w.out, bracket)
}

func (w *jsonWriter) newline() {
	if w.Multiline {
		w.t.CheckString(w.level * len(w.Indent))
		w.out = append(w.out, '\n')
		for range w.level {
			w.out = append(w.out, w.Indent...)
		}
	}
}

func (w *jsonWriter) array(items []Value) {
	w.out = append(w.out, '[')
	for i, item := range items {
		w.beginItem(i)
		w.value(item)
	}
	w.end(len(items), ']')
}

func (w *jsonWriter) object(dict *Dict) {
	entries := dict.entries
	if w.SortKeys {
		entries = slices.DeleteFunc(slices.Clone(entries), func(e dictEntry) bool { return !e.key.IsSet() })
		slices.SortFunc(entries, func(a, b dictEntry) int {
			if Less(w.t, a.key, b.key) {
				return -1
			}
			return 1
		})
	}
	w.out = append(w.out, '{')
	n := 0
	for _, e := range entries {
		key := Unwrap(e.key)
		if kind := key.Kind(); kind == KindUnset || kind > KindStr && w.SkipKeys {
			continue
		}
		w.beginItem(n)
		w.key(key)
		w.out = append(w.out, w.KeySep...)
		w.value(e.value)
		n++
	}
	w.end(n, '}')
}

func (w *jsonWriter) key(key Value) {
	if key.IsStr() {
		w.string(key.Str())
		return
	}
	w.out = append(w.out, '"')
	if !w.scalar(key) {
		Raise(TypeError, "keys must be str, int, float, bool or None, not %s", TypeName(key))
	}
	w.out = append(w.out, '"')
}

var jsonEscapes = [...]byte{'\b': 'b', '\t': 't', '\n': 'n', '\f': 'f', '\r': 'r', '"': '"', '\\': '\\'}

func (w *jsonWriter) string(s string) {
	out := append(w.out, '"')
	for _, r := range s {
		switch {
		case int(r) < len(jsonEscapes) && jsonEscapes[r] != 0:
			out = append(out, '\\', jsonEscapes[r])
		case ' ' <= r && r <= '~':
			out = append(out, byte(r))
		case r >= ' ' && w.Unicode:
			out = utf8.AppendRune(out, r)
		case r > 0xFFFF:
			high, low := utf16.EncodeRune(r)
			out = appendEscape(appendEscape(out, 'u', high, 4), 'u', low, 4)
		default:
			out = appendEscape(out, 'u', r, 4)
		}
	}
	w.out = append(out, '"')
}
