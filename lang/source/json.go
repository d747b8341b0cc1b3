package source

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// PlainJSONSpaces turns non-breaking and other wide spaces between the tokens of JSON
// into plain ones, as text copied from a web page needs. Strings keep theirs.
func PlainJSONSpaces(text string) string {
	inString, escaped := false, false
	return strings.Map(func(r rune) rune {
		switch {
		case escaped:
			escaped = false
		case r == '"':
			inString = !inString
		case inString:
			escaped = r == '\\'
		case r >= utf8.RuneSelf && unicode.IsSpace(r):
			return ' '
		}
		return r
	}, text)
}
