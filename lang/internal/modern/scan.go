package modern

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

type tokenKind uint8

const (
	endOfText   tokenKind = iota
	word                  // a name or a keyword: only its place tells which
	escapedWord           // <>node or `node, which is never a keyword
	numeral
	quoted // a string with its prefix and quotes
	symbol
	unreadable // text that is no token; its problem says why
)

type token struct {
	kind       tokenKind
	start, end int
	text       string
	problem    string
}

// symbols is every operator and mark, each before those that it starts with.
var symbols = [...]string{
	"(", ")", "[", "]", "{", "}", ",", ";", "==", "=", "...", ".>", ".",
	":->", ":<-", ":+>", ":<+", ":=", ":>", ":",
	"-->", "->:", "->", "-=", "-:", "-", "++>", "+>:", "+=", "+:", "+",
	"<-->", "<++>", "<--", "<++", "<-:", "<+:", "<<=", "<<", "<=", "<|", "<:", "<.", "<",
	">>=", ">>", ">=", ">", "**=", "**", "*=", "*", "//=", "//", "/=", "/", "%=", "%",
	"&&", "&=", "&", "||", "|>", "|=", "|", "^=", "^", "@=", "@", "!=", "!", "~", "?", "`",
}

const pythonFence = "::py::"

// scan gives the first token at or after an offset. It keeps no state, so the
// parser can look ahead, or read the inside of a string, from any place.
func scan(text string, at int) token {
	at, closed := skipBlanks(text, at)
	kind, size, problem := unreadable, len(text)-at, `this comment is never closed with "*#"`
	if closed {
		kind, size, problem = classify(text[at:])
	}
	return token{kind: kind, start: at, end: at + size, text: text[at : at+size], problem: problem}
}

// skipBlanks passes over white space and comments. It stops at a comment that has no end.
func skipBlanks(text string, at int) (next int, closed bool) {
	for at < len(text) {
		r, size := utf8.DecodeRuneInString(text[at:])
		switch {
		case strings.HasPrefix(text[at:], "#*"):
			end := strings.Index(text[at+2:], "*#")
			if end < 0 {
				return at, false
			}
			size = end + 4
		case r == '#':
			size = lineLength(text[at:])
		case r != '\n' && !source.IsBlank(r):
			return at, true
		}
		at += size
	}
	return at, true
}

func lineLength(text string) int {
	if n := strings.IndexByte(text, '\n'); n >= 0 {
		return n
	}
	return len(text)
}

func classify(text string) (kind tokenKind, size int, problem string) {
	if text == "" {
		return endOfText, 0, ""
	}
	size = source.WordLength(text)
	switch {
	case size < len(text) && (text[size] == '"' || text[size] == '\'') && isStringPrefix(text[:size]):
		return scanString(text, size)
	case size > 0:
		return word, size, ""
	case startsNumber(text):
		return numeral, numberLength(text), ""
	case strings.HasPrefix(text, "<>") && source.WordLength(text[2:]) > 0:
		return escapedWord, 2 + source.WordLength(text[2:]), ""
	case text[0] == '`' && source.WordLength(text[1:]) > 0:
		return escapedWord, 1 + source.WordLength(text[1:]), ""
	case text[0] == '<' && startsNumber(text[1:]):
		return symbol, 1, ""
	case strings.HasPrefix(text, pythonFence):
		return symbol, len(pythonFence), ""
	}
	for _, s := range symbols {
		if s[0] == text[0] && strings.HasPrefix(text, s) {
			return symbol, len(s), ""
		}
	}
	r, size := utf8.DecodeRuneInString(text)
	return unreadable, size, source.Unexpected(r)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func startsNumber(text string) bool {
	text = strings.TrimPrefix(text, ".")
	return text != "" && isDigit(text[0])
}

// numberLength takes the letters that follow too, so that "12ab" is one bad number.
func numberLength(text string) int {
	hex, pointed := len(text) > 1 && text[1]|0x20 == 'x', false
	for i := range len(text) {
		switch c := text[i]; {
		case isDigit(c) || c == '_':
		case 'a' <= c|0x20 && c|0x20 <= 'z':
			pointed = true
		case c == '.' && !pointed:
			pointed = true
		case (c == '+' || c == '-') && !hex && text[i-1]|0x20 == 'e':
		default:
			return i
		}
	}
	return len(text)
}

func isStringPrefix(prefix string) bool {
	return len(prefix) <= 2 && slices.Contains([]string{"", "r", "b", "f", "u", "rb", "br", "rf", "fr"}, strings.ToLower(prefix))
}

// openingQuote gives the one or three quotes that text starts with.
func openingQuote(text string) string {
	if len(text) >= 3 && text[1] == text[0] && text[2] == text[0] {
		return text[:3]
	}
	return text[:1]
}

// scanString finds the end of a string. For an f-string that is a guess, good
// for looking ahead: its fields may hold quotes, so only the parser can tell.
func scanString(text string, prefix int) (kind tokenKind, size int, problem string) {
	quote := openingQuote(text[prefix:])
	i := prefix + len(quote)
	for ; i < len(text) && (text[i] != '\n' || len(quote) == 3); i++ {
		if strings.HasPrefix(text[i:], quote) {
			return quoted, i + len(quote), ""
		}
		if text[i] == '\\' && i+1 < len(text) {
			i++
		}
	}
	if strings.ContainsAny(text[:prefix], "fF") {
		return quoted, i, ""
	}
	return unreadable, i, unclosedString(quote, text)
}

func unclosedString(quote, text string) string {
	if len(quote) == 3 {
		return "this string is never closed with " + quote
	}
	return "this string has no closing " + quote + " on its line" + tree.CurlyEnd(text)
}

// name gives a word without the mark that escapes it.
func (t token) name() string { return strings.TrimLeft(t.text, "<>`") }

// isReserved lists the words that are never names. All other keywords are so only where one can stand.
func isReserved(text string) bool {
	switch text {
	case "if", "elif", "else", "for", "while", "in", "is", "not", "and", "or", "as", "with", "lambda", "spawn",
		"try", "except", "finally", "raise", "return", "yield", "break", "continue", "del", "import", "from",
		"def", "class", "assert", "await", "async", "True", "False", "None":
		return true
	}
	return false
}

func (t token) isWord() bool { return t.kind == word || t.kind == escapedWord }

func (t token) isName() bool { return t.isWord() && !isReserved(t.text) }

// startsOperand reports whether t can begin an expression but cannot go on with one.
func (t token) startsOperand() bool {
	switch t.text {
	case "True", "False", "None", "lambda", "await", "not", "{", "~":
		return true
	}
	return t.isName() || t.kind == numeral || t.kind == quoted
}
