package exec

import (
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// assert keeps the value of each interesting part of the test as it is
// evaluated, so that a failure can show them without evaluating anything twice.
func (c *compiler) assert(s *tree.Assert) stmt {
	parts := partsToShow(s.Test)
	first, outer := c.reserve(len(parts)), c.watched
	c.watched = map[tree.Expr]int{}
	for i, part := range parts {
		c.watched[part] = first + i
	}
	test := c.cond(s.Test)
	c.watched = outer
	message, show, at := c.exprOr(s.Message, value.Unset), c.machine.program.Conventions.Show, c.place(s.Test)
	return func(fr *frame) flow {
		seen := fr.slots[first : first+len(parts)]
		if clear(seen); test(fr) {
			return flowNext
		}
		var args []value.Value
		if v := message(fr); v.IsSet() {
			args = append(args, v)
		}
		fr.at = at
		err := &value.Error{Exception: value.NewException(value.AssertionError, args...)}
		for i, v := range seen {
			if !v.IsSet() || v.Function() != nil || v.Builtin() != nil || v.Class() != nil {
				continue
			}
			text, shown := strings.Join(strings.Fields(parts[i].At().Text()), " "), shorten(show(fr.thread, v))
			if note := text + " is " + shown; text != shown && !slices.Contains(err.Notes, note) {
				err.Notes = append(err.Notes, note)
			}
		}
		panic(err)
	}
}

// partsToShow picks the operands of a test, and the arguments of the calls among them.
func partsToShow(test tree.Expr) []tree.Expr {
	var parts []tree.Expr
	var visit func(n tree.Node)
	visit = func(n tree.Node) {
		shown, deeper := false, true
		switch n := n.(type) {
		case *tree.Name:
			shown = !isTemporary(n.Name)
		case *tree.Global, *tree.Attr, *tree.Index, *tree.Ref, *tree.Select, *tree.Comprehension, *tree.Format:
			shown, deeper = true, false
		case *tree.Call, *tree.Native:
			shown = true
		case *tree.Binary:
			shown = !n.Op.IsComparison()
		case *tree.Func, *tree.Class:
			deeper = false
		}
		if shown && n.At().Text() != "" {
			parts = append(parts, n.(tree.Expr))
		}
		if deeper {
			tree.Children(n, visit)
		}
	}
	visit(test)
	return parts
}

func shorten(text string) string {
	const most = 300
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + "..."
	}
	return text
}
