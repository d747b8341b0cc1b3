package source

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Error is a fault at a place in a file.
type Error struct {
	Span
	Message string
}

// Errorf returns an Error at the given place.
func Errorf(at Span, format string, args ...any) *Error {
	return &Error{Span: at, Message: fmt.Sprintf(format, args...)}
}

// Error gives "file:line:column: message", then the source line with the span underlined.
func (e *Error) Error() string {
	if e.File == nil {
		return e.Message
	}
	return e.Place() + ": " + e.Message + "\n" + e.excerpt()
}

// Errors is several faults found in one reading, in the order of the text.
type Errors []*Error

func (list Errors) Error() string {
	texts := make([]string, len(list))
	for i, e := range list {
		texts[i] = e.Error()
	}
	return strings.Join(texts, "\n")
}

// Unwrap lets errors.As reach the first fault.
func (list Errors) Unwrap() []error {
	errs := make([]error, len(list))
	for i, e := range list {
		errs[i] = e
	}
	return errs
}

// Place gives "file:line:column".
func (s Span) Place() string {
	if s.File == nil {
		return "?"
	}
	line, column := s.Position()
	return fmt.Sprintf("%s:%d:%d", s.File.Name, line, column)
}

// excerptReach is how many characters an excerpt shows on each side of the fault.
const excerptReach = 100

// excerpt gives the line on which s starts and, under it, carets that mark s.
func (s Span) excerpt() string {
	if s.File == nil {
		return ""
	}
	number, column := s.Position()
	line := []rune(s.File.Line(number))
	start := min(column-1, len(line))
	marked, _, _ := strings.Cut(s.Text(), "\n")
	end := min(start+min(len([]rune(marked)), excerptReach), len(line))

	before := printable(line[max(0, start-excerptReach):start])
	within := printable(line[start:end])
	after := printable(line[end:min(len(line), end+excerptReach)])
	label := fmt.Sprintf("%5s", strconv.Itoa(number))
	return fmt.Sprintf("%s | %s%s%s\n%s | %s%s", label, before, within, after,
		strings.Repeat(" ", len(label)),
		strings.Repeat(" ", len([]rune(before))),
		strings.Repeat("^", max(1, len([]rune(within)))))
}

// printable keeps source text from steering the terminal or shifting the carets.
func printable(text []rune) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '\t':
			b.WriteString("    ")
		case unicode.IsControl(r):
			b.WriteRune(unicode.ReplacementChar)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Printable keeps a text from steering the terminal. Its lines and tabs stay.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
