package builtins

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/value"
)

// The white space of ASCII, a bit for each character. Strings also count the four separators.
const (
	bytesSpaces uint64 = 1<<' ' | 1<<'\t' | 1<<'\n' | 1<<'\v' | 1<<'\f' | 1<<'\r'
	strSpaces          = bytesSpaces | 0xF<<0x1C
)

func isSpace(r rune) bool {
	if r < utf8.RuneSelf {
		return strSpaces>>uint(r)&1 != 0
	}
	return unicode.IsSpace(r)
}

func (x text) isSpace(r rune) bool { return isSpace(r) && (r < 0x1C || r >= ' ' || !x.isBytes()) }

// skip returns s without the characters at its start that are white space, or that are not.
func (x text) skip(s string, space bool) string {
	for s != "" {
		r, size := rune(s[0]), 1
		if r > ' ' && r < utf8.RuneSelf {
			if space {
				break
			}
		} else if r, size = x.first(s); x.isSpace(r) != space {
			break
		}
		s = s[size:]
	}
	return s
}

// skipBack is skip, from the end.
func (x text) skipBack(s string, space bool) string {
	for s != "" {
		r, size := x.last(s)
		if x.isSpace(r) != space {
			break
		}
		s = s[:len(s)-size]
	}
	return s
}

func (m textMethods) defineSplits() {
	m.defineStrip("strip", true, true)
	m.defineStrip("lstrip", true, false)
	m.defineStrip("rstrip", false, true)
	m.define("split(self, sep?, maxsplit?)", func(t *Thread, x text, a []Value) Value {
		if a[0].Given() {
			return x.split(t, x.separator(a[0]), intOr(t, a[1], -1))
		}
		return x.words(t, intOr(t, a[1], -1))
	})
	m.define("rsplit(self, sep?, maxsplit?)", rsplit)
	m.define("splitlines(self, keepends?)", splitLines)
	m.define("partition(self, sep, /)", func(_ *Thread, x text, a []Value) Value {
		before, after, _ := strings.Cut(x.s, x.separator(a[0]))
		return x.inThree(len(before), len(x.s)-len(after))
	})
	m.define("rpartition(self, sep, /)", func(_ *Thread, x text, a []Value) Value {
		separator := x.separator(a[0])
		if i := strings.LastIndex(x.s, separator); i >= 0 {
			return x.inThree(i, i+len(separator))
		}
		return x.inThree(0, 0)
	})
	m.define("join(self, iterable, /)", join)
}

func (x text) inThree(i, j int) Value {
	return value.Tuple(x.part(x.s[:i]), x.part(x.s[i:j]), x.part(x.s[j:]))
}

func (m textMethods) defineStrip(name string, left, right bool) {
	m.define(name+"(self, chars?, /)", func(_ *Thread, x text, a []Value) Value {
		s := x.s
		if a[0].Given() {
			if !x.isBytes() && !value.Unwrap(a[0]).IsStr() {
				value.Raise(value.TypeError, "%s arg must be None or str", name)
			}
			return x.part(x.strip(x.arg(a[0], ""), left, right))
		}
		if left {
			s = x.skip(s, true)
		}
		if right {
			s = x.skipBack(s, true)
		}
		return x.part(s)
	})
}

func (x text) strip(chars string, left, right bool) string {
	s := x.s
	for left && s != "" {
		_, size := x.first(s)
		if left = strings.Contains(chars, s[:size]); left {
			s = s[size:]
		}
	}
	for right && s != "" {
		_, size := x.last(s)
		if right = strings.Contains(chars, s[len(s)-size:]); right {
			s = s[:len(s)-size]
		}
	}
	return s
}

func (x text) separator(v Value) string {
	separator := x.arg(v, "")
	if separator == "" {
		value.Raise(value.ValueError, "empty separator")
	}
	return separator
}

func (x text) split(t *Thread, separator string, most int) Value {
	cuts := int(min(uint(strings.Count(x.s, separator)), uint(most)))
	t.CheckItems(cuts + 1)
	list, rest := value.MakeList(cuts+1), x.s
	parts := list.Items
	for i := range cuts {
		end := strings.Index(rest, separator)
		parts[i], rest = x.part(rest[:end]), rest[end+len(separator):]
	}
	parts[cuts] = x.part(rest)
	return list.Value()
}

func (x text) words(t *Thread, most int) Value {
	const shortestWord = 2 // with its space
	guess := min(strings.Count(x.s, " ")+1, len(x.s)/shortestWord+1, t.Limits.ListItems)
	list := &value.List{Items: make([]Value, 0, min(uint(guess), uint(most)))}
	for s := x.skip(x.s, true); s != ""; most-- {
		rest := ""
		if most != 0 {
			rest = x.skip(s, false)
		}
		list.Append(t, x.part(s[:len(s)-len(rest)]))
		s = x.skip(rest, true)
	}
	return list.Value()
}

func rsplit(t *Thread, x text, a []Value) Value {
	list, most := new(value.List), intOr(t, a[1], -1)
	if a[0].Given() {
		s, separator := x.s, x.separator(a[0])
		for i := strings.LastIndex(s, separator); i >= 0 && most != 0; i = strings.LastIndex(s, separator) {
			list.Append(t, x.part(s[i+len(separator):]))
			s, most = s[:i], most-1
		}
		list.Append(t, x.part(s))
	} else {
		for s := x.skipBack(x.s, true); s != ""; most-- {
			rest := ""
			if most != 0 {
				rest = x.skipBack(s, false)
			}
			list.Append(t, x.part(s[len(rest):]))
			s = x.skipBack(rest, true)
		}
	}
	slices.Reverse(list.Items)
	return list.Value()
}

func (x text) endsLine(r rune) bool {
	switch r {
	case '\n', '\r':
		return true
	case '\v', '\f', 0x1C, 0x1D, 0x1E, 0x85, 0x2028, 0x2029:
		return !x.isBytes()
	}
	return false
}

func splitLines(t *Thread, x text, a []Value) Value {
	list, keep, start := new(value.List), isOn(t, a[0]), 0
	for i := 0; i < len(x.s); {
		if c := x.s[i]; ' ' <= c && c < utf8.RuneSelf {
			i++
			continue
		}
		r, size := x.first(x.s[i:])
		end := i
		if i += size; !x.endsLine(r) {
			continue
		}
		if strings.HasPrefix(x.s[end:], "\r\n") {
			i++
		}
		if keep {
			end = i
		}
		list.Append(t, x.part(x.s[start:end]))
		start = i
	}
	if start < len(x.s) {
		list.Append(t, x.part(x.s[start:]))
	}
	return list.Value()
}

func join(t *Thread, x text, a []Value) Value {
	if !value.IsIterable(a[0]) {
		value.Raise(value.TypeError, "can only join an iterable")
	}
	items := value.Items(t, a[0])
	size, ascii := len(x.s)*max(len(items)-1, 0), x.v.IsASCII()
	for i, item := range items {
		inner := piece(item)
		if inner.Kind() != x.v.Kind() {
			wanted := "str instance"
			if x.isBytes() {
				wanted = "a bytes-like object"
			}
			value.Raise(value.TypeError, "sequence item %d: expected %s, %s found", i, wanted, value.TypeName(item))
		}
		size, ascii = size+len(inner.Str()), ascii && inner.IsASCII()
	}
	t.CheckString(size)
	var out strings.Builder
	out.Grow(size)
	for i, item := range items {
		if i > 0 {
			out.WriteString(x.s)
		}
		out.WriteString(piece(item).Str())
	}
	if ascii {
		return value.ASCII(out.String())
	}
	return x.like(out.String())
}

// piece sees through a subclass or a bytearray.
func piece(item Value) Value {
	if item.IsStr() {
		return item
	}
	return plainBytes(item)
}
