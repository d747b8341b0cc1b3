package lang

import (
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/classic"
	"github.com/jsctl/jsctl/lang/internal/tree"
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
