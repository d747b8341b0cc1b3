package lang

import (
	"errors"

	"github.com/jsctl/jsctl/lang/internal/classic"
	"github.com/jsctl/jsctl/lang/internal/exec"
	"github.com/jsctl/jsctl/lang/internal/modern"
	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

func parseClassic(files *library) (*tree.Program, error) {
	return classic.Parse(files.main, files.forFrontEnd(), files.options.fragment)
}

func parseModern(files *library, dialect Dialect) (*tree.Program, Dialect, error) {
	syntax, spelling, err := modern.Parse(files.main, files.forFrontEnd(), dialect.spelling())
	if spelling == modern.Paper {
		return syntax, Paper, err
	}
	return syntax, Modern, err
}

func (d Dialect) spelling() modern.Spelling {
	switch d {
	case Paper:
		return modern.Paper
	case Modern:
		return modern.Modern
	}
	return modern.Detect
}

func parseSnippet(files *library, dialect Dialect) (*tree.Snippet, error) {
	if dialect == Classic {
		return classic.ParseSnippet(files.main, files.forFrontEnd())
	}
	return modern.ParseSnippet(files.main, files.forFrontEnd(), dialect.spelling())
}

// Report is what [Check] finds.
type Report struct {
	Dialect  Dialect
	Why      string // the evidence for that dialect
	Findings source.Errors
}

// Check reads a program as [Compile] does and looks for mistakes, without running it.
func Check(name, text string, options Options) Report {
	files := newLibrary(Source{name, text}, options)
	syntax, dialect, err := parse(files, options.Dialect)
	if err == nil {
		_, err = exec.Compile(syntax, exec.Hooks{})
	}
	report := Report{Dialect: dialect, Why: "the dialect was chosen"}
	switch {
	case err == nil && dialect != Classic:
		report.Why, report.Findings = modern.Check(files.main, files.forFrontEnd(), options.Dialect.spelling())
	case err == nil:
		if report.Findings = classic.Check(files.main, files.forFrontEnd()); options.Dialect == "" {
			report.Why = "it reads as classic Jac"
		}
	case options.Dialect == "":
		report.Why = "no dialect accepts it, and this one comes nearest"
	}
	if fault := source.Errorf(source.Span{}, "%v", err); err != nil && !errors.As(err, &report.Findings) {
		errors.As(err, &fault)
		report.Findings = source.Errors{fault}
	}
	return report
}

func builtinNames(dialect Dialect) []string {
	if dialect == Classic {
		return classic.Words()
	}
	return rt.Names()
}
