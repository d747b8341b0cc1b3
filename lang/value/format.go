package value

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Format is format(v, spec).
func Format(t *Thread, v Value, spec string) string {
	if method := specialOf(v, specialFormat); method.IsSet() {
		return callForText(t, method, v, "__format__", Str(spec))
	}
	if spec == "" {
		return ToStr(t, v)
	}
	inner := Unwrap(v)
	if !inner.IsStr() && !isNumeric(inner.Kind()) {
		Raise(TypeError, "unsupported format string passed to %s.__format__", TypeName(v))
	}
	f := parseSpec(t, spec, v)
	switch {
	case inner.IsStr():
		return f.formatStr(inner)
	case inner.IsFloat() || strings.ContainsRune("eEfFgG%", f.verb):
		return f.formatFloat(t, toFloat(asNumber(inner)))
	}
	return f.formatInt(t, inner)
}

// formatSpec is [[fill]align][sign][z][#][0][width][grouping][.precision][verb]. An absent part is zero.
type formatSpec struct {
	fill, verb            rune
	align, sign, grouping byte
	zero                  bool
	noNegativeZero        bool
	alternate             bool
	width                 int
	precision             int // -1 if absent
}

func parseSpec(t *Thread, spec string, v Value) formatSpec {
	f, rest := formatSpec{precision: -1}, spec
	take := func(among string) (c byte) {
		if rest != "" && strings.IndexByte(among, rest[0]) >= 0 {
			c, rest = rest[0], rest[1:]
		}
		return c
	}
	const aligns = "<>=^"
	if r, size := utf8.DecodeRuneInString(rest); size < len(rest) && strings.IndexByte(aligns, rest[size]) >= 0 {
		f.fill, rest = r, rest[size:]
	}
	f.align, f.sign = take(aligns), take("+- ")
	f.noNegativeZero, f.alternate, f.zero = take("z") != 0, take("#") != 0, take("0") != 0
	f.width, rest = leadingCount(t, rest)
	if f.grouping = take(",_"); take(",_") != 0 {
		Raise(ValueError, "Cannot specify both ',' and '_'.")
	}
	if take(".") != 0 {
		if digitsEnd(rest, 0) == 0 {
			Raise(ValueError, "Format specifier missing precision")
		}
		f.precision, rest = leadingCount(t, rest)
	}
	if utf8.RuneCountInString(rest) > 1 {
		Raise(ValueError, "Invalid format specifier '%s' for object of type '%s'", spec, TypeName(v))
	} else if rest != "" {
		f.verb, _ = utf8.DecodeRuneInString(rest)
	}
	if f.grouping != 0 && f.verb != 0 && !strings.ContainsRune("deEfFgG%", f.verb) &&
		(f.grouping == ',' || !strings.ContainsRune("boxX", f.verb)) {
		Raise(ValueError, "Cannot specify '%c' with '%c'.", f.grouping, f.verb)
	}
	return f
}

// leadingCount reads a width or a precision, which is 0 if there are no digits.
func leadingCount(t *Thread, s string) (n int, rest string) {
	end := digitsEnd(s, 0)
	for _, digit := range view(s[:end]) {
		n = n*10 + int(digit-'0')
		t.CheckString(n)
	}
	return n, s[end:]
}

func (f formatSpec) raiseUnknown(class string) {
	Raise(ValueError, "Unknown format code '%c' for object of type '%s'", f.verb, class)
}

// pad widens prefix+body. With "=" the padding goes between the two.
func (f formatSpec) pad(prefix, body string, defaultAlign byte) string {
	gap := f.width - len(prefix) - utf8.RuneCountInString(body)
	if gap <= 0 {
		return prefix + body
	}
	fill, align := " ", f.align
	if f.fill != 0 {
		fill = string(f.fill)
	} else if f.zero {
		fill = "0"
	}
	if align == 0 {
		align = defaultAlign
	}
	switch align {
	case '<':
		return prefix + body + strings.Repeat(fill, gap)
	case '^':
		return strings.Repeat(fill, gap/2) + prefix + body + strings.Repeat(fill, gap-gap/2)
	case '=':
		return prefix + strings.Repeat(fill, gap) + body
	}
	return strings.Repeat(fill, gap) + prefix + body
}

func (f formatSpec) formatStr(s Value) string {
	switch {
	case f.grouping != 0 && f.verb == 0:
		Raise(ValueError, "Cannot specify '%c' with 's'.", f.grouping)
	case f.verb != 0 && f.verb != 's':
		f.raiseUnknown("str")
	case f.sign == ' ':
		Raise(ValueError, "Space not allowed in string format specifier")
	case f.sign != 0:
		Raise(ValueError, "Sign not allowed in string format specifier")
	case f.alternate:
		Raise(ValueError, "Alternate form (#) not allowed in string format specifier")
	case f.align == '=':
		Raise(ValueError, "'=' alignment not allowed in string format specifier")
	}
	return f.pad("", truncated(s.Str(), f.precision), '<')
}

// truncated keeps that many characters, or all if the count is negative.
func truncated(s string, count int) string {
	if count >= 0 {
		for offset := range s {
			if count--; count < 0 {
				return s[:offset]
			}
		}
	}
	return s
}

// number lays out a sign, a prefix such as 0x, the whole digits and what follows them.
func (f formatSpec) number(negative bool, prefix, digits, rest string) string {
	if negative {
		prefix = "-" + prefix
	} else if f.sign == '+' || f.sign == ' ' {
		prefix = string(f.sign) + prefix
	}
	if f.zero && f.align == 0 {
		f.align = '='
	}
	if f.grouping != 0 && digits != "" {
		least := 0
		if f.align == '=' && (f.fill == '0' || f.fill == 0 && f.zero) {
			least = f.width - len(prefix) - len(rest)
		}
		digits = f.group(digits, least)
	}
	return f.pad(prefix, digits+rest, '>')
}

// group separates the digits, and puts zeros before them until there are at least that many characters.
func (f formatSpec) group(digits string, least int) string {
	size := 3
	if strings.ContainsRune("boxX", f.verb) {
		size = 4
	}
	count := max(len(digits), least-(least-1)/(size+1))
	out := make([]byte, 0, count+count/size)
	for left := count; left > 0; left-- {
		if left > len(digits) {
			out = append(out, '0')
		} else {
			out = append(out, digits[len(digits)-left])
		}
		if left > 1 && (left-1)%size == 0 {
			out = append(out, f.grouping)
		}
	}
	return own(out)
}

func (f formatSpec) formatInt(t *Thread, v Value) string {
	switch {
	case f.verb != 0 && !strings.ContainsRune("bcdnoxX", f.verb):
		f.raiseUnknown(TypeName(v))
	case f.precision >= 0:
		Raise(ValueError, "Precision not allowed in integer format specifier")
	case f.noNegativeZero:
		Raise(ValueError, "Negative zero coercion (z) not allowed in integer format specifier")
	case f.verb == 'c' && f.sign != 0:
		Raise(ValueError, "Sign not allowed with integer format specifier 'c'")
	case f.verb == 'c' && f.alternate:
		Raise(ValueError, "Alternate form (#) not allowed with integer format specifier 'c'")
	case f.verb == 'c':
		return f.number(false, "", "", character(t, v))
	}
	negative, prefix, digits := f.intParts(asNumber(v))
	return f.number(negative, prefix, digits, "")
}

func character(t *Thread, code Value) string {
	n := AsInteger(t, code, "")
	if !n.IsInt() || n.bits > utf8.MaxRune {
		Raise(OverflowError, "%%c arg not in range(0x110000)")
	}
	return string(rune(n.bits))
}

func (f formatSpec) intParts(n Value) (negative bool, prefix, digits string) {
	base := 10
	switch f.verb {
	case 'b':
		base = 2
	case 'o':
		base = 8
	case 'x', 'X':
		base = 16
	}
	if n.IsInt() {
		digits = strconv.FormatInt(n.Int(), base)
	} else {
		digits = n.BigInt().Text(base)
	}
	if f.verb == 'X' {
		digits = strings.ToUpper(digits)
	}
	if f.alternate && base != 10 {
		prefix = "0" + string(f.verb)
	}
	digits, negative = strings.CutPrefix(digits, "-")
	return negative, prefix, digits
}

func (f formatSpec) formatFloat(t *Thread, x float64) string {
	if f.verb != 0 && !strings.ContainsRune("eEfFgGn%", f.verb) {
		f.raiseUnknown("float")
	}
	suffix := ""
	if f.verb == '%' {
		x, suffix = x*100, "%"
	}
	t.CheckString(max(f.precision, 0))
	body := f.floatBody(math.Abs(x))
	negative := math.Signbit(x) && !math.IsNaN(x)
	if f.noNegativeZero && negative {
		rounded, _ := strconv.ParseFloat(body, 64)
		negative = rounded != 0
	}
	if 'E' <= f.verb && f.verb <= 'G' {
		body = strings.ToUpper(body)
	}
	whole := digitsEnd(body, 0)
	return f.number(negative, "", body[:whole], body[whole:]+suffix)
}

// floatBody writes a number that is not negative.
func (f formatSpec) floatBody(x float64) string {
	precision := f.precision
	if precision < 0 {
		precision = 6
	}
	var body string
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return FormatFloat(x)
	case f.verb == 0 && f.precision < 0:
		body = FormatFloat(x)
	case f.verb == 'e' || f.verb == 'E':
		body = strconv.FormatFloat(x, 'e', precision, 64)
	case f.verb == 'f' || f.verb == 'F' || f.verb == '%':
		body = strconv.FormatFloat(x, 'f', precision, 64)
	default:
		body = f.significant(x, max(precision, 1))
	}
	if whole := digitsEnd(body, 0); f.alternate && !strings.Contains(body, ".") {
		body = body[:whole] + "." + body[whole:]
	}
	return body
}

// significant writes that many digits, with an exponent only where they need one.
func (f formatSpec) significant(x float64, digits int) string {
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	exponent, _ := strconv.Atoi(power)
	tooLarge := digits
	if f.verb == 0 {
		tooLarge-- // it shows a digit after the point
	}
	if power = "e" + power; -4 <= exponent && exponent < tooLarge {
		mantissa, power = strconv.FormatFloat(x, 'f', digits-1-exponent, 64), ""
	}
	if !f.alternate && strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	if f.verb == 0 && power == "" && !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	return mantissa + power
}
