package heap

import (
	"runtime"
	"syscall"
	"testing"
)

func TestAskingForHugePagesUsesNoMemory(t *testing.T) {
	peakKiB := func() int {
		var usage syscall.Rusage
		if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
			t.Fatal(err)
		}
		return int(usage.Maxrss)
	}
	before := peakKiB()
	for range 2 { // the second time, the block's pages have been used
		preferHugePages()
		runtime.GC()
	}
	if grown := peakKiB() - before; grown > 128<<10 {
		t.Errorf("the process grew by %d KiB", grown)
	}
}
