package builtins

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

func makeStr(t *Thread, a []Value) Value {
	if a[0].IsInt() && !a[1].IsSet() && !a[2].IsSet() {
		return t.IntText(a[0].Int())
	}
	switch {
	case a[1].IsSet() || a[2].IsSet():
		return value.Str(newCodec(a[1], a[2]).decode(AsBytes(a[0])))
	case a[0].IsStr():
		return a[0]
	case !a[0].IsSet():
		return value.ASCII("")
	}
	return value.Str(value.ToStr(t, a[0]))
}

func populateStr(c *value.Class) {
	m := textMethods{c, value.KindStr}
	m.defineAll()
	m.plain("casefold", casefold)
	m.test("isdecimal", unicode.IsDigit)
	m.test("isnumeric", isNumeric)
	m.plain("isprintable", func(x text) Value { return value.Bool(x.all(unicode.IsPrint)) })
	m.plain("isidentifier", func(x text) Value {
		starts := func(r rune) bool { return r == '_' || unicode.In(r, unicode.L, unicode.Nl) }
		first, _ := utf8.DecodeRuneInString(x.s)
		return value.Bool(starts(first) && x.all(func(r rune) bool {
			return starts(r) || unicode.In(r, unicode.Nd, unicode.Mn, unicode.Mc, unicode.Pc)
		}))
	})
	m.define("encode(self, encoding?, errors?)", func(_ *Thread, x text, a []Value) Value {
		return value.Bytes(newCodec(a[0], a[1]).encode(x.s))
	})
	m.define("format(self, /, *args, **named)", func(t *Thread, x text, a []Value) Value {
		return formatTemplate(t, x.s, a[0].Tuple(), a[1])
	})
	m.define("format_map(self, mapping, /)", func(t *Thread, x text, a []Value) Value { return formatTemplate(t, x.s, nil, a[0]) })
	m.define("translate(self, table, /)", translate)
	c.Method("maketrans(x, y?, z?, /)", makeTranslation)
	coreClass{c}.defineOperators(value.OpMod)
}

func translate(t *Thread, x text, a []Value) Value {
	var out strings.Builder
	for _, r := range x.s {
		code, replacement := value.Int(int(r)), value.Unset
		if table := a[0].Dict(); table != nil {
			replacement = table.Get(t, code)
		} else {
			t.Catch(value.LookupError, func() { replacement = value.GetItem(t, a[0], code) })
		}
		switch replacement = replacement.Or(code); {
		case replacement.IsInt():
			out.WriteRune(rune(replacement.Int()))
		case replacement.IsStr():
			t.CheckString(out.Len() + len(replacement.Str()))
			out.WriteString(replacement.Str())
		case !replacement.IsNone():
			value.Raise(value.TypeError, "character mapping must return integer, None or str")
		}
	}
	return value.Str(out.String())
}

func makeTranslation(t *Thread, a []Value) Value {
	table := value.NewDict(0)
	if !a[1].IsSet() {
		for key, replacement := range value.AsDict(a[0], "the only argument of maketrans").All() {
			if key.IsStr() && value.Len(t, key) != 1 {
				value.Raise(value.ValueError, "string keys in translate table must be of length 1")
			} else if key.IsStr() {
				key = ord(t, []Value{key})
			}
			table.Set(t, key, replacement)
		}
		return table.Value()
	}
	from, to := []rune(value.AsStr(a[0], "maketrans() argument 1")), []rune(value.AsStr(a[1], "maketrans() argument 2"))
	if len(from) != len(to) {
		value.Raise(value.ValueError, "the first two maketrans arguments must have equal length")
	}
	for i, r := range from {
		table.Set(t, value.Int(int(r)), value.Int(int(to[i])))
	}
	for _, r := range kit.StrOr(a[2], "maketrans() argument 3", "") {
		table.Set(t, value.Int(int(r)), value.None)
	}
	return table.Value()
}
