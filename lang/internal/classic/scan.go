package classic

import (
	"cmp"
	"fmt"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

type tokenKind uint8

const (
	endOfText tokenKind = iota
	name
	keyword
	numeral
	quoted
	symbol
	unreadable // text that is no token
	fence      // stands for a token while what precedes it is read; see parser.upTo
)

type token struct {
	text       string
	start, end int32
	match      int32 // for an opening bracket, the index of the token that closes it; else 0
	kind       tokenKind
}

func (t token) isWord() bool { return t.kind == name || t.kind == keyword }

// reservedWords are those of both releases. The words that only one reserves are names wherever the keyword does not fit.
const reservedWords = "activity anchor and assert bool break by can context continue destroy details dict disengage edge elif else " +
	"entry exit false float for graph has if ignore import in info int keys length list node not null or private report " +
	"skip spawn str take test to true try type version walker while with"

var reserved = sync.OnceValue(func() map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(reservedWords) {
		set[word] = true
	}
	return set
})

// symbols is every operator and mark, each before those that it starts with.
// "<-" and "<+" are not among them, so that "a<-1" is a comparison.
var symbols = [...]string{
	";", "(", ")", "{", "}", "[", "]", ",", ".", "==", "=", "::>", "::", ":=", ":",
	"-->", "->", "-=", "-", "++>", "+>", "+=", "+", "<-->", "<--", "<++>", "<++", "<=", "<", ">=", ">",
	"*=", "*", "/=", "/", "%", "^", "&&", "&", "||", "!=", "!",
}

// scan gives the tokens of a text, and then one for its end.
func scan(text string) []token {
	tokens := make([]token, 0, len(text)/5+1)
	var open []int
	for at := skipBlanks(text, 0); at < len(text); {
		kind, size := classify(text[at:])
		t := token{kind: kind, text: text[at : at+size], start: int32(at), end: int32(at + size)}
		switch last := len(open) - 1; {
		case closerOf(t.text) != "":
			open = append(open, len(tokens))
		case last >= 0 && closerOf(tokens[open[last]].text) == t.text:
			tokens[open[last]].match, open = int32(len(tokens)), open[:last]
		}
		tokens, at = append(tokens, t), skipBlanks(text, at+size)
	}
	return append(tokens, token{kind: endOfText, start: int32(len(text)), end: int32(len(text))})
}

func closerOf(opener string) string {
	if i := strings.Index("([{", opener); i >= 0 && len(opener) == 1 {
		return ")]}"[i : i+1]
	}
	return ""
}

// skipBlanks passes over white space and comments. It stops at a comment that has no end.
func skipBlanks(text string, at int) int {
	for at < len(text) {
		rest := text[at:]
		switch r, size := utf8.DecodeRuneInString(rest); {
		case r == '\n' || source.IsBlank(r):
			at += size
		case r == '#' || strings.HasPrefix(rest, "//"):
			at += len(firstLine(rest))
		case strings.HasPrefix(rest, "/*") && strings.Contains(rest[2:], "*/"):
			at += strings.Index(rest[2:], "*/") + len("/**/")
		default:
			return at
		}
	}
	return at
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

func classify(text string) (kind tokenKind, size int) {
	if size = source.WordLength(text); size > 0 {
		if reserved()[text[:size]] {
			return keyword, size
		}
		return name, size
	}
	if size = numberLength(text); size > 0 {
		return numeral, size
	}
	if quote := text[0]; quote == '"' || quote == '\'' {
		// A backslash does not escape the quote.
		if end := 1 + strings.IndexAny(text[1:], text[:1]+"\n"); end > 0 && text[end] == quote {
			return quoted, end + 1
		}
		return unreadable, len(firstLine(text))
	}
	if strings.HasPrefix(text, "/*") {
		return unreadable, len(text)
	}
	for _, s := range symbols {
		if s[0] == text[0] && strings.HasPrefix(text, s) {
			return symbol, len(s)
		}
	}
	_, size = utf8.DecodeRuneInString(text)
	return unreadable, size
}

// numberLength takes a point only if a digit follows it, so "1.type" is a number and a cast.
func numberLength(text string) int {
	digits := func(s string) int { return len(s) - len(strings.TrimLeftFunc(s, isDigit)) }
	whole := digits(text)
	if rest, pointed := strings.CutPrefix(text[whole:], "."); pointed && digits(rest) > 0 {
		return whole + 1 + digits(rest)
	}
	return whole
}

func isDigit(r rune) bool { return r <= unicode.MaxASCII && unicode.IsDigit(r) }

// problem says why an unreadable token is one.
func (t token) problem() string {
	switch r, _ := utf8.DecodeRuneInString(t.text); r {
	case '/':
		return `this comment is never closed with "*/"`
	case '"', '\'':
		return fmt.Sprintf("this string is not closed with %c on its line%s", r, cmp.Or(tree.CurlyEnd(t.text), " (a backslash does not escape a quote)"))
	default:
		return source.Unexpected(r)
	}
}
