// Package system is the modules that face the outside: os, os.path, pathlib,
// sys, io, logging, traceback and dotenv.
//
// All of it goes through the run's host. The environment is a copy that the
// run may change without touching the process's. Paths are written with "/".
package system

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"strings"
	"syscall"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// Short names for the types in nearly every signature here.
type (
	Value  = value.Value
	Thread = value.Thread
)

// Modules returns the builders of this package's modules.
func Modules() map[string]kit.Builder {
	return map[string]kit.Builder{
		"os": buildOS, "os.path": buildOSPath, "pathlib": buildPathlib, "sys": buildSys, "io": buildIO,
		"logging": buildLogging, "dotenv": buildDotenv, "traceback": buildTraceback,
	}
}

type environment struct{ variables *value.Dict }

// Environ is os.environ: the host's variables, with what the program has set or loaded.
func Environ(t *Thread) *value.Dict {
	own := value.Local[environment](t)
	if own.variables == nil {
		own.variables = new(value.Dict)
		for _, pair := range t.Host.Environ() {
			name, text, _ := strings.Cut(pair, "=")
			own.variables.SetStr(name, value.Str(text))
		}
	}
	return own.variables
}

func buildOS(t *Thread, m *value.Module) {
	for name, text := range map[string]string{
		"name": "posix", "sep": "/", "pathsep": ":", "linesep": "\n", "curdir": ".", "pardir": "..", "devnull": os.DevNull,
	} {
		m.Define(name, value.Str(text))
	}
	if runtime.GOOS == "windows" {
		m.Define("name", value.Str("nt"))
	}
	m.Define("environ", Environ(t).Value())
	m.Func("getenv(key, default?)", func(t *Thread, a []Value) Value {
		return Environ(t).GetStr(value.AsStr(a[0], "key")).Or(a[1]).Or(value.None)
	})
	m.Func("getcwd()", func(t *Thread, _ []Value) Value { return value.Str(absolute(t, "")) })
	m.Func("fspath(path)", func(t *Thread, a []Value) Value { return value.Str(builtins.AsPath(t, a[0])) })
	m.Func("getpid()", func(*Thread, []Value) Value { return value.Int(os.Getpid()) })
	m.Func("stat(path)", func(t *Thread, a []Value) Value { return status(t, builtins.AsPath(t, a[0])) })
	m.Func("cpu_count()", func(*Thread, []Value) Value { return value.Int(runtime.NumCPU()) })
	m.Func("urandom(size)", func(t *Thread, a []Value) Value {
		size := value.AsInt(t, a[0], "")
		kit.Require(size >= 0, "negative argument not allowed")
		t.CheckString(size)
		data := make([]byte, size)
		_, _ = rand.Read(data) // it never fails
		return value.Bytes(string(data))
	})
	defineFolders(m)
}

func defineFolders(m *value.Module) {
	m.Func("listdir(path?)", func(t *Thread, a []Value) Value {
		return value.NewList(kit.Strs(list(t, builtins.AsPath(t, a[0].Or(value.Str("."))))))
	})
	m.Func("walk(top)", func(t *Thread, a []Value) Value { return walk(builtins.AsPath(t, a[0])) })
	m.Func("mkdir(path, mode?)", kit.Void(func(t *Thread, a []Value) { makeFolder(t, builtins.AsPath(t, a[0]), a[1], false, false) }))
	m.Func("makedirs(name, mode?, exist_ok?)", kit.Void(func(t *Thread, a []Value) {
		makeFolder(t, builtins.AsPath(t, a[0]), a[1], true, value.Truth(t, a[2]))
	}))
	for name, folder := range map[string]bool{"remove": false, "unlink": false, "rmdir": true} {
		m.Func(name+"(path)", kit.Void(func(t *Thread, a []Value) { remove(t, builtins.AsPath(t, a[0]), folder) }))
	}
	for _, name := range []string{"rename", "replace"} {
		m.Func(name+"(src, dst)", kit.Void(func(t *Thread, a []Value) {
			kit.Must(t.Host.Rename(builtins.AsPath(t, a[0]), builtins.AsPath(t, a[1])))
		}))
	}
}

// find gives nil if there is no such file. It raises if the host withholds files, rather than give a wrong answer.
func find(t *Thread, name string) fs.FileInfo {
	info, err := t.Host.Stat(name)
	if errors.Is(err, host.ErrWithheld) {
		value.RaiseOS(err)
	} else if err != nil {
		return nil
	}
	return info
}

var statusClass = kit.NewRecordClass("os.stat_result", "st_mode st_size st_mtime")

func status(t *Thread, name string) Value {
	const regularFile, folder = 0o100000, 0o40000
	info, err := t.Host.Stat(name)
	kit.Must(err)
	mode := int(info.Mode().Perm())
	if info.IsDir() {
		mode |= folder
	} else if info.Mode().IsRegular() {
		mode |= regularFile
	}
	return kit.NewRecord(statusClass, value.Int(mode), value.Int(info.Size()), value.Float(float64(info.ModTime().UnixNano())/1e9))
}

// exists reports whether there is a file or a folder of that name.
func exists(t *Thread, name string) bool { return find(t, name) != nil }

func isFolder(t *Thread, name string) bool {
	info := find(t, name)
	return info != nil && info.IsDir()
}

func isFile(t *Thread, name string) bool {
	info := find(t, name)
	return info != nil && info.Mode().IsRegular()
}

func list(t *Thread, folder string) (names []string) {
	entries, err := t.Host.ReadDir(folder)
	kit.Must(err)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

// remove deletes an empty folder or a file, and refuses the one in place of the other.
func remove(t *Thread, name string, folder bool) {
	switch info := find(t, name); {
	case info == nil || info.IsDir() == folder:
		kit.Must(t.Host.Remove(name))
	case folder:
		value.RaiseOS(&fs.PathError{Op: "remove", Path: name, Err: syscall.ENOTDIR})
	default:
		value.RaiseOS(&fs.PathError{Op: "remove", Path: name, Err: syscall.EISDIR})
	}
}

func makeFolder(t *Thread, name string, mode Value, parents, mayExist bool) {
	for i := 1; parents && i < len(strings.TrimRight(name, "/")); i++ {
		if name[i] == '/' && !exists(t, name[:i]) {
			kit.Must(t.Host.Mkdir(name[:i], 0o777))
		}
	}
	if !mayExist || !isFolder(t, name) {
		kit.Must(t.Host.Mkdir(name, fs.FileMode(kit.IntOr(t, mode, 0o777)).Perm()))
	}
}

// walk goes from the top down. It does not follow links, nor enter the folders that the program drops from the list.
func walk(top string) Value {
	pending, last, folders := []string{top}, "", new(value.List)
	return value.NewIterator("generator", value.IteratorFunc(func(t *Thread) Value {
		for _, name := range slices.Backward(folders.Items) {
			pending = append(pending, join(last, builtins.AsPath(t, name)))
		}
		for folders = new(value.List); len(pending) > 0; {
			last, pending = pending[len(pending)-1], pending[:len(pending)-1]
			if !isFolder(t, last) {
				continue
			}
			entries, _ := t.Host.ReadDir(last) // as in Python, a folder that cannot be read is no error
			files := new(value.List)
			for _, entry := range entries {
				if entry.IsDir() {
					folders.Append(t, value.Str(entry.Name()))
				} else {
					files.Append(t, value.Str(entry.Name()))
				}
			}
			return value.Tuple(value.Str(last), folders.Value(), files.Value())
		}
		return value.Unset
	}))
}
