package pattern

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/value"
)

// template is a replacement: pieces of text, each followed by a group's or by nothing.
type template []piece

type piece struct {
	text  string
	group int // or -1
}

func (p *pattern) replacementText(v Value) string {
	if v = value.Unwrap(v); v.Kind() != p.source.Kind() {
		value.Raise(value.TypeError, "expected %s instance, %s found", value.TypeName(p.source), value.TypeName(v))
	}
	return v.Str()
}

func (p *pattern) template(source Value) (pieces template) {
	if text := p.replacementText(source); !strings.Contains(text, `\`) {
		return template{{text, -1}}
	}
	x, text := &translator{source: characters(value.Unwrap(source))}, []byte(nil)
	for x.peek() != end {
		start, r := x.at, x.next()
		switch next := x.peek(); {
		case r != '\\':
		case next == 'g' || x.atGroupNumber():
			pieces, text = append(pieces, piece{string(text), p.templateGroup(x)}), text[:0]
			continue
		case strings.ContainsRune("xuU", next):
			x.fail(start, `bad escape \%c`, next)
		case next == end || next == '\\' || next < utf8.RuneSelf && (unicode.IsLetter(next) || unicode.IsDigit(next)):
			r = x.character(start)
		}
		if p.source.IsStr() {
			text = utf8.AppendRune(text, r)
		} else {
			text = append(text, byte(r))
		}
	}
	return append(pieces, piece{string(text), -1})
}

// templateGroup reads the 1 of \1, or the g<name> of \g<name>.
func (p *pattern) templateGroup(x *translator) int {
	at := x.at
	name := x.run(digits, 2)
	if name == "" {
		if !x.skip("g<") {
			x.fail(at+1, "missing <")
		}
		at, name = at+2, x.until('>', "unterminated name")
	}
	if number := p.names.GetStr(name); number.IsSet() {
		return int(number.Int())
	}
	number, err := strconv.Atoi(name)
	if err != nil {
		value.Raise(value.IndexError, "unknown group name '%s'", name)
	}
	if number < 0 || number > p.groups {
		x.fail(at, "invalid group reference %d", number)
	}
	return number
}

func (pieces template) expand(t *Thread, out []byte, m *match) []byte {
	for _, piece := range pieces {
		if out = append(out, piece.text...); piece.group >= 0 {
			out = append(out, m.text(piece.group, value.ASCII("")).Str()...)
		}
		t.CheckString(len(out))
	}
	return out
}
