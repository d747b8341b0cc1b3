// Package heap sets Go's collector for the way that Jac programs use memory.
//
// By default Go collects whenever the heap has doubled. A program with little data then collects
// hundreds of times a second, and one with a large graph holds twice the memory that it needs.
// Here the heap may grow by half, or by a fixed amount if that is more. Nothing changes until the
// first collection, so a short command pays nothing. [Guard] stops a command before memory runs out.
package heap

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
)

const (
	leastGrowth  = 16 << 20 // bytes between collections
	leastPercent = 50
	// Go scales its smallest heap, of 4 MiB, by the percentage too. This makes that leastGrowth.
	mostPercent = 400
)

// widening multiplies the least growth after [Widen]. Like the collector, it belongs to the process.
var widening atomic.Uint64

// Widen lets a small heap grow six times as far between collections. It is for a server, which keeps little and discards much.
func Widen() { widening.Store(6) }

// Tune takes charge of the process's collector, unless the user has set it.
func Tune() {
	debug.SetMaxStack(math.MaxInt32) // for the deepest recursion that -limits allows
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	afterCollection(func() {
		preferHugePages()
		pace(0)
	})
}

// pace sets when the next collection starts, and does so again after it.
func pace(current int) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	percent := growthPercent(live[0].Value.Uint64())
	if percent != current {
		debug.SetGCPercent(percent)
	}
	afterCollection(func() { pace(percent) })
}

func growthPercent(live uint64) int {
	times := max(widening.Load(), 1)
	return int(min(max(times*100*leastGrowth/max(live, 1), leastPercent), times*mostPercent))
}

// afterCollection calls f once, when the collector has next run.
func afterCollection(f func()) {
	runtime.AddCleanup(new(*byte), func(f func()) { f() }, f)
}
