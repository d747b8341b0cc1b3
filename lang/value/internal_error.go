package value

import (
	"fmt"
	"path"
	"runtime"
	"strings"
)

// newInternalError turns a Go panic, which is a fault of ours, into an error
// that says so and where. It must be called while the panic is being recovered.
func newInternalError(raised any) error {
	var callers [32]uintptr
	const skipRecovery = 3
	frames := runtime.CallersFrames(callers[:runtime.Callers(skipRecovery, callers[:])])
	for {
		frame, more := frames.Next()
		if !more || strings.Contains(frame.Function, "/jsctl/") {
			return fmt.Errorf("internal error in %s (%s:%d): %v; this is a fault in jsctl, please report it",
				path.Base(frame.Function), path.Base(frame.File), frame.Line, raised)
		}
	}
}
