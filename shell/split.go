package shell

import (
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"
)

// errUnfinished is a command line that ends inside quotes or after a backslash.
var errUnfinished = errors.New("the line ends inside quotes or after a backslash")

// split cuts a command line into words as a POSIX shell does: by white space,
// with single quotes, double quotes, backslashes and # comments. It expands nothing.
func split(line string) ([]string, error) {
	var s wordScanner
	if s.scan(line); s.open() {
		return nil, errUnfinished
	}
	s.endWord()
	return s.words, nil
}

// wordScanner is the state of splitting, which completion reads at the cursor.
type wordScanner struct {
	words   []string // the finished words
	word    []byte   // the word being read
	inWord  bool     // word counts even if empty, as after ""
	quote   rune     // the open quote, or 0
	escaped bool
	comment bool
}

func (s *wordScanner) open() bool { return s.quote != 0 || s.escaped }

func (s *wordScanner) scan(line string) {
	for line != "" {
		r, size := utf8.DecodeRuneInString(line)
		s.read(r, line[:size])
		line = line[size:]
	}
}

// read takes a character with its bytes, so that a file name which is not UTF-8 survives.
func (s *wordScanner) read(r rune, raw string) {
	switch {
	case s.comment:
		s.comment = r != '\n'
	case s.escaped:
		s.escaped = false
		if r == '\n' {
			return
		}
		if s.quote == '"' && !strings.ContainsRune("\"\\$`", r) {
			s.add(`\`)
		}
		s.add(raw)
	case r == '\\' && s.quote != '\'':
		s.escaped = true
	case s.quote != 0 && r == s.quote:
		s.quote = 0
	case s.quote != 0:
		s.add(raw)
	case r == '\'' || r == '"':
		s.quote, s.inWord = r, true
	case unicode.IsSpace(r):
		s.endWord()
	case r == '#' && !s.inWord:
		s.comment = true
	default:
		s.add(raw)
	}
}

func (s *wordScanner) add(text string) { s.word, s.inWord = append(s.word, text...), true }

func (s *wordScanner) endWord() {
	if s.inWord {
		s.words = append(s.words, string(s.word))
	}
	s.word, s.inWord = nil, false
}

// escape writes text so that it is read back unchanged inside the given quote, or outside any if 0.
func escape(text string, quote rune) string {
	if quote == '\'' {
		return strings.ReplaceAll(text, `'`, `'\''`)
	}
	var out strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == '\n' && quote == 0:
			out.WriteString("'\n'")
		case r == '"' || r == '\\' || quote == 0 && (r == '\'' || r == '#' || unicode.IsSpace(r)):
			out.WriteString(`\` + text[:size])
		default:
			out.WriteString(text[:size])
		}
		text = text[size:]
	}
	return out.String()
}
