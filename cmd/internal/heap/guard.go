package heap

import (
	"context"
	"fmt"
	"runtime"
	"runtime/metrics"
	"time"
)

// WatchInterval is how often a guard should look at the heap.
const WatchInterval = 10 * time.Millisecond

// Guard gives a context that ends when the process holds more than a limit, since Go cannot
// recover from running out of memory. A limit of 0 is half of what the system lets the process have.
func Guard(ctx context.Context, megabytes int) (guarded context.Context, release func()) {
	ctx, stop := context.WithCancelCause(ctx)
	// A short command is over before the watch begins.
	watch := time.AfterFunc(WatchInterval, func() {
		if megabytes == 0 {
			megabytes = int(available() >> 20 / 2)
		}
		if awaitExcess(ctx, megabytes<<20) {
			stop(fmt.Errorf("stopped at the memory limit of %d MB (raise the limit with -limits memory=N)", megabytes))
		}
	})
	return ctx, func() {
		watch.Stop()
		stop(nil)
	}
}

// awaitExcess reports whether the process came to hold more than limit before ctx ended.
func awaitExcess(ctx context.Context, limit int) bool {
	// A large heap takes seconds to collect, and the program goes on meanwhile.
	// So past this much, garbage or not, there is no time to find out which.
	brink := limit + limit/4 + 64<<20
	var collected chan int
	for ticks := time.Tick(WatchInterval); measure(allocated) <= brink; {
		if collected == nil && MayExceed(limit) {
			collected = make(chan int, 1)
			go func(result chan<- int) { result <- Collect() }(collected)
		}
		select {
		case <-ctx.Done():
			return false
		case <-ticks:
		case live := <-collected:
			if collected = nil; live > limit {
				return true
			}
		}
	}
	return true
}

// allocated is the metric of all objects, with those that are garbage.
const allocated = "/memory/classes/heap/objects:bytes"

// MayExceed is the cheap test before [Collect]. Most of what it counts may be
// garbage, so a margin keeps collections apart when the heap is nearly full.
func MayExceed(limit int) bool { return measure(allocated) > limit+limit/8 }

// Collect collects the garbage, and gives the bytes that are left.
func Collect() int {
	runtime.GC()
	return measure("/gc/heap/live:bytes")
}

// measure reads a size of the heap, and adds the stacks.
func measure(metric string) int {
	samples := []metrics.Sample{{Name: metric}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	return int(samples[0].Value.Uint64() + samples[1].Value.Uint64())
}
