//go:build !linux

package heap

// available is a guess here: these systems page rather than refuse memory.
func available() uint64 { return 16 << 30 }
