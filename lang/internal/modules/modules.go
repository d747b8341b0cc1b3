// Package modules is Python's common modules, written in Go, so that most
// programs run without Python.
//
// A module is built at its first import in a run and belongs to that run; only
// its classes are shared, and they never change. The sub-packages group the
// modules by subject, and export what the classic actions share with them.
// Whatever is not here is left to the run's [Fallback].
package modules

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/llm"
	"github.com/jsctl/jsctl/lang/internal/modules/clock"
	"github.com/jsctl/jsctl/lang/internal/modules/cloud"
	"github.com/jsctl/jsctl/lang/internal/modules/containers"
	"github.com/jsctl/jsctl/lang/internal/modules/declare"
	"github.com/jsctl/jsctl/lang/internal/modules/formats"
	"github.com/jsctl/jsctl/lang/internal/modules/functional"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/internal/modules/numeric"
	"github.com/jsctl/jsctl/lang/internal/modules/pattern"
	"github.com/jsctl/jsctl/lang/internal/modules/system"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Fallback serves the modules, and the names in modules, that are not written in Go.
// Each method gives Unset for what it does not have either.
type Fallback interface {
	Import(t *value.Thread, name string) value.Value
	Attr(t *value.Thread, module, name string) value.Value
}

// importer is the modules of one run.
type importer struct {
	loaded   map[string]value.Value
	fallback Fallback
}

// SetFallback gives a run its second source of modules.
func SetFallback(t *value.Thread, fallback Fallback) { value.Local[importer](t).fallback = fallback }

var builders = sync.OnceValue(func() map[string]kit.Builder {
	all := map[string]kit.Builder{}
	for _, group := range []map[string]kit.Builder{
		clock.Modules(), pattern.Modules(), containers.Modules(), declare.Modules(), formats.Modules(), functional.Modules(), numeric.Modules(),
		system.Modules(), llm.Modules(), cloud.Modules(),
	} {
		maps.Copy(all, group)
	}
	return all
})

// Has reports whether a module is written in Go.
func Has(name string) bool { return builders()[name] != nil }

// names lists the modules that are written in Go.
func names() []string { return slices.Sorted(maps.Keys(builders())) }

// Import returns the module with that name, such as "math" or "os.path". It raises ModuleNotFoundError if there is none.
func Import(t *value.Thread, name string) value.Value {
	run := value.Local[importer](t)
	if module, ok := run.loaded[name]; ok {
		return module
	}
	var module value.Value
	if build := builders()[name]; build != nil {
		m := value.NewModule(name)
		m.Missing = func(t *value.Thread, attr string) value.Value { return run.missing(t, name, attr) }
		build(t, m)
		module = m.Value()
	} else if run.fallback != nil {
		module = run.fallback.Import(t, name)
	}
	if !module.IsSet() {
		panic(NotFound(name))
	}
	if run.loaded == nil {
		run.loaded = map[string]value.Value{}
	}
	run.loaded[name] = module
	return module
}

func (run *importer) missing(t *value.Thread, module, name string) value.Value {
	switch inner := module + "." + name; {
	case builders()[inner] != nil:
		return Import(t, inner)
	case run.fallback != nil && !strings.HasPrefix(name, "__"):
		return run.fallback.Attr(t, module, name)
	}
	return value.Unset
}

// NotFound is the error for a module that does not exist.
func NotFound(name string) *value.Error {
	err := &value.Error{Exception: value.NewException(value.ModuleNotFoundError, value.Str("No module named '"+name+"'"))}
	err.Exception.Instance().Set("name", value.Str(name))
	if near := source.Nearest(name, names()); near != "" {
		err.Notes = append(err.Notes, fmt.Sprintf("did you mean %q?", near))
	}
	return err
}

// Thaw makes again what was frozen to be stored. The maker is a built-in class, or one
// in a module, such as "datetime.date". It gives Unset if there is no such class.
func Thaw(t *value.Thread, maker string, state value.Value) value.Value {
	made := builtins.Lookup(maker)
	if module, name, _ := strings.Cut(maker, "."); builders()[module] != nil {
		made = Import(t, module).Object().(*value.Module).Get(name)
	}
	// Stored data may name only what declares that it can be thawed.
	if class := made.Class(); class != nil && class.Module == nil && class.Lookup(kit.ThawMethod).IsSet() {
		return value.Apply(t, class.Lookup(kit.ThawMethod), made, state)
	}
	return value.Unset
}
