package session

import (
	"bytes"
	"iter"
	"math"
	"slices"
	"strconv"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// appendValue writes any value that a field can hold as JSON. A node, an edge
// or a walker is written as its id, and a value within itself as "...".
func (c *call) appendValue(out []byte, v value.Value) []byte {
	w := valueWriter{call: c, out: out, start: len(out)}
	w.write(v)
	return w.out
}

type valueWriter struct {
	*call
	out   []byte
	start int
	open  []value.Value // the containers that are being written
}

func (w *valueWriter) write(v value.Value) {
	var done bool
	if w.out, done = appendScalar(w.out, value.Unwrap(v)); done {
		return
	}
	if slices.ContainsFunc(w.open, v.Same) {
		w.out = append(w.out, `"..."`...)
		return
	}
	w.thread.Poll()
	w.thread.CheckString(len(w.out) - w.start) // shared parts can make a small value print without end
	w.thread.Descend()
	w.open = append(w.open, v)
	w.compound(value.Unwrap(v))
	w.open = w.open[:len(w.open)-1]
	w.thread.Ascend()
}

func (w *valueWriter) compound(v value.Value) {
	switch v.Kind() {
	case value.KindList:
		w.list(slices.Values(v.List().Items))
	case value.KindTuple:
		w.list(slices.Values(v.Tuple()))
	case value.KindSet:
		w.list(v.Set().All())
	case value.KindDict:
		w.object(func(yield func(string, value.Value) bool) {
			for key, item := range v.Dict().All() {
				yield(w.key(key), item)
			}
		})
	case value.KindInstance:
		w.instance(v)
	default:
		if plain := value.PlainForm(w.thread, v, true); plain.IsSet() {
			w.write(plain)
		} else {
			w.out = appendString(w.out, value.ToStr(w.thread, v))
		}
	}
}

func (w *valueWriter) instance(v value.Value) {
	if e := graph.ElementOf(v); e != nil {
		w.out = appendString(w.out, "jac:uuid:"+w.graph().UUID(e).String())
	} else if _, isMember := value.MemberName(v); isMember {
		w.write(value.GetAttr(w.thread, v, "value"))
	} else {
		w.object(v.Instance().Attrs())
	}
}

func (w *valueWriter) key(v value.Value) string {
	if v.IsStr() {
		return v.Str()
	}
	if text, ok := appendScalar(nil, v); ok {
		return string(text)
	}
	return string(bytes.Trim(w.appendValue(nil, v), `"`))
}

func (w *valueWriter) list(items iter.Seq[value.Value]) {
	w.out = append(w.out, '[')
	start := len(w.out)
	for item := range items {
		if len(w.out) > start {
			w.out = append(w.out, ',')
		}
		w.write(item)
	}
	w.out = append(w.out, ']')
}

func (w *valueWriter) object(members iter.Seq2[string, value.Value]) {
	w.out = append(w.out, '{')
	start := len(w.out)
	for key, item := range members {
		if len(w.out) > start {
			w.out = append(w.out, ',')
		}
		w.out = append(appendString(w.out, key), ':')
		w.write(item)
	}
	w.out = append(w.out, '}')
}

// appendScalar writes v as Python's json module does, and reports false if it is no scalar.
func appendScalar(out []byte, v value.Value) ([]byte, bool) {
	switch v.Kind() {
	case value.KindUnset, value.KindNone:
		return append(out, "null"...), true
	case value.KindBool:
		return strconv.AppendBool(out, v.Bool()), true
	case value.KindInt:
		return strconv.AppendInt(out, v.Int(), 10), true
	case value.KindBigInt:
		return v.BigInt().Append(out, 10), true
	case value.KindFloat:
		return append(out, floatJSON(v.Float())...), true
	case value.KindStr:
		return appendString(out, v.Str()), true
	}
	return out, false
}

func floatJSON(f float64) string {
	switch {
	case math.IsNaN(f):
		return "NaN"
	case math.IsInf(f, 1):
		return "Infinity"
	case math.IsInf(f, -1):
		return "-Infinity"
	}
	return value.FormatFloat(f)
}
