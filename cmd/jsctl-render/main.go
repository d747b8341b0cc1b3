// Command jsctl-render draws DOT from standard input as a picture on standard output:
//
//	jsctl-render [-Tpng|-Tsvg] [-Kdot|-Kneato|-Ktwopi]
//
// jsctl runs it for each picture. It is a program of its own because Graphviz,
// which it holds as WebAssembly, is compiled before main starts.
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing/fstest"

	"github.com/goccy/go-graphviz"
)

const usage = "usage: jsctl-render [-Tpng|-Tsvg] [-Kdot|-Kneato|-Ktwopi] < graph.dot > picture"

func main() {
	format, layout := graphviz.PNG, graphviz.DOT
	for _, arg := range os.Args[1:] {
		switch arg {
		case "-Tpng", "-Tsvg":
			format = graphviz.Format(arg[2:])
		case "-Kdot", "-Kneato", "-Ktwopi":
			layout = graphviz.Layout(arg[2:])
		default:
			fmt.Fprintln(os.Stderr, usage)
			os.Exit(2)
		}
	}
	if err := draw(os.Stdout, os.Stdin, format, layout); err != nil {
		fmt.Fprintln(os.Stderr, "jsctl-render:", strings.TrimSpace(err.Error()))
		os.Exit(1)
	}
}

func draw(out io.Writer, in io.Reader, format graphviz.Format, layout graphviz.Layout) error {
	text, err := io.ReadAll(in)
	if err != nil {
		return err
	}
	graphviz.SetFileSystem(fstest.MapFS{}) // or an attribute could name any file
	ctx := context.Background()
	engine, err := graphviz.New(ctx)
	if err != nil {
		return err
	}
	graph, err := parse(text)
	if err != nil {
		return err
	}
	engine.SetLayout(layout)
	if format == graphviz.SVG {
		return engine.Render(ctx, graph, format, out)
	}
	// The library's own PNG has no borders, fills curved edges and thins lines
	// as the resolution grows, so Graphviz only says what to paint.
	var plan bytes.Buffer
	if err := engine.Render(ctx, graph, "json", &plan); err != nil {
		return err
	}
	return paint(out, plan.Bytes())
}

func parse(text []byte) (*graphviz.Graph, error) {
	graph, err := graphviz.ParseBytes(text)
	if err == nil && graph == nil {
		err = errors.New("there is no graph on standard input")
	}
	return graph, err
}
