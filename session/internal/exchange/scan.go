package exchange

import (
	"encoding/json"
	"strings"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/source"
)

// deepest bounds how far values and subgraphs lie within one another.
const deepest = 500

// scanner steps through JSON. Unlike encoding/json it knows the line of each
// value, keeps members in order, and takes the NaN and Infinity that Python writes.
type scanner struct {
	file  *source.File
	pos   int
	line  int
	depth int
}

func (s *scanner) errorf(format string, args ...any) error {
	return source.Errorf(s.file.Span(s.pos, s.pos), format, args...)
}

// peek skips white space and gives the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	for text := s.file.Text; s.pos < len(text); s.pos++ {
		switch c := text[s.pos]; {
		case c == '\n':
			s.line++
		case c >= utf8.RuneSelf:
			r, size := utf8.DecodeRuneInString(text[s.pos:])
			if !source.IsBlank(r) {
				return c
			}
			s.pos += size - 1
		case c != ' ' && c != '\t':
			return c
		}
	}
	return 0
}

func (s *scanner) unexpected(wanted string) error {
	if s.peek() == 0 {
		return s.errorf("the JSON ends where %s should come; the file may be cut short", wanted)
	}
	r, _ := utf8.DecodeRuneInString(s.file.Text[s.pos:])
	switch {
	case source.IsLookalike(r):
		return s.errorf("%s", source.Unexpected(r))
	case r == '\'':
		return s.errorf("JSON needs double quotes, not single ones; in Python, write it with json.dump")
	}
	return s.errorf("%s where JSON needs %s", source.Unexpected(r), wanted)
}

// list reads items between brackets. It leaves s at the start of each, for item to read.
func (s *scanner) list(open, shut byte, item func() error) error {
	if s.peek() != open {
		return s.unexpected(string(open))
	}
	if s.depth++; s.depth > deepest {
		return s.errorf("values lie more than %d deep within one another", deepest)
	}
	s.pos++
	for first := true; s.peek() != shut; first = false {
		if !first {
			if s.peek() != ',' {
				return s.unexpected("a comma or " + string(shut))
			}
			s.pos++
			s.peek()
		}
		if err := item(); err != nil {
			return err
		}
	}
	s.pos++
	s.depth--
	return nil
}

func (s *scanner) array(item func() error) error { return s.list('[', ']', item) }

func (s *scanner) object(member func(key string) error) error {
	return s.list('{', '}', func() error {
		key, err := s.string()
		if err != nil {
			return err
		}
		if s.peek() != ':' {
			return s.unexpected("a colon")
		}
		s.pos++
		s.peek()
		return member(key)
	})
}

func (s *scanner) string() (string, error) {
	if s.peek() != '"' {
		return "", s.unexpected("a name in double quotes")
	}
	text, plain := s.file.Text, true
	for end := s.pos + 1; end < len(text) && text[end] != '\n'; end++ {
		switch text[end] {
		case '\\':
			plain = false
			end++
		case '"':
			if plain {
				content := text[s.pos+1 : end]
				s.pos = end + 1
				return content, nil
			}
			var content string
			if err := json.Unmarshal([]byte(text[s.pos:end+1]), &content); err != nil {
				return "", s.errorf("this string is not valid JSON: %v", err)
			}
			s.pos = end + 1
			return content, nil
		}
	}
	return "", s.errorf("this string is not closed")
}

// skip checks a value and steps over it.
func (s *scanner) skip() error {
	switch s.peek() {
	case '"':
		_, err := s.string()
		return err
	case '[':
		return s.array(s.skip)
	case '{':
		return s.object(func(string) error { return s.skip() })
	}
	rest := s.file.Text[s.pos:]
	if end := strings.IndexFunc(rest, func(r rune) bool { return r == ',' || r == ']' || r == '}' || isSpace(r) }); end >= 0 {
		rest = rest[:end]
	}
	switch rest {
	case "true", "false", "null", "NaN", "Infinity", "-Infinity":
	default:
		if !isJSONNumber(rest) {
			return s.unexpected("a value")
		}
	}
	s.pos += len(rest)
	return nil
}

// field reads any value.
func (s *scanner) field(name string) (Field, error) {
	if s.peek() == '"' {
		content, err := s.string()
		return text(name, content), err
	}
	start := s.pos
	err := s.skip()
	return Field{Name: name, Text: compact(s.file.Text[start:s.pos])}, err
}

// fields reads an object, into the room that an earlier call gave.
func (s *scanner) fields(room []Field) ([]Field, error) {
	fields := room[:0]
	err := s.object(func(key string) error {
		field, err := s.field(key)
		if fields = put(fields, field); len(fields) > MaxFields {
			return s.errorf("an object has more than %d members", MaxFields)
		}
		return err
	})
	return fields, err
}

// compact takes the white space out of JSON, so that equal values are equal text.
func compact(value string) string {
	if !strings.ContainsFunc(value, isSpace) {
		return value
	}
	quoted, escaped := false, false
	return strings.Map(func(r rune) rune {
		switch {
		case escaped:
			escaped = false
		case r == '\\':
			escaped = true
		case r == '"':
			quoted = !quoted
		case !quoted && isSpace(r):
			return -1
		}
		return r
	}, value)
}
