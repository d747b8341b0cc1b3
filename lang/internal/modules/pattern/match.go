package pattern

import (
	"fmt"

	"github.com/dlclark/regexp2"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

type match struct {
	pattern *pattern
	in      *subject
	found   *regexp2.Match
}

// span is -1, -1 for a group that took no part.
func (m *match) span(group int) (from, to int) {
	g := m.found.GroupByNumber(group)
	if g == nil || len(g.Captures) == 0 {
		return -1, -1
	}
	return g.Index, g.Index + g.Length
}

func (m *match) text(group int, fallback Value) Value {
	if from, to := m.span(group); from >= 0 {
		return m.in.slice(from, to)
	}
	return fallback
}

func (m *match) texts(fallback Value) []Value {
	texts := make([]Value, m.pattern.groups)
	for i := range texts {
		texts[i] = m.text(i+1, fallback)
	}
	return texts
}

// number finds a group by its name or number. Unset is the whole match.
func (m *match) number(t *Thread, key Value) int {
	n := value.Index(t, key.Or(value.Int(0)))
	if key.IsStr() {
		n = m.pattern.names.GetStr(key.Str())
	}
	if !n.IsInt() || n.Int() < 0 || n.Int() > int64(m.pattern.groups) {
		value.Raise(value.IndexError, "no such group")
	}
	return int(n.Int())
}

// lastGroup is the number of the group that closed last, or None.
func (m *match) lastGroup() Value {
	last, lastFrom, lastTo := value.None, -1, -1
	for group := 1; group <= m.pattern.groups; group++ {
		if from, to := m.span(group); to > lastTo || to == lastTo && from == to && lastFrom < from {
			last, lastFrom, lastTo = value.Int(group), from, to
		}
	}
	return last
}

func (m *match) Class() *value.Class                { return matchClass }
func (m *match) GetItem(t *Thread, key Value) Value { return m.text(m.number(t, key), value.None) }

func (m *match) Repr(t *Thread) string {
	from, to := m.span(0)
	return fmt.Sprintf("<re.Match object; span=(%d, %d), match=%.50s>", from, to, value.Repr(t, m.text(0, value.None)))
}

var matchClass = kit.NewClass("re.Match", func(class *value.Class) {
	c := kit.Members[*match]{Class: class}
	c.Def("group(self, group?, /, *more)", func(t *Thread, m *match, a []Value) Value {
		first := m.GetItem(t, a[0])
		if len(a[1].Tuple()) == 0 {
			return first
		}
		texts := []Value{first}
		for _, key := range a[1].Tuple() {
			texts = append(texts, m.GetItem(t, key))
		}
		return value.Tuple(texts...)
	})
	c.Def("groups(self, default?)", func(_ *Thread, m *match, a []Value) Value { return value.Tuple(m.texts(a[0].Or(value.None))...) })
	c.Def("groupdict(self, default?)", func(t *Thread, m *match, a []Value) Value {
		dict := new(value.Dict)
		for name, number := range m.pattern.names.All() {
			dict.Set(t, name, m.text(int(number.Int()), a[0].Or(value.None)))
		}
		return dict.Value()
	})
	for name, pick := range map[string]func(from, to Value) Value{
		"start": func(from, _ Value) Value { return from },
		"end":   func(_, to Value) Value { return to },
		"span":  func(from, to Value) Value { return value.Tuple(from, to) },
	} {
		c.Def(name+"(self, group?)", func(t *Thread, m *match, a []Value) Value {
			from, to := m.span(m.number(t, a[0]))
			return pick(value.Int(from), value.Int(to))
		})
	}
	c.Def("expand(self, template)", func(t *Thread, m *match, a []Value) Value {
		return like(m.in.text, string(m.pattern.template(a[0]).expand(t, nil, m)))
	})
	c.Get("string", func(m *match) Value { return m.in.text })
	c.Get("re", func(m *match) Value { return value.Wrap(m.pattern) })
	c.Get("lastindex", (*match).lastGroup)
	c.Get("lastgroup", func(m *match) Value {
		last := m.lastGroup()
		for name, number := range m.pattern.names.All() {
			if number.Same(last) {
				return name
			}
		}
		return value.None
	})
})
