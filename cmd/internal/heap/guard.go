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
		for limit := megabytes << 20; ctx.Err() == nil; time.Sleep(WatchInterval) {
			if MayExceed(limit) && Collect() > limit {
				stop(fmt.Errorf("stopped at the memory limit of %d MB (raise the limit with -limits memory=N)", megabytes))
			}
		}
	})
	return ctx, func() {
		watch.Stop()
		stop(nil)
	}
}

// MayExceed is the cheap test before [Collect]. Most of what it counts may be
// garbage, so a margin keeps collections apart when the heap is nearly full.
func MayExceed(limit int) bool { return measure("/memory/classes/heap/objects:bytes") > limit+limit/8 }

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
