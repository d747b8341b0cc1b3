package exec

import (
	"fmt"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// store writes a target. For a variable, Unset unbinds it.
type store func(*frame, value.Value)

// local returns the slot of e if it is a variable that lies directly in the frame.
// A closure may test that slot for the type it hopes for, and evaluate e if that fails.
func (c *compiler) local(e tree.Expr) (slot int, ok bool) {
	if c.watched != nil {
		return 0, false
	}
	switch e := e.(type) {
	case *tree.Candidate:
		return c.candidate, true
	case *tree.Name:
		if v := c.scope.find(e.Name); v != nil && !v.shared {
			return v.slot, true
		}
	}
	return 0, false
}

// ownSlot is [compiler.local] for a target: it also requires that no owner may lend the name.
func (c *compiler) ownSlot(target tree.Expr) (slot int, ok bool) {
	slot, ok = c.local(target)
	name, isName := target.(*tree.Name)
	return slot, ok && isName && c.lender(name.Name) == nil
}

// globalCell returns the cell that an assignment to e writes, if that is a global's.
func (c *compiler) globalCell(e tree.Expr) *value.Cell {
	switch e := e.(type) {
	case *tree.Global:
		return c.module.globals.Cell(e.Name)
	case *tree.Name:
		if c.scope.find(e.Name) == nil {
			return c.module.globals.Cell(e.Name)
		}
	}
	return nil
}

func (c *compiler) name(e *tree.Name) expr {
	v := c.scope.find(e.Name)
	if v == nil {
		return c.lent(e, c.global(e, e.Name))
	}
	slot, unbound := v.slot, c.unboundLocal(e)
	if v.shared {
		return func(fr *frame) value.Value {
			if v := fr.slots[slot].Cell().V; v.IsSet() {
				return v
			}
			return unbound(fr)
		}
	}
	return func(fr *frame) value.Value {
		if v := fr.slots[slot]; v.IsSet() {
			return v
		}
		return unbound(fr)
	}
}

// unboundLocal compiles what a local's name means while the local has no value.
func (c *compiler) unboundLocal(e *tree.Name) expr {
	if s := c.scope; s.kind == classScope && s.names[e.Name] != nil {
		c.scope = s.parent
		defer func() { c.scope = s }()
		return c.name(e)
	}
	if c.scope.owner != nil {
		return c.lent(e, c.global(e, e.Name))
	}
	at, globals := c.place(e), c.module.globals
	return func(fr *frame) value.Value {
		fr.at = at
		message := "cannot access local variable '" + e.Name + "' where it is not associated with a value"
		err := &value.Error{Exception: value.NewException(value.UnboundLocalError, value.Str(message))}
		if globals.Get(e.Name).IsSet() {
			err.Notes = []string{"to change the global of that name, start the function with: global " + e.Name + ";"}
		}
		panic(err)
	}
}

// lender finds the attribute that a function's owner lends as a variable.
type lender struct {
	owner   *operand
	name    string
	class   *value.Class
	version uint32
	slot    int
}

func (c *compiler) lender(name string) *lender {
	if c.scope.owner == nil || isTemporary(name) {
		return nil
	}
	return &lender{owner: variableOperand(c.scope.owner), name: name}
}

// find returns the owner if it has the attribute, which is then in l.slot.
func (l *lender) find(fr *frame) *value.Instance {
	owner := fr.read(l.owner).Instance()
	if owner == nil {
		return nil
	}
	if class := owner.Class(); class != l.class || class.Version() != l.version {
		l.class, l.version, l.slot = class, class.Version(), class.Slot(l.name)
	}
	if l.slot < 0 || l.slot >= len(l.class.Fields) && !owner.Slot(l.slot).IsSet() {
		return nil
	}
	return owner
}

// lent compiles a name that the owner may lend.
func (c *compiler) lent(e *tree.Name, otherwise expr) expr {
	l := c.lender(e.Name)
	if l == nil {
		return otherwise
	}
	return func(fr *frame) value.Value {
		if owner := l.find(fr); owner != nil {
			return owner.Slot(l.slot).Or(value.None)
		}
		return otherwise(fr)
	}
}

func (c *compiler) global(e tree.Expr, name string) expr {
	cell, missing := c.module.globals.Cell(name), c.unboundGlobal(e, name)
	if lookup := c.module.syntax.Builtin; lookup != nil {
		if builtin := lookup(name); builtin.IsSet() {
			return func(*frame) value.Value { return cell.V.Or(builtin) }
		}
	}
	return func(fr *frame) value.Value {
		if cell.V.IsSet() {
			return cell.V
		}
		return missing(fr)
	}
}

func (c *compiler) unboundGlobal(e tree.Expr, name string) expr {
	mod, s, at := c.module, c.scope, c.place(e)
	return func(fr *frame) value.Value {
		fr.at = at
		known := func() []string { return append(s.visibleNames(fr), mod.globals.Names()...) }
		if mod.syntax.Unbound != nil {
			return mod.syntax.Unbound(fr.thread, name, known)
		}
		err := &value.Error{Exception: value.NewException(value.NameError, value.Str("name '"+name+"' is not defined"))}
		if near := source.Nearest(name, known()); near != "" {
			err.Notes = append(err.Notes, fmt.Sprintf("did you mean %q?", near))
		}
		panic(err)
	}
}

// visibleNames lists the variables in reach, other than globals.
func (s *scope) visibleNames(fr *frame) []string {
	var names []string
	if s.owner != nil {
		if owner := rawVariable(s.owner)(fr).Instance(); owner != nil {
			for name := range owner.Attrs() {
				names = append(names, name)
			}
		}
	}
	for ; s != nil; s = s.parent {
		for _, v := range s.own {
			if !isTemporary(v.name) {
				names = append(names, v.name)
			}
		}
	}
	return names
}

// rawVariable reads a variable that may be unset.
//
//go:noinline
func rawVariable(v *variable) expr {
	slot := v.slot
	if v.shared {
		return func(fr *frame) value.Value { return fr.slots[slot].Cell().V }
	}
	return readSlot(slot)
}

func variableOperand(v *variable) *operand {
	x := computed(rawVariable(v))
	if !v.shared {
		x.slot = v.slot
	}
	return x
}

//go:noinline
func storeVariable(v *variable) store {
	slot := v.slot
	if v.shared {
		return func(fr *frame, x value.Value) { fr.slots[slot].Cell().V = x }
	}
	return func(fr *frame, x value.Value) { fr.slots[slot] = x }
}

func (c *compiler) storeName(e *tree.Name) store {
	v := c.scope.find(e.Name)
	if v == nil {
		return c.storeGlobal(e.Name)
	}
	write, l := storeVariable(v), c.lender(e.Name)
	if l == nil {
		return write
	}
	read := rawVariable(v)
	return func(fr *frame, x value.Value) {
		if !read(fr).IsSet() {
			if owner := l.find(fr); owner != nil {
				owner.SetSlot(l.slot, x.Or(value.None))
				return
			}
		}
		write(fr, x)
	}
}

func (c *compiler) storeGlobal(name string) store {
	cell := c.module.globals.Cell(name)
	return func(_ *frame, x value.Value) { cell.V = x }
}

// freshen compiles the start of a scope that has no frame of its own: its variables begin unset.
func freshen(s *scope) func(*frame) {
	return func(fr *frame) {
		for _, v := range s.own {
			if fr.slots[v.slot] = value.Unset; v.shared {
				fr.slots[v.slot] = new(value.Cell).Value()
			}
		}
	}
}
