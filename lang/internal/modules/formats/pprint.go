package formats

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

func buildPprint(_ *Thread, m *value.Module) {
	const options = "indent?, width?, depth?, *, compact?, sort_dicts?)"
	m.Func("pformat(object, "+options, func(t *Thread, a []Value) Value { return pretty(t, a[0], a[1:], true) })
	for name, sorted := range map[string]bool{"pprint": true, "pp": false} {
		m.Func(name+"(object, stream?, "+options, func(t *Thread, a []Value) Value {
			return value.Call(t, builtins.Lookup("print"), []Value{pretty(t, a[0], a[2:], sorted), a[1].Or(value.None)}, []string{"file"})
		})
	}
}

func pretty(t *Thread, v Value, options []Value, sorted bool) Value {
	p := printer{
		t: t, indent: kit.IntOr(t, options[0], 1), width: kit.IntOr(t, options[1], 80), depth: kit.IntOr(t, options[2], math.MaxInt),
		compact: value.Truth(t, options[3]), sorted: kit.Flag(t, options[4], sorted),
	}
	kit.Require(p.indent >= 0, "indent must be >= 0")
	kit.Require(p.depth > 0, "depth must be > 0")
	t.CheckString(p.indent)
	return value.Str(p.format(v, 0, 0))
}

// printer puts a value on one line if it fits, and otherwise each of its parts on a line of its own.
type printer struct {
	t                    *Thread
	indent, width, depth int
	compact, sorted      bool
	level                int // how many containers the value is in
}

func widthOf(text string) int { return utf8.RuneCountInString(text) }

// parts gives the items of a built-in container, or the keys of a dictionary, and its brackets.
func (p printer) parts(v Value) (items []Value, opening, closing string) {
	switch kind := v.Kind(); {
	case kind == value.KindList:
		return v.List().Items, "[", "]"
	case kind == value.KindTuple && len(v.Tuple()) == 1:
		return v.Tuple(), "(", ",)"
	case kind == value.KindTuple:
		return v.Tuple(), "(", ")"
	case kind == value.KindDict, kind == value.KindSet && !v.Set().Frozen:
		if items = value.Collect(p.t, v); p.sorted {
			p.t.Catch(value.TypeError, func() { builtins.Sort(p.t, items, value.None, false) })
		}
		return items, "{", "}"
	}
	return nil, "", ""
}

// labelled gives one of a container's parts as what stands before a value, and that value.
func (p printer) labelled(container, part Value) (string, Value) {
	if container.Dict() == nil {
		return "", part
	}
	return value.Repr(p.t, part) + ": ", value.GetItem(p.t, container, part)
}

// inside gives what write makes of v with a printer for its parts, unless v is among its own parts.
func (p printer) inside(v Value, write func(printer) string) string {
	if !p.t.EnterRepr(v) {
		return "<Recursion on " + value.TypeName(v) + ">"
	}
	p.level++
	text := write(p)
	p.t.LeaveRepr()
	return text
}

func (p printer) oneLine(v Value) string {
	p.t.Poll()
	items, opening, closing := p.parts(v)
	switch {
	case len(items) == 0:
		return value.Repr(p.t, v)
	case p.level >= p.depth && v.Set() == nil:
		return opening + "..." + closing
	}
	return p.inside(v, func(p printer) string {
		texts := make([]string, len(items))
		for i, item := range items {
			label, item := p.labelled(v, item)
			texts[i] = label + p.oneLine(item)
		}
		return opening + kit.Join(p.t, texts, ", ") + closing
	})
}

// format writes v starting at a column, with room for some characters behind it.
func (p printer) format(v Value, column, behind int) string {
	line := p.oneLine(v)
	if widthOf(line) <= p.width-column-behind {
		return line
	}
	switch class := value.ClassOf(v); {
	case v.IsStr() && v.Str() != "":
		return p.text(v.Str(), column, behind)
	case class.Kind != value.PlainClass && !class.Own("__repr__").IsSet():
		return p.inside(v, func(p printer) string { return p.fields(v.Instance(), column, behind) })
	}
	items, opening, closing := p.parts(v)
	if len(items) == 0 {
		return line
	}
	return p.inside(v, func(p printer) string {
		column += p.indent
		lines := p.lines(v, items, column, behind+len(closing))
		return opening + strings.Repeat(" ", max(0, p.indent-1)) + p.stacked(lines, ",", column) + closing
	})
}

func (p printer) stacked(lines []string, separator string, column int) string {
	return kit.Join(p.t, lines, separator+"\n"+strings.Repeat(" ", column))
}

// lines writes the parts of a container. A compact printer puts as many on each as fit.
func (p printer) lines(container Value, items []Value, column, behind int) (lines []string) {
	var row []string
	used := 0
	endRow := func() {
		if row != nil {
			lines, row, used = append(lines, kit.Join(p.t, row, ", ")), nil, 0
		}
	}
	for i, item := range items {
		after, room := 1, p.width-column+1
		if i == len(items)-1 {
			after, room = behind, room-behind
		}
		label, item := p.labelled(container, item)
		if p.compact && label == "" {
			text := p.oneLine(item)
			needed := widthOf(text) + len(", ")
			if used+needed > room {
				endRow()
			}
			if needed <= room {
				row, used = append(row, text), used+needed
				continue
			}
		}
		lines = append(lines, label+p.format(item, column+widthOf(label), after))
	}
	endRow()
	return lines
}

func (p printer) fields(self *value.Instance, column, behind int) string {
	class := self.Class()
	column += widthOf(class.Name) + 1
	var lines []string
	for slot, field := range class.Fields {
		after := 1
		if slot == len(class.Fields)-1 {
			after = behind
		}
		if v := self.Slot(slot); v.IsSet() {
			lines = append(lines, field.Name+"="+p.format(v, column+widthOf(field.Name)+1, after))
		}
	}
	return class.Name + "(" + p.stacked(lines, ",", column) + ")"
}
