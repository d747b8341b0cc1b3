package exchange

import (
	"encoding/csv"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// role is what a column of a table stands for.
type role int

const (
	fieldRole role = iota
	sourceRole
	targetRole
	typeRole
	twoWayRole
	idRole
	nameRole
)

func roleOf(heading string) role {
	switch strings.ToLower(word(heading)) {
	case "source", "from", "src", "source_id", "from_id":
		return sourceRole
	case "target", "to", "dst", "target_id", "to_id":
		return targetRole
	case "type":
		return typeRole
	case "two_way":
		return twoWayRole
	case "id":
		return idRole
	case "name":
		return nameRole
	}
	return fieldRole
}

// fieldName gives the field that a heading stands for. "First Name" is
// first_name; a heading that starts in lower case keeps its case.
func fieldName(heading string) string {
	if name, literal := strings.CutPrefix(heading, fieldPrefix); literal {
		return name
	}
	if initial, _ := utf8.DecodeRuneInString(heading); !unicode.IsLower(initial) {
		heading = strings.ToLower(heading)
	}
	return word(heading)
}

// header is the line that names a table's columns.
type header struct {
	cells     []string
	format    Format // EdgeTable or NodeTable
	separator rune
	line      int
	end       int // the offset of the first row
}

// findHeader looks through the first lines, past any title, with each separator in turn.
func findHeader(text string, wanted Format) *header {
	const searched, longest = 50, 1 << 20
	var lone *header // one column: perhaps only a title
	line, end, tried := 0, 0, 0
	for row := range strings.Lines(text) {
		if line, end = line+1, end+len(row); trim(row) == "" {
			continue
		}
		if tried++; tried > searched || len(row) > longest {
			break
		}
		for _, separator := range ",;\t| " {
			cells, format := readHeader(row, separator, wanted)
			switch {
			case format == "":
			case len(cells) > 1:
				return &header{cells, format, separator, line, end}
			case lone == nil:
				lone = &header{cells, format, separator, line, end}
			}
		}
	}
	return lone
}

// readHeader gives the kind of table that a line is the header of, or "".
func readHeader(row string, separator rune, wanted Format) ([]string, Format) {
	cells, err := newRows(trimEnd(row), separator).Read()
	if err != nil {
		return nil, ""
	}
	roles := make([]role, len(cells))
	for i := range cells {
		cells[i] = trim(cells[i])
		roles[i] = roleOf(cells[i])
	}
	switch {
	case separator == ' ' && (len(roles) < 2 || roles[0] != sourceRole || roles[1] != targetRole):
		// Any title or triple is words between spaces.
	case wanted != NodeTable && slices.Contains(roles, sourceRole) && slices.Contains(roles, targetRole):
		return cells, EdgeTable
	case wanted != EdgeTable && (slices.Contains(roles, idRole) || slices.Contains(roles, nameRole)):
		return cells, NodeTable
	}
	return nil, ""
}

func trimEnd(row string) string { return strings.TrimRight(row, " \n") }

func newRows(text string, separator rune) *csv.Reader {
	rows := csv.NewReader(strings.NewReader(text))
	rows.Comma, rows.FieldsPerRecord, rows.ReuseRecord = separator, -1, true
	rows.TrimLeadingSpace = separator != '\t' // where it would swallow an empty cell
	return rows
}
