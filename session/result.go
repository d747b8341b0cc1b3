package session

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"unicode"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang"
)

// Result is what an operation gives: JSON, or a document to stream.
type Result struct {
	// JSON is the result with its keys in order, unless Stream is set.
	JSON json.RawMessage
	// Custom is a walker's report:custom value, which is shown in place of JSON.
	Custom json.RawMessage
	// Status is a walker's report:status, or 0.
	Status int
	// File is a walker's report:file, or nil.
	File *lang.File

	// Stream writes a drawing or another document. It holds no lock on the session.
	Stream    func(io.Writer) error
	MediaType string // of what Stream writes
	Binary    bool   // what Stream writes is not text, and must not go to a terminal
	Bulky     bool   // what Stream writes is not shown as well when it is saved in a file
}

func (r *Result) size() int {
	size := max(len(r.JSON), len(r.Custom))
	if r.File != nil {
		size = max(size, len(r.File.Content))
	}
	return size
}

// Print writes the result as the command line shows it: objects and lists indented
// by two, a string bare, a boolean as True or False, and null as an empty line.
func (r *Result) Print(w io.Writer) error {
	out := bufio.NewWriter(w)
	if err := r.print(out); err != nil {
		return err
	}
	return out.Flush()
}

func (r *Result) print(out *bufio.Writer) error {
	if r.Stream != nil {
		return r.Stream(out)
	}
	shown := r.JSON
	if r.Custom != nil {
		shown = r.Custom
	}
	var text string
	switch {
	case len(shown) == 0 || string(shown) == "null":
	case string(shown) == "true":
		text = "True"
	case string(shown) == "false":
		text = "False"
	case shown[0] == '"':
		if err := json.Unmarshal(shown, &text); err != nil {
			return err
		}
	default:
		text = string(indent(shown))
	}
	if text == "" || text[len(text)-1] != '\n' {
		text += "\n"
	}
	_, err := out.WriteString(text)
	return err
}

// indent lays JSON out by two spaces a level. Unlike json.Indent it lets NaN and Infinity through.
func indent(compact []byte) []byte {
	out := make([]byte, 0, 2*len(compact))
	depth, opened := 0, false
	newline := func() {
		out = append(out, '\n')
		for range depth {
			out = append(out, ' ', ' ')
		}
	}
	for i := 0; i < len(compact); i++ {
		c := compact[i]
		switch c {
		case ' ', '\t', '\r', '\n':
			continue
		case '}', ']':
			if depth--; !opened {
				newline()
			}
		default:
			if opened {
				newline()
			}
		}
		opened = c == '{' || c == '['
		out = append(out, c)
		switch c {
		case '{', '[':
			depth++
		case ',':
			newline()
		case ':':
			out = append(out, ' ')
		case '"':
			end := stringEnd(compact, i)
			out = appendEscaped(out, compact[i+1:end])
			i = end - 1
		}
	}
	return out
}

// appendEscaped escapes the control characters that JSON allows as they are, since terminals obey them.
func appendEscaped(out, text []byte) []byte {
	for {
		i := bytes.IndexFunc(text, unicode.IsControl)
		if i < 0 {
			return append(out, text...)
		}
		r, size := utf8.DecodeRune(text[i:])
		out, text = fmt.Appendf(append(out, text[:i]...), `\u%04x`, r), text[i+size:]
	}
}

// stringEnd returns the offset after the JSON string that opens at start.
func stringEnd(text []byte, start int) int {
	for i := start + 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(text)
}
