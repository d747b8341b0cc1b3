package value

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

func appendQuoted(out []byte, s string, isBytes bool) []byte {
	quote := '\''
	if strings.Contains(s, "'") && !strings.Contains(s, `"`) {
		quote = '"'
	}
	out = append(out, byte(quote))
	for i := 0; i < len(s); {
		r, size := rune(s[i]), 1
		if r >= utf8.RuneSelf && !isBytes {
			r, size = utf8.DecodeRuneInString(s[i:])
		}
		switch {
		case r == quote || r == '\\':
			out = append(out, '\\', byte(r))
		case ' ' <= r && r <= '~':
			out = append(out, byte(r))
		case r == '\n' || r == '\r' || r == '\t':
			out = append(out, '\\', jsonEscapes[r])
		case !isBytes && unicode.IsPrint(r):
			out = utf8.AppendRune(out, r)
		default:
			out = AppendEscapedRune(out, r)
		}
		i += size
	}
	return append(out, byte(quote))
}

// AppendEscapedRune writes r in the shortest of the forms \xhh, \uhhhh and \Uhhhhhhhh.
func AppendEscapedRune(out []byte, r rune) []byte {
	switch {
	case r <= 0xFF:
		return appendEscape(out, 'x', r, 2)
	case r <= 0xFFFF:
		return appendEscape(out, 'u', r, 4)
	}
	return appendEscape(out, 'U', r, 8)
}

func appendEscape(out []byte, letter byte, r rune, digits int) []byte {
	out = append(out, '\\', letter)
	for shift := 4 * (digits - 1); shift >= 0; shift -= 4 {
		out = append(out, "0123456789abcdef"[r>>shift&0xF])
	}
	return out
}

// ASCIIRepr is ascii(v).
func ASCIIRepr(t *Thread, v Value) string {
	var out []byte
	for _, r := range Repr(t, v) {
		if r < utf8.RuneSelf {
			out = append(out, byte(r))
		} else {
			out = AppendEscapedRune(out, r)
		}
	}
	return own(out)
}

// FormatFloat is Python's repr of a float.
func FormatFloat(f float64) string { return string(appendFloat(make([]byte, 0, 24), f)) }

func appendFloat(out []byte, f float64) []byte {
	switch size := math.Abs(f); {
	case math.IsNaN(f):
		return append(out, "nan"...)
	case math.IsInf(f, 1):
		return append(out, "inf"...)
	case math.IsInf(f, -1):
		return append(out, "-inf"...)
	case size >= 1e16 || size < 1e-4 && f != 0:
		return strconv.AppendFloat(out, f, 'e', -1, 64)
	}
	start := len(out)
	if out = strconv.AppendFloat(out, f, 'f', -1, 64); bytes.IndexByte(out[start:], '.') < 0 {
		out = append(out, ".0"...)
	}
	return out
}
