package lang

import (
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// Test is a test block of a program.
type Test struct {
	Name  string // may be empty
	Title string
	Place string // "file:line:column"
}

// Tests lists the program's tests in the order of the source.
func (p *Program) Tests() []Test {
	tests := make([]Test, len(p.syntax.Tests))
	for i, test := range p.syntax.Tests {
		tests[i] = Test{Name: test.Name, Title: test.Title, Place: test.Place()}
	}
	return tests
}

// Test runs test i of [Program.Tests], and returns why it failed, or nil.
func (r *Run) Test(i int) error {
	test := r.program.syntax.Tests[i]
	fn, err := r.execute([]tree.Stmt{&tree.Return{Span: test.Span, X: test.Func}})
	if err != nil {
		return err
	}
	return r.Do(func(t *value.Thread) { value.Apply(t, fn) })
}
