package exchange

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/jsctl/jsctl/lang/source"
)

// Format is a kind of file. Its value is the name that users type.
type Format string

// The formats.
const (
	Auto      Format = "auto"    // found from the file's name and text
	Triples   Format = "triples" // read only
	EdgeTable Format = "edges"
	NodeTable Format = "nodes"
	DOT       Format = "dot" // read only
	JSON      Format = "json"
	GraphML   Format = "graphml" // written only

	anyTable Format = "table"
)

// MaxFields is how many different fields the nodes or edges of one type may have.
const MaxFields = 2000

// ReadOptions settles what a file may leave in doubt.
type ReadOptions struct {
	Format  Format // of the first file; "" is Auto
	Decimal byte   // the decimal mark in tables, '.' or ','; 0 to find it
	// Progress is told now and then which part of a file has been read, from 0 to 1.
	Progress func(file string, part float64)
}

// reader gathers one graph from files.
type reader struct {
	ctx     context.Context
	options ReadOptions
	file    *source.File
	graph   Graph
	byKey   map[string]int
	hasRoot bool
	steps   int
}

// Read gives the graph that files describe together, such as a node table and its edge list.
func Read(ctx context.Context, options ReadOptions, files ...*source.File) (*Graph, error) {
	r := &reader{ctx: ctx, options: options, byKey: map[string]int{}}
	for _, r.file = range files {
		if err := r.readFile(); err != nil {
			return nil, err
		}
		r.options.Format = Auto
	}
	r.nameNodes()
	return &r.graph, nil
}

func (r *reader) readFile() error {
	if strings.TrimFunc(r.file.Text, isSpace) == "" {
		return r.at(0).Errorf("the file is empty")
	}
	format := r.options.Format
	if format == "" || format == Auto {
		format = detect(r.file)
	}
	switch format {
	case Triples:
		return r.readTriples()
	case EdgeTable, NodeTable, anyTable:
		return r.readTable(format)
	case DOT:
		return r.readDOT()
	case JSON:
		return r.readJSON()
	case GraphML:
		return r.at(0).Errorf("XML, such as GraphML, cannot be imported; save the graph as node-link JSON, CSV or DOT")
	}
	return fmt.Errorf("%q is not a format that can be imported", format)
}

func detect(file *source.File) Format {
	switch strings.ToLower(filepath.Ext(file.Name)) {
	case ".json":
		return JSON
	case ".dot", ".gv":
		return DOT
	case ".csv", ".tsv":
		return anyTable
	}
	start := strings.TrimLeftFunc(file.Text, isSpace)
	switch {
	case start[0] == '{' || start[0] == '[':
		return JSON
	case strings.HasPrefix(start, "<?xml") || strings.HasPrefix(start, "<graphml"):
		return GraphML
	case looksLikeDOT(start):
		return DOT
	}
	if head := findHeader(file.Text, anyTable); head != nil && len(head.cells) > 1 {
		return anyTable
	}
	return Triples
}

func isSpace(r rune) bool { return r == '\n' || source.IsBlank(r) }

func trim(text string) string { return strings.TrimFunc(text, isSpace) }

func (r *reader) at(line int) Place { return Place{r.file.Name, line} }

func (r *reader) warn(line int, format string, args ...any) {
	r.graph.Warnings = append(r.graph.Warnings, r.at(line).Errorf(format, args...).Error())
}

// step is called for each row or item, with how much of the work is done.
func (r *reader) step(done, total int) error {
	const stride = 4096
	if r.steps++; r.steps%stride != 0 {
		return nil
	}
	if r.options.Progress != nil {
		r.options.Progress(r.file.Name, float64(done)/float64(total))
	}
	return r.ctx.Err()
}

// node gives the index of the node with that key, which it adds if need be.
func (r *reader) node(key string, line int) int {
	index, known := r.byKey[key]
	if !known {
		index = len(r.graph.Nodes)
		r.byKey[key] = index
		r.graph.Nodes = append(r.graph.Nodes, Node{Key: key, At: r.at(line)})
	}
	return index
}

// declare adds a node that the file describes, and refuses a second description.
func (r *reader) declare(key, written string, fields []Field, line int) (*Node, error) {
	index := r.node(key, line)
	node := &r.graph.Nodes[index]
	if node.declared {
		return nil, r.at(line).Errorf("the node %s is already described at %s:%d; give each node an id of its own",
			quote(key), node.At.File, node.At.Line)
	}
	*node = Node{Key: key, Type: typeName(written), Fields: fields, At: r.at(line), declared: true}
	return node, nil
}

// nameNodes marks the root, and gives each node that has no name its key for one.
func (r *reader) nameNodes() {
	for i := range r.graph.Nodes {
		node := &r.graph.Nodes[i]
		switch {
		case r.graph.Whole:
		case node.Key == rootKey && (node.Type == "root" || node.Type == "" && len(node.Fields) == 0):
			node.Root = true
		case find(node.Fields, "name") == nil:
			node.Fields = append([]Field{text("name", node.Key)}, node.Fields...)
		}
		if node.Key == rootKey && !node.Root && !r.graph.Whole {
			r.graph.Warnings = append(r.graph.Warnings, node.At.Errorf("%q has a type or fields, so it is a node of its own and not the graph's root", rootKey).Error())
		}
		if node.Root {
			node.Type = "root"
		} else if node.Type == "root" {
			node.Type = "root_node" // the built-in type belongs to roots alone
		}
	}
}

// quote shows a piece of a file in a message.
func quote(text string) string {
	const longest = 60
	if len(text) > longest {
		return fmt.Sprintf("%q...", strings.ToValidUTF8(text[:longest], ""))
	}
	return fmt.Sprintf("%q", text)
}
