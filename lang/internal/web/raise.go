package web

import (
	"context"
	"errors"
	"syscall"
	"time"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/value"
)

// Within gives the request the bounds that a run's limits set.
func (r Request) Within(limits value.Limits) Request {
	r.Timeout = time.Duration(min(limits.HTTPSeconds, 1<<30)) * time.Second
	r.MaxBytes = int64(limits.StringBytes)
	return r
}

// Raise throws the failure of an exchange that was made [Request.Within] the thread's limits.
// If the run was interrupted, it ends the run instead.
func Raise(t *value.Thread, err error) {
	switch {
	case t.Context.Err() != nil:
		value.Abort(context.Cause(t.Context))
	case errors.Is(err, ErrTimeout):
		value.Raise(value.TimeoutError, "%v (raise the limit with -limits http=SECONDS)", err)
	case errors.Is(err, ErrTooLarge):
		value.Raise(value.MemoryError, "%v (raise the limit with -limits string=N)", err)
	case errors.Is(err, ErrAddress):
		value.Raise(value.ValueError, "%v", err)
	case errors.Is(err, host.ErrWithheld):
		value.Raise(value.PermissionError, "%v", err)
	case errors.Is(err, syscall.ECONNREFUSED):
		value.Raise(value.ConnectionRefusedError, "%v", err)
	}
	value.Raise(value.ConnectionError, "%v", err)
}
