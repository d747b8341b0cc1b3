package actions

import (
	"github.com/jsctl/jsctl/lang/internal/modules/pattern"
	"github.com/jsctl/jsctl/lang/value"
)

// defineRegex defines the functions of Python's re, with a dictionary in place of each match object.
func defineRegex(s *set) {
	module := value.NewModule("re")
	pattern.Build(nil, module)
	for _, name := range []string{"search", "match", "fullmatch"} {
		s.borrow(module, name+"(pattern, string, flags?)", describeMatch)
	}
	s.borrow(module, "finditer(pattern, string, flags?)", func(t *value.Thread, matches value.Value) value.Value {
		described := new(value.List)
		for match := range value.Each(t, matches) {
			described.Append(t, describeMatch(t, match))
		}
		return described.Value()
	})
	for _, signature := range []string{
		"findall(pattern, string, flags?)", "split(pattern, string, maxsplit?, flags?)",
		"sub(pattern, replace, string, count?, flags?)", "subn(pattern, replace, string, count?, flags?)",
		"escape(pattern)", "purge()",
	} {
		s.borrow(module, signature, tuplesAsLists)
	}
}

func describeMatch(t *value.Thread, match value.Value) value.Value {
	if match.IsNone() {
		return match
	}
	d := value.NewDict(2)
	d.SetStr("span", tuplesAsLists(t, value.CallMethod(t, match, "span")))
	d.SetStr("match", value.CallMethod(t, match, "group"))
	return d.Value()
}
