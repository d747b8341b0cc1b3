package lang

import (
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/classic"
	classicrt "github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Snippet is code typed at the prompt.
type Snippet struct {
	Dialect Dialect
	// Defines says that it is definitions, to be given to [Program.Define] rather than to [Run.Eval].
	Defines bool
	body    []tree.Stmt
}

// ParseSnippet reads statements, an expression or definitions. With no dialect in the options it takes
// the one that accepts the text. If both do, that is classic, unless the text has a meaning only in modern.
func ParseSnippet(name, text string, options Options) (*Snippet, error) {
	files, dialects := newLibrary(Source{name, text}, options), []Dialect{options.Dialect}
	if options.Dialect == "" {
		if dialects = []Dialect{Classic, Modern}; classic.LooksModern(files.main, options.isAction) {
			slices.Reverse(dialects)
		}
	}
	var furthest error
	for _, dialect := range dialects {
		parsed, err := parseSnippet(files, dialect)
		if err == nil {
			return &Snippet{Dialect: dialect, Defines: parsed.Defines, body: parsed.Body}, nil
		}
		if furthest == nil || progress(err, files.main) > progress(furthest, files.main) {
			furthest = err
		}
	}
	return nil, furthest
}

func (o Options) isAction(name string) bool {
	return FindAction(name) != nil || o.Actions != nil && o.Actions.Find(name) != nil
}

// IsIncomplete reports whether err is a syntax error that more text could cure.
func IsIncomplete(err error) bool {
	var fault *source.Error
	return errors.As(err, &fault) && fault.Incomplete
}

// Eval runs a snippet at the top of the main module, standing on a node or an
// edge, as the given walker if that is not nil. It gives the value of a final
// expression, or None. The variables that it sets are globals of the run.
func (r *Run) Eval(s *Snippet, here *graph.Element, walker *graph.Walker) (value.Value, error) {
	r.SetGlobal(tree.SnippetHere, here.Value())
	if r.SetGlobal(tree.SnippetWalker, value.None); walker != nil {
		r.SetGlobal(tree.SnippetWalker, walker.Value())
	}
	return r.execute(s.body)
}

func (r *Run) execute(body []tree.Stmt) (result value.Value, err error) {
	compiled, err := r.machine.Extend(body)
	if err != nil {
		return value.Unset, err
	}
	err = r.Do(func(*value.Thread) { result = compiled() })
	return result, err
}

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

// Calls gives the calls in progress, innermost first, for a [Watcher] that has paused the run.
func (r *Run) Calls() []value.TraceLine { return r.machine.Calls() }

// CallDepth counts the [Run.Calls], more cheaply.
func (r *Run) CallDepth() int { return r.machine.Depth() }

// Locals goes through the variables of the innermost call in progress, for a [Watcher] that has paused the run.
func (r *Run) Locals() iter.Seq2[string, value.Value] { return r.machine.Locals() }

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
