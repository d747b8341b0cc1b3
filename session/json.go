package session

import (
	"encoding/json"
	"fmt"
	"strconv"
	"unicode"

	"github.com/jsctl/jsctl/lang/value"
)

// object is a JSON object that keeps its keys in order.
type object []member

type member struct {
	key   string
	value any
}

func (o object) with(key string, value any) object { return append(o, member{key, value}) }

// response is the result that only says what was done.
func response(format string, args ...any) object {
	return object{{"response", fmt.Sprintf(format, args...)}}
}

// succeeded is a response that also has "success".
func succeeded(format string, args ...any) object {
	return response(format, args...).with("success", true)
}

// said is the same as a list of one sentence, which older commands give.
func said(format string, args ...any) []string { return []string{fmt.Sprintf(format, args...)} }

// appendJSON writes what a handler gives.
func (c *call) appendJSON(out []byte, v any) []byte {
	switch v := v.(type) {
	case nil:
		return append(out, "null"...)
	case bool:
		return strconv.AppendBool(out, v)
	case int:
		return strconv.AppendInt(out, int64(v), 10)
	case float64:
		return strconv.AppendFloat(out, v, 'f', -1, 64)
	case string:
		return appendString(out, v)
	case json.RawMessage:
		return append(out, v...)
	case value.Value:
		return c.appendValue(out, v)
	case *Result:
		return append(out, v.JSON...)
	case []string:
		return appendList(c, out, v)
	case []object:
		return appendList(c, out, v)
	case []any:
		return appendList(c, out, v)
	case object:
		out = append(out, '{')
		for i, m := range v {
			if i > 0 {
				out = append(out, ',')
			}
			out = c.appendJSON(append(appendString(out, m.key), ':'), m.value)
		}
		return append(out, '}')
	}
	panic(fmt.Sprintf("a result cannot hold a %T", v))
}

func appendList[T any](c *call, out []byte, items []T) []byte {
	out = append(out, '[')
	for i, item := range items {
		if i > 0 {
			out = append(out, ',')
		}
		out = c.appendJSON(out, item)
	}
	return append(out, ']')
}

// appendString escapes every control character, so that no text can steer a terminal.
func appendString(out []byte, s string) []byte {
	out = append(out, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case r == '\n':
			out = append(out, `\n`...)
		case r == '\t':
			out = append(out, `\t`...)
		case unicode.IsControl(r):
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = append(out, string(r)...)
		}
	}
	return append(out, '"')
}
