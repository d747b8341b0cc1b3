// Package python lets Jac programs use Python, which runs in a child process.
//
// A [Pool] keeps the children. A command borrows one at its first need and holds
// it until it ends, so one child serves a shell for life, and a server starts more
// only while requests overlap. A crash or an interrupt thus fails one command.
//
// The two sides take turns: a request may be met by requests the other way
// before its reply comes, as calls nest. Plain data is copied. Any other value
// stays where it is, and the other side gets a stand-in: a handle here, a proxy
// there. A stand-in's class mirrors the real one, with just its special methods,
// so operators, loops, "with" and "except" need no cases of their own.
//
// Python's side is the folder child, which is sent to each child as it starts.
package python

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"time"

	"github.com/jsctl/jsctl/lang/value"
)

// Short names for the types in nearly every signature here.
type (
	Value  = value.Value
	Thread = value.Thread
)

// Pool is the Python processes of one session. The zero Pool is ready, and has none.
type Pool struct {
	mu     sync.Mutex
	idle   []*child
	seats  chan struct{} // one is taken for each child at work
	closed bool
}

// Lease is one command's use of a pool. It is for one goroutine, and must be closed.
// It outlasts the command's runs, since what they made may have yet to be stored.
type Lease struct {
	pool    *Pool
	child   *child
	spare   func() bool // keeps the end of the command's context from killing the child
	bridges []*bridge
	// forActions is the one of the bridges that serves [Actions].
	forActions *bridge
}

// Lease costs nothing until a program needs Python.
func (p *Pool) Lease() *Lease { return &Lease{pool: p} }

// Close ends the children. One that is at work ends with its command.
func (p *Pool) Close() {
	p.mu.Lock()
	p.closed = true
	p.mu.Unlock()
	for c := p.takeIdle(); c != nil; c = p.takeIdle() {
		c.stop()
	}
}

// Close drops the Python objects of the command, and gives its child back.
func (l *Lease) Close() {
	if l.child == nil {
		return
	}
	for _, b := range l.bridges {
		b.end()
	}
	if !l.spare() {
		l.child.kill()
	}
	l.pool.giveBack(l.child)
	*l = Lease{pool: l.pool}
}

// borrow makes sure that the lease has a living child.
func (l *Lease) borrow(t *Thread) error {
	// Asking the host each time keeps a running child from a run that could not have started it.
	command, err := interpreter(t.Host)
	if err != nil || l.child != nil && l.child.alive() {
		return err
	}
	l.Close()
	if err := l.pool.takeSeat(t.Context); err != nil {
		return err
	}
	c := l.pool.takeIdle()
	for ; c != nil && (!c.alive() || c.path != command.Path); c = l.pool.takeIdle() {
		c.stop()
	}
	if c == nil {
		if c, err = start(t, command); err != nil {
			<-l.pool.seats
			return err
		}
	}
	l.child, l.spare = c, context.AfterFunc(t.Context, c.kill)
	return nil
}

// takeSeat waits while as many commands as may use Python at once are doing so.
func (p *Pool) takeSeat(ctx context.Context) error {
	const fewestSeats, patience = 4, time.Minute
	p.mu.Lock()
	if p.seats == nil {
		p.seats = make(chan struct{}, max(fewestSeats, runtime.GOMAXPROCS(0)))
	}
	p.mu.Unlock()
	select {
	case p.seats <- struct{}{}:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-time.After(patience):
		return fmt.Errorf("all %d Python processes have been busy for a minute", cap(p.seats))
	}
}

func (p *Pool) takeIdle() (c *child) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if last := len(p.idle) - 1; last >= 0 {
		c, p.idle = p.idle[last], p.idle[:last]
	}
	return c
}

func (p *Pool) giveBack(c *child) {
	p.mu.Lock()
	keep := !p.closed && c.alive()
	if keep {
		p.idle = append(p.idle, c)
	}
	p.mu.Unlock()
	if <-p.seats; !keep {
		c.stop()
	}
}

// The reasons why a run can no longer ask Python.
var (
	errEnded     = errors.New("a Python object was used after the end of the command that made it")
	errAbandoned = errors.New("the Python process was stopped in the middle of a call")
)
