package record

import (
	"encoding/base64"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// Records turn into JSON and back without loss, and without any program. What
// JSON has no form for is an object with one key that starts with a dollar.

// tagForms gives each tag's key, and how many items follow the tag.
var tagForms = [...]struct {
	key      string
	operands int
}{
	tagUnset: {"$unset", 0}, tagBigInt: {"$int", 1}, tagTuple: {"$tuple", 1}, tagSet: {"$set", 1}, tagFrozenSet: {"$frozenset", 1},
	tagObject: {"$object", 3}, tagMember: {"$member", 3}, tagNative: {"$native", 2}, tagType: {"$type", 2}, tagRange: {"$range", 3},
	tagElement: {"$element", 1}, tagShared: {"$shared", 1}, tagAgain: {"$again", 1},
}

// exactInts is the largest integer that every JSON reader keeps exactly.
const exactInts = 1 << 53

// FormatID gives an id as an export writes it.
func FormatID(id graph.ID) string { return fmt.Sprintf("%016x", uint64(id)) }

// A JSONWriter writes the items of one record as JSON.
type JSONWriter struct {
	Reader
	// Shared, if set, is asked of each reference to a shared value. A refused one becomes null.
	Shared func(graph.ID) bool

	layouts []Layout
	depth   int
}

// Fields appends the next items as an object, one for each name.
func (w *JSONWriter) Fields(out []byte, names []string) []byte {
	out = append(out, '{')
	for i, name := range names {
		out = w.Item(append(appendQuoted(comma(out, i), name), ':'))
	}
	return append(out, '}')
}

func comma(out []byte, index int) []byte {
	if index > 0 {
		return append(out, ',')
	}
	return out
}

// Item appends the next item.
func (w *JSONWriter) Item(out []byte) []byte {
	if w.depth++; w.depth > 2*maxNesting {
		w.fail()
	}
	defer func() { w.depth-- }()
	start := w.Reader
	switch f, n := w.head(); f {
	case formBad, formNil:
		return append(out, "null"...)
	case formBool:
		return strconv.AppendBool(out, n != 0)
	case formInt:
		return appendJSONInt(out, int64(n))
	case formFloat:
		return appendJSONFloat(out, math.Float64frombits(n))
	case formString:
		text := w.text(n)
		if !utf8.ValidString(text) {
			return appendBase64(out, "$text", []byte(text))
		}
		return appendQuoted(out, text)
	case formBytes:
		return appendBase64(out, "$bytes", w.take(n))
	case formArray:
		return w.items(out, int(n))
	case formMap:
		return w.pairs(out, int(n))
	case formExt:
		if w.Rest()[0] == tagExtension {
			return w.tagged(out, w.tag(f, n))
		}
	}
	w.Reader = start
	return appendBase64(out, "$msgpack", w.skip(1))
}

func appendJSONInt(out []byte, n int64) []byte {
	if n < -exactInts || n > exactInts {
		return fmt.Appendf(out, `{"$int":"%#x"}`, n)
	}
	return strconv.AppendInt(out, n, 10)
}

func appendJSONFloat(out []byte, f float64) []byte {
	text := strconv.FormatFloat(f, 'g', -1, 64)
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return fmt.Appendf(out, `{"$float":%q}`, text)
	}
	if out = append(out, text...); !strings.ContainsAny(text, ".e") {
		out = append(out, ".0"...)
	}
	return out
}

func appendBase64(out []byte, key string, data []byte) []byte {
	return append(base64.StdEncoding.AppendEncode(fmt.Appendf(out, `{%q:"`, key), data), `"}`...)
}

func appendQuoted(out []byte, text string) []byte {
	out = append(out, '"')
	for _, r := range text {
		switch {
		case r == '"', r == '\\':
			out = append(out, '\\', byte(r))
		case r == '\n':
			out = append(out, `\n`...)
		case r < ' ' || 0x7f <= r && r < 0xa0:
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	return append(out, '"')
}

func (w *JSONWriter) items(out []byte, n int) []byte {
	out = append(out, '[')
	for i := 0; i < n && !w.bad; i++ {
		out = w.Item(comma(out, i))
	}
	return append(out, ']')
}

// pairs writes a map as an object. From the first key that is no plain string
// on, the keys and values follow in turn under "$pairs".
func (w *JSONWriter) pairs(out []byte, n int) []byte {
	out = append(out, '{')
	for i := 0; i < n && !w.bad; i++ {
		peek := w.Reader
		if key := peek.Text(); peek.bad || strings.HasPrefix(key, "$") || !utf8.ValidString(key) {
			out = w.items(append(comma(out, i), `"$pairs":`...), 2*(n-i))
			break
		}
		out = w.Item(append(appendQuoted(comma(out, i), w.Text()), ':'))
	}
	return append(out, '}')
}

func (w *JSONWriter) tagged(out []byte, t tag) []byte {
	before := len(out)
	out = fmt.Appendf(out, `{%q:`, tagForms[t].key)
	switch t {
	case tagBigInt:
		n, ok := new(big.Int).SetString(w.Text(), 16)
		if !ok {
			w.fail()
		}
		out = fmt.Appendf(out, `"%#x"`, n)
	case tagElement, tagShared:
		id := graph.ID(w.Int())
		if t == tagShared && w.Shared != nil && !w.Shared(id) {
			return append(out[:before], "null"...)
		}
		out = appendQuoted(out, FormatID(id))
	case tagObject:
		out = w.object(out)
	default:
		if n := tagForms[t].operands; n == 1 {
			out = w.Item(out)
		} else {
			out = w.items(out, n)
		}
	}
	return append(out, '}')
}

func (w *JSONWriter) object(out []byte) []byte {
	kind := w.below(int(value.NodeClass))
	var layout Layout
	if peek := w.Reader; peek.array() > 0 {
		layout = w.Layout()
		w.layouts = append(w.layouts, layout)
	} else if number := w.below(len(w.layouts)); !w.bad {
		layout = w.layouts[number]
	}
	out = appendQuoted(fmt.Appendf(out, "[%d,", kind), layout.Label)
	return append(w.Fields(append(out, ','), layout.Names), ']')
}
