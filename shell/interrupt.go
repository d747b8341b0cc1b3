package shell

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"
)

// The causes for which a command is stopped from outside.
var (
	ErrInterrupted = errors.New("interrupted")
	errTerminated  = errors.New("terminated")
)

// StatusInterrupted is the exit status after Ctrl-C, by the convention of Unix shells.
const StatusInterrupted = 130

// patience is how long a stopped command may take to end before another Ctrl-C ends the process.
const patience = 2 * time.Second

// watch turns signals into the cancelling of one command.
type watch struct {
	cancel context.CancelCauseFunc
	lent   atomic.Bool // a child process has the terminal, and Ctrl-C is meant for it
}

// Interruptible returns a context that Ctrl-C or SIGTERM cancels, until done is called.
// Calls may nest; the outermost one watches.
func (c *Console) Interruptible(parent context.Context) (ctx context.Context, done func()) {
	ctx, cancel := context.WithCancelCause(parent)
	w := &watch{cancel: cancel}
	if !c.watch.CompareAndSwap(nil, w) {
		return ctx, func() { cancel(nil) }
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go c.relay(signals, w)
	return ctx, func() {
		signal.Stop(signals)
		close(signals)
		c.watch.Store(nil)
		cancel(nil)
	}
}

func (c *Console) relay(signals <-chan os.Signal, w *watch) {
	var first time.Time
	for received := range signals {
		cause := errTerminated
		if received == os.Interrupt {
			if w.lent.Load() {
				continue
			}
			cause = ErrInterrupted
			c.sawControlC()
		}
		if first.IsZero() {
			first = time.Now()
			w.cancel(cause)
		} else if time.Since(first) > patience {
			os.Exit(StatusInterrupted) // safe: an unfinished command has written nothing
		}
	}
}

// sawControlC notes that the terminal has echoed "^C".
func (c *Console) sawControlC() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.eraseProgress()
	c.midLine = c.errTerminal
}

// interrupt stops the running command, for a Ctrl-C that was read as a key.
func (c *Console) interrupt() {
	if w := c.watch.Load(); w != nil {
		w.cancel(ErrInterrupted)
	}
}

func (c *Console) lendInterrupts() (takeBack func()) {
	w := c.watch.Load()
	if w == nil {
		return func() {}
	}
	w.lent.Store(true)
	return func() { w.lent.Store(false) }
}
