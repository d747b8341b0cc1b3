package record

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// ParseID undoes [FormatID].
func ParseID(text string) (graph.ID, error) {
	n, err := strconv.ParseUint(text, 16, 64)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not an id", text)
	}
	return graph.ID(n), nil
}

// A JSONReader undoes a [JSONWriter]. Its input must be valid JSON, as a
// decoded [json.RawMessage] is, which also bounds the nesting.
type JSONReader struct {
	// Shared, if set, is told of each reference to a shared value.
	Shared func(graph.ID)
	// Large, if set, is told of each integer that may be an id.
	Large func(graph.ID)

	out []byte
	err error
}

// term is a JSON value with its keys in order.
type term struct {
	token json.Token // a scalar, or the opening bracket
	keys  []string
	items []term
}

var (
	openArray  = json.Delim('[')
	openObject = json.Delim('{')
)

func (r *JSONReader) parse(data []byte) term {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	return r.term(decoder)
}

func (r *JSONReader) term(decoder *json.Decoder) (t term) {
	next := func() json.Token {
		token, err := decoder.Token()
		r.fail(err)
		return token
	}
	if t.token = next(); t.token != openArray && t.token != openObject {
		return t
	}
	for r.err == nil && decoder.More() {
		if t.token == openObject {
			key, _ := next().(string)
			t.keys = append(t.keys, key)
		}
		t.items = append(t.items, r.term(decoder))
	}
	next()
	return t
}

func (r *JSONReader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// Item appends the item that data describes.
func (r *JSONReader) Item(out, data []byte) ([]byte, error) {
	r.out, r.err = out, nil
	r.item(r.parse(data))
	return r.out, r.err
}

// Fields appends the values of a JSON object, and returns its keys.
func (r *JSONReader) Fields(out, data []byte) (encoded []byte, names []string, err error) {
	r.out, r.err = out, nil
	t := r.parse(data)
	if t.token != openObject {
		r.fail(errors.New("the fields are not an object"))
	}
	r.each(t.items)
	return r.out, t.keys, r.err
}

func (r *JSONReader) each(items []term) {
	for _, item := range items {
		r.item(item)
	}
}

func (r *JSONReader) item(t term) {
	switch token := t.token.(type) {
	case nil:
		r.out = append(r.out, msgpcode.Nil)
	case bool:
		r.out = appendBool(r.out, token)
	case string:
		r.out = AppendString(r.out, token)
	case json.Number:
		if strings.ContainsAny(string(token), ".eE") {
			r.float(string(token))
		} else {
			r.integer(string(token))
		}
	case json.Delim:
		switch {
		case token == openArray:
			r.out = appendArray(r.out, len(t.items))
			r.each(t.items)
		case len(t.keys) == 1 && strings.HasPrefix(t.keys[0], "$") && t.keys[0] != "$pairs":
			r.special(t.keys[0], t.items[0])
		default:
			r.pairs(t)
		}
	}
}

func (r *JSONReader) float(text string) {
	f, err := strconv.ParseFloat(text, 64)
	if r.out = appendFloat(r.out, f); err != nil {
		r.fail(fmt.Errorf("%.40q is not a float", text))
	}
}

func (r *JSONReader) integer(text string) {
	switch n, ok := new(big.Int).SetString(text, 0); {
	case !ok:
		r.fail(fmt.Errorf("%.40q is not an integer", text))
	case n.IsInt64():
		if r.out = AppendInt(r.out, n.Int64()); r.Large != nil && n.Int64() > exactInts {
			r.Large(graph.ID(n.Int64()))
		}
	default:
		r.out = AppendString(appendTag(r.out, tagBigInt), n.Text(16))
	}
}

func (r *JSONReader) pairs(t term) {
	var flat []term
	for i, key := range t.keys {
		if item := t.items[i]; key != "$pairs" {
			flat = append(flat, term{token: key}, item)
		} else if flat = append(flat, item.items...); item.token != openArray || len(item.items)%2 != 0 {
			r.fail(errors.New(`"$pairs" needs a list of keys and values in turn`))
		}
	}
	r.out = appendMap(r.out, len(flat)/2)
	r.each(flat)
}

func (r *JSONReader) special(key string, t term) {
	text, _ := t.token.(string)
	switch key {
	case "$int":
		r.integer(text)
	case "$float":
		r.float(text)
	case "$text", "$bytes", "$msgpack":
		data, err := base64.StdEncoding.DecodeString(text)
		if err != nil {
			r.fail(fmt.Errorf("%q needs base64 text", key))
		}
		r.binary(key, data)
	default:
		for known, form := range tagForms {
			if form.key == key {
				r.tagged(tag(known), t)
				return
			}
		}
		r.fail(fmt.Errorf("%.40q is no known kind of value", key))
	}
}

func (r *JSONReader) binary(key string, data []byte) {
	switch key {
	case "$text":
		r.out = AppendString(r.out, string(data))
	case "$bytes":
		r.out = AppendBytes(r.out, data)
	default:
		r.out = append(r.out, data...)
	}
}

func (r *JSONReader) tagged(kind tag, t term) {
	form := tagForms[kind]
	r.out = appendTag(r.out, kind)
	switch {
	case kind == tagElement || kind == tagShared:
		text, _ := t.token.(string)
		id, err := ParseID(text)
		if r.fail(err); kind == tagShared && r.Shared != nil {
			r.Shared(id)
		} else if r.Large != nil {
			r.Large(id)
		}
		r.out = AppendInt(r.out, int64(id))
	case form.operands == 1:
		r.item(t)
	case t.token != openArray || len(t.items) != form.operands || kind == tagObject && t.items[2].token != openObject:
		r.fail(fmt.Errorf("%q needs a list of %d items", form.key, form.operands))
	case kind == tagObject:
		label, _ := t.items[1].token.(string)
		r.item(t.items[0])
		r.out = Layout{label, t.items[2].keys}.Append(r.out)
		r.each(t.items[2].items)
	default:
		r.each(t.items)
	}
}
