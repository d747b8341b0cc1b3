package exec

import (
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// attrSite is one x.name in the source. It remembers the slot that the name
// has in the last few classes that it met, and the variable of the last module.
type attrSite struct {
	name  string
	at    place
	rules *tree.AttrRules

	slots    classCache[int] // -1 if the general path is needed
	module   value.Value
	variable *value.Cell
}

func (c *compiler) attrSite(e *tree.Attr) *attrSite {
	return &attrSite{name: e.Name, at: c.place(e), rules: e.Rules}
}

// recall makes the entry for the instance's class the most recent.
func (s *attrSite) recall(fr *frame, i *value.Instance) {
	fr.at = s.at
	class := i.Class()
	if s.slots.fits(class) || s.slots.recall(class) {
		return
	}
	slot := class.Slot(s.name)
	if s.rules != nil && slot >= len(class.Fields) || !class.PlainAttr(s.name) {
		slot = -1
	}
	s.slots.remember(class, slot)
}

func (s *attrSite) get(fr *frame, x value.Value) value.Value {
	if i := x.Instance(); i != nil {
		if !s.slots.fits(i.HeldClass()) {
			s.recall(fr, i)
		}
		if v := i.Slot(s.slots.found); v.IsSet() {
			return v
		}
	} else if s.variable != nil && x.Same(s.module) && s.variable.V.IsSet() {
		return s.variable.V
	}
	fr.at = s.at
	if s.rules != nil {
		return s.rules.Get(fr.thread, x, s.name)
	}
	if module, ok := x.Object().(*value.Module); ok {
		s.module, s.variable = x, module.Cell(s.name)
	}
	return value.GetAttr(fr.thread, x, s.name)
}

// set writes the attribute, or removes it if v is Unset.
func (s *attrSite) set(fr *frame, x, v value.Value) {
	if i := x.Instance(); i != nil && v.IsSet() {
		if !s.slots.fits(i.HeldClass()) {
			s.recall(fr, i)
		}
		if s.slots.found >= 0 {
			i.SetSlot(s.slots.found, v)
			return
		}
	}
	switch fr.at = s.at; {
	case s.rules != nil:
		s.rules.Set(fr.thread, x, s.name, v)
	case v.IsSet():
		value.SetAttr(fr.thread, x, s.name, v)
	default:
		value.DelAttr(fr.thread, x, s.name)
	}
}

func (c *compiler) attr(e *tree.Attr) expr {
	x, site := c.operand(e.X), c.attrSite(e)
	return func(fr *frame) value.Value {
		owner := fr.read(x)
		if i := owner.Instance(); i != nil && site.slots.fits(i.HeldClass()) {
			if v := i.Slot(site.slots.found); v.IsSet() {
				return v
			}
		}
		return site.get(fr, owner)
	}
}
