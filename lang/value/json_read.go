package value

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// JSONError says what is wrong with a document, in Python's words, and where.
type JSONError struct {
	Message      string
	Line, Column int // from 1
	Position     int // in characters, from 0
}

func (e *JSONError) Error() string {
	return fmt.Sprintf("%s: line %d column %d (char %d)", e.Message, e.Line, e.Column, e.Position)
}

// ParseJSON reads a document as Python's json.loads does. It needs no thread,
// and keeps to the default limits. An error is a [*JSONError].
func ParseJSON(text string) (Value, error) { return ParseJSONWithin(text, DefaultLimits()) }

// ParseJSONWithin is [ParseJSON] with other limits.
func ParseJSONWithin(text string, limits Limits) (Value, error) {
	r := jsonReader{text: text, limits: limits}
	v := r.value()
	if r.err == nil && r.peek() != endOfText {
		r.fail("Extra data")
	}
	if r.err != nil {
		return Unset, r.err
	}
	return v, nil
}

// jsonReader's methods give Unset once err is set.
type jsonReader struct {
	text   string
	at     int
	depth  int
	limits Limits
	stack  []Value // the items of the containers that are open
	err    *JSONError
}

const endOfText = -1

func (r *jsonReader) fail(message string) Value {
	before := r.text[:r.at]
	r.err = &JSONError{
		Message:  message,
		Line:     strings.Count(before, "\n") + 1,
		Column:   utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1,
		Position: utf8.RuneCountInString(before),
	}
	return Unset
}

func (r *jsonReader) failLimit(message, name string, size int) Value {
	return r.fail(limitMessage(message, name, size))
}

// peek skips white space and returns the next byte.
func (r *jsonReader) peek() int {
	for ; r.at < len(r.text); r.at++ {
		if c := r.text[r.at]; c != ' ' && c != '\n' && c != '\t' && c != '\r' {
			return int(c)
		}
	}
	return endOfText
}

func (r *jsonReader) take(word string) bool {
	found := strings.HasPrefix(r.text[r.at:], word)
	if found {
		r.at += len(word)
	}
	return found
}

func (r *jsonReader) value() Value {
	switch c := r.peek(); {
	case c == '"':
		return r.string()
	case c == '[':
		return r.container(']')
	case c == '{':
		return r.container('}')
	case c == '-' && r.take("-Infinity"):
		return Float(math.Inf(-1))
	case c == '-' || '0' <= c && c <= '9':
		return r.number()
	case r.take("null"):
		return None
	case r.take("true"):
		return True
	case r.take("false"):
		return False
	case r.take("NaN"):
		return Float(math.NaN())
	case r.take("Infinity"):
		return Float(math.Inf(1))
	}
	return r.fail("Expecting value")
}

func (r *jsonReader) container(closer int) Value {
	if r.depth++; r.depth > r.limits.Nesting {
		return r.failLimit("values are nested more than %d deep", "nesting", r.limits.Nesting)
	}
	r.at++
	base := len(r.stack)
	for more := r.peek() != closer; more; {
		if closer == '}' && !r.key() || !r.push(r.value()) {
			return Unset
		}
		if more = r.peek() != closer; more && !r.take(",") {
			return r.fail("Expecting ',' delimiter")
		}
	}
	r.at++
	r.depth--
	items := r.stack[base:]
	r.stack = r.stack[:base]
	if closer == ']' {
		return NewList(slices.Clone(items))
	}
	dict := NewDict(len(items) / 2)
	for i := 0; i < len(items); i += 2 {
		dict.Set(nil, items[i], items[i+1])
	}
	return dict.Value()
}

func (r *jsonReader) push(v Value) bool {
	if len(r.stack) >= r.limits.ListItems && v.IsSet() {
		v = r.failLimit(tooManyItems, "items", r.limits.ListItems)
	}
	r.stack = append(r.stack, v)
	return v.IsSet()
}

func (r *jsonReader) key() bool {
	if r.peek() != '"' {
		r.fail("Expecting property name enclosed in double quotes")
	} else if r.push(r.string()) && (r.peek() != ':' || !r.take(":")) {
		r.fail("Expecting ':' delimiter")
	}
	return r.err == nil
}

// digitsEnd returns the end of the digits that start at i.
func digitsEnd(s string, i int) int {
	for i < len(s) && '0' <= s[i] && s[i] <= '9' {
		i++
	}
	return i
}

func (r *jsonReader) number() Value {
	start := r.at
	r.take("-")
	if !r.take("0") {
		end := digitsEnd(r.text, r.at)
		if end == r.at {
			r.at = start
			return r.fail("Expecting value")
		}
		r.at = end
	}
	whole := r.at
	r.optionalDigits(whole, r.take("."))
	r.optionalDigits(r.exponentMark())
	literal := r.text[start:r.at]
	if r.at > whole {
		f, _ := strconv.ParseFloat(literal, 64) // too large is infinity
		return Float(f)
	}
	if n, err := strconv.ParseInt(literal, 10, 64); err == nil {
		return Int(n)
	}
	if len(literal)*3 > r.limits.IntBits {
		r.at = start
		return r.failLimit(tooManyBits, "int", r.limits.IntBits)
	}
	n, _ := new(big.Int).SetString(literal, 10)
	return BigInt(n)
}

// optionalDigits takes the digits after a mark that was found, or goes back to where the mark began.
func (r *jsonReader) optionalDigits(markStart int, found bool) {
	if end := digitsEnd(r.text, r.at); found && end > r.at {
		r.at = end
	} else {
		r.at = markStart
	}
}

func (r *jsonReader) exponentMark() (start int, found bool) {
	start = r.at
	if found = r.take("e") || r.take("E"); found && !r.take("+") {
		r.take("-")
	}
	return start, found
}

func (r *jsonReader) string() Value {
	quote := r.at
	var decoded []byte // what comes before text[run:], if there was an escape
	run := quote + 1
	for r.at = run; r.at < len(r.text); {
		switch c := r.text[r.at]; {
		case c == '"':
			s := r.text[run:r.at]
			if r.at++; decoded != nil {
				s = string(append(decoded, s...))
			}
			return Str(s)
		case c < ' ':
			return r.fail("Invalid control character at")
		case c == '\\' && r.at+1 < len(r.text):
			decoded = append(decoded, r.text[run:r.at]...)
			if decoded = utf8.AppendRune(decoded, r.escape()); r.err != nil {
				return Unset
			}
			run = r.at
		default:
			r.at++
		}
	}
	r.at = quote
	return r.fail("Unterminated string starting at")
}

func (r *jsonReader) escape() rune {
	if i := strings.IndexByte(`"\/bfnrt`, r.text[r.at+1]); i >= 0 {
		r.at += 2
		return rune("\"\\/\b\f\n\r\t"[i])
	}
	first, ok := r.codeUnit()
	switch {
	case ok:
	case r.text[r.at+1] == 'u':
		r.at++
		r.fail(`Invalid \uXXXX escape`)
	default:
		r.fail(`Invalid \escape`)
	}
	if after := r.at; utf16.IsSurrogate(first) {
		second, _ := r.codeUnit()
		if pair := utf16.DecodeRune(first, second); pair != utf8.RuneError {
			return pair
		}
		r.at = after
	}
	return first
}

// codeUnit takes \uXXXX.
func (r *jsonReader) codeUnit() (rune, bool) {
	const size = len(`\uXXXX`)
	rest := r.text[r.at:]
	if len(rest) < size || rest[:2] != `\u` {
		return 0, false
	}
	n, err := strconv.ParseUint(rest[2:size], 16, 16)
	if err != nil {
		return 0, false
	}
	r.at += size
	return rune(n), true
}
