package session

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/jsctl/jsctl/dot"
	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/query"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/exchange"
)

// answer is the result of a query, worked out as it is written.
type answer struct {
	*call
	*query.Search
	variables []string
	limit     int // 0 for none

	blobs     []*query.Blob // once all has been called
	evaluated bool
	described map[query.Node][]byte
}

// each goes through the blobs, until the limit or an error.
func (a *answer) each(t *value.Thread, use func(*query.Blob) error) (err error) {
	if a.evaluated {
		for i := 0; i < len(a.blobs) && err == nil; i++ {
			err = use(a.blobs[i])
		}
		return err
	}
	count := 0
	a.Each(t, func(b *query.Blob) bool {
		count++
		err = use(b)
		return err == nil && count != a.limit
	})
	return err
}

func (a *answer) all() []*query.Blob {
	if !a.evaluated {
		_ = a.each(a.thread, func(b *query.Blob) error {
			a.blobs = append(a.blobs, a.Keep(b))
			return nil
		})
		a.evaluated = true
	}
	return a.blobs
}

func (a *answer) result(mode string) (any, error) {
	switch mode {
	case "count":
		if a.limit == 0 && !a.evaluated {
			return a.Count(a.thread), nil
		}
		count := 0
		err := a.each(a.thread, func(*query.Blob) error {
			count++
			return nil
		})
		return count, err
	case "json":
		return a.streamed("application/json", a.writeJSON)
	case "csv":
		return a.streamed("text/csv", a.writeCSV)
	case "table":
		return a.lines(a.table()), nil
	case "text":
		return a.lines(a.sorted(a.Text)), nil
	case "log":
		return a.log()
	}
	return a.picture(dot.Format(mode))
}

// streamed writes blobs as they are found. That happens after the session is
// unlocked if the search has read all that it needs; otherwise it is done now, into memory.
func (a *answer) streamed(mediaType string, write func(*value.Thread, *bufio.Writer) error) (any, error) {
	writeTo := func(t *value.Thread, w io.Writer) error {
		out := bufio.NewWriter(w)
		return errors.Join(write(t, out), out.Flush())
	}
	if a.evaluated || a.within != nil || a.req.Caller.Remote || !a.Loaded() {
		held := &heldAnswer{search: a.Search}
		err := writeTo(a.thread, held)
		if mediaType == "application/json" {
			return &Result{JSON: held.text.Bytes()}, err
		}
		return document(mediaType, held.text.Bytes()), err
	}
	for n, node := range a.Met() {
		if node != nil && slices.ContainsFunc(node.Slots(), func(v value.Value) bool { return v.Kind() > value.KindStr }) {
			a.describe(query.Node(n)) // its fields may lead to something that is not loaded
		}
	}
	return &Result{MediaType: mediaType, Stream: func(w io.Writer) (err error) {
		return errors.Join(lang.Guard(a.ctx, func(t *value.Thread) { err = writeTo(t, w) }), err)
	}}, nil
}

// heldAnswer is output that counts against the search's memory limit.
type heldAnswer struct {
	search *query.Search
	text   bytes.Buffer
}

func (h *heldAnswer) Write(p []byte) (int, error) {
	h.search.Hold(len(p))
	return h.text.Write(p)
}

func document(mediaType string, text []byte) *Result {
	return &Result{MediaType: mediaType, Stream: func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	}}
}

func (a *answer) lines(lines []string) *Result {
	var text []byte
	for _, line := range lines {
		text = append(append(text, line...), '\n')
	}
	return document("text/plain", text)
}

// oneLine keeps a node's name from breaking a line or a column, or steering the terminal.
func oneLine(text string) string {
	if strings.ContainsAny(text, "\n\t") {
		text = strings.NewReplacer("\n", `\n`, "\t", `\t`).Replace(text)
	}
	return source.Printable(text)
}

func (a *answer) sorted(text func(*query.Blob) string) (lines []string) {
	_ = a.each(a.thread, func(b *query.Blob) error {
		line := oneLine(text(b))
		a.Hold(len(line) + 32)
		lines = append(lines, line)
		return nil
	})
	slices.Sort(lines)
	return lines
}

func (a *answer) log() (any, error) {
	a.limit = 2
	if len(a.all()) > 1 {
		return nil, errors.New("-mode log needs a result of one blob, and this has several; write [ ... ] Merge to join them")
	}
	var lines []string
	for _, b := range a.all() {
		for _, line := range a.Log(b) {
			lines = append(lines, oneLine(line))
		}
	}
	return a.lines(lines), nil
}

func (a *answer) cells(b *query.Blob, cells []string, safe func(string) string) []string {
	for _, n := range b.Nodes {
		if n == query.Unbound {
			cells = append(cells, "")
		} else {
			cells = append(cells, safe(a.Label(n)))
		}
	}
	return cells
}

func (a *answer) table() []string {
	var rows []string
	_ = a.each(a.thread, func(b *query.Blob) error {
		row := strings.Join(append(a.cells(b, nil, oneLine), strings.TrimSpace(oneLine(a.Beyond(b)))), "\t")
		a.Hold(3*len(row) + 100)
		rows = append(rows, row)
		return nil
	})
	slices.Sort(rows)
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, strings.Join(a.variables, "\t")+"\t")
	for _, row := range rows {
		_, _ = fmt.Fprintln(table, row)
	}
	_ = table.Flush() // a Builder never fails
	var lines []string
	for line := range strings.Lines(text.String()) {
		if line = strings.TrimRight(line, " \n"); line != "" {
			lines = append(lines, line)
		}
	}
	if len(rows) == 1 {
		return append(lines, "(1 result)")
	}
	return append(lines, fmt.Sprintf("(%d results)", len(rows)))
}

func (a *answer) writeCSV(t *value.Thread, out *bufio.Writer) error {
	sheet := csv.NewWriter(out)
	defer sheet.Flush()
	if err := sheet.Write(a.variables); err != nil {
		return err
	}
	var cells []string
	safe := func(text string) string { return exchange.AsText(source.Printable(text)) }
	return a.each(t, func(b *query.Blob) error {
		cells = a.cells(b, cells[:0], safe)
		return sheet.Write(cells)
	})
}

func (a *answer) writeJSON(t *value.Thread, out *bufio.Writer) error {
	var compact []byte
	opening := "[\n  "
	err := a.each(t, func(b *query.Blob) error {
		compact = a.appendBlob(compact[:0], b)
		_, _ = out.WriteString(opening) // the next write gives the same error
		_, err := out.Write(bytes.ReplaceAll(indent(compact), []byte("\n"), []byte("\n  ")))
		opening = ",\n  "
		return err
	})
	closing := "\n]\n"
	if compact == nil {
		closing = "[]\n"
	}
	_, _ = out.WriteString(closing)
	return err
}

// appendBlob writes a blob as an object of its bindings. Its other keys are capitalised, as no variable is.
func (a *answer) appendBlob(out []byte, b *query.Blob) []byte {
	var blob object
	for i, n := range b.Nodes {
		if n != query.Unbound {
			blob = blob.with(b.Names[i], a.describe(n))
		}
	}
	var stack, asserted []any
	for _, result := range b.Stack {
		blobs := make([]any, len(result.Blobs))
		for i, inner := range result.Blobs {
			blobs[i] = json.RawMessage(a.appendBlob(nil, inner))
		}
		stack = append(stack, blobs)
	}
	for _, e := range b.Asserted {
		asserted = append(asserted, object{{"from", a.describe(e.From)}, {"relation", e.Relation()}, {"to", a.describe(e.To)}, {"time", e.Timestamp()}})
	}
	if stack != nil {
		blob = blob.with("Stack", stack)
	}
	if asserted != nil {
		blob = blob.with("Asserted", asserted)
	}
	return a.appendJSON(out, blob)
}

// describe gives a node of the graph by its type, id and fields, and one that the query would make by its label.
func (a *answer) describe(n query.Node) json.RawMessage {
	if a.described[n] == nil {
		shown := object{{"new", a.Label(n)}}
		if node := a.Stored(n); node != nil {
			shown = object{{"name", node.Class().Label}, {"jid", a.jid(node.ID)}, {"context", graph.Fields(&node.Element, false).Value()}}
		}
		if a.described == nil {
			a.described = map[query.Node][]byte{}
		}
		a.described[n] = a.appendJSON(nil, shown)
	}
	return a.described[n]
}
