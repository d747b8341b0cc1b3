package value

import (
	"context"
	"fmt"
	"io"
	"iter"
	"slices"
	"sync/atomic"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/source"
)

// Thread is one run of a program: its way to the outside, its limits and its calls in progress.
type Thread struct {
	Context context.Context
	Host    host.Host
	Stdout  io.Writer
	Stderr  io.Writer
	Limits  Limits

	// Calls is the executor's stack. It is nil when no program is running.
	Calls CallStack
	Strand

	cancelled atomic.Bool
	printing  []Value // containers whose repr is in progress
	texts     textMemory
	locals    []any
	cleanups  []func()

	elementsCompare bool // some class of nodes, edges or walkers has __eq__ or __hash__
}

// Strand is the part of a thread that belongs to one Go stack. A generator
// has its own, and swaps it in while it runs.
type Strand struct {
	// Handling is the exception whose handler is running, if any.
	Handling *Error

	nesting int
	scratch []Value // arguments bound for built-in functions in progress
}

// CallStack is what a thread needs to know of the calls in progress.
type CallStack interface {
	// Depth counts the calls in progress.
	Depth() int
	// Unwind drops the calls above depth, and adds them to the trace of err.
	Unwind(depth int, err *Error)
	// Where returns the place in the source that is being run.
	Where() source.Span
	// Locals goes through the variables of the innermost call.
	Locals() iter.Seq2[string, Value]
}

// NewThread returns a thread that stops when ctx is done. It must be closed.
func NewThread(ctx context.Context, h host.Host, stdout, stderr io.Writer) *Thread {
	t := &Thread{Context: ctx, Host: h, Stdout: stdout, Stderr: stderr, Limits: DefaultLimits()}
	stop := context.AfterFunc(ctx, func() { t.cancelled.Store(true) })
	t.OnClose(func() { stop() })
	return t
}

// OnClose arranges for release to run when the thread is closed.
func (t *Thread) OnClose(release func()) { t.cleanups = append(t.cleanups, release) }

// Close releases what the program left open, last first.
func (t *Thread) Close() {
	for _, release := range slices.Backward(t.cleanups) {
		release()
	}
	t.cleanups = nil
}

// Poll stops the program if its context is done. Every loop whose length a program decides must call it.
func (t *Thread) Poll() {
	if t.cancelled.Load() {
		t.interrupt()
	}
}

//go:noinline
func (t *Thread) interrupt() { Abort(context.Cause(t.Context)) }

// Descend guards a recursion over a program's data; pair it with [Thread.Ascend].
// No defer is needed, since [Thread.Try] restores the count.
func (t *Thread) Descend() {
	if t.nesting++; t.nesting > t.Limits.Nesting {
		RaiseLimit(RecursionError, "values are nested more than %d deep, or hold themselves", "nesting", t.Limits.Nesting)
	}
}

// Ascend undoes [Thread.Descend].
func (t *Thread) Ascend() { t.nesting-- }

// Where returns the place in the source that is being run, if any.
func (t *Thread) Where() source.Span {
	if t.Calls == nil {
		return source.Span{}
	}
	return t.Calls.Where()
}

// Warn tells the user of something that went wrong without stopping the program.
func (t *Thread) Warn(format string, args ...any) {
	message := "warning: " + fmt.Sprintf(format, args...)
	if at := t.Where(); at.File != nil {
		message = at.Place() + ": " + message
	}
	_, _ = fmt.Fprintln(t.Stderr, message)
}

// Local returns the thread's own T, which starts as the zero T. It is where a
// library keeps its state for one run, such as the random generator.
func Local[T any](t *Thread) *T {
	for _, local := range t.locals {
		if p, ok := local.(*T); ok {
			return p
		}
	}
	p := new(T)
	t.locals = append(t.locals, p)
	return p
}

// SetLocal makes p the thread's own T, in place of any other.
func SetLocal[T any](t *Thread, p *T) { t.locals = slices.Insert(t.locals, 0, any(p)) }
