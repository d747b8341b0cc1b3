package classic

import (
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

func (p *parser) number() value.Value {
	t := p.next()
	if len(t.text) > tree.MostDigits {
		p.fail(p.span(t), "this number has more than %d digits", tree.MostDigits)
	}
	if n, ok := new(big.Int).SetString(t.text, 10); ok {
		return value.BigInt(n)
	}
	f, _ := strconv.ParseFloat(t.text, 64) // one that is out of range is infinite, as in Python
	return value.Float(f)
}

// wordValue gives the constant that a keyword stands for, or Unset.
func wordValue(word string) value.Value {
	switch word {
	case "true", "false":
		return value.Bool(word == "true")
	case "null":
		return value.None
	case "str", "int", "float", "list", "dict", "bool", "node", "edge", "type":
		return value.Wrap(rt.Type(word))
	}
	return value.Unset
}

// strings reads one or more strings that stand side by side.
func (p *parser) strings() string {
	text := p.string()
	if p.tok().kind != quoted {
		return text
	}
	parts := []string{text}
	for p.tok().kind == quoted {
		parts = append(parts, p.string())
	}
	return strings.Join(parts, "")
}

func (p *parser) string() string {
	if p.tok().kind != quoted {
		p.expected("a string")
	}
	literal := p.next().text
	return unescape(literal[1 : len(literal)-1])
}

// unescape reads Python's escapes. One that means nothing keeps its backslash.
func unescape(text string) string {
	var out strings.Builder
	for {
		at := strings.IndexByte(text, '\\')
		if at < 0 || at == len(text)-1 {
			return out.String() + text
		}
		out.WriteString(text[:at])
		text = text[at:]
		r, rest := escape(text)
		out.WriteRune(r)
		text = rest
	}
}

func escape(text string) (r rune, rest string) {
	const mostOctal = 3
	digits := text[1:min(len(text), 1+mostOctal)]
	if digits = digits[:len(digits)-len(strings.TrimLeft(digits, "01234567"))]; digits != "" {
		code, _ := strconv.ParseInt(digits, 8, 32)
		return rune(code), text[1+len(digits):]
	}
	if r, rest, ok := surrogatePair(text); ok {
		return r, rest
	}
	// Go's reader takes only the quote that it is told of.
	r, _, rest, err := strconv.UnquoteChar(text, text[1])
	if err != nil {
		return '\\', text[1:]
	}
	return r, rest
}

// surrogatePair reads the two escapes in which JSON writes a character such as an emoji.
func surrogatePair(text string) (r rune, rest string, ok bool) {
	const size = len(`\uD83D`)
	var halves [2]rune
	for i := range halves {
		if len(text) < size || !strings.HasPrefix(text, `\u`) {
			return 0, "", false
		}
		code, _ := strconv.ParseUint(text[2:size], 16, 16) // 0 is no half
		halves[i], text = rune(code), text[size:]
	}
	r = utf16.DecodeRune(halves[0], halves[1])
	return r, text, r != unicode.ReplacementChar
}

func (p *parser) list() tree.Expr {
	first := p.pos
	var items []tree.Expr
	p.bracketed(func() { items = append(items, p.expression()) })
	return &tree.Display{Span: p.since(first), Of: tree.ListOf, Items: items}
}

func (p *parser) dict() tree.Expr {
	first := p.pos
	var entries []tree.DictEntry
	p.bracketed(func() {
		key := p.expression()
		if constant, ok := key.(*tree.Const); !ok || !constant.Value.IsStr() {
			key = tree.Invoke(key.At(), "key", rt.DictKey, key)
		}
		p.expect(":", "after the key")
		entries = append(entries, tree.DictEntry{Key: key, Value: p.expression()})
	})
	return &tree.Dict{Span: p.since(first), Entries: entries}
}
