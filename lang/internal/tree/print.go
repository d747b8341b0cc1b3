package tree

import (
	"context"
	"fmt"
	"io"
	"reflect"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/value"
)

// Print lists a program one node a line, with its source line in the margin and its parts indented below it.
func Print(program *Program) string {
	p := &printer{thread: value.NewThread(context.Background(), host.Sealed{}, io.Discard, io.Discard)}
	defer p.thread.Close()
	p.modules = []*Module{program.Main}
	for i := 0; i < len(p.modules); i++ {
		fmt.Fprintf(&p.out, "module %s\n", p.modules[i].Name)
		for _, s := range p.modules[i].Body {
			p.node(s, 0)
		}
	}
	for _, test := range program.Tests {
		fmt.Fprintf(&p.out, "test %q\n", test.Title)
		p.node(test.Func, 0)
	}
	return strings.TrimSuffix(p.out.String(), "\n")
}

type printer struct {
	out     strings.Builder
	thread  *value.Thread
	modules []*Module
}

func (p *printer) node(n Node, depth int) {
	line, _ := n.At().Position()
	text := strings.TrimSpace(strings.ToLower(reflect.TypeOf(n).Elem().Name()) + " " + p.detail(n))
	fmt.Fprintf(&p.out, "%5d  %s%s\n", line, strings.Repeat("  ", depth), text)
	Children(n, func(child Node) {
		if branch, ok := n.(*If); ok && len(branch.Else) > 0 && child == Node(branch.Else[0]) {
			fmt.Fprintf(&p.out, "%5s  %selse\n", "", strings.Repeat("  ", depth))
		}
		p.node(child, depth+1)
	})
}

var arrows = [...]string{graph.Out: "-->", graph.In: "<--", graph.Both: "<-->"}

// detail gives what a node holds beside its parts.
func (p *printer) detail(n Node) string {
	switch n := n.(type) {
	case *Const:
		return value.Repr(p.thread, n.Value.Or(value.None))
	case *Name:
		return n.Name
	case *Global:
		return n.Name
	case *Attr:
		return "." + n.Name
	case *Native:
		return n.Name
	case *Unary:
		return n.Op.String()
	case *Binary:
		return n.Op.String()
	case *Update:
		return n.Op.String() + "="
	case *Logical:
		return map[bool]string{false: "and", true: "or"}[n.IsOr]
	case *Func:
		return n.Name + "(" + join(n.Params, func(p Param) string { return p.Name }) + ")"
	case *Class:
		return fmt.Sprintf("%s %s {%s}", n.Kind, n.Name, join(n.Fields, func(f Field) string { return f.Name }))
	case *Ref:
		return join(n.Hops, func(h Hop) string { return arrows[h.Direction] })
	case *Connect:
		return arrows[n.Direction]
	case *Import:
		p.meet(n.Module)
		return n.Module.Name
	}
	return ""
}

func (p *printer) meet(m *Module) {
	for _, known := range p.modules {
		if known == m {
			return
		}
	}
	p.modules = append(p.modules, m)
}

func join[T any](items []T, name func(T) string) string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = name(item)
	}
	return strings.Join(names, ", ")
}
