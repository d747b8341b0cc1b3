package formats

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

func buildString(_ *Thread, m *value.Module) {
	const (
		lower, upper, digits = "abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "0123456789"
		punctuation          = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"
	)
	for name, text := range map[string]string{
		"ascii_lowercase": lower, "ascii_uppercase": upper, "ascii_letters": lower + upper, "digits": digits,
		"hexdigits": digits + "abcdefABCDEF", "octdigits": digits[:8], "punctuation": punctuation,
		"whitespace": whitespace, "printable": digits + lower + upper + punctuation + whitespace,
	} {
		m.Define(name, value.Str(text))
	}
	m.Func("capwords(s, sep?)", func(t *Thread, a []Value) Value {
		var words []string
		for word := range value.Each(t, value.CallMethod(t, a[0], "split", a[1].Or(value.None))) {
			words = append(words, value.ToStr(t, value.CallMethod(t, word, "capitalize")))
		}
		return value.Str(strings.Join(words, kit.StrOr(a[1], "sep", " ")))
	})
	kit.Export(m, templateClass)
}

const whitespace = " \t\n\r\v\f"

var templateClass = kit.NewClass("string.Template", func(c *value.Class) {
	c.Method("__init__(self, template)", kit.Void(func(t *Thread, a []Value) { value.SetAttr(t, a[0], "template", a[1]) }))
	for name, safe := range map[string]bool{"substitute": false, "safe_substitute": true} {
		c.Method(name+"(self, mapping?, /, **named)", func(t *Thread, a []Value) Value {
			mapping, named := a[1].Or(new(value.Dict).Value()), kit.Named(a[2])
			return substitute(t, value.AsStr(value.GetAttr(t, a[0], "template"), "template"), safe, func(name string) Value {
				v := named.GetStr(name)
				if !v.IsSet() && t.Catch(value.KeyError, func() { v = value.GetItem(t, mapping, value.Str(name)) }) && !safe {
					value.RaiseKey(value.Str(name))
				}
				return v
			})
		})
	}
})

// placeholder reads "name" or "{name}". The size is zero if text starts with neither.
func placeholder(text string) (name string, size int) {
	rest, braced := strings.CutPrefix(text, "{")
	after := strings.TrimLeftFunc(rest, func(r rune) bool {
		return r == '_' || r < utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsDigit(r))
	})
	name = rest[:len(rest)-len(after)]
	switch {
	case name == "" || name[0] <= '9' || braced && !strings.HasPrefix(after, "}"):
		return "", 0
	case braced:
		return name, len(name) + 2
	}
	return name, len(name)
}

func substitute(t *Thread, template string, safe bool, lookup func(name string) Value) Value {
	var out []byte
	for rest := template; ; {
		before, after, found := strings.Cut(rest, "$")
		if out, rest = append(out, before...), after; !found {
			return value.Str(string(out))
		}
		var v Value
		name, size := placeholder(rest)
		switch {
		case strings.HasPrefix(rest, "$"):
			rest = rest[1:]
		case size > 0:
			v = lookup(name)
		case !safe:
			read := template[:len(template)-len(rest)]
			value.Raise(value.ValueError, "Invalid placeholder in string: line %d, col %d",
				strings.Count(read, "\n")+1, utf8.RuneCountInString(read[strings.LastIndexByte(read, '\n')+1:]))
		}
		if v.IsSet() {
			out, rest = value.AppendStr(t, out, v), rest[size:]
		} else {
			out = append(out, '$')
		}
		t.CheckString(len(out))
	}
}
