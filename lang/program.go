// Package lang compiles and runs Jac, in either dialect.
//
//	classic source ─┐
//	                ├─> one tree ─> closures ─> one graph
//	modern source  ─┘
//
// [Compile] gives a [Program], which never changes and may be shared.
// [Program.Start] gives a [Run]: the program's definitions brought to life on
// one graph, for one command. A program is stored as its [Bundle] of sources,
// never as compiled code.
//
// Inside the language a failure is a panic (see package value). This package is
// where that ends: all its functions return errors.
package lang

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/jsctl/jsctl/lang/internal/exec"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// Program is a compiled main file with all that it imports.
type Program struct {
	bundle   Bundle
	syntax   *tree.Program
	machines sync.Pool // of *exec.Machine, since each serves one run at a time
}

// Bundle is all that is needed to compile a program again.
type Bundle struct {
	Dialect Dialect  `json:"dialect" msgpack:"dialect"`
	Files   []Source `json:"files" msgpack:"files"` // the main file first
}

// Source is one file of a program.
type Source struct {
	Name string `json:"name" msgpack:"name"`
	Text string `json:"text" msgpack:"text"`
}

// Options says how to compile a program. The zero value detects the dialect and allows no import of a file.
type Options struct {
	Dialect Dialect
	// Read gives the bytes of an imported file. A missing one is fs.ErrNotExist.
	Read func(path string) ([]byte, error)
	// List gives the sorted names in a folder, among which a modern file's impls are found. It may be nil.
	List func(folder string) []string
	// Dir is the folder that the main file's imports are found in, if not the one in its name.
	Dir string
	// Nesting, if set, is the limit on the nesting of code in place of the default one.
	Nesting int
	// Actions are those of [Env.Actions]. A snippet that calls one is classic. It may be nil.
	Actions Actions

	fragment bool // the text is to be added to a program, and may lean on that
}

// Compile compiles the decoded text of a main file. Faults in the text are returned as source.Errors.
func Compile(name, text string, options Options) (*Program, error) {
	files := newLibrary(Source{name, text}, options)
	syntax, dialect, err := parse(files, options.Dialect)
	if err != nil {
		return nil, err
	}
	machine, err := exec.Compile(syntax, exec.Hooks{})
	if err != nil {
		return nil, err
	}
	p := &Program{bundle: Bundle{Dialect: dialect, Files: files.sources}, syntax: syntax}
	p.machines.Put(machine)
	return p, nil
}

// Load compiles a bundle. It reads no file.
func Load(b Bundle) (*Program, error) {
	if len(b.Files) == 0 {
		return nil, fmt.Errorf("the program has no source")
	}
	return Compile(b.Files[0].Name, b.Files[0].Text, b.options())
}

func (b Bundle) options() Options {
	return Options{Dialect: b.Dialect, Nesting: value.MostCodeNesting, List: b.list, Read: func(name string) ([]byte, error) {
		if i := b.find(name); i >= 0 {
			return []byte(b.Files[i].Text), nil
		}
		return nil, fs.ErrNotExist
	}}
}

// list gives the names in a folder that lead to files of the bundle.
func (b Bundle) list(folder string) (names []string) {
	for _, file := range b.Files {
		if below, err := filepath.Rel(folder, filepath.FromSlash(file.Name)); err == nil {
			name, _, _ := strings.Cut(filepath.ToSlash(below), "/")
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (b Bundle) find(name string) int {
	return slices.IndexFunc(b.Files, func(s Source) bool { return s.Name == filepath.ToSlash(name) })
}

// Bundle returns the program's sources.
func (p *Program) Bundle() Bundle {
	return Bundle{Dialect: p.bundle.Dialect, Files: slices.Clone(p.bundle.Files)}
}

// Dialect returns the dialect that the main file was read in.
func (p *Program) Dialect() Dialect { return p.bundle.Dialect }

// Version returns the version that the source states, if any.
func (p *Program) Version() string { return p.syntax.Version }

// StartsAtEntry reports whether the program starts at its top-level "with entry"
// blocks (see [Env.Entry]) rather than at a walker named init.
func (p *Program) StartsAtEntry() bool { return p.syntax.Conventions.StartsAtEntry }

// Listing returns the program as the executor sees it, for people to read.
func (p *Program) Listing() string { return tree.Print(p.syntax) }
