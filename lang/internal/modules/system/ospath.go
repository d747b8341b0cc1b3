package system

import (
	"cmp"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

func isAbsolute(name string) bool { return strings.HasPrefix(name, "/") || filepath.IsAbs(name) }

func join(folder, name string) string {
	switch {
	case isAbsolute(name):
		return name
	case folder == "" || strings.HasSuffix(folder, "/"):
		return folder + name
	}
	return folder + "/" + name
}

func joinAll(t *Thread, parts []Value) (joined string) {
	for _, part := range parts {
		joined = join(joined, filepath.ToSlash(builtins.AsPath(t, part)))
		t.CheckString(len(joined))
	}
	return joined
}

func split(name string) (folder, base string) {
	folder, base = path.Split(filepath.ToSlash(name))
	return cmp.Or(strings.TrimRight(folder, "/"), folder), base
}

// splitExtension does not count the dots that a name starts with.
func splitExtension(name string) (stem, extension string) {
	_, base := split(name)
	extension = path.Ext(strings.TrimLeft(base, "."))
	return strings.TrimSuffix(name, extension), extension
}

func absolute(t *Thread, name string) string {
	if isAbsolute(name) {
		return path.Clean(name)
	}
	folder, err := t.Host.Getwd()
	kit.Must(err)
	return path.Join(filepath.ToSlash(folder), name)
}

func expandUser(t *Thread, name string) string {
	home := Environ(t).GetStr("HOME").Or(Environ(t).GetStr("USERPROFILE"))
	if home.IsStr() && (name == "~" || strings.HasPrefix(name, "~/")) {
		return home.Str() + name[1:]
	}
	return name
}

// expandVariables leaves a variable that is not set as $NAME.
func expandVariables(t *Thread, text string) string {
	size := 0
	return os.Expand(text, func(name string) string {
		expanded := kit.StrOr(Environ(t).GetStr(name), name, "$"+name)
		size += len(expanded)
		t.CheckString(size)
		return expanded
	})
}

func commonPath(t *Thread, a []Value) Value {
	var common []string
	paths := value.Collect(t, a[0])
	kit.Require(len(paths) > 0, "commonpath() arg is an empty sequence")
	for i, name := range paths {
		parts, shared := filePath(builtins.AsPath(t, name)).parts(), 0
		for shared < len(parts) && (i == 0 || shared < len(common) && parts[shared] == common[shared]) {
			shared++
		}
		common = parts[:shared]
	}
	return value.Str(joinAll(t, kit.Strs(common)))
}

func buildOSPath(_ *Thread, m *value.Module) {
	m.Define("sep", value.Str("/"))
	m.Func("join(path, /, *paths)", func(t *Thread, a []Value) Value { return value.Str(joinAll(t, append(a[:1:1], a[1].Tuple()...))) })
	for name, fn := range map[string]func(*Thread, string) string{
		"abspath": absolute, "realpath": absolute, "expanduser": expandUser, "expandvars": expandVariables,
		"normpath": func(_ *Thread, name string) string { return path.Clean(name) },
		"dirname":  func(_ *Thread, name string) string { folder, _ := split(name); return folder },
		"basename": func(_ *Thread, name string) string { _, base := split(name); return base },
	} {
		m.Func(name+"(path)", func(t *Thread, a []Value) Value { return value.Str(fn(t, builtins.AsPath(t, a[0]))) })
	}
	for name, fn := range map[string]func(string) (string, string){"split": split, "splitext": splitExtension} {
		m.Func(name+"(path)", func(t *Thread, a []Value) Value {
			head, tail := fn(builtins.AsPath(t, a[0]))
			return value.Tuple(value.Str(head), value.Str(tail))
		})
	}
	for name, test := range map[string]func(*Thread, string) bool{
		"exists": exists, "isfile": isFile, "isdir": isFolder, "isabs": func(_ *Thread, name string) bool { return isAbsolute(name) },
	} {
		m.Func(name+"(path)", func(t *Thread, a []Value) Value { return value.Bool(test(t, builtins.AsPath(t, a[0]))) })
	}
	for name, field := range map[string]string{"getsize": "st_size", "getmtime": "st_mtime"} {
		m.Func(name+"(filename)", func(t *Thread, a []Value) Value { return value.GetAttr(t, status(t, builtins.AsPath(t, a[0])), field) })
	}
	m.Func("commonpath(paths)", commonPath)
	m.Func("relpath(path, start?)", func(t *Thread, a []Value) Value {
		relative, err := filepath.Rel(absolute(t, builtins.AsPath(t, a[1].Or(value.Str(".")))), absolute(t, builtins.AsPath(t, a[0])))
		kit.Must(err)
		return value.Str(filepath.ToSlash(relative))
	})
}
