package exchange

import (
	"errors"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/source"
)

// readTriples reads lines of the form "Ann Knows Bob". The first may be a title.
func (r *reader) readTriples() error {
	before := len(r.graph.Edges)
	line, offset, first := 0, 0, 0
	var words []string
	for row := range strings.Lines(r.file.Text) {
		line, offset = line+1, offset+len(row)
		if row = trim(row); row == "" || row[0] == '#' {
			continue
		}
		if first == 0 {
			first = line
		}
		var err error
		switch words, err = splitTriple(row, words[:0]); {
		case err == nil:
			from, to := r.node(words[0], line), r.node(words[2], line)
			r.graph.add(Edge{From: from, To: to, Type: relation(words[1])})
		case line != first || !errors.Is(err, errNotThree):
			return r.at(line).Errorf("%s %v", quote(row), err)
		case len(words) > 1:
			r.warn(line, "%s is taken for a title", quote(row))
		}
		if err := r.step(offset, len(r.file.Text)); err != nil {
			return err
		}
	}
	edges := r.graph.Edges[before:]
	if len(edges) == 0 {
		return r.at(first).Errorf(`the file has no line of three words, such as "Ann Knows Bob"`)
	}
	if r.graph.Nodes[edges[0].From].At == r.at(first) && opensWithProse(edges) {
		return r.at(first).Errorf("this line could be a title or an edge, since no other relation is in lower case; " +
			"put # before a title, or move an edge down")
	}
	return nil
}

func relation(written string) string {
	if written == "Generic" { // as a query calls it
		return ""
	}
	return typeName(written)
}

// opensWithProse reports whether the first edge alone has a relation in lower case, as in "Friends of Ann".
func opensWithProse(edges []Edge) bool {
	for i, edge := range edges {
		initial, _ := utf8.DecodeRuneInString(edge.Type)
		if unicode.IsLower(initial) != (i == 0) {
			return false
		}
	}
	return len(edges) > 2
}

var errNotThree = errors.New(`is not three words, such as "Ann Knows Bob"; put a name with spaces in double quotes, ` +
	"or give a table a header such as source,target")

func splitTriple(row string, words []string) ([]string, error) {
	if strings.Count(row, "\t") == 2 && !strings.Contains(row, `"`) {
		for cell := range strings.SplitSeq(row, "\t") {
			words = append(words, trim(cell))
		}
		if words[1] != "" {
			return words, nil
		}
		words = words[:0]
	}
	for rest := row; rest != ""; rest = strings.TrimLeftFunc(rest, source.IsBlank) {
		next, length, err := firstWord(rest)
		if err != nil {
			return words, err
		}
		words, rest = append(words, next), rest[length:]
	}
	if len(words) != 3 || strings.HasSuffix(words[1], ",") || strings.HasSuffix(words[1], ";") {
		return words, errNotThree
	}
	return words, nil
}

func firstWord(rest string) (word string, length int, err error) {
	switch initial, _ := utf8.DecodeRuneInString(rest); initial {
	case '"':
		quoted, err := strconv.QuotedPrefix(rest)
		if err != nil {
			return "", 0, errors.New(`has a quote that is not closed, or a \ that should be doubled`)
		}
		word, err = strconv.Unquote(quoted)
		return strings.ToValidUTF8(word, "\ufffd"), len(quoted), err
	case '“', '”', '„':
		return "", 0, errors.New("has an " + source.Unexpected(initial))
	}
	if length = strings.IndexFunc(rest, source.IsBlank); length < 0 {
		length = len(rest)
	}
	return rest[:length], length, nil
}
