package formats

import (
	"unicode"

	"github.com/jsctl/jsctl/lang/value"
)

// text writes a string as several that stand side by side, each ending at the end of a line or of a word.
func (p printer) text(text string, column, behind int) string {
	if p.level == 0 {
		column, behind = column+1, behind+1 // for the brackets
	}
	var pieces []string
	words := wordsOf(text)
	start, end := 0, 0
	for i, word := range words {
		p.t.Poll()
		room := p.width - column
		if i == len(words)-1 {
			room -= behind
		}
		if end > start && (text[end-1] == '\n' || widthOf(value.Repr(p.t, value.Str(text[start:end+len(word)]))) > room) {
			pieces, start = append(pieces, value.Repr(p.t, value.Str(text[start:end]))), end
		}
		end += len(word)
	}
	joined := p.stacked(append(pieces, value.Repr(p.t, value.Str(text[start:]))), "", column)
	if p.level == 0 && pieces != nil {
		return "(" + joined + ")"
	}
	return joined
}

// wordsOf cuts text after each run of blanks, and after each newline.
func wordsOf(text string) (words []string) {
	start, last := 0, 'x'
	for i, r := range text {
		if last == '\n' || unicode.IsSpace(last) && !unicode.IsSpace(r) {
			words, start = append(words, text[start:i]), i
		}
		last = r
	}
	return append(words, text[start:])
}
