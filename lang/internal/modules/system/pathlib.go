package system

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// filePath is a Path: a name with no empty parts and no "." among others.
type filePath string

func newPath(name string) Value {
	text := strings.Join(segments(name), "/")
	if strings.HasPrefix(name, "/") {
		text = "/" + text
	}
	return value.Wrap(filePath(cmp.Or(text, ".")))
}

func segments(name string) []string {
	return slices.DeleteFunc(strings.Split(name, "/"), func(part string) bool { return part == "" || part == "." })
}

func (p filePath) Class() *value.Class            { return pathClass }
func (p filePath) Str(*Thread) string             { return string(p) }
func (p filePath) text() Value                    { return value.Str(string(p)) }
func (p filePath) Repr(t *Thread) string          { return "PosixPath(" + value.Repr(t, p.text()) + ")" }
func (p filePath) Hash(t *Thread) uint64          { return value.Hash(t, p.text()) }
func (p filePath) Freeze(*Thread) (string, Value) { return "pathlib.Path", value.Tuple(p.text()) }

func (p filePath) Binary(t *Thread, op value.Op, other Value, reflected bool) Value {
	switch o, isPath := other.Object().(filePath); {
	case op == value.OpDiv && reflected && other.IsStr():
		return newPath(joinAll(t, []Value{other, p.text()}))
	case op == value.OpDiv && (isPath || other.IsStr()):
		return newPath(joinAll(t, []Value{p.text(), other}))
	case isPath:
		return kit.Ordered(op, slices.Compare(p.parts(), o.parts()), reflected)
	}
	return value.Unset
}

func (p filePath) parts() []string {
	if strings.HasPrefix(string(p), "/") {
		return append([]string{"/"}, segments(string(p))...)
	}
	return segments(string(p))
}

func (p filePath) split() (folder, name string) {
	if p == "." {
		return ".", ""
	}
	return split(string(p))
}

func (p filePath) nameParts() (stem, suffix string) {
	_, name := p.split()
	return splitExtension(name)
}

func (p filePath) renamed(name string) Value {
	folder, old := p.split()
	kit.Require(old != "", "PosixPath('"+string(p)+"') has an empty name")
	kit.Require(name != "" && !strings.Contains(name, "/"), "Invalid name '"+name+"'")
	return newPath(join(folder, name))
}

func buildPathlib(_ *Thread, m *value.Module) {
	for _, name := range []string{"Path", "PosixPath", "PurePath", "PurePosixPath"} {
		m.Define(name, pathClass.Value())
	}
}

var pathClass = kit.NewClass("pathlib.PosixPath", func(class *value.Class) {
	kit.Constructor(class, "*parts", func(t *Thread, a []Value) Value { return newPath(joinAll(t, a[0].Tuple())) })
	kit.ThawByCall(class)
	c := kit.Members[filePath]{Class: class}
	c.Method("cwd()", func(t *Thread, _ []Value) Value { return newPath(absolute(t, "")) })
	c.Method("home()", func(t *Thread, _ []Value) Value { return newPath(expandUser(t, "~")) })
	definePathParts(c)
	definePathTests(c)
	definePathFiles(c)
	definePathFolders(c)
})

func definePathParts(c kit.Members[filePath]) {
	for _, name := range []string{"__fspath__", "as_posix"} {
		c.Def(name+"(self)", func(_ *Thread, p filePath, _ []Value) Value { return p.text() })
	}
	c.Get("parts", func(p filePath) Value { return value.Tuple(kit.Strs(p.parts())...) })
	c.Get("name", func(p filePath) Value { _, name := p.split(); return value.Str(name) })
	c.Get("parent", func(p filePath) Value { folder, _ := p.split(); return newPath(folder) })
	c.Get("stem", func(p filePath) Value { stem, _ := p.nameParts(); return value.Str(stem) })
	c.Get("suffix", func(p filePath) Value { _, suffix := p.nameParts(); return value.Str(suffix) })
	c.Get("suffixes", func(p filePath) Value {
		var suffixes []Value
		if _, name := p.split(); !strings.HasSuffix(name, ".") {
			for _, part := range strings.Split(strings.TrimLeft(name, "."), ".")[1:] {
				suffixes = append(suffixes, value.Str("."+part))
			}
		}
		return value.NewList(suffixes)
	})
	c.Get("parents", func(p filePath) Value {
		var parents []Value
		for folder, name := p.split(); name != ""; folder, name = filePath(folder).split() {
			parents = append(parents, newPath(folder))
		}
		return value.Tuple(parents...)
	})
	c.Def("is_absolute(self)", func(_ *Thread, p filePath, _ []Value) Value { return value.Bool(isAbsolute(string(p))) })
	c.Def("joinpath(self, *parts)", func(t *Thread, p filePath, a []Value) Value {
		return newPath(join(string(p), joinAll(t, a[0].Tuple())))
	})
	c.Def("with_name(self, name)", func(_ *Thread, p filePath, a []Value) Value { return p.renamed(value.AsStr(a[0], "name")) })
	c.Def("with_suffix(self, suffix)", func(_ *Thread, p filePath, a []Value) Value {
		stem, _ := p.nameParts()
		suffix := value.AsStr(a[0], "suffix")
		kit.Require(suffix == "" || len(suffix) > 1 && suffix[0] == '.', "Invalid suffix '"+suffix+"'")
		return p.renamed(stem + suffix)
	})
	c.Def("with_stem(self, stem)", func(_ *Thread, p filePath, a []Value) Value {
		_, suffix := p.nameParts()
		return p.renamed(value.AsStr(a[0], "stem") + suffix)
	})
	for name, fn := range map[string]func(*Thread, string) string{"absolute": absolute, "resolve": absolute, "expanduser": expandUser} {
		c.Def(name+"(self)", func(t *Thread, p filePath, _ []Value) Value { return newPath(fn(t, string(p))) })
	}
}

// below gives the parts of p that follow those of base, and reports whether it starts with them.
func (p filePath) below(base filePath) ([]string, bool) {
	parts, start := p.parts(), base.parts()
	if len(start) > len(parts) || !slices.Equal(parts[:len(start)], start) || isAbsolute(string(p)) != isAbsolute(string(base)) {
		return nil, false
	}
	return parts[len(start):], true
}

func asFilePath(t *Thread, v Value) filePath {
	return kit.Self[filePath](newPath(builtins.AsPath(t, v)))
}

// definePathTests defines the methods that hold a path against another, or against a pattern.
func definePathTests(c kit.Members[filePath]) {
	c.Def("relative_to(self, other)", func(t *Thread, p filePath, a []Value) Value {
		base := asFilePath(t, a[0])
		rest, within := p.below(base)
		kit.Require(within, fmt.Sprintf("'%s' is not in the subpath of '%s'", p, base))
		return newPath(strings.Join(rest, "/"))
	})
	c.Def("is_relative_to(self, other)", func(t *Thread, p filePath, a []Value) Value {
		_, within := p.below(asFilePath(t, a[0]))
		return value.Bool(within)
	})
	c.Def("match(self, pattern)", func(t *Thread, p filePath, a []Value) Value {
		parts, pattern := p.parts(), asFilePath(t, a[0]).parts()
		kit.Require(len(pattern) > 0, "empty pattern")
		return value.Bool(len(pattern) <= len(parts) && slices.EqualFunc(pattern, parts[len(parts)-len(pattern):], matchesPart))
	})
}

func matchesPart(pattern, name string) bool {
	matches, _ := path.Match(strings.ReplaceAll(pattern, "[!", "[^"), name)
	return matches
}

// using opens the file, calls one of its methods and closes it.
func (p filePath) using(t *Thread, mode string, encoding Value, method string, args ...Value) (result Value) {
	file := value.Apply(t, builtins.Lookup("open"), p.text(), value.Str(mode), value.Int(-1), encoding.Or(value.None))
	err := t.Try(func() { result = value.CallMethod(t, file, method, args...) })
	value.CallMethod(t, file, "close")
	if err != nil {
		panic(err)
	}
	return result
}

func definePathFiles(c kit.Members[filePath]) {
	for name, test := range map[string]func(*Thread, string) bool{"exists": exists, "is_file": isFile, "is_dir": isFolder} {
		c.Def(name+"(self)", func(t *Thread, p filePath, _ []Value) Value { return value.Bool(test(t, string(p))) })
	}
	c.Def("stat(self)", func(t *Thread, p filePath, _ []Value) Value { return status(t, string(p)) })
	c.Def("open(self, /, *args, **named)", func(t *Thread, p filePath, a []Value) Value {
		return value.Forward(t, value.NewMethod(builtins.Lookup("open"), p.text()), a[0], a[1])
	})
	c.Def("read_text(self, encoding?)", func(t *Thread, p filePath, a []Value) Value { return p.using(t, "r", a[0], "read") })
	c.Def("read_bytes(self)", func(t *Thread, p filePath, _ []Value) Value { return p.using(t, "rb", value.None, "read") })
	c.Def("write_text(self, data, encoding?)", func(t *Thread, p filePath, a []Value) Value {
		return p.using(t, "w", a[1], "write", value.Str(value.AsStr(a[0], "data")))
	})
	c.Def("write_bytes(self, data)", func(t *Thread, p filePath, a []Value) Value {
		return p.using(t, "wb", value.None, "write", value.Bytes(builtins.AsBytes(a[0])))
	})
	c.Do("touch(self)", func(t *Thread, p filePath, _ []Value) { p.using(t, "a", value.None, "flush") })
	c.Do("unlink(self, missing_ok?)", func(t *Thread, p filePath, a []Value) {
		if !value.Truth(t, a[0]) || exists(t, string(p)) {
			remove(t, string(p), false)
		}
	})
	for _, name := range []string{"rename", "replace"} {
		c.Def(name+"(self, target)", func(t *Thread, p filePath, a []Value) Value {
			target := builtins.AsPath(t, a[0])
			kit.Must(t.Host.Rename(string(p), target))
			return newPath(target)
		})
	}
}

func definePathFolders(c kit.Members[filePath]) {
	c.Do("mkdir(self, mode?, parents?, exist_ok?)", func(t *Thread, p filePath, a []Value) {
		makeFolder(t, string(p), a[0], value.Truth(t, a[1]), value.Truth(t, a[2]))
	})
	c.Do("rmdir(self)", func(t *Thread, p filePath, _ []Value) { remove(t, string(p), true) })
	c.Def("iterdir(self)", func(t *Thread, p filePath, _ []Value) Value {
		var paths []Value
		for _, name := range list(t, string(p)) {
			paths = append(paths, newPath(join(string(p), name)))
		}
		return value.IterValue(t, value.NewList(paths))
	})
	for name, prefix := range map[string]string{"glob": "", "rglob": "**/"} {
		c.Def(name+"(self, pattern)", func(t *Thread, p filePath, a []Value) Value {
			found := new(value.List)
			glob(t, string(p), segments(prefix+value.AsStr(a[0], "pattern")), found)
			return value.IterValue(t, found.Value())
		})
	}
}

// glob adds what matches below name. The part "**" stands for any folders, but not for links to them.
func glob(t *Thread, name string, pattern []string, found *value.List) {
	if len(pattern) == 0 {
		found.Append(t, newPath(name))
		return
	}
	if t.Poll(); !isFolder(t, name) {
		return
	}
	t.Descend()
	if pattern[0] == "**" {
		glob(t, name, pattern[1:], found)
	}
	entries, _ := t.Host.ReadDir(name) // as in Python, a folder that cannot be read is no error
	for _, entry := range entries {
		if pattern[0] == "**" {
			if entry.IsDir() {
				glob(t, join(name, entry.Name()), pattern, found)
			}
		} else if matchesPart(pattern[0], entry.Name()) {
			glob(t, join(name, entry.Name()), pattern[1:], found)
		}
	}
	t.Ascend()
}
