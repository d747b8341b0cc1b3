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
	const options = "indent?, width?, *, sort_dicts?)"
	m.Func("pformat(object, "+options, func(t *Thread, a []Value) Value { return pretty(t, a[0], a[1:], true) })
	for name, sorted := range map[string]bool{"pprint": true, "pp": false} {
		m.Func(name+"(object, stream?, "+options, func(t *Thread, a []Value) Value {
			return value.Call(t, builtins.Lookup("print"), []Value{pretty(t, a[0], a[2:], sorted), a[1].Or(value.None)}, []string{"file"})
		})
	}
}

func pretty(t *Thread, v Value, options []Value, sorted bool) Value {
	p := printer{t: t, indent: kit.IntOr(t, options[0], 1), width: kit.IntOr(t, options[1], 80), sorted: kit.Flag(t, options[2], sorted)}
	kit.Require(p.indent >= 0, "indent must be >= 0")
	t.CheckString(p.indent)
	return value.Str(p.format(v, 0, 0))
}

// printer puts a container on one line if it fits, and otherwise each item on a line of its own.
type printer struct {
	t             *Thread
	indent, width int
	sorted        bool
}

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

// format writes v starting at a column, with room for some characters behind it.
func (p printer) format(v Value, column, behind int) string {
	p.t.Poll()
	items, opening, closing := p.parts(v)
	if len(items) == 0 {
		return value.Repr(p.t, v)
	}
	separator := ", "
	if p.width < math.MaxInt {
		flat := p
		flat.width, flat.indent = math.MaxInt, 1
		if line := flat.format(v, 0, 0); utf8.RuneCountInString(line) <= p.width-column-behind {
			return line
		}
		column += p.indent
		separator, opening = ",\n"+strings.Repeat(" ", column), opening+strings.Repeat(" ", max(0, p.indent-1))
	}
	if !p.t.EnterRepr(v) {
		return "<Recursion on " + value.TypeName(v) + ">"
	}
	lines := make([]string, len(items))
	for i, item := range items {
		label, after := "", 1
		if i == len(items)-1 {
			after = behind + len(closing)
		}
		if v.Dict() != nil {
			label, item = value.Repr(p.t, item)+": ", value.GetItem(p.t, v, item)
		}
		lines[i] = label + p.format(item, column+utf8.RuneCountInString(label), after)
	}
	p.t.LeaveRepr()
	return opening + kit.Join(p.t, lines, separator) + closing
}
