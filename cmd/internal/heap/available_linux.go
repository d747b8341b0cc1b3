package heap

import (
	"math"
	"os"
	"strconv"
	"strings"
	"syscall"
)

// available gives the least of the machine's memory, the process's limits and its container's.
func available() uint64 {
	least := uint64(math.MaxInt)
	var machine syscall.Sysinfo_t
	if syscall.Sysinfo(&machine) == nil {
		least = min(least, uint64(machine.Totalram)*uint64(machine.Unit)) //nolint:unconvert // it is 32 bits on some systems
	}
	for _, resource := range []int{syscall.RLIMIT_DATA, syscall.RLIMIT_AS} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) == nil {
			least = min(least, limit.Cur)
		}
	}
	for _, file := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		text, _ := os.ReadFile(file) // one that is absent, or says "max", sets no limit
		if limit, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64); err == nil {
			least = min(least, limit)
		}
	}
	return least
}
