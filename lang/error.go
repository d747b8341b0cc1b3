package lang

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// failure is an exception that no handler caught, or another reason why a program stopped.
type failure struct {
	message string
	notes   []string
	trace   []value.TraceLine // the calls that were in progress, innermost first
	cause   error             // why it was stopped from outside, such as context.Canceled; nil for an exception
	clean   bool              // the program asked to exit with status 0
}

func (e *failure) Unwrap() error { return e.cause }

// Error gives the place and the message, the source line, the notes, and then the chain of calls.
func (e *failure) Error() string {
	trace := slices.DeleteFunc(slices.Clone(e.trace), func(l value.TraceLine) bool { return l.At.File == nil })
	head := source.Error{Message: source.Printable(e.message)}
	if len(trace) > 0 {
		head.Span = trace[0].At
	}
	lines := []string{head.Error()}
	for _, note := range e.notes {
		lines = append(lines, "  "+source.Printable(note))
	}
	if len(trace) > 1 || len(trace) == 1 && !strings.HasPrefix(trace[0].Name, "<") {
		lines = append(lines, traceLines(trace)...)
	}
	return strings.Join(lines, "\n")
}

// traceLines folds a run of equal calls to one line, and leaves out the middle of a long chain.
func traceLines(trace []value.TraceLine) []string {
	const shownAtEachEnd = 10
	var lines []string
	for len(trace) > 0 {
		repeats := 1
		for repeats < len(trace) && trace[repeats] == trace[0] {
			repeats++
		}
		line := fmt.Sprintf("  in %s, at %s", trace[0].Name, trace[0].At.Place())
		if repeats > 1 {
			line += fmt.Sprintf(" (%d times)", repeats)
		}
		lines, trace = append(lines, line), trace[repeats:]
	}
	if more := len(lines) - 2*shownAtEachEnd; more > 1 {
		lines = slices.Replace(lines, shownAtEachEnd, shownAtEachEnd+more, fmt.Sprintf("  ... %d more", more))
	}
	return lines
}

// guard runs body and returns what it raised, worded by describe.
func guard(t *value.Thread, describe func(*value.Thread, value.Value) string, body func()) error {
	raised := t.Try(body)
	if raised == nil {
		return nil
	}
	err := &failure{notes: raised.Notes, trace: raised.Trace, cause: raised.Fatal}
	if raised.Fatal != nil {
		err.message = describeStop(raised.Fatal)
	} else if t.Try(func() { err.explain(t, raised, describe) }) != nil {
		err.message = value.ClassOf(raised.Exception).Name
	}
	return err
}

func describeStop(reason error) string {
	switch reason {
	case context.Canceled:
		return "interrupted"
	case context.DeadlineExceeded:
		return "ran out of time"
	}
	return reason.Error()
}

func (e *failure) explain(t *value.Thread, raised *value.Error, describe func(*value.Thread, value.Value) string) {
	e.message = describe(t, raised.Exception)
	if cause := value.FindAttr(t, raised.Exception, "__cause__"); cause.Given() {
		e.notes = append(e.notes, "caused by "+describe(t, cause))
	} else if handled := value.FindAttr(t, raised.Exception, "__context__"); handled.Given() && !value.FindAttr(t, raised.Exception, "__suppress_context__").Same(value.True) {
		e.notes = append(e.notes, "raised while handling "+describe(t, handled))
	}
	if raised.Is(value.SystemExit) {
		args := value.Collect(t, value.GetAttr(t, raised.Exception, "args"))
		e.clean = len(args) == 0 || args[0].IsNone() || args[0].IsInt() && args[0].Int() == 0
	}
}

// Guard runs body on a thread that has no program and no way out of the
// process, and returns what it raised. It is for work on values and graphs.
func Guard(ctx context.Context, body func(t *value.Thread)) error {
	t := value.NewThread(ctx, host.Sealed{}, io.Discard, io.Discard)
	defer t.Close()
	return guard(t, value.ToStr, func() { body(t) })
}
