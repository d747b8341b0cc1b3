package exec

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// Calls of len and range are common enough to be compiled specially. A program may give
// either name another meaning, so each call still checks that it has the built-in one.

// isCallOf reports whether e calls that name with a number of plain arguments from least to most.
func isCallOf(e *tree.Call, name string, least, most int) bool {
	var named bool
	switch fn := e.Func.(type) {
	case *tree.Name:
		named = fn.Name == name
	case *tree.Const:
		named = fn.Value.Same(builtins.Lookup(name))
	}
	return named && least <= len(e.Args) && len(e.Args) <= most &&
		!slices.ContainsFunc(e.Args, func(arg tree.Arg) bool { return arg.Name != "" || tree.IsSpread(arg.Value) })
}

func (c *compiler) length(e *tree.Call) expr {
	function, builtin, at := c.expr(e.Func), builtins.Lookup("len"), c.place(e)
	if r := c.nodesOf(e.Args[0].Value); r != nil {
		return func(fr *frame) value.Value {
			fn := function(fr)
			if fn.Same(builtin) {
				return value.Int(r.count(fr))
			}
			nodes := r.list(fr)
			fr.at = at
			return value.Apply(fr.thread, fn, nodes)
		}
	}
	x := c.operand(e.Args[0].Value)
	return func(fr *frame) value.Value {
		fn, v := function(fr), fr.read(x)
		if fr.at = at; !fn.Same(builtin) {
			return value.Apply(fr.thread, fn, v)
		}
		if l := v.List(); l != nil {
			return value.Int(len(l.Items))
		}
		return value.Int(value.Len(fr.thread, v))
	}
}

func (c *compiler) rangeLoop(e *tree.Call, l *loop) stmt {
	function, first, at := c.expr(e.Func), c.reserve(len(e.Args)), c.place(e)
	bounds := make([]*operand, len(e.Args))
	for i, arg := range e.Args {
		bounds[i] = c.operand(arg.Value)
	}
	return func(fr *frame) flow {
		fn, args := function(fr), fr.gather(first, bounds)
		fr.at = at
		if r, ok := plainRange(args); ok && fn.Class() == value.RangeClass {
			return l.overRange(fr, r)
		}
		return l.over(fr, value.Call(fr.thread, fn, args, nil))
	}
}

// plainRange is range(args...) if they are ints and the step is not zero.
func plainRange(args []value.Value) (r value.Range, ok bool) {
	for _, arg := range args {
		if !arg.IsInt() {
			return r, false
		}
	}
	r = value.Range{Stop: args[0].Int(), Step: 1}
	if len(args) > 1 {
		r.Start, r.Stop = r.Stop, args[1].Int()
	}
	if len(args) > 2 {
		r.Step = args[2].Int()
	}
	return r, r.Step != 0
}
