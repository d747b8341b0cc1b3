package modern

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

func (p *parser) number() tree.Expr {
	t := p.next()
	at, digits := p.span(t), strings.ToLower(strings.ReplaceAll(t.text, "_", ""))
	if len(digits) > tree.MostDigits {
		p.fail(at, "this number has more than %d digits", tree.MostDigits)
	}
	base := 10
	if len(digits) > 1 && digits[0] == '0' && strings.IndexByte("xob", digits[1]) >= 0 {
		base = 0
	}
	if n, ok := new(big.Int).SetString(digits, base); ok {
		return tree.Constant(at, value.BigInt(n))
	}
	digits, imaginary := strings.CutSuffix(digits, "j")
	f, ok := builtins.ParseFloat(digits)
	if !ok {
		p.fail(at, "%.40q is not a number", t.text)
	}
	if imaginary {
		return tree.Constant(at, value.Wrap(value.Complex(complex(0, f))))
	}
	return tree.Constant(at, value.Float(f))
}

// literal is a string that is being read.
type literal struct {
	open                  token
	quote                 string
	raw, bytes, formatted bool
	at                    int // the offset of what comes next
}

func (p *parser) openLiteral() *literal {
	size := strings.IndexAny(p.tok.text, `"'`)
	prefix, quote := strings.ToLower(p.tok.text[:size]), openingQuote(p.tok.text[size:])
	return &literal{
		open: p.tok, quote: quote, at: p.tok.start + size + len(quote),
		raw: strings.Contains(prefix, "r"), bytes: strings.Contains(prefix, "b"), formatted: strings.Contains(prefix, "f"),
	}
}

// pieces gathers the text and the fields of strings that stand side by side.
type pieces struct {
	parts []tree.FormatPart
	text  []byte // since the last part
}

func (s *pieces) flush(at source.Span) {
	if len(s.text) > 0 {
		s.parts, s.text = append(s.parts, tree.FormatPart{X: tree.Text(at, string(s.text))}), nil
	}
}

func (s *pieces) joined(at source.Span) tree.Expr {
	if len(s.parts) == 0 {
		return tree.Text(at, string(s.text))
	}
	s.flush(at)
	return &tree.Format{Span: at, Parts: s.parts}
}

// strings reads one or more strings that stand side by side.
func (p *parser) strings() tree.Expr {
	first := p.tok
	isBytes := p.openLiteral().bytes
	var all pieces
	for p.tok.kind == quoted {
		if p.openLiteral().bytes != isBytes {
			p.fail(p.span(p.tok), "bytes and a string cannot be joined")
		}
		p.string(&all)
	}
	if isBytes {
		return tree.Constant(p.since(first), value.Bytes(string(all.text)))
	}
	return all.joined(p.since(first))
}

// plainString reads one string that is not code, such as a docstring.
func (p *parser) plainString() string {
	if p.tok.kind != quoted {
		p.expected("a string")
	}
	var one pieces
	p.string(&one)
	return string(one.text)
}

func (p *parser) string(into *pieces) {
	l := p.openLiteral()
	p.contents(l, into, l.quote)
	p.resume(l.at)
}

// contents reads up to and including end, which is the quote, or the "}" after a format.
func (p *parser) contents(l *literal, into *pieces, end string) {
	for {
		switch rest := p.file.Text[l.at:]; {
		case strings.HasPrefix(rest, end):
			l.at += len(end)
			return
		case rest == "" && len(l.quote) == 3:
			p.failAtEnd(p.span(l.open), "%s", unclosedString(l.quote, p.file.Text[l.open.start:]))
		case rest == "" || rest[0] == '\n' && len(l.quote) == 1:
			p.failInString(l, l.open.start, unclosedString(l.quote, p.file.Text[l.open.start:]))
		case strings.HasPrefix(rest, l.quote):
			p.failInString(l, l.at, `expected "}" to end the field before the string ends`)
		case rest[0] == '\\' && len(rest) > 1:
			p.escape(l, into)
		case !l.formatted || rest[0] != '{' && rest[0] != '}':
			into.text, l.at = append(into.text, rest[0]), l.at+1
		case len(rest) > 1 && rest[1] == rest[0]:
			into.text, l.at = append(into.text, rest[0]), l.at+2
		case rest[0] == '}':
			p.failInString(l, l.at, `a "}" in the text of an f-string must be doubled`)
		default:
			p.field(l, into)
		}
	}
}

// failInString leaves the parser after the string, as the scanner saw it.
func (p *parser) failInString(l *literal, at int, message string) {
	p.resume(max(l.at, l.open.end))
	p.fail(p.file.Span(at, min(at+1, len(p.file.Text))), "%s", message)
}

// field reads "{value=!r:format}".
func (p *parser) field(l *literal, into *pieces) {
	start := l.at + 1
	part := p.fieldValue(l)
	shown := p.accept("=")
	if shown {
		into.text = append(into.text, p.file.Text[start:p.tok.start]...)
	}
	if p.accept("!") {
		if !p.at("r", "s", "a", "R", "S", "A") {
			p.failInString(l, p.last.start, `"!" in a field must be followed by r, s or a`)
		}
		part.Conversion = p.next().text[0] | 0x20
	}
	switch at := p.tok.start; {
	case strings.HasPrefix(p.rest(), ":"):
		var format pieces
		l.at = at + 1
		p.descend()
		p.contents(l, &format, "}")
		p.ascend()
		part.Spec = format.joined(p.file.Span(at, l.at))
	case p.at("}"):
		if l.at = at + 1; shown && part.Conversion == 0 {
			part.Conversion = 'r'
		}
	default:
		p.failInString(l, p.last.end, `expected "}" to end the field; a "{" in the text of an f-string must be doubled`)
	}
	into.flush(p.span(l.open))
	into.parts = append(into.parts, part)
}

func (p *parser) fieldValue(l *literal) tree.FormatPart {
	outer, braces, read := p.inField, p.braces, false
	defer func() {
		if p.inField = outer; !read && !p.abandoned {
			p.braces = braces
			p.resume(max(l.at, l.open.end)) // so that the rest of the string is not taken for code
		}
	}()
	p.inField = true
	p.resume(l.at + 1)
	x := p.expression()
	read = true
	return tree.FormatPart{X: x}
}

// escape reads a backslash and what follows it. One that means nothing stays as it is written.
func (p *parser) escape(l *literal, into *pieces) {
	const letters, meanings = `abfnrtv\'"`, "\a\b\f\n\r\t\v\\'\""
	rest := p.file.Text[l.at+1:]
	c, size := rest[0], 1
	switch simple := strings.IndexByte(letters, c); {
	case l.formatted && (c == '{' || c == '}'):
		into.text, size = append(into.text, '\\'), 0
	case l.raw:
		into.text = append(into.text, '\\', c)
	case c == '\n':
	case simple >= 0:
		into.text = append(into.text, meanings[simple])
	case '0' <= c && c <= '7':
		for size < min(3, len(rest)) && '0' <= rest[size] && rest[size] <= '7' {
			size++
		}
		p.character(l, into, rest[:size], 8, size)
	case !l.bytes && strings.HasPrefix(rest, "N{"):
		p.failInString(l, l.at, `jsctl does not know the names of characters; write the character itself, or its number as in "\u00e9"`)
	case c == 'x' || !l.bytes && (c == 'u' || c == 'U'):
		digits := 2 << strings.IndexByte("xuU", c)
		size = min(1+digits, len(rest))
		p.character(l, into, rest[1:size], 16, digits)
	default:
		into.text = append(into.text, '\\', c)
	}
	l.at += 1 + size
}

func (p *parser) character(l *literal, into *pieces, digits string, base, wanted int) {
	code, err := strconv.ParseUint(digits, base, 32)
	switch {
	case err != nil || len(digits) < wanted:
		p.failInString(l, l.at, fmt.Sprintf(`this escape needs %d hex digits; write "\\" for a backslash`, wanted))
	case code > unicode.MaxRune:
		p.failInString(l, l.at, "there is no character with this number")
	case l.bytes:
		into.text = append(into.text, byte(code))
	default:
		into.text = utf8.AppendRune(into.text, rune(code))
	}
}
