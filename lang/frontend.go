package lang

import (
	"errors"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

var errNoFrontEnd = errors.New("this dialect's front end is not built in")

func parseClassic(files *library) (*tree.Program, error) { return nil, errNoFrontEnd }

func parseModern(files *library, dialect Dialect) (*tree.Program, Dialect, error) {
	return nil, Modern, errNoFrontEnd
}

func parseSnippet(files *library, dialect Dialect) (*tree.Snippet, error) { return nil, errNoFrontEnd }

// Report is what [Check] finds.
type Report struct {
	Dialect  Dialect
	Why      string // the evidence for that dialect
	Findings source.Errors
}

// Check reads a program as [Compile] does and looks for mistakes, without running it.
func Check(name, text string, options Options) Report { return Report{} }

func builtinNames(dialect Dialect) []string { return nil }
