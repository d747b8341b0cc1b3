package modern

import (
	"fmt"

	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// unbound is [rt.Unbound], with what the source shows of why a name has no value.
func (u *unit) unbound(t *value.Thread, name string, known func() []string) value.Value {
	return rt.Unbound(t, name, known, func() string { return u.whyUndefined(t.Where(), name) })
}

func (u *unit) whyUndefined(at source.Span, name string) string {
	if u.strayFields[at] {
		return `only the first name of a condition is a field; join conditions with a comma, as in (?a > 1, b < 2)`
	}
	var declared source.Span
	if a := u.topArchetypes[name]; a != nil {
		declared = a.Span
	} else if f := u.topFunctions[name]; f != nil {
		declared = f.Span
	}
	if declared.File != at.File || declared.Start <= at.Start {
		return ""
	}
	line, _ := declared.Position()
	return fmt.Sprintf("it is declared on line %d, and the file runs from top to bottom", line)
}

// noteStrayFields finds the b of "a > 1 and b < 2" in a filter. It looks like a field, but is a variable within a's operand.
func (u *unit) noteStrayFields(operand tree.Expr) {
	for pending := []tree.Expr{operand}; len(pending) > 0; pending = pending[1:] {
		switch x := pending[0].(type) {
		case *tree.Logical:
			pending = append(pending, x.X, x.Y)
		case *tree.Binary:
			if x != operand && x.Op.IsComparison() {
				u.strayFields[x.X.At()] = true
			}
		}
	}
}
