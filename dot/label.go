package dot

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	labelFields         = 3  // how many fields a label shows
	labelWidth          = 32 // and how many characters of each
	detailedLabelFields = 40
	detailedLabelWidth  = 80
)

// summary gives the lines that tell a node or an edge from others of its type:
// its anchor, or else its first fields that hold something. A name comes first
// and stands bare. The lines are short and hold no control characters.
func summary(fields []Field, anchor string, options Options) []string {
	count, width := labelFields, labelWidth
	if options.Detailed {
		count, width = detailedLabelFields, detailedLabelWidth
	}
	var lines []string
	heading := slices.IndexFunc(fields, func(f Field) bool { return f.Name == anchor && !f.isEmpty() })
	if heading >= 0 && !options.Detailed {
		count = 1
	}
	if heading < 0 {
		heading = slices.IndexFunc(fields, func(f Field) bool { return f.Name == "name" && !f.isEmpty() })
	}
	if heading >= 0 {
		lines = append(lines, shorten(fields[heading].Text, width))
	}
	for i, field := range fields {
		if len(lines) == count {
			break
		}
		if i != heading && !field.isEmpty() {
			lines = append(lines, shorten(field.Name, width)+": "+shorten(field.Text, width))
		}
	}
	return lines
}

func (f Field) isEmpty() bool {
	if f.IsString {
		return strings.TrimSpace(f.Text) == ""
	}
	return f.Text == "" || f.Text == "null" || f.Text == "[]" || f.Text == "{}"
}

// label gives the node's type, then its summary.
func (n *Node) label(options Options) []string {
	name := shorten(n.Type, detailedLabelWidth)
	if name == "" {
		name = "generic"
	}
	return append([]string{name}, summary(n.Fields, n.Anchor, options)...)
}

// label gives the edge's type, if it has one, then its summary.
func (e *Edge) label(options Options) []string {
	lines := summary(e.Fields, "", options)
	if name := e.typeName(); name != "" {
		return append([]string{shorten(name, detailedLabelWidth)}, lines...)
	}
	return lines
}

// shorten gives the first width characters of text, made visible.
func shorten(text string, width int) string {
	count := 0
	for i := range text {
		if count++; count > width {
			return visible(text[:i]) + "…"
		}
	}
	return visible(text)
}

// visible spells out, as Go does, each character that would steer a terminal,
// break a line, reorder its neighbours or make XML invalid.
func visible(text string) string {
	if !strings.ContainsFunc(text, isHidden) && utf8.ValidString(text) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if isHidden(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

func isHidden(r rune) bool {
	if r < unicode.MaxASCII {
		return r < ' '
	}
	return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) ||
		r == '\u2028' || r == '\u2029' || r == '\ufffe' || r == '\uffff'
}
