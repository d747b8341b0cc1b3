package lang

import (
	"cmp"
	"io/fs"
	"path/filepath"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// library is the files that one compilation has read.
type library struct {
	options Options
	main    *source.File
	files   map[string]*source.File
	sources []Source
}

func newLibrary(main Source, options Options) *library {
	l := &library{options: options, files: map[string]*source.File{}}
	l.main = l.add(main)
	return l
}

func (l *library) add(s Source) *source.File {
	file := source.NewFile(s.Name, s.Text)
	s.Name = filepath.ToSlash(s.Name)
	l.files[filepath.Clean(s.Name)], l.sources = file, append(l.sources, s)
	return file
}

func (l *library) forFrontEnd() tree.Files {
	return tree.Files{Load: l.load, List: l.list, Nesting: min(cmp.Or(l.options.Nesting, value.DefaultLimits().CodeNesting), value.MostCodeNesting)}
}

func (l *library) load(name string) (*source.File, error) {
	if file := l.files[filepath.Clean(name)]; file != nil {
		return file, nil
	}
	if l.options.Read == nil {
		return nil, fs.ErrNotExist
	}
	data, err := l.options.Read(l.path(name))
	if err != nil {
		return nil, err
	}
	file, err := source.Load(name, data)
	if err != nil {
		return nil, err
	}
	return l.add(Source{name, file.Text}), nil
}

func (l *library) list(folder string) []string {
	if l.options.List == nil {
		return nil
	}
	return l.options.List(l.path(folder))
}

// path moves a name from the main file's folder to the one that the options give.
func (l *library) path(name string) string {
	if l.options.Dir == "" {
		return name
	}
	relative, err := filepath.Rel(filepath.Dir(l.main.Name), name)
	if err != nil {
		return name
	}
	return filepath.Join(l.options.Dir, relative)
}
