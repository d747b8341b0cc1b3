// Package modern is the front end for object-spatial Jac: the language of
// jaclang 0.8, the 0.7 spellings of the data-spatial programming paper, and the
// later spellings that clash with neither.
//
// It is one recursive-descent parser that builds the shared tree as it reads.
// What the tree has no node for is rewritten on the spot, with "%" temporaries
// and the Go functions of package rt.
//
// Three things cannot be known on the spot: which spelling a module is in, and
// so whose rules its walkers follow; what an "impl" implements; and hence what
// "here" or [-->] means in its body. So a module is read in two steps. Its files
// are parsed into a unit, and then the unit is linked, which reads the impls and
// fills in what was left open. An import only queues another unit.
//
// After a syntax error the parser skips to the end of the statement and goes
// on, so one reading finds several errors.
package modern

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

// Spelling is which form of the language a module is in, and so whose rules it follows.
type Spelling int

// The spellings.
const (
	Detect Spelling = iota // whichever the source shows
	Paper                  // 0.7, with the paper's rules
	Modern                 // 0.8 and later
)

// Parse reads a main file and the Jac modules that it imports. The spelling is
// the main module's; each of the others shows its own. Errors are source.Errors.
func Parse(file *source.File, files tree.Files, spelling Spelling) (*tree.Program, Spelling, error) {
	prog := newProgram(file, files, spelling)
	if err := prog.readFrom(0); err != nil {
		return nil, prog.main().spelling, err
	}
	main := prog.main()
	return &tree.Program{
		Main: main.module, Definitions: prog.definitions(), Tests: main.tests, Conventions: &rt.Conventions,
	}, main.spelling, nil
}

// ParseSnippet reads what is typed at the prompt: declarations, or statements of which the last needs no semicolon.
func ParseSnippet(file *source.File, files tree.Files, spelling Spelling) (*tree.Snippet, error) {
	prog := newProgram(file, files, spelling)
	p := newParser(prog.main(), file)
	p.atPrompt = true
	var body []tree.Stmt
	defines, runs := false, false
	for p.tok.kind != endOfText {
		switch {
		case p.at("import", "include"), p.at(";"):
		case p.atDeclaration() || p.atTest() || p.atOldImpl() && !p.atEdgeMark():
			defines = true
		default:
			runs = true
		}
		p.attempt(func() { body = append(body, p.typed()...) })
	}
	prog.errors = slices.Concat(prog.errors, p.errors, prog.main().link())
	if err := prog.readFrom(1); err != nil {
		return nil, err
	}
	if defines && !runs {
		return &tree.Snippet{Defines: true}, nil
	}
	return &tree.Snippet{Body: body}, nil
}

func (p *parser) atTest() bool {
	next := p.peek()
	return p.at("test") && (next.isName() || next.kind == quoted || next.text == "{")
}

// typed reads one item at the prompt. A last expression with no semicolon is the result.
func (p *parser) typed() []tree.Stmt {
	if p.atTest() || p.atOldImpl() && !p.atEdgeMark() || p.at("with") && p.peek().text == "entry" {
		return p.topLevel()
	}
	first := p.tok
	stmts := p.statement()
	if len(stmts) == 1 && p.tok.kind == endOfText && p.last.text != ";" && first.text != "report" && first.text != "visit" {
		if last, ok := stmts[0].(*tree.Do); ok {
			stmts[0] = &tree.Return{Span: last.Span, X: last.X}
		}
	}
	return stmts
}
