// Package tree is the language that both dialects are lowered to, and the
// only one that the executor knows.
//
// It is a small Python: expressions, statements, functions and classes, with
// Python's scoping. Three expressions work on the graph, [Ref], [Connect] and
// [Visit], because they evaluate parts of themselves once for each edge.
// Whatever else a dialect has is either rewritten in these terms by its front
// end, or is a Go function that the tree calls through [Native].
//
// Names are plain strings, which the executor resolves to slots. A front end
// that needs a variable of its own gives it a name that starts with "%";
// such a name is always local, even at the top of a module.
//
// A tree is never changed once built, so many runs may share it.
package tree

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Program is what a front end makes of a main file and all that it imports.
type Program struct {
	Main        *Module
	Definitions []Definition
	Tests       []Test
	Version     string // from the source, if it states one
	Conventions *Conventions
}

// Module is one file's code and the scope of its global variables.
type Module struct {
	Name string
	File *source.File
	Body []Stmt
	// Builtin gives the value of a name that the module does not set, or Unset.
	// It is asked once, when the name is compiled. It may be nil.
	Builtin func(name string) value.Value
	// Unbound is the last resort for a name with no value: it gives one or raises.
	// Known lists the names in reach, for a suggestion. If it is nil, Python's NameError is raised.
	Unbound func(t *value.Thread, name string, known func() []string) value.Value
}

// Definition is a top-level node, edge, graph, walker or other archetype, as commands list it.
type Definition struct {
	source.Span          // its whole text
	Kind        string   // "node", "edge", "walker", "graph", "type", "obj", ...
	Name        string   // for a node, edge or walker, the Label of its class
	Fields      []string // declared and inherited
	Namespaces  []string // of a classic walker
}

// Test is a test block. It passes unless it raises.
type Test struct {
	source.Span
	Name  string // may be empty
	Title string
	// Func takes no arguments, and is evaluated at the top of the main module once that has run.
	Func *Func
}

// Conventions is how a dialect meets the commands that run it.
type Conventions struct {
	// Prepare, if set, is called before any of the program runs.
	Prepare func(t *value.Thread)
	// NewWalker makes a walker with the given fields, which may be nil. At is where it will start, or nil.
	NewWalker func(t *value.Thread, class *value.Class, fields *value.Dict, at *graph.Node) *graph.Walker
	// Export turns a value into data that JSON can hold.
	Export func(t *value.Thread, v value.Value) value.Value
	// Show gives a value as the prompt, the debugger and a failed assertion print it.
	Show func(t *value.Thread, v value.Value) string
	// Describe gives an exception as the one line that tells a user of it.
	Describe func(t *value.Thread, exception value.Value) string
	// StartsAtEntry says that the program starts at its [Entry] blocks, rather than at a walker named init.
	StartsAtEntry bool
}

// Files is how a front end reads a program. Where nothing may be imported, the functions are nil.
type Files struct {
	// Load reads an imported file. The name is the import's path joined to the
	// folder of the importing file's name. A missing file is fs.ErrNotExist.
	Load func(name string) (*source.File, error)
	// List gives the names in a folder, sorted; none if it cannot be read.
	List func(folder string) []string
	// Nesting is how deep brackets and blocks may lie inside one another.
	Nesting int
}

// The bounds that both front ends keep to.
const (
	MostErrors = 10      // syntax errors that one reading reports
	MostDigits = 100_000 // of a number in the source, since reading one takes quadratic time
)

// CurlyEnd ends the complaint about a string that is not closed, if a curly quote on its line is the likely cause.
func CurlyEnd(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	if at := strings.LastIndexAny(line, "“”‘’"); at >= 0 {
		quote, _ := utf8.DecodeRuneInString(line[at:])
		return fmt.Sprintf("; the curly quote %c, as in text pasted from a PDF, closes nothing", quote)
	}
	return ""
}

// Snippet is code typed at the prompt, to be run in the main module of a program.
type Snippet struct {
	// Body runs at the top of the module, so the variables that it assigns are
	// globals. It may read the globals [SnippetHere] and [SnippetWalker], and
	// it returns the value of a final expression that has no semicolon.
	Body []Stmt
	// Defines says that the text is definitions, which belong in the program's source; Body is then empty.
	Defines bool
}

// The globals that tell a [Snippet] where it stands.
const (
	SnippetHere   = "<here>"
	SnippetWalker = "<walker>"
)
