package lang

import (
	"iter"
	"slices"
	"strings"

	classicrt "github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// Globals goes through the main module's variables that a program can name.
func (r *Run) Globals() iter.Seq2[string, value.Value] {
	return func(yield func(string, value.Value) bool) {
		globals := r.machine.Globals()
		for _, name := range globals.Names() {
			if !strings.ContainsAny(name, "<:") && !yield(name, globals.Get(name)) {
				return
			}
		}
	}
}

// SetGlobal sets a variable of the main module, or removes it if v is Unset.
func (r *Run) SetGlobal(name string, v value.Value) { r.machine.Globals().Define(name, v) }

// LastingGlobals gives, by their bare names, the globals that a classic program
// declares. They belong to its sentinel, and should outlive the run.
func (r *Run) LastingGlobals() map[string]value.Value {
	lasting, globals := map[string]value.Value{}, r.machine.Globals()
	for _, key := range globals.Names() {
		if name, ok := strings.CutPrefix(key, classicrt.Key("global", "")); ok {
			lasting[name] = globals.Get(key)
		}
	}
	return lasting
}

// SetLastingGlobal sets one of the [Run.LastingGlobals]. It ignores any other name.
func (r *Run) SetLastingGlobal(name string, v value.Value) {
	if key := classicrt.Key("global", name); r.machine.Globals().Get(key).IsSet() {
		r.SetGlobal(key, v)
	}
}

// Vocabulary lists, for completion, the names that the program defines and those that its dialect has built in.
func (p *Program) Vocabulary() []string {
	names := builtinNames(p.Dialect())
	for _, d := range p.syntax.Definitions {
		names = append(append(names, d.Name), d.Fields...)
	}
	for _, s := range p.syntax.Main.Body {
		if assign, ok := s.(*tree.Assign); ok {
			if name, ok := assign.Target.(*tree.Name); ok && !strings.ContainsAny(name.Name, "%<:") {
				names = append(names, name.Name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
