package server

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jsctl/jsctl/session"
)

// identity is whom a request counts against: an account, or else an address.
type identity struct {
	account int
	address string
}

func (r *request) identity() identity {
	if account := session.AccountNumber(r.caller.Token); account != 0 {
		return identity{account: account}
	}
	return identity{address: r.address}
}

// admission bounds the requests in flight, and keeps one caller from taking all the room.
type admission struct {
	inFlight       atomic.Int64
	most, parallel int

	mu    sync.Mutex
	lines map[identity]*line
}

// A line is one caller's requests.
type line struct {
	length  int           // running and waiting; admission.mu guards it
	running chan struct{} // holds a mark for each that runs
}

func newAdmission(most, parallel int) *admission {
	return &admission{most: most, parallel: parallel, lines: map[identity]*line{}}
}

// enter counts a request in, if there is room. It must then leave.
func (a *admission) enter() bool {
	if a.inFlight.Add(1) > int64(a.most) {
		a.leave()
		return false
	}
	return true
}

func (a *admission) leave() { a.inFlight.Add(-1) }

// awaitTurn waits until the caller may run another request. Call done when it has run.
func (a *admission) awaitTurn(ctx context.Context, who identity, patience time.Duration) (done func(), err error) {
	l, length := a.resize(who, +1)
	if share := max(a.most/4, a.parallel); length > share {
		err = fmt.Errorf("you have %d requests in flight already", share)
	} else if err = l.await(ctx, patience); err == nil {
		return func() { <-l.running; a.resize(who, -1) }, nil
	}
	a.resize(who, -1)
	return nil, err
}

func (a *admission) resize(who identity, by int) (*line, int) {
	a.mu.Lock()
	defer a.mu.Unlock()
	l := a.lines[who]
	if l == nil {
		l = &line{running: make(chan struct{}, a.parallel)}
		a.lines[who] = l
	}
	if l.length += by; l.length == 0 {
		delete(a.lines, who)
	}
	return l, l.length
}

func (l *line) await(ctx context.Context, patience time.Duration) error {
	select {
	case l.running <- struct{}{}:
		return nil // the usual case, without a timer
	default:
	}
	select {
	case l.running <- struct{}{}:
		return nil
	case <-time.After(patience):
		return fmt.Errorf("your other requests kept this one waiting for %v", patience)
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
