package server

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/jsctl/jsctl/cmd/internal/heap"
)

// memoryGuard keeps the heap within a limit, and fails only the request that is to blame.
//
// Go does not say which goroutine holds memory, so a request is found guilty only if the heap is
// too large while it runs alone. When the heap fills, newcomers are held back, and the requests
// that do not end soon are stopped, which undoes them. They are then tried again one at a time.
type memoryGuard struct {
	limit int
	inUse func() int    // collects the garbage, and gives the bytes that are left
	gate  sync.RWMutex  // closed to newcomers while blame is laid
	dock  chan struct{} // held by the suspect that is being tried again

	mu      sync.Mutex
	running map[*tenant]bool
	moves   int // how many have come and gone
}

// A tenant is one attempt at a request.
type tenant struct {
	onTrial bool
	stop    context.CancelCauseFunc
}

const (
	// shortRequest is how long requests get to end by themselves before they are suspected.
	shortRequest = 100 * time.Millisecond
	// longestUnwinding is how long the guard waits for the requests that it has stopped.
	longestUnwinding = 5 * time.Second
)

var errSuspected = errors.New("stopped because the server is short of memory")

func newMemoryGuard(limit int) *memoryGuard {
	return &memoryGuard{limit: limit, inUse: heap.Collect, dock: make(chan struct{}, 1), running: map[*tenant]bool{}}
}

// run calls attempt, and calls it again if it was stopped on suspicion and says that it may be repeated.
func (g *memoryGuard) run(ctx context.Context, attempt func(context.Context) (repeatable bool)) {
	if !g.lodge(ctx, false, attempt) {
		return
	}
	select {
	case g.dock <- struct{}{}:
		defer func() { <-g.dock }()
		g.lodge(ctx, true, attempt)
	case <-ctx.Done():
	}
}

func (g *memoryGuard) lodge(ctx context.Context, onTrial bool, attempt func(context.Context) bool) (again bool) {
	t := &tenant{onTrial: onTrial}
	ctx, t.stop = context.WithCancelCause(ctx)
	defer t.stop(nil)
	g.gate.RLock()
	g.move(t)
	g.gate.RUnlock()
	defer g.move(t)
	return attempt(ctx) && context.Cause(ctx) == errSuspected
}

// move brings a tenant in, or takes it out.
func (g *memoryGuard) move(t *tenant) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.moves++; g.running[t] {
		delete(g.running, t)
	} else {
		g.running[t] = true
	}
}

func (g *memoryGuard) tenants() (running []*tenant, moves int) {
	g.mu.Lock()
	defer g.mu.Unlock()
	return slices.Collect(maps.Keys(g.running)), g.moves
}

// await gives the tenants once they are few enough, or when patience has run out.
func (g *memoryGuard) await(few int, patience time.Duration) (running []*tenant, moves int) {
	for deadline := time.Now().Add(patience); ; time.Sleep(time.Millisecond) {
		if running, moves = g.tenants(); len(running) <= few || time.Now().After(deadline) {
			return running, moves
		}
	}
}

// watch looks at the heap until ctx is done.
func (g *memoryGuard) watch(ctx context.Context) {
	ticker := time.NewTicker(heap.WatchInterval)
	defer ticker.Stop()
	for ; ctx.Err() == nil; <-ticker.C {
		if heap.MayExceed(g.limit) {
			g.enforce()
		}
	}
}

// enforce stops requests if more than the limit is in use.
func (g *memoryGuard) enforce() {
	running, measuredAt := g.tenants()
	if len(running) == 0 || g.inUse() <= g.limit {
		return
	}
	g.gate.Lock()
	defer g.gate.Unlock()
	running, _ = g.await(1, shortRequest)
	var accused *tenant
	for _, t := range running {
		if t.onTrial || len(running) == 1 {
			accused = t
		} else {
			t.stop(errSuspected)
		}
	}
	if accused != nil {
		// The measure holds against it only if no other request was there to share in it.
		if _, moves := g.await(1, longestUnwinding); moves != measuredAt && g.inUse() <= g.limit {
			return
		}
		accused.stop(fmt.Errorf("stopped at the server's memory limit of %d MB", g.limit>>20))
	}
	g.await(0, longestUnwinding)
}
