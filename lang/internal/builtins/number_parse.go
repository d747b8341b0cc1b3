package builtins

import (
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"github.com/jsctl/jsctl/lang/value"
)

func isText(v Value) bool { return v.IsStr() || v.Kind() == value.KindBytes }

func makeInt(t *Thread, a []Value) Value {
	if !a[1].IsSet() {
		return toInt(t, a[0].Or(value.Int(0)))
	}
	base := value.AsInt(t, a[1], "")
	if base != 0 && (base < 2 || base > 36) {
		value.Raise(value.ValueError, "int() base must be >= 2 and <= 36, or 0")
	}
	if !isText(value.Unwrap(a[0])) {
		value.Raise(value.TypeError, "int() can't convert non-string with explicit base")
	}
	return intFromText(t, value.Unwrap(a[0]), base)
}

func toInt(t *Thread, x Value) Value {
	switch {
	case x.IsFloat():
		return value.Truncate(x.Float())
	case isReal(x):
		return value.Index(t, x)
	case isText(x):
		return intFromText(t, x, 10)
	}
	n := value.CallSpecial(t, x, "__int__")
	switch {
	case n.IsSet() && (!isReal(n) || n.IsFloat()):
		value.Raise(value.TypeError, "__int__ returned non-int (type %s)", value.TypeName(n))
	case isText(value.Unwrap(x)) && !n.IsSet():
		return toInt(t, value.Unwrap(x))
	}
	if n = value.Index(t, n.Or(x)); !n.IsSet() {
		value.Raise(value.TypeError, "int() argument must be a string, a bytes-like object or a real number, not '%s'", value.TypeName(x))
	}
	return n
}

func intFromText(t *Thread, s Value, base int) Value {
	n := parseInt(t, s.Str(), base)
	if !n.IsSet() {
		value.Raise(value.ValueError, "invalid literal for int() with base %d: %.200s", base, value.Repr(t, s))
	}
	return n
}

// plainNumber trims a number, and turns the digits of other scripts into ASCII ones.
func plainNumber(s string) string {
	return strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII || !unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		zero := r
		for unicode.IsDigit(zero - 1) {
			zero--
		}
		return '0' + (r-zero)%10
	}, strings.TrimFunc(s, isSpace))
}

// dropUnderscores reports false unless each stands between two digits.
func dropUnderscores(s string, isDigit func(byte) bool) (string, bool) {
	for i := range len(s) {
		if s[i] == '_' && (i == 0 || i == len(s)-1 || !isDigit(s[i-1]) || !isDigit(s[i+1])) {
			return "", false
		}
	}
	return strings.ReplaceAll(s, "_", ""), true
}

func cutSign(s string) (sign, rest string) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[:1], s[1:]
	}
	return "", s
}

// parseInt is int(s, base), but gives Unset for what is no number.
func parseInt(t *Thread, s string, base int) Value {
	if base == 10 {
		if n, err := strconv.Atoi(s); err == nil {
			return value.Int(n)
		}
	}
	sign, digits := cutSign(plainNumber(s))
	if len(digits) > 2 && digits[0] == '0' {
		if marked := map[byte]int{'b': 2, 'o': 8, 'x': 16}[digits[1]]; marked != 0 && (base == 0 || base == marked) {
			base, digits = marked, strings.TrimPrefix(digits[2:], "_")
		}
	}
	digits, ok := dropUnderscores(digits, func(c byte) bool { return c != '_' })
	if base == 0 {
		base, ok = 10, ok && (!strings.HasPrefix(digits, "0") || strings.Trim(digits, "0") == "")
	}
	if !ok || strings.ContainsAny(digits, "+-") {
		return value.Unset
	}
	t.CheckInt(int(float64(len(digits)-1) * math.Log2(float64(base))))
	n, ok := new(big.Int).SetString(sign+digits, base)
	if !ok {
		return value.Unset
	}
	return value.BigInt(n)
}

// ParseFloat is float(s), and reports whether s is a number.
func ParseFloat(s string) (float64, bool) {
	s, ok := dropUnderscores(plainNumber(s), func(c byte) bool { return '0' <= c && c <= '9' })
	if _, unsigned := cutSign(s); unsigned == "nan" {
		return math.NaN(), true
	}
	f, err := strconv.ParseFloat(s, 64)
	return f, ok && !strings.Contains(s, "x") && !errors.Is(err, strconv.ErrSyntax)
}

func makeFloat(t *Thread, a []Value) Value {
	x := a[0].Or(value.Int(0))
	if s := value.Unwrap(x); isText(s) {
		f, ok := ParseFloat(s.Str())
		if !ok {
			value.Raise(value.ValueError, "could not convert string to float: %s", value.Repr(t, s))
		}
		return value.Float(f)
	}
	if class := value.ClassOf(x); !isReal(x) && !class.Lookup("__float__").Or(class.Lookup("__index__")).IsSet() {
		value.Raise(value.TypeError, "float() argument must be a string or a real number, not '%s'", class.Name)
	}
	return value.Float(value.AsFloat(t, x, ""))
}

func parseComplex(s string) Value {
	c, err := strconv.ParseComplex(strings.NewReplacer("+j", "+1i", "-j", "-1i", "j", "i").Replace(plainNumber(s)), 128)
	if err != nil {
		value.Raise(value.ValueError, "complex() arg is a malformed string")
	}
	return value.Wrap(value.Complex(c))
}
