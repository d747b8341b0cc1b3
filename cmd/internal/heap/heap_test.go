package heap

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

func TestGrowthPercent(t *testing.T) {
	for live, want := range map[uint64]int{0: 400, 1 << 20: 400, 8 << 20: 200, 32 << 20: 50, 8 << 30: 50} {
		if got := growthPercent(live); got != want {
			t.Errorf("with %d bytes live the heap may grow by %d%%, want %d%%", live, got, want)
		}
	}
}

func TestThePaceFollowsTheLiveHeap(t *testing.T) {
	t.Setenv("GOGC", "")
	t.Setenv("GOMEMLIMIT", "")
	Tune()
	collectUntil(t, mostPercent)
	held := make([]byte, 64<<20)
	collectUntil(t, leastPercent)
	runtime.KeepAlive(held)
	collectUntil(t, mostPercent)
}

func collectUntil(t *testing.T, percent uint64) {
	t.Helper()
	setting := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	for range 2000 {
		runtime.GC()
		time.Sleep(5 * time.Millisecond)
		if metrics.Read(setting); setting[0].Value.Uint64() == percent {
			return
		}
	}
	t.Fatalf("the collector is at %d%%, want %d%%", setting[0].Value.Uint64(), percent)
}
