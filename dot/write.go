package dot

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
)

// Format is a way of showing a graph. Its value is the name that users type.
type Format string

// The formats that [Write] knows.
const (
	DOT     Format = "dot"
	PNG     Format = "png"
	SVG     Format = "svg"
	Tree    Format = "tree"
	Mermaid Format = "mermaid"
	HTML    Format = "html"
)

// FormatOf gives the format that a file's extension stands for.
func FormatOf(filename string) (Format, bool) {
	switch strings.ToLower(filepath.Ext(filename)) {
	case ".dot", ".gv":
		return DOT, true
	case ".png":
		return PNG, true
	case ".svg":
		return SVG, true
	case ".mmd", ".mermaid":
		return Mermaid, true
	case ".html", ".htm":
		return HTML, true
	}
	return "", false
}

func (f Format) limits() (nodes, edges int) {
	switch f {
	case PNG, SVG:
		return 2000, 5000
	case Mermaid:
		return 2000, 2000
	case HTML:
		return 10_000, 20_000
	}
	return math.MaxInt32, math.MaxInt32
}

// Check refuses a graph that is too large to draw in this format. A caller
// that calls it while gathering a graph can stop as soon as it fails.
func (f Format) Check(nodes, edges int) error {
	limit, edgeLimit := f.limits()
	what := "nodes"
	if nodes <= limit {
		if edges <= edgeLimit {
			return nil
		}
		limit, what = edgeLimit, "edges"
	}
	return fmt.Errorf("the graph is too large to draw as %s: it has more than %d %s; %s", f, limit, what, drawLess)
}

const drawLess = "draw a part of it with -nd NODE and -depth N"

// Options adjusts what [Write] shows.
type Options struct {
	// Detailed adds text fields to DOT, and all fields to the labels of other formats.
	Detailed bool
}

// Write shows g in the given format. Text formats end with a newline.
func Write(ctx context.Context, w io.Writer, g *Graph, format Format, options Options) error {
	if err := format.Check(len(g.Nodes), len(g.Edges)); err != nil {
		return err
	}
	for i := range g.Edges {
		if e := &g.Edges[i]; min(e.From, e.To) < 0 || max(e.From, e.To) >= len(g.Nodes) {
			return fmt.Errorf("edge %d ends at a node that is not in the graph", i)
		}
	}
	out := printer{bufio.NewWriterSize(stoppable{ctx, w}, 64<<10)}
	var err error
	switch format {
	case DOT:
		writeDOT(out, g, options)
	case Tree:
		writeTree(out, g, options)
	case Mermaid:
		writeMermaid(out, g, options)
	case HTML:
		err = writePage(out, g, options)
	case PNG, SVG:
		err = writePicture(ctx, out, g, format, options)
	default:
		err = fmt.Errorf("%q is not a way to show a graph; use dot, png, svg, tree, mermaid or html", format)
	}
	if err != nil {
		return err
	}
	return out.Flush()
}

// printer writes text. Its buffer keeps the first error for Flush.
type printer struct{ *bufio.Writer }

func (p printer) print(texts ...string) {
	for _, text := range texts {
		_, _ = p.WriteString(text)
	}
}

func (p printer) printf(format string, args ...any) { _, _ = fmt.Fprintf(p, format, args...) }

// stoppable is a writer that fails once its context has ended.
type stoppable struct {
	ctx context.Context
	w   io.Writer
}

func (s stoppable) Write(data []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.w.Write(data)
}
