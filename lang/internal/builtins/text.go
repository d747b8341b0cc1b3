package builtins

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/value"
)

// text is the string or the bytes value that a method was called on.
type text struct {
	v Value
	s string
}

// textMethods defines the methods of str, or those of bytes.
type textMethods struct {
	class *value.Class
	kind  value.Kind
}

// define is not inlined, since Go would then inline nothing within its closure.
//
//go:noinline
func (m textMethods) define(signature string, fn func(t *Thread, x text, args []Value) Value) {
	m.class.Method(signature, func(t *Thread, a []Value) Value {
		self := a[0]
		if self.Kind() != m.kind {
			self = coreClass{m.class}.inner(self)
		}
		return fn(t, text{self, self.Str()}, a[1:])
	})
}

func (x text) isBytes() bool { return !x.v.IsStr() }

// narrow reports whether each character is one byte.
func (x text) narrow() bool { return x.v.IsASCII() || x.isBytes() }

// like returns s as a value of x's type.
func (x text) like(s string) Value {
	if x.isBytes() {
		return value.Bytes(s)
	}
	return value.Str(s)
}

// part is like, for what is ASCII if x is.
func (x text) part(s string) Value {
	if x.v.IsASCII() {
		return value.ASCII(s)
	}
	return x.like(s)
}

// arg returns an argument that must be of x's type.
func (x text) arg(v Value, what string) string {
	if x.isBytes() {
		return AsBytes(v)
	}
	if inner := value.Unwrap(v); what == "" && !inner.IsStr() {
		value.Raise(value.TypeError, "must be str, not %s", value.TypeName(v))
	}
	return value.AsStr(v, what)
}

// highByte is added to a byte beyond ASCII, to make a character that is no letter, digit or space.
const highByte = 0xE000

// first returns the first character of s, which is a part of x, and its size.
func (x text) first(s string) (rune, int) {
	switch {
	case s[0] < utf8.RuneSelf:
		return rune(s[0]), 1
	case x.isBytes():
		return highByte + rune(s[0]), 1
	}
	return utf8.DecodeRuneInString(s)
}

func (x text) last(s string) (rune, int) {
	if s[len(s)-1] < utf8.RuneSelf || x.isBytes() {
		return x.first(s[len(s)-1:])
	}
	return utf8.DecodeLastRuneInString(s)
}

func (x text) count(s string) int {
	if x.narrow() {
		return len(s)
	}
	return utf8.RuneCountInString(s)
}

// window returns x[start:end] and the index of its start. It is not ok if the start lies beyond the end.
func (x text) window(t *Thread, start, end Value) (s string, index int, ok bool) {
	if !start.IsSet() {
		return x.s, 0, true
	}
	length := value.Len(t, x.v)
	from, to := value.SliceBound(t, start, 0), clampIndex(value.SliceBound(t, end, math.MaxInt), length)
	if from < 0 {
		from = clampIndex(from, length)
	}
	switch {
	case from > to:
		return "", 0, false
	case x.narrow():
		return x.s[from:to], from, true
	case to == length:
		return x.s[t.ByteOffset(x.v, from):], from, true
	}
	return x.s[t.ByteOffset(x.v, from):t.ByteOffset(x.v, to)], from, true
}

// needle returns what a search looks for. In bytes it may be given as an int.
func (x text) needle(t *Thread, v Value) string {
	if x.isBytes() && v.IsInt() {
		return string([]byte{value.AsByte(t, v)})
	}
	return x.arg(v, "")
}

func (m textMethods) defineAll() {
	m.defineSearches()
	m.defineSplits()
	m.defineLayout()
	m.defineCases()
}

func (m textMethods) defineSearches() {
	m.defineFind("find", strings.Index, false)
	m.defineFind("rfind", strings.LastIndex, false)
	m.defineFind("index", strings.Index, true)
	m.defineFind("rindex", strings.LastIndex, true)
	m.defineAffix("startswith", strings.HasPrefix)
	m.defineAffix("endswith", strings.HasSuffix)
	m.define("count(self, sub, start?, end?, /)", func(t *Thread, x text, a []Value) Value {
		sub := x.needle(t, a[0])
		if s, _, ok := x.window(t, a[1], a[2]); ok {
			return value.Int(x.occurrences(s, sub))
		}
		return value.Int(0)
	})
	m.define("removeprefix(self, prefix, /)", func(_ *Thread, x text, a []Value) Value {
		return x.part(strings.TrimPrefix(x.s, x.arg(a[0], "removeprefix() argument")))
	})
	m.define("removesuffix(self, suffix, /)", func(_ *Thread, x text, a []Value) Value {
		return x.part(strings.TrimSuffix(x.s, x.arg(a[0], "removesuffix() argument")))
	})
	m.define("replace(self, old, new, /, count?)", replace)
}

func replace(t *Thread, x text, a []Value) Value {
	old, replacement := x.arg(a[0], "replace() argument 1"), x.arg(a[1], "replace() argument 2")
	most := intOr(t, a[2], -1)
	if growth := len(replacement) - len(old); len(x.s)+(len(x.s)+1)*growth > t.Limits.StringBytes {
		t.CheckString(len(x.s) + growth*int(min(uint(x.occurrences(x.s, old)), uint(most))))
	}
	if old != "" || !x.isBytes() {
		return x.like(strings.Replace(x.s, old, replacement, most))
	}
	// Package strings would step over the bytes of a whole character.
	var out strings.Builder
	i := 0
	for ; i <= len(x.s) && i != most; i++ {
		out.WriteString(replacement + x.s[i:min(i+1, len(x.s))])
	}
	return value.Bytes(out.String() + x.s[min(i, len(x.s)):])
}

func (x text) occurrences(s, sub string) int {
	if sub == "" {
		return x.count(s) + 1
	}
	return strings.Count(s, sub)
}

func (m textMethods) defineFind(name string, search func(s, sub string) int, must bool) {
	m.define(name+"(self, sub, start?, end?, /)", func(t *Thread, x text, a []Value) Value {
		sub := x.needle(t, a[0])
		s, index, ok := x.window(t, a[1], a[2])
		if offset := search(s, sub); ok && offset >= 0 {
			return value.Int(index + x.count(s[:offset]))
		}
		if must && x.isBytes() {
			value.Raise(value.ValueError, "subsection not found")
		} else if must {
			value.Raise(value.ValueError, "substring not found")
		}
		return value.Int(-1)
	})
}

func (m textMethods) defineAffix(name string, has func(s, affix string) bool) {
	m.define(name+"(self, affix, start?, end?, /)", func(t *Thread, x text, a []Value) Value {
		s, _, ok := x.window(t, a[1], a[2])
		affixes := a[:1]
		if a[0].IsTuple() {
			affixes = a[0].Tuple()
		} else if value.Unwrap(a[0]).Kind() != m.kind {
			value.Raise(value.TypeError, "%s first arg must be %s or a tuple of %[2]s, not %s", name, m.class.Name, value.TypeName(a[0]))
		}
		for _, affix := range affixes {
			if has(s, x.arg(affix, "")) && ok {
				return value.True
			}
		}
		return value.False
	})
}

func (m textMethods) defineLayout() {
	pad := func(name string, before func(gap, width int) int) {
		m.define(name+"(self, width, fillchar?, /)", func(t *Thread, x text, a []Value) Value {
			width, fill := max(value.AsInt(t, a[0], ""), 0), x.arg(a[1].Or(x.part(" ")), "the fill character")
			if (text{v: x.like(fill)}).count(fill) != 1 {
				value.Raise(value.TypeError, "The fill character must be exactly one character long")
			}
			t.CheckString(width)
			gap := max(width-x.count(x.s), 0)
			left := before(gap, width)
			return x.like(strings.Repeat(fill, left) + x.s + strings.Repeat(fill, gap-left))
		})
	}
	pad("ljust", func(int, int) int { return 0 })
	pad("rjust", func(gap, _ int) int { return gap })
	pad("center", func(gap, width int) int { return gap/2 + gap&width&1 })
	m.define("zfill(self, width, /)", func(t *Thread, x text, a []Value) Value {
		width := max(value.AsInt(t, a[0], ""), 0)
		t.CheckString(width)
		sign, digits := cutSign(x.s)
		return x.part(sign + strings.Repeat("0", max(width-x.count(x.s), 0)) + digits)
	})
	m.define("expandtabs(self, tabsize?)", expandTabs)
}

func expandTabs(t *Thread, x text, a []Value) Value {
	tab, column := intOr(t, a[0], 8), 0
	var out strings.Builder
	for rest := x.s; rest != ""; {
		r, size := x.first(rest)
		piece := rest[:size]
		switch rest = rest[size:]; {
		case r == '\n' || r == '\r':
			column = 0
		case r != '\t':
			column++
		case tab > 0:
			t.CheckString(out.Len() + tab)
			piece = strings.Repeat(" ", tab-column%tab)
			column += len(piece)
		default:
			piece = ""
		}
		out.WriteString(piece)
	}
	return x.part(out.String())
}
