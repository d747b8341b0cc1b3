package query

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/source"
)

type tokenKind uint8

const (
	tokenEnd tokenKind = iota
	tokenWord
	tokenString
	tokenNumber
	tokenSymbol
)

type token struct {
	source.Span
	kind tokenKind
	text string // of a string, without its quotes and escapes
}

func (t token) is(symbol string) bool { return t.kind == tokenSymbol && t.text == symbol }

func (t token) isCapitalised() bool {
	first, _ := utf8.DecodeRuneInString(t.text)
	return t.kind == tokenWord && unicode.IsUpper(first)
}

func (t token) describe() string {
	if t.kind == tokenEnd {
		return "the end of the query"
	}
	return `"` + t.Text() + `"`
}

func fail(at source.Span, format string, args ...any) { panic(source.Errorf(at, format, args...)) }

var symbols = [...]string{":=", "!=", "<=", ">=", "==", ",", ".", "[", "]", "~", ":", "=", "<", ">"}

func isWordRune(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

func scan(file *source.File) []token {
	var tokens []token
	for at := 0; at < len(file.Text); {
		rest := file.Text[at:]
		first, size := utf8.DecodeRuneInString(rest)
		switch {
		case first == '\n' || source.IsBlank(first):
			at += size
		case first == '#':
			comment, _, _ := strings.Cut(rest, "\n")
			at += len(comment)
		default:
			tokens = append(tokens, scanToken(file, at))
			at = int(tokens[len(tokens)-1].End)
		}
	}
	end := len(strings.TrimRight(file.Text, " \n\t"))
	return append(tokens, token{Span: file.Span(end, end)})
}

func scanToken(file *source.File, at int) token {
	rest := file.Text[at:]
	taking := func(kind tokenKind, size int) token { return token{file.Span(at, at+size), kind, rest[:size]} }
	first, size := utf8.DecodeRuneInString(rest)
	if first == '"' || first == '\'' {
		return scanString(file, at)
	}
	if n := numberLength(rest); n > 0 {
		return taking(tokenNumber, n)
	}
	if isWordRune(first) {
		return taking(tokenWord, len(rest)-len(strings.TrimLeftFunc(rest, isWordRune)))
	}
	for _, symbol := range symbols {
		if strings.HasPrefix(rest, symbol) {
			return taking(tokenSymbol, len(symbol))
		}
	}
	fail(file.Span(at, at+size), "%s", source.Unexpected(first))
	return token{}
}

// numberLength measures -12 or 3.5. A dot with no digit after it ends a definition instead.
func numberLength(text string) int {
	digitsAt := func(at int) int { return len(text[at:]) - len(strings.TrimLeft(text[at:], "0123456789")) }
	sign := len(text) - len(strings.TrimPrefix(text, "-"))
	whole := sign + digitsAt(sign)
	if whole == sign {
		return 0
	}
	if strings.HasPrefix(text[whole:], ".") && digitsAt(whole+1) > 0 {
		return whole + 1 + digitsAt(whole+1)
	}
	return whole
}

func scanString(file *source.File, start int) token {
	var text strings.Builder
	for at := start + 1; at < len(file.Text) && file.Text[at] != '\n'; at++ {
		if file.Text[at] == file.Text[start] {
			return token{file.Span(start, at+1), tokenString, text.String()}
		}
		if file.Text[at] == '\\' && at+1 < len(file.Text) {
			at++
		}
		text.WriteByte(file.Text[at])
	}
	fail(file.Span(start, start+1), "this string has no closing quote")
	return token{}
}
