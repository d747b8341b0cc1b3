package builtins

import (
	"strconv"
	"strings"

	"github.com/jsctl/jsctl/lang/value"
)

// template is one call of str.format.
type template struct {
	t        *Thread
	args     []Value
	named    Value // a mapping, or Unset
	next     int   // the argument that {} takes
	numbered bool  // a field has given its own number
}

func formatTemplate(t *Thread, s string, args []Value, named Value) Value {
	const levels = 2 // a spec may have fields, but theirs may not
	return value.Str((&template{t: t, args: args, named: named}).fill(s, levels))
}

func (f *template) fill(s string, levels int) string {
	if !strings.ContainsAny(s, "{}") {
		return s
	}
	if levels == 0 {
		value.Raise(value.ValueError, "Max string recursion exceeded")
	}
	var out strings.Builder
	out.Grow(len(s) + 16)
	for i := strings.IndexAny(s, "{}"); i >= 0; i = strings.IndexAny(s, "{}") {
		out.WriteString(s[:i])
		switch brace, rest := s[i:i+1], s[i+1:]; {
		case strings.HasPrefix(rest, brace):
			out.WriteString(brace)
			s = rest[1:]
		case brace == "}" || rest == "":
			value.Raise(value.ValueError, "Single '%s' encountered in format string", brace)
		default:
			end := closingBrace(rest)
			out.WriteString(f.field(rest[:end], levels))
			f.t.CheckString(out.Len())
			s = rest[end+1:]
		}
	}
	out.WriteString(s)
	return out.String()
}

func closingBrace(s string) int {
	depth := 0
	for i := range len(s) {
		switch s[i] {
		case '{':
			depth++
		case '}':
			if depth--; depth < 0 {
				return i
			}
		}
	}
	value.Raise(value.ValueError, "expected '}' before end of string")
	return 0
}

// field formats name!conversion:spec.
func (f *template) field(field string, levels int) string {
	v, rest := f.lookUp(field)
	conversion, spec, _ := strings.Cut(rest, ":")
	switch conversion {
	case "":
	case "!s":
		v = value.Str(value.ToStr(f.t, v))
	case "!r":
		v = value.Str(value.Repr(f.t, v))
	case "!a":
		v = value.ASCII(value.ASCIIRepr(f.t, v))
	default:
		value.Raise(value.ValueError, "Unknown conversion specifier %s", conversion[1:])
	}
	return value.Format(f.t, v, f.fill(spec, levels-1))
}

func cutName(s string) (name, rest string) {
	if end := strings.IndexAny(s, ".[!:"); end >= 0 {
		return s[:end], s[end:]
	}
	return s, ""
}

// lookUp follows a path such as 0.name[key].
func (f *template) lookUp(field string) (v Value, rest string) {
	name, rest := cutName(field)
	v = f.argument(name)
	for rest != "" && rest[0] != '!' && rest[0] != ':' {
		switch rest[0] {
		case '.':
			name, rest = cutName(rest[1:])
			v = value.GetAttr(f.t, v, name)
		case '[':
			var closed bool
			if name, rest, closed = strings.Cut(rest[1:], "]"); !closed {
				value.Raise(value.ValueError, "expected '}' before end of string")
			}
			v = value.GetItem(f.t, v, fieldKey(name))
		default:
			value.Raise(value.ValueError, "Only '.' or '[' may follow ']' in format field specifier")
		}
	}
	return v, rest
}

func fieldKey(name string) Value {
	if name != "" && '0' <= name[0] && name[0] <= '9' {
		if n, err := strconv.Atoi(name); err == nil {
			return value.Int(n)
		}
	}
	return value.Str(name)
}

func (f *template) argument(name string) Value {
	key, index := fieldKey(name), f.next
	switch {
	case name == "" && f.numbered:
		value.Raise(value.ValueError, "cannot switch from manual field specification to automatic field numbering")
	case name == "":
		f.next++
	case key.IsStr() && !f.named.IsSet():
		value.RaiseKey(key)
	case key.IsStr():
		return value.GetItem(f.t, f.named, key)
	case f.next > 0:
		value.Raise(value.ValueError, "cannot switch from automatic field numbering to manual field specification")
	default:
		index, f.numbered = int(key.Int()), true
	}
	if index >= len(f.args) {
		value.Raise(value.IndexError, "Replacement index %d out of range for positional args tuple", index)
	}
	return f.args[index]
}
