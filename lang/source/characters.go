package source

import (
	"fmt"
	"strings"
	"unicode"
)

// IsBlank reports whether r only separates words on a line: a space or a tab,
// or one of the non-breaking and invisible spaces that come with pasted text.
// A newline is not blank.
func IsBlank(r rune) bool {
	switch r {
	case ' ', '\t', '\v', '\f', '\r', '\u200b', '\u2060', '\ufeff':
		return true
	}
	return r > unicode.MaxASCII && unicode.IsSpace(r)
}

// Unexpected gives a scanner's message for a character that starts no token.
// If the character is a typesetter's form of a plain one, it says which to type.
func Unexpected(r rune) string {
	if kind, plain := lookalike(r); kind != "" {
		return fmt.Sprintf("unexpected %s %c (U+%04X), as in text pasted from a PDF or a word processor; type %s instead",
			kind, r, r, plain)
	}
	switch {
	case !unicode.IsGraphic(r):
		return fmt.Sprintf("unexpected invisible character U+%04X; delete it", r)
	case r > unicode.MaxASCII:
		return fmt.Sprintf("unexpected character %q (U+%04X)", r, r)
	}
	return fmt.Sprintf("unexpected character %q", r)
}

// IsLookalike reports whether r is a typesetter's form of something plainer, such as a curly quote.
func IsLookalike(r rune) bool {
	kind, _ := lookalike(r)
	return kind != ""
}

func lookalike(r rune) (kind, plain string) {
	if r <= unicode.MaxASCII {
		return "", ""
	}
	if '！' <= r && r <= '～' {
		return "full-width character", string(r - '！' + '!')
	}
	for _, set := range [...]struct{ runes, kind, plain string }{
		{"“”„‟″«»", "curly quote", `a straight "`},
		{"‘’‚‛′´", "curly quote", "a straight '"},
		{"‐‑‒–—―−", "dash", "- or --"},
		{"→⟶", "arrow", "-> or -->"},
		{"←⟵", "arrow", "<- or <--"},
		{"…", "ellipsis", "..."},
		{"×∗", "sign", "*"},
		{"÷⁄∕", "sign", "/"},
		{"≤", "sign", "<="},
		{"≥", "sign", ">="},
		{"≠", "sign", "!="},
		{"∼˜", "sign", "~"},
		{"ﬀﬁﬂﬃﬄ", "ligature", "its separate letters"},
	} {
		if strings.ContainsRune(set.runes, r) {
			return set.kind, set.plain
		}
	}
	return "", ""
}

// WordLength gives the size of the name that text starts with, or 0.
func WordLength(text string) int {
	for i, r := range text {
		letter := r == '_' || unicode.IsLetter(r) && !IsLookalike(r)
		if !letter && (i == 0 || !unicode.IsDigit(r) && !unicode.IsMark(r)) {
			return i
		}
	}
	return len(text)
}
