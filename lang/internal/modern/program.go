package modern

import (
	"cmp"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

const (
	mainName    = "__main__"
	packageFile = "__init__.jac"
)

// program finds and reads the modules that a main file needs.
type program struct {
	files   tree.Files
	units   []*unit // the main one first
	byFile  map[*source.File]*unit
	folders map[string]*tree.Module // the packages that have no file of their own
	errors  source.Errors
}

func newProgram(main *source.File, files tree.Files, spelling Spelling) *program {
	prog := &program{files: files, byFile: map[*source.File]*unit{}, folders: map[string]*tree.Module{}}
	prog.add(mainName, main).spelling = spelling
	return prog
}

func (prog *program) main() *unit { return prog.units[0] }

func (prog *program) add(name string, file *source.File) *unit {
	u := prog.byFile[file]
	if u == nil {
		u = newUnit(prog, &tree.Module{Name: name, File: file})
		prog.byFile[file], prog.units = u, append(prog.units, u)
	}
	return u
}

// readFrom reads the units from number first on. Each may add more, so imports need no recursion.
func (prog *program) readFrom(first int) error {
	for i := first; i < len(prog.units) && len(prog.errors) == 0; i++ {
		prog.errors = append(prog.errors, prog.units[i].read()...)
	}
	if len(prog.errors) == 0 {
		prog.label()
		return nil
	}
	errs := inOrder(prog.errors)
	return errs[:min(len(errs), tree.MostErrors)]
}

// inOrder sorts errors by their place, with the files in the order in which they are first named.
func inOrder(errs source.Errors) source.Errors {
	rank := map[*source.File]int{}
	for _, e := range errs {
		if _, known := rank[e.File]; !known {
			rank[e.File] = len(rank)
		}
	}
	slices.SortStableFunc(errs, func(a, b *source.Error) int {
		return cmp.Or(cmp.Compare(rank[a.File], rank[b.File]), cmp.Compare(a.Start, b.Start))
	})
	return slices.CompactFunc(errs, func(a, b *source.Error) bool { return a.File == b.File && a.Start == b.Start })
}

// load gives a file, or nil. Any failure but its absence is an error at the place that asked.
func (prog *program) load(at source.Span, name string) *source.File {
	if prog.files.Load == nil {
		return nil
	}
	file, err := prog.files.Load(name)
	if fault := (*source.Error)(nil); errors.As(err, &fault) {
		prog.errors = append(prog.errors, fault)
	} else if err != nil && !isAbsent(err) {
		prog.errors = append(prog.errors, source.Errorf(at, "cannot read %s: %v", name, err))
	}
	return file
}

// isAbsent counts a file that may not be read as absent, since the module may yet be one written in Go.
func isAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || errors.Is(err, host.ErrWithheld)
}

// locate finds the Jac module that an import in a file names, or gives nil.
func (prog *program) locate(importer *source.File, path modulePath) *unit {
	if path.foreign || prog.files.Load == nil {
		return nil
	}
	for _, folder := range prog.searchPath(importer, path) {
		base := filepath.Join(folder, filepath.Join(path.parts...))
		names := []string{base + ".jac", filepath.Join(base, packageFile)}
		if len(path.parts) == 0 {
			names = names[1:]
		}
		for _, name := range names {
			// A file named after a library's module, such as random.jac, means the library.
			if file := prog.load(path.Span, name); file != nil && (file != importer || path.dots > 0) {
				return prog.add(cmp.Or(strings.Join(path.parts, "."), filepath.Base(base)), file)
			}
		}
	}
	return nil
}

// searchPath lists where a module may be: beside the importer, beside the main
// file, or beside a folder above the importer that has the name of its first part.
func (prog *program) searchPath(importer *source.File, path modulePath) []string {
	beside := filepath.Dir(importer.Name)
	if path.dots > 0 {
		return []string{filepath.Join(beside, strings.Repeat("../", path.dots-1))}
	}
	folders := []string{beside, filepath.Dir(prog.main().module.File.Name)}
	if annexed(importer) && filepath.Ext(beside) != "" || filepath.Base(beside) == "impl" {
		folders = append(folders, filepath.Dir(beside))
	}
	for above := beside; above != filepath.Dir(above); above = filepath.Dir(above) {
		if filepath.Base(above) == path.parts[0] {
			folders = append(folders, filepath.Dir(above))
		}
	}
	return slices.Compact(folders)
}

// folder gives the module of a package, which is empty if the folder has no __init__.jac.
func (prog *program) folder(importer *source.File, path modulePath) *tree.Module {
	if found := prog.locate(importer, path); found != nil {
		return found.module
	}
	name := path.String()
	if prog.folders[name] == nil {
		prog.folders[name] = &tree.Module{Name: name}
	}
	return prog.folders[name]
}

func annexed(file *source.File) bool {
	return strings.HasSuffix(file.Name, ".impl.jac") || strings.HasSuffix(file.Name, ".test.jac")
}

// annexes loads what belongs to NAME.jac with no import: NAME.impl.jac, NAME.x.impl.jac
// and the like files of the folders NAME.impl and impl; and the same for "test".
func (prog *program) annexes(file *source.File) (found []*source.File) {
	base, isJac := strings.CutSuffix(file.Name, ".jac")
	if !isJac || annexed(file) || prog.files.List == nil {
		return nil
	}
	beside, prefix := filepath.Dir(base), filepath.Base(base)+"."
	entries := prog.files.List(beside)
	gather := func(folder string, names []string, prefix, kind string) {
		for _, name := range names {
			if !strings.HasPrefix(name, prefix) || !strings.HasSuffix(name, "."+kind+".jac") {
				continue
			}
			if annex := prog.load(file.Span(0, 0), filepath.Join(folder, name)); annex != nil {
				found = append(found, annex)
			}
		}
	}
	for _, kind := range []string{"impl", "test"} {
		gather(beside, entries, prefix, kind)
		if own := base + "." + kind; slices.Contains(entries, prefix+kind) {
			gather(own, prog.files.List(own), "", kind)
		}
		if common := filepath.Join(beside, kind); slices.Contains(entries, kind) {
			gather(common, prog.files.List(common), prefix, kind)
		}
	}
	return found
}

// definitions lists the archetypes at the top of each module. The main module's come last, so they win.
func (prog *program) definitions() (list []tree.Definition) {
	for _, u := range slices.Backward(prog.units) {
		for _, a := range u.archetypes {
			if a.written.File == nil {
				continue
			}
			d := tree.Definition{Span: a.written, Kind: a.keyword, Name: cmp.Or(a.Label, a.Name)}
			lineage, _ := u.lineage(a)
			for _, ancestor := range slices.Backward(lineage) {
				for _, field := range ancestor.Fields {
					if !slices.Contains(d.Fields, field.Name) {
						d.Fields = append(d.Fields, field.Name)
					}
				}
			}
			list = append(list, d)
		}
	}
	return list
}

// resolve finds the archetype that an expression at the top of the module names, with the unit that declares it.
func (u *unit) resolve(x tree.Expr) (*archetype, *unit) {
	name, ok := x.(*tree.Name)
	if !ok {
		return nil, nil
	}
	return u.lookUp(name.Name, map[*unit]bool{})
}

func (u *unit) lookUp(name string, asked map[*unit]bool) (*archetype, *unit) {
	if a := u.topArchetypes[name]; a != nil || asked[u] {
		return a, u
	}
	asked[u] = true
	for _, imported := range u.imports {
		if imported.bound == name && imported.from != nil {
			return imported.from.lookUp(imported.name, asked)
		}
	}
	for _, included := range u.includes {
		if a, home := included.lookUp(name, asked); a != nil {
			return a, home
		}
	}
	return nil, nil
}

// lineage lists an archetype and its ancestors, and reports whether the source shows them all.
func (u *unit) lineage(a *archetype) (list []*archetype, complete bool) {
	const most = 100
	list, complete = []*archetype{a}, true
	for i, homes := 0, []*unit{u}; i < len(list); i++ {
		for _, base := range list[i].Bases {
			parent, home := homes[i].resolve(base)
			if parent == nil || len(list) == most {
				complete = false
			} else if !slices.Contains(list, parent) {
				list, homes = append(list, parent), append(homes, home)
			}
		}
	}
	return list, complete
}
