package system

import (
	"cmp"
	"path"
	"strings"
	"unicode"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

func buildDotenv(_ *Thread, m *value.Module) {
	m.Func("find_dotenv(filename?, raise_error_if_not_found?, usecwd?)", func(t *Thread, a []Value) Value {
		found := findDotenv(t, kit.StrOr(a[0], "filename", ".env"), value.Truth(t, a[2]))
		if found == "" && value.Truth(t, a[1]) {
			value.Raise(value.OSError, "File not found")
		}
		return value.Str(found)
	})
	m.Func("dotenv_values(dotenv_path?, stream?, verbose?, interpolate?, encoding?)", func(t *Thread, a []Value) Value {
		return readDotenv(t, a[0], a[1], kit.Flag(t, a[3], true), true).Value()
	})
	m.Func("load_dotenv(dotenv_path?, stream?, verbose?, override?, interpolate?, encoding?)", func(t *Thread, a []Value) Value {
		override := value.Truth(t, a[3])
		variables := readDotenv(t, a[0], a[1], kit.Flag(t, a[4], true), override)
		for name, text := range variables.All() {
			if text.Given() && (override || !Environ(t).Get(t, name).IsSet()) {
				Environ(t).Set(t, name, text)
			}
		}
		return value.Bool(variables.Len() > 0)
	})
}

// findDotenv looks beside the program and in the folders above it. Code that may not read files finds none.
func findDotenv(t *Thread, name string, fromWorkingFolder bool) (found string) {
	start := "."
	if file := t.Where().File; file != nil && !fromWorkingFolder {
		start, _ = split(file.Name)
	}
	t.Catch(value.PermissionError, func() {
		for folder, last := absolute(t, start), ""; folder != last && found == ""; folder, last = path.Dir(folder), folder {
			if isFile(t, join(folder, name)) {
				found = join(folder, name)
			}
		}
	})
	return found
}

func readDotenv(t *Thread, file, stream Value, interpolate, override bool) *value.Dict {
	r := dotenvReader{t: t, interpolate: interpolate, override: override, variables: new(value.Dict)}
	switch {
	case file.Given():
		r.name = builtins.AsPath(t, file)
	case stream.Given():
		r.rest = value.AsStr(value.CallMethod(t, stream, "read"), "the stream's content")
	default:
		r.name = findDotenv(t, ".env", false)
	}
	if r.name != "" && isFile(t, r.name) {
		r.rest = kit.ReadText(t, r.name)
	}
	for text := r.rest; r.rest != ""; {
		t.Poll()
		if start := len(text) - len(r.rest); !r.line() {
			t.Warn("%s:%d: this line is not NAME=value, and is passed over", cmp.Or(r.name, ".env"), strings.Count(text[:start], "\n")+1)
		}
	}
	return r.variables
}

type dotenvReader struct {
	t                     *Thread
	name, rest            string
	interpolate, override bool
	variables             *value.Dict
}

func (r *dotenvReader) skipBlanks() { r.rest = strings.TrimLeftFunc(r.rest, source.IsBlank) }

func (r *dotenvReader) restOfLine() (line string) {
	line, r.rest, _ = strings.Cut(r.rest, "\n")
	return line
}

func (r *dotenvReader) word() string {
	r.skipBlanks()
	size := strings.IndexFunc(r.rest, func(c rune) bool { return c == '=' || c == '#' || unicode.IsSpace(c) })
	if size < 0 {
		size = len(r.rest)
	}
	word := r.rest[:size]
	r.rest = r.rest[size:]
	r.skipBlanks()
	return word
}

// line reads one setting, comment or blank line, and reports whether it was any of them.
func (r *dotenvReader) line() bool {
	name, v := r.word(), value.None
	if name == "export" && !strings.HasPrefix(r.rest, "=") {
		name = r.word()
	}
	if rest, assigned := strings.CutPrefix(r.rest, "="); assigned && name != "" {
		r.rest = rest
		v = r.setting()
	}
	if after := strings.TrimSpace(r.restOfLine()); !v.IsSet() || after != "" && after[0] != '#' {
		return false
	}
	if name != "" {
		r.variables.SetStr(name, v)
	}
	return true
}

// setting gives Unset for a quote that is never closed.
func (r *dotenvReader) setting() Value {
	line, _, _ := strings.Cut(r.rest, "\n")
	if text := strings.TrimLeftFunc(line, source.IsBlank); strings.HasPrefix(text, `"`) || strings.HasPrefix(text, "'") {
		r.skipBlanks()
		return r.quoted(text[0])
	}
	previous := '='
	if comment := strings.IndexFunc(line, func(c rune) bool {
		starts := c == '#' && source.IsBlank(previous)
		previous = c
		return starts
	}); comment >= 0 {
		line = line[:comment]
	}
	r.rest = r.rest[len(line):]
	return r.expand(strings.TrimSpace(line))
}

func (r *dotenvReader) quoted(quote byte) Value {
	escapes, text := `\'"abfnrtv`, []byte(nil)
	if quote == '\'' {
		escapes = escapes[:2]
	}
	for i := 1; i < len(r.rest); i++ {
		c := r.rest[i]
		if c == quote {
			r.rest = r.rest[i+1:]
			return r.expand(string(text))
		}
		if c == '\\' && i+1 < len(r.rest) {
			if known := strings.IndexByte(escapes, r.rest[i+1]); known >= 0 {
				c, i = "\\'\"\a\b\f\n\r\t\v"[known], i+1
			}
		}
		text = append(text, c)
	}
	return value.Unset
}

// expand replaces ${NAME} and ${NAME:-default}.
func (r *dotenvReader) expand(text string) Value {
	var out []byte
	for r.interpolate {
		before, rest, _ := strings.Cut(text, "${")
		inside, after, closed := strings.Cut(rest, "}")
		if !closed {
			break
		}
		name, fallback, _ := strings.Cut(inside, ":-")
		first, second := Environ(r.t).GetStr(name), r.variables.GetStr(name)
		if r.override {
			first, second = second, first
		}
		out, text = append(append(out, before...), kit.StrOr(first.Or(second), name, fallback)...), after
		r.t.CheckString(len(out))
	}
	return value.Str(string(out) + text)
}
