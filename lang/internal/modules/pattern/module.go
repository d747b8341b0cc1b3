package pattern

import (
	"cmp"
	"math"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// Modules returns the builder of this package's module.
func Modules() map[string]kit.Builder { return map[string]kit.Builder{"re": Build} }

var (
	errorClass = kit.NewClass("re.error", nil, value.Exception)
	flagNames  = [len(flagLetters)]string{"IGNORECASE", "MULTILINE", "DOTALL", "UNICODE", "VERBOSE", "ASCII"}
)

// operation is a method of a pattern, which is a function of the module too.
type operation struct {
	name   string
	params string // without pos and endpos, which only the method of a search has
	fn     func(t *Thread, p *pattern, a []Value) Value
}

const searchParams = "string"

func operations() []operation {
	first := func(how anchoring) func(*Thread, *pattern, []Value) Value {
		return func(t *Thread, p *pattern, a []Value) Value {
			s := p.scanArgs(t, a, how)
			if m := s.next(t); m != nil {
				return value.Wrap(m)
			}
			return value.None
		}
	}
	return []operation{
		{"search", searchParams, first(anywhere)},
		{"match", searchParams, first(atStart)},
		{"fullmatch", searchParams, first(whole)},
		{"findall", searchParams, findAll},
		{"finditer", searchParams, findEach},
		{"split", "string, maxsplit?", split},
		{"sub", "repl, string, count?", func(t *Thread, p *pattern, a []Value) Value {
			text, _ := substitute(t, p, a)
			return text
		}},
		{"subn", "repl, string, count?", func(t *Thread, p *pattern, a []Value) Value { return value.Tuple(substitute(t, p, a)) }},
	}
}

// scanArgs takes a string, alone or with pos and endpos.
func (p *pattern) scanArgs(t *Thread, a []Value, how anchoring) scanner {
	if len(a) == 1 {
		return p.scan(t, a[0], value.Unset, value.Unset, how)
	}
	return p.scan(t, a[0], a[1], a[2], how)
}

var patternClass = kit.NewClass("re.Pattern", func(class *value.Class) {
	c := kit.Members[*pattern]{Class: class}
	for _, op := range operations() {
		if op.params == searchParams {
			op.params += ", pos?, endpos?"
		}
		c.Def(op.name+"(self, "+op.params+")", op.fn)
	}
	c.Get("pattern", func(p *pattern) Value { return p.source })
	c.Get("groups", func(p *pattern) Value { return value.Int(p.groups) })
	c.Get("groupindex", func(p *pattern) Value { return p.names.Clone().Value() })
	c.Get("flags", func(p *pattern) Value {
		if p.source.IsStr() && p.flags&asciiOnly == 0 {
			return value.Int(p.flags | unicodeSet)
		}
		return value.Int(p.flags)
	})
	c.Method(kit.ThawMethod+"(cls, state)", func(t *Thread, a []Value) Value {
		return value.Wrap(compile(t, value.GetItem(t, a[1], value.Int(0)), value.GetItem(t, a[1], value.Int(1))))
	})
})

// Build fills the module re. It needs no thread.
func Build(_ *Thread, m *value.Module) {
	kit.Export(m, patternClass, matchClass, errorClass)
	m.Define("NOFLAG", value.Int(0))
	for i, name := range flagNames {
		m.Define(name, value.Int(flagValues[i]))
		m.Define(strings.ToUpper(flagLetters[i:i+1]), value.Int(flagValues[i]))
	}
	for _, op := range operations() {
		m.Func(op.name+"(pattern, "+op.params+", flags?)", func(t *Thread, a []Value) Value {
			return op.fn(t, compile(t, a[0], a[len(a)-1]), a[1:len(a)-1])
		})
	}
	m.Func("compile(pattern, flags?)", func(t *Thread, a []Value) Value { return value.Wrap(compile(t, a[0], a[1])) })
	m.Func("purge()", kit.Void(func(t *Thread, _ []Value) { *value.Local[memory](t) = memory{} }))
	m.Func("escape(pattern)", escape)
}

func escape(t *Thread, a []Value) Value {
	text, out := value.Unwrap(a[0]), []byte(nil)
	if !isText(text) {
		value.Raise(value.TypeError, "expected string or bytes-like object, got '%s'", value.TypeName(text))
	}
	for _, b := range []byte(text.Str()) {
		if strings.IndexByte("()[]{}?*+-|^$\\.&~# \t\n\r\v\f", b) >= 0 {
			out = append(out, '\\')
		}
		out = append(out, b)
	}
	t.CheckString(len(out))
	return like(text, string(out))
}

func findAll(t *Thread, p *pattern, a []Value) Value {
	s, found, empty := p.scanArgs(t, a, anywhere), new(value.List), like(p.source, "")
	for m := s.next(t); m != nil; m = s.next(t) {
		if p.groups <= 1 {
			found.Append(t, m.text(p.groups, empty))
		} else {
			found.Append(t, value.Tuple(m.texts(empty)...))
		}
	}
	return found.Value()
}

func findEach(t *Thread, p *pattern, a []Value) Value {
	s := p.scanArgs(t, a, anywhere)
	return value.NewIterator("callable_iterator", value.IteratorFunc(func(t *Thread) Value {
		if m := s.next(t); m != nil {
			return value.Wrap(m)
		}
		return value.Unset
	}))
}

// cut visits at most limit matches, or all for 0, each with the text since the last. It returns the rest of the text.
func (p *pattern) cut(t *Thread, text, limit Value, visit func(before Value, m *match)) Value {
	s, done := p.scan(t, text, value.Unset, value.Unset, anywhere), 0
	for range cmp.Or(kit.IntOr(t, limit, 0), math.MaxInt) {
		m := s.next(t)
		if m == nil {
			break
		}
		from, to := m.span(0)
		visit(s.in.slice(done, from), m)
		done = to
	}
	return s.in.slice(done, s.stop)
}

func split(t *Thread, p *pattern, a []Value) Value {
	parts := new(value.List)
	parts.Append(t, p.cut(t, a[0], a[1], func(before Value, m *match) {
		parts.Append(t, before)
		for group := 1; group <= p.groups; group++ {
			parts.Append(t, m.text(group, value.None))
		}
	}))
	return parts.Value()
}

func substitute(t *Thread, p *pattern, a []Value) (text, count Value) {
	var pieces template
	if !builtins.IsCallable(a[0]) {
		pieces = p.template(a[0])
	}
	out, n := []byte(nil), 0
	rest := p.cut(t, a[1], a[2], func(before Value, m *match) {
		out, n = pieces.expand(t, append(out, before.Str()...), m), n+1
		if pieces != nil {
			return
		}
		if replacement := value.Apply(t, a[0], value.Wrap(m)); replacement.Given() {
			out = append(out, p.replacementText(replacement)...)
			t.CheckString(len(out))
		}
	})
	return like(p.source, string(append(out, rest.Str()...))), value.Int(n)
}
