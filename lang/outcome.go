package lang

import (
	"cmp"
	"errors"

	"github.com/jsctl/jsctl/lang/internal/walk"
	"github.com/jsctl/jsctl/lang/value"
)

// Export turns a value into data that JSON can hold, as the dialect reports it.
func (r *Run) Export(v value.Value) (data value.Value, err error) {
	err = r.Do(func(t *value.Thread) { data = r.program.syntax.Conventions.Export(t, v) })
	return data, err
}

// Outcome is what a run's walks have told the command that ran them, as data that JSON can hold.
type Outcome struct {
	Report value.Value // a list
	// Status and Custom are unset unless the program set them.
	Status, Custom value.Value
	File           *File
	// Errors were reported by the program. They fail the command.
	Errors []string
}

// takeOutcome takes what has been reported so far.
func (r *Run) takeOutcome() (Outcome, error) {
	told := r.world.Outcome
	r.world.Outcome = walk.Outcome{}
	outcome := Outcome{Status: told.Status, File: told.File, Errors: told.Errors}
	var err error
	if outcome.Report, err = r.exportReports(told); err == nil && told.Custom.IsSet() {
		outcome.Custom, err = r.Export(told.Custom)
	}
	return outcome, err
}

func (r *Run) exportReports(told walk.Outcome) (value.Value, error) {
	data := make([]value.Value, 0, len(told.Reports))
	err := r.Do(func(t *value.Thread) {
		t.Poll() // a run that was stopped has no outcome
		for _, v := range told.Reports {
			data = append(data, r.program.syntax.Conventions.Export(t, v))
		}
	})
	if failed, ok := errors.AsType[*failure](err); ok {
		failed.trace = append(failed.trace, value.TraceLine{Name: "<report>", At: told.ReportedAt[len(data)]})
	}
	if err != nil {
		return value.Unset, err
	}
	return value.NewList(data), nil
}

// Gather runs walks and gives what they reported, even if they fail. What was
// reported before is set aside meanwhile, so a walk in progress may call it.
func (r *Run) Gather(walks func() error) (Outcome, error) {
	earlier := r.world.Outcome
	r.world.Outcome = walk.Outcome{}
	failure := walks()
	outcome, err := r.takeOutcome()
	r.world.Outcome = earlier
	return outcome, cmp.Or(failure, err)
}
