package builtins

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/value"
)

func isLower(r rune) bool {
	return unicode.IsLower(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Other_Lowercase, r)
}

func isUpper(r rune) bool {
	return unicode.IsUpper(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Other_Uppercase, r)
}

func isCased(r rune) bool { return isLower(r) || isUpper(r) || unicode.IsTitle(r) }

// isDigit also takes superscripts, subscripts and circled digits.
func isDigit(r rune) bool {
	return unicode.IsDigit(r) || r >= utf8.RuneSelf && strings.ContainsRune("⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉⓪①②③④⑤⑥⑦⑧⑨❶❷❸❹❺❻❼❽❾", r)
}

func isNumeric(r rune) bool {
	return unicode.IsNumber(r) || r >= utf8.RuneSelf && strings.ContainsRune("零一二三四五六七八九十百千万萬億", r)
}

// spelledOut returns the small letters that stand for one that has no capital of its own, or "".
func spelledOut(r rune) string {
	switch {
	case r == 'ß':
		return "ss"
	case r == 'ŉ':
		return "\u02bcn"
	case r == 'ǰ':
		return "j\u030c"
	case 'ﬀ' <= r && r <= 'ﬆ':
		return [...]string{"ff", "fi", "fl", "ffi", "ffl", "st", "st"}[r-'ﬀ']
	}
	return ""
}

// recase gives each character the case that choose picks, from it and the one before (0 at the start).
func (x text) recase(choose func(previous, r rune) int) Value {
	out, previous := make([]byte, 0, len(x.s)), rune(0)
	for rest := x.s; rest != ""; {
		r, size := x.first(rest)
		switch to := choose(previous, r); {
		case r >= highByte && x.isBytes():
			out = append(out, rest[0])
		case to == unicode.LowerCase && r == 'İ':
			out = append(out, "i\u0307"...)
		case to == unicode.LowerCase && r == 'Σ' && endsWord(previous, rest[size:]):
			out = append(out, "ς"...)
		case to == unicode.UpperCase && spelledOut(r) != "":
			out = append(out, strings.ToUpper(spelledOut(r))...)
		case to == unicode.TitleCase && spelledOut(r) != "":
			letters := value.Str(spelledOut(r))
			out = append(out, text{letters, letters.Str()}.recase(titleCase).Str()...)
		default:
			out = utf8.AppendRune(out, unicode.To(to, r))
		}
		previous, rest = max(r, 1), rest[size:]
	}
	return x.part(string(out))
}

func endsWord(previous rune, rest string) bool {
	following, _ := utf8.DecodeRuneInString(rest)
	return isCased(previous) && !isCased(following)
}

func titleCase(previous, r rune) int {
	if isCased(previous) && previous != '\u02bc' || !isCased(r) {
		return unicode.LowerCase
	}
	return unicode.TitleCase
}

func (x text) lower() Value {
	if x.v.IsASCII() {
		return value.ASCII(strings.ToLower(x.s))
	}
	return x.recase(func(_, _ rune) int { return unicode.LowerCase })
}

func (x text) upper() Value {
	if x.v.IsASCII() {
		return value.ASCII(strings.ToUpper(x.s))
	}
	return x.recase(func(_, _ rune) int { return unicode.UpperCase })
}

func casefold(x text) Value {
	var out strings.Builder
	for _, r := range x.lower().Str() {
		if letters := spelledOut(r); letters != "" {
			out.WriteString(letters)
		} else if r == 'ı' {
			out.WriteRune(r)
		} else {
			out.WriteRune(unicode.ToLower(unicode.ToUpper(r)))
		}
	}
	return x.part(out.String())
}

// plain defines a method that takes no arguments.
func (m textMethods) plain(name string, fn func(x text) Value) {
	m.define(name+"(self)", func(_ *Thread, x text, _ []Value) Value { return fn(x) })
}

// test defines a method that is true of a text that is not empty if it is of every character.
func (m textMethods) test(name string, holds func(rune) bool) {
	m.plain(name, func(x text) Value { return value.Bool(x.s != "" && x.all(holds)) })
}

func (x text) all(holds func(rune) bool) bool {
	for rest := x.s; rest != ""; {
		r, size := x.first(rest)
		if !holds(r) {
			return false
		}
		rest = rest[size:]
	}
	return true
}

// inCase reports whether x has a character with a case, and every such character fits.
func (x text) inCase(fits func(afterCased bool, r rune) bool) Value {
	found, afterCased := false, false
	return value.Bool(x.all(func(r rune) bool {
		cased := isCased(r)
		ok := !cased || fits(afterCased, r)
		found, afterCased = found || cased, cased
		return ok
	}) && found)
}

func (m textMethods) defineCases() {
	m.plain("lower", text.lower)
	m.plain("upper", text.upper)
	m.plain("title", func(x text) Value { return x.recase(titleCase) })
	m.plain("capitalize", func(x text) Value {
		return x.recase(func(previous, _ rune) int {
			if previous == 0 {
				return unicode.TitleCase
			}
			return unicode.LowerCase
		})
	})
	m.plain("swapcase", func(x text) Value {
		return x.recase(func(_, r rune) int {
			if isUpper(r) {
				return unicode.LowerCase
			} else if unicode.IsTitle(r) {
				return unicode.TitleCase
			}
			return unicode.UpperCase
		})
	})
	m.test("isalpha", unicode.IsLetter)
	m.test("isdigit", isDigit)
	m.test("isalnum", func(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) })
	m.plain("isspace", func(x text) Value { return value.Bool(x.s != "" && x.skip(x.s, true) == "") })
	m.plain("isascii", func(x text) Value { return value.Bool(value.Str(x.s).IsASCII()) })
	m.plain("islower", func(x text) Value { return x.inCase(func(_ bool, r rune) bool { return isLower(r) }) })
	m.plain("isupper", func(x text) Value { return x.inCase(func(_ bool, r rune) bool { return isUpper(r) }) })
	m.plain("istitle", func(x text) Value {
		return x.inCase(func(afterCased bool, r rune) bool { return isLower(r) == afterCased })
	})
}
