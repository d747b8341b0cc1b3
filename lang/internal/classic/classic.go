// Package classic is the front end for the Jac of Jaseci 1.3 and 1.4. It takes
// both grammars at once, since programs mix them.
//
// A file is scanned whole, and its brackets are paired, because this grammar
// needs long looks ahead: whether "-[" starts an arrow, or where the place of a
// spawn ends. One recursive-descent parser then builds the shared tree as it
// reads. What the tree has no node for becomes a call of a Go function in package rt.
//
// All the files of a program share one module. Linking gathers the definitions
// that the imports name and binds each to a global that no variable can clash
// with, such as "node::person" or "global::limit".
//
// Every body (a walker's, an ability's, a graph's or a test's) becomes a
// function of its owner, here and visitor. The owner lends its fields as variables.
//
// After a syntax error the parser skips to the end of the statement and goes
// on, so one reading finds several errors.
package classic

import (
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

// Parse reads a main file and all that it imports. A fragment is code to be added
// to a program, so it may inherit from types that it does not define. Errors are
// source.Errors. If they lie only in the inheritance, the program is returned too, but must not be run.
func Parse(file *source.File, files tree.Files, fragment bool) (*tree.Program, error) {
	r, main := read(file, files)
	if len(r.errors) > 0 {
		return nil, r.errors
	}
	program, errors := link(main, fragment)
	if len(errors) > 0 {
		return program, errors
	}
	return program, nil
}

// Check finds the types, walkers and globals that a program which parses uses but does not define, and code that cannot work.
func Check(file *source.File, files tree.Files) (findings source.Errors) {
	r, main := read(file, files)
	defined := slices.Clone(rt.BuiltinTypes[:])
	for _, d := range main.definitions {
		defined = append(defined, d.key())
	}
	for _, d := range slices.Concat(main.definitions, main.tests) {
		for _, use := range d.uses {
			if _, found := main.places[use.Name]; !found && !slices.Contains(rt.BuiltinTypes[:], use.Name) {
				findings = append(findings, source.Errorf(use.Span, "%s", rt.NotDefined(use.Name, defined)))
			}
		}
	}
	return append(findings, r.refusals...)
}

// ParseSnippet reads what is typed at the prompt: definitions, or statements of which the last needs no semicolon.
func ParseSnippet(file *source.File, files tree.Files) (*tree.Snippet, error) {
	r := newReader(files, map[string]bool{})
	p := r.newParser(file)
	p.atPrompt = true
	snippet := &tree.Snippet{Defines: p.atDefinition()}
	if snippet.Defines {
		p.readUnit(&unit{file: file})
	} else {
		snippet.Body = p.typed()
	}
	if len(r.errors) > 0 {
		return nil, r.errors
	}
	return snippet, nil
}

func (p *parser) typed() (stmts []tree.Stmt) {
	p.body = &body{kind: promptBody}
	for !p.atEnd() {
		p.attempt(func() { stmts = append(stmts, p.statement()...) })
	}
	if p.result != nil {
		stmts[len(stmts)-1] = &tree.Return{Span: p.result.At(), X: p.result}
	}
	return stmts
}

// Words lists the keywords and the variables that every body has, for completion.
func Words() []string {
	return append(strings.Fields(reservedWords), "here", "visitor", "global", "yield")
}
