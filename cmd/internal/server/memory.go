package server

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"
)

// memoryGuard keeps the heap within a limit, and fails only the request that is to blame.
//
// Go does not say which goroutine holds memory. But the suspects are known: the requests during
// which the heap grew. A lone suspect is guilty. Several are all stopped, which undoes them, and
// are then tried again one at a time, so that the guilty one is alone when the heap next fills.
type memoryGuard struct {
	limit int
	live  atomic.Int64  // bytes in use at the last collection
	dock  chan struct{} // held by the suspect that is being tried

	mu      sync.Mutex
	running map[*tenant]bool
}

// A tenant is one attempt at a request.
type tenant struct {
	liveBefore int64
	onTrial    bool
	stop       context.CancelCauseFunc
	gone       sync.WaitGroup
}

const (
	watchInterval = 10 * time.Millisecond
	// longestUnwinding is how long the guard waits for the requests that it has stopped.
	longestUnwinding = time.Second
)

var errSuspected = errors.New("stopped because the server is short of memory")

func newMemoryGuard(limit int) *memoryGuard {
	return &memoryGuard{limit: limit, dock: make(chan struct{}, 1), running: map[*tenant]bool{}}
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
	t := &tenant{liveBefore: g.live.Load(), onTrial: onTrial}
	ctx, t.stop = context.WithCancelCause(ctx)
	t.gone.Add(1)
	g.mu.Lock()
	g.running[t] = true
	g.mu.Unlock()
	defer func() {
		g.mu.Lock()
		delete(g.running, t)
		g.mu.Unlock()
		t.stop(nil)
		t.gone.Done()
	}()
	return attempt(ctx) && context.Cause(ctx) == errSuspected
}

// watch looks at the heap until ctx is done.
func (g *memoryGuard) watch(ctx context.Context) {
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	limit := int64(g.limit)
	for ctx.Err() == nil {
		<-ticker.C
		// Most of what is held may be garbage. The margin keeps collections apart when the heap is nearly full.
		if live, held := g.measure(); held < max(limit, live)+limit/8 {
			continue
		}
		runtime.GC()
		if live, _ := g.measure(); live > limit && g.evict(live-limit/8) {
			runtime.GC()
		}
	}
}

// measure gives the bytes that were in use at the last collection, and those held now. Both include stacks.
func (g *memoryGuard) measure() (live, held int64) {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	stacks := samples[2].Value.Uint64()
	live, held = int64(samples[0].Value.Uint64()+stacks), int64(samples[1].Value.Uint64()+stacks)
	g.live.Store(live)
	return live, held
}

// evict stops the requests that began when less than mark was in use, and reports whether there were any.
func (g *memoryGuard) evict(mark int64) bool {
	var suspects []*tenant
	g.mu.Lock()
	for t := range g.running {
		if t.liveBefore < mark {
			suspects = append(suspects, t)
		}
	}
	g.mu.Unlock()
	var stopped []*tenant
	for _, t := range suspects {
		switch {
		case len(suspects) == 1:
			t.stop(fmt.Errorf("stopped at the server's memory limit of %d MB", g.limit>>20))
		case t.onTrial:
			continue // it is judged once the others have gone
		default:
			t.stop(errSuspected)
		}
		stopped = append(stopped, t)
	}
	awaitAll(stopped)
	return len(stopped) > 0
}

func awaitAll(tenants []*tenant) {
	gone := make(chan struct{})
	go func() {
		defer close(gone)
		for _, t := range tenants {
			t.gone.Wait()
		}
	}()
	select {
	case <-gone:
	case <-time.After(longestUnwinding):
	}
}
