package python

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modules"
	"github.com/jsctl/jsctl/lang/value"
)

// Import implements [modules.Fallback].
func (b *bridge) Import(t *Thread, name string) (module Value) {
	if err := b.connect(); err != nil {
		missing := modules.NotFound(name)
		missing.Notes = append(missing.Notes, "it is no Jac file and is not built in, so it needs Python: "+err.Error())
		panic(missing)
	}
	err := t.Try(func() { module = b.importModule(name) })
	if err == nil {
		return module
	}
	if err.Is(value.ModuleNotFoundError) {
		b.advise(err, name)
	}
	panic(err)
}

// importModule looks beside the importing file, or above it for a name with leading dots, and in Jac's sys.path.
func (b *bridge) importModule(name string) Value {
	bare := strings.TrimLeft(name, ".")
	above := strings.Repeat("../", max(0, len(name)-len(bare)-1))
	if bare == "" {
		return b.ask("folder", value.Str(filepath.Join(b.folder(), above)))
	}
	return b.ask("import", value.Str(bare), b.searchPath(above))
}

func (b *bridge) searchPath(above string) Value {
	added := value.Collect(b.t, value.GetAttr(b.t, modules.Import(b.t, "sys"), "path"))
	return value.Tuple(append(added, value.Str(filepath.Join(b.folder(), above)))...)
}

// folder gives the folder of the file that is running. Its name is relative to the main file's, as it was typed.
func (b *bridge) folder() string {
	if file := b.t.Where().File; file != nil {
		if below, err := filepath.Rel(filepath.Dir(b.main), filepath.Dir(file.Name)); err == nil {
			return filepath.Join(b.home, below)
		}
	}
	return b.home
}

// advise says what to install.
func (b *bridge) advise(err *value.Error, imported string) {
	name := err.Exception.Instance().Get("name")
	if !name.IsStr() || strings.HasPrefix(imported, ".") {
		return
	}
	err.Notes = append(modules.NotFound(name.Str()).Notes, err.Notes...)
	if top := name.Str(); !strings.Contains(top, ".") {
		err.Notes = append(err.Notes, fmt.Sprintf("if it is a Python package, install it: %s -m pip install %s", b.child.path, cmp.Or(distribution(top), top)))
	}
}

// distribution names the package that provides a well-known module of another name.
func distribution(module string) string {
	return map[string]string{
		"sklearn": "scikit-learn", "skimage": "scikit-image", "PIL": "pillow", "cv2": "opencv-python", "yaml": "pyyaml",
		"bs4": "beautifulsoup4", "dateutil": "python-dateutil", "docx": "python-docx", "jwt": "pyjwt", "fitz": "pymupdf", "git": "gitpython",
	}[module]
}

// Attr implements [modules.Fallback]. Without Python, the name is simply missing.
func (b *bridge) Attr(t *Thread, module, name string) (found Value) {
	if b.connect() != nil {
		return value.Unset
	}
	t.Catch(value.ImportError, func() { found = value.FindAttr(t, b.ask("import", value.Str(module), value.Tuple()), name) })
	return found
}

// connected gives the run's bridge, or raises an error that says what needed Python.
func connected(t *Thread, what string) *bridge {
	b := value.Local[bridge](t)
	b.t = t
	if err := b.connect(); err != nil {
		value.Raise(value.RuntimeError, "%s needs Python: %v", what, err)
	}
	return b
}

// RunBlock runs the code of a "::py::" block, which can read the variables of a module. It gives a module of what the code defined.
func RunBlock(t *Thread, code string, globals Value) Value {
	b, at := connected(t, `a "::py::" block`), t.Where()
	line, _ := at.Position()
	return moduleOf(b.ask("block", value.Str(code), value.Str(at.File.Name), value.Int(line), globals, b.searchPath("")))
}

// Everything gives, for a Python module, a Jac module of its public names. Any other value is given back.
func Everything(module Value) Value {
	if h := handleOf(module); h != nil {
		return moduleOf(h.bridge.ask("names", module))
	}
	return module
}

func moduleOf(names Value) Value {
	m := value.NewModule("<python>")
	for name, v := range names.Dict().All() {
		m.Define(name.Str(), v)
	}
	return m.Value()
}
