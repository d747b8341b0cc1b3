package classic

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

// reader reads the files of one program.
type reader struct {
	files       tree.Files
	units       map[*source.File]*unit
	errors      source.Errors
	refusals    source.Errors  // see reader.refusal
	uses        []*tree.Global // by the definition being read
	temporaries int

	// declared holds the definitions and abilities seen in any file, by key. See reader.declares.
	declared map[string]bool
	missed   []string // the keys that were asked for in vain
}

// unit is what one file defines and imports.
type unit struct {
	file        *source.File
	version     string
	definitions []*definition
	places      map[string]int // in definitions, by key
	tests       []*definition
}

func newReader(files tree.Files, declared map[string]bool) *reader {
	return &reader{files: files, units: map[*source.File]*unit{}, declared: declared}
}

// read parses a main file and its imports. It does so again if a later file showed that an earlier one was misread.
func read(file *source.File, files tree.Files) (*reader, *unit) {
	r := newReader(files, map[string]bool{})
	main := r.unit(file)
	if slices.ContainsFunc(r.missed, func(key string) bool { return r.declared[key] }) {
		r = newReader(files, r.declared)
		main = r.unit(file)
	}
	return r, main
}

// unit parses a file once. One that imports itself, however indirectly, gets what it has so far.
func (r *reader) unit(file *source.File) *unit {
	if r.units[file] == nil {
		r.units[file] = &unit{file: file}
		r.newParser(file).readUnit(r.units[file])
	}
	return r.units[file]
}

// survey notes the names that a file declares, before it is parsed.
func (r *reader) survey(tokens []token) {
	for i, t := range tokens[1:] {
		if word := tokens[i]; t.kind == name && word.kind == keyword && (word.text == "can" || kindNamed(word.text) != "") {
			r.declared[rt.Key(word.text, t.text)] = true
		}
	}
}

// declares reports whether any file has "node x", "can x" or the like. That is how "n::x" is told from a call of an ability.
func (r *reader) declares(word, name string) bool {
	key := rt.Key(word, name)
	if !r.declared[key] {
		r.missed = append(r.missed, key)
	}
	return r.declared[key]
}

// use gives the global that holds a definition.
func (r *reader) use(at source.Span, kind, name string) *tree.Global {
	r.uses = append(r.uses, &tree.Global{Span: at, Name: rt.Key(kind, name)})
	return r.uses[len(r.uses)-1]
}

// add puts a definition in the place of any earlier one of its kind and name.
func (u *unit) add(d *definition) {
	switch place, replaces := u.places[d.key()]; {
	case d.Kind == "test":
		if !slices.Contains(u.tests, d) {
			u.tests = append(u.tests, d)
		}
	case replaces:
		u.definitions[place] = d
	default:
		if u.places == nil {
			u.places = map[string]int{}
		}
		u.places[d.key()], u.definitions = len(u.definitions), append(u.definitions, d)
	}
}

// wish is one item of an import. An empty name stands for all of its kind, and an empty kind for everything.
type wish struct {
	at         source.Span
	kind, name string
}

func (p *parser) importStatement(into *unit) {
	if p.next(); !p.at("{") {
		p.expected(`"{" and what to import, as in import {*} with "./lib.jac";`)
	}
	var wishes []wish
	p.bracketed(func() { wishes = append(wishes, p.wishes()...) })
	p.expect("with", "and the file to import from")
	at, path := p.span(p.tok()), p.string()
	p.semicolon()
	faults := len(p.errors)
	from := p.imported(at, path)
	if from == nil || len(p.errors) > faults {
		return // what it lacks would follow from those
	}
	for _, w := range wishes {
		if _, found := from.places[rt.Key(w.kind, w.name)]; w.name != "" && !found {
			p.report(w.at, "%s has no %s named %q%s", path, w.kind, w.name, source.Suggest(w.name, from.names(w.kind)))
		}
	}
	for _, d := range slices.Concat(from.definitions, from.tests) {
		if slices.ContainsFunc(wishes, func(w wish) bool { return w.kind == "" || w.kind == d.Kind && (w.name == "" || w.name == d.Name) }) {
			into.add(d)
		}
	}
}

func (u *unit) names(kind string) (names []string) {
	for _, d := range u.definitions {
		if d.Kind == kind {
			names = append(names, d.Name)
		}
	}
	return names
}

// wishes reads "*", "node*", "node::*", "node::a" or "node::{a, b}".
func (p *parser) wishes() (list []wish) {
	if p.accept("*") {
		return []wish{{}}
	}
	kind := kindNamed(p.tok().text)
	if p.at("global") {
		kind = "global"
	} else if kind == "" {
		p.expected(`"*" or a kind to import: node, edge, walker, graph, type or global`)
	}
	if p.next(); !p.at("*") {
		p.expect("::", "and a name")
	}
	one := func() { list = append(list, wish{p.span(p.tok()), kind, p.name("a name to import")}) }
	switch {
	case p.accept("*"):
		return []wish{{kind: kind}}
	case p.at("{"):
		p.bracketed(one)
	default:
		one()
	}
	return list
}

// imported reads the file at a path, or reports why not and gives nil. The path starts
// at the importing file's folder, or failing that at the working one, as it did in 1.3.
func (p *parser) imported(at source.Span, path string) *unit {
	beside := path
	if !filepath.IsAbs(path) {
		beside = filepath.Join(filepath.Dir(p.file.Name), path)
	}
	file, err := p.files.Load(beside)
	if errors.Is(err, fs.ErrNotExist) {
		file, err = p.files.Load(filepath.Clean(path))
	}
	switch {
	case err == nil:
		return p.unit(file)
	case errors.Is(err, fs.ErrNotExist):
		p.report(at, "cannot import %s: there is no such file", beside)
	default:
		p.report(at, "cannot import %s: %v", beside, err)
	}
	return nil
}
