package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/shell"
)

// grace is how long an operation that has been stopped may take to end by itself.
const grace = 5 * time.Second

// insist ends the process if an operation outlasts its context by too long, as one that is
// stuck in a system call would. That is as safe as a kill. A user at a shell's prompt may
// have a session in memory to lose, and so decides by a second Ctrl-C.
func (a *app) insist(ctx context.Context) (ended func()) {
	if a.shell.Running() && a.console.OnTerminal() {
		return func() {}
	}
	done := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		select {
		case <-done:
		case <-time.After(grace):
			abandon(context.Cause(ctx))
		}
	})
	return func() {
		stop()
		close(done)
	}
}

// abandon goes round the console, since writing to that may be where the operation is stuck.
func abandon(cause error) {
	exit := func() { os.Exit(exitStatus(cause)) }
	time.AfterFunc(time.Second, exit) // standard error may be stuck too
	fmt.Fprintln(os.Stderr, "error:", cause)
	exit()
}

// stoppableHost gives up on a pipe or a device, which may never answer, when its context ends.
type stoppableHost struct {
	host.OS
	ctx context.Context
}

func (h stoppableHost) OpenFile(name string, flag int, perm fs.FileMode) (host.File, error) {
	if info, err := os.Stat(name); err != nil || info.Mode().IsRegular() {
		return h.OS.OpenFile(name, flag, perm)
	}
	type opening struct {
		file *os.File
		err  error
	}
	// Opening a named pipe waits for its other end. If that comes too late, the collector closes the file.
	opened := make(chan opening, 1)
	go func() {
		file, err := os.OpenFile(name, flag, perm)
		opened <- opening{file, err}
	}()
	select {
	case <-h.ctx.Done():
		return nil, &fs.PathError{Op: "open", Path: name, Err: context.Cause(h.ctx)}
	case o := <-opened:
		if o.err != nil {
			return nil, o.err
		}
		context.AfterFunc(h.ctx, func() { _ = o.file.SetDeadline(time.Now()) }) // where that cannot be, [app.insist] remains
		return o.file, nil
	}
}

// supervise runs work under Ctrl-C and a time limit.
func (a *app) supervise(ctx context.Context, limit time.Duration, work func(context.Context) error) error {
	ctx, done := a.console.Interruptible(ctx)
	defer done()
	if limit > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeoutCause(ctx, limit, fmt.Errorf("stopped at the time limit of %v", limit))
		defer cancel()
	}
	err := survive(func() error { return work(ctx) })
	return stopCause(ctx, err)
}

// stopCause gives why work that failed was stopped, if it was. An error that says so itself
// is kept, since it names the line too; but one who pressed Ctrl-C needs no account.
func stopCause(ctx context.Context, err error) error {
	cause := context.Cause(ctx)
	if err == nil || cause == nil || errors.Is(err, cause) && !errors.Is(cause, shell.ErrInterrupted) {
		return err
	}
	return cause
}
