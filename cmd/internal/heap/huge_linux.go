package heap

import (
	"bytes"
	"os"
	"runtime"
	"strings"
	"syscall"
	"unsafe"
)

// preferHugePages asks for 2 MiB pages where the heap will grow next. Under a hypervisor, faulting
// in small pages can take a third of the time of building a graph.
//
// Go has no setting for this, and advice given to addresses before Go maps them is lost. So this
// has Go map them, for a block that is never touched, and then frees the block.
func preferHugePages() {
	const reach = 256 << 20
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	if !bytes.Contains(mode, []byte("[madvise]")) {
		return // they are always used, or never
	}
	_ = syscall.Madvise(untouched(reach), syscall.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
}

// untouched allocates without clearing. Make would clear the whole block if any page of it had been used before.
func untouched(size int) []byte {
	var block strings.Builder
	block.Grow(size)
	block.WriteByte(0)
	return unsafe.Slice(unsafe.StringData(block.String()), size)
}
