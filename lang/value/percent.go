package value

import (
	"strings"
	"unicode/utf8"
)

// percentFormatter is one use of template % operand.
type percentFormatter struct {
	t        *Thread
	template Value
	rest     string // of the template
	operand  Value
	args     []Value // those not yet used
}

func percent(t *Thread, template, operand Value) Value {
	p := percentFormatter{t, template, template.Str(), operand, []Value{operand}}
	if inner := Unwrap(operand); inner.IsTuple() {
		p.args = inner.Tuple()
	}
	out := make([]byte, 0, len(p.rest)+16)
	for {
		literal, rest, found := strings.Cut(p.rest, "%")
		if out, p.rest = append(out, literal...), rest; !found {
			break
		}
		if p.take("%") != 0 {
			out = append(out, '%')
		} else {
			out = append(out, p.conversion()...)
		}
		t.CheckString(len(out))
	}
	if len(p.args) > 0 && !isMapping(operand) {
		Raise(TypeError, "not all arguments converted during string formatting")
	}
	if template.IsStr() {
		return Str(own(out))
	}
	return Bytes(own(out))
}

func isMapping(v Value) bool {
	_, indexable := v.Object().(Indexable)
	return indexable || Unwrap(v).Dict() != nil || v.List() != nil || specialOf(v, specialGetItem).IsSet()
}

func (p *percentFormatter) take(among string) (c byte) {
	if p.rest != "" && strings.IndexByte(among, p.rest[0]) >= 0 {
		c, p.rest = p.rest[0], p.rest[1:]
	}
	return c
}

func (p *percentFormatter) nextArg() Value {
	if len(p.args) == 0 {
		Raise(TypeError, "not enough arguments for format string")
	}
	arg := p.args[0]
	p.args = p.args[1:]
	return arg
}

func (p *percentFormatter) count() (n int) {
	if p.take("*") == 0 {
		n, p.rest = leadingCount(p.t, p.rest)
		return n
	}
	arg := Index(p.t, p.nextArg())
	if !arg.IsInt() {
		Raise(TypeError, "* wants int")
	}
	n = int(arg.Int())
	p.t.CheckString(max(n, -n))
	return n
}

// key reads the rest of (name), and makes that item the next argument.
func (p *percentFormatter) key() {
	name, rest, closed := strings.Cut(p.rest, ")")
	if !isMapping(p.operand) {
		Raise(TypeError, "format requires a mapping")
	} else if !closed {
		Raise(ValueError, "incomplete format key")
	}
	key := Str(name)
	if !p.template.IsStr() {
		key = Bytes(name)
	}
	p.rest, p.args = rest, []Value{GetItem(p.t, p.operand, key)}
}

func (p *percentFormatter) spec() formatSpec {
	f := formatSpec{precision: -1}
	for flag := p.take("-+ #0"); flag != 0; flag = p.take("-+ #0") {
		switch {
		case flag == '-':
			f.align = '<'
		case flag == '#':
			f.alternate = true
		case flag == '0':
			f.zero = true
		case f.sign != '+':
			f.sign = flag
		}
	}
	if f.width = p.count(); f.width < 0 {
		f.width, f.align = -f.width, '<'
	}
	if p.take(".") != 0 {
		f.precision = max(p.count(), 0)
	}
	if p.take("hlL"); p.rest == "" {
		Raise(ValueError, "incomplete format")
	}
	verb, size := utf8.DecodeRuneInString(p.rest)
	f.verb, p.rest = verb, p.rest[size:]
	f.zero = f.zero && f.align == 0 && !strings.ContainsRune("srabc", verb)
	return f
}

func (p *percentFormatter) conversion() string {
	if p.take("(") != 0 {
		p.key()
	}
	f := p.spec()
	arg := p.nextArg()
	switch f.verb {
	case 's', 'r', 'a':
		return f.pad("", truncated(p.text(f.verb, arg), f.precision), '>')
	case 'd', 'i', 'u', 'o', 'x', 'X':
		negative, prefix, digits := f.intParts(p.integer(f.verb, arg))
		return f.number(negative, prefix, strings.Repeat("0", max(f.precision-len(digits), 0))+digits, "")
	case 'e', 'E', 'f', 'F', 'g', 'G':
		return f.formatFloat(p.t, AsFloat(p.t, arg, ""))
	case 'c':
		if s := Unwrap(arg); s.IsStr() && Len(p.t, s) == 1 {
			return f.pad("", s.Str(), '>')
		} else if !isInteger(s) {
			Raise(TypeError, "%%c requires int or char")
		}
		return f.pad("", character(p.t, arg), '>')
	}
	template := p.template.Str()
	index := utf8.RuneCountInString(template[:len(template)-len(p.rest)]) - 1
	Raise(ValueError, "unsupported format character '%c' (%#x) at index %d", f.verb, f.verb, index)
	return ""
}

func (p *percentFormatter) text(verb rune, arg Value) string {
	switch {
	case verb == 's' && p.template.IsStr():
		return ToStr(p.t, arg)
	case verb == 's':
		if Unwrap(arg).Kind() != KindBytes {
			Raise(TypeError, "%%b requires a bytes-like object, or an object that implements __bytes__, not '%s'", TypeName(arg))
		}
		return Unwrap(arg).Str()
	case verb == 'r' && p.template.IsStr():
		return Repr(p.t, arg)
	}
	return ASCIIRepr(p.t, arg)
}

func (p *percentFormatter) integer(verb rune, arg Value) Value {
	decimal := verb == 'd' || verb == 'i' || verb == 'u'
	n := Index(p.t, arg)
	switch inner := Unwrap(arg); {
	case n.IsSet():
	case !decimal:
		Raise(TypeError, "%%%c format: an integer is required, not %s", verb, TypeName(arg))
	case inner.IsFloat():
		n = Truncate(inner.Float())
	default:
		if n = CallSpecial(p.t, arg, "__int__"); !n.IsInt() && n.BigInt() == nil {
			Raise(TypeError, "%%%c format: a real number is required, not %s", verb, TypeName(arg))
		}
	}
	return n
}
