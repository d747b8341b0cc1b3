package kit

import (
	"errors"
	"io"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// ReadText reads a user's file, in whatever encoding it was saved.
func ReadText(t *Thread, name string) string {
	text, err := source.Decode([]byte(ReadBytes(t, name)))
	if err != nil {
		value.Raise(value.ValueError, "%s: %v", name, err)
	}
	return text
}

// ReadBytes reads a whole file, within the limit on a string.
func ReadBytes(t *Thread, name string) string { return string(ReadFrom(t, t.Host, name)) }

// ReadFrom is [ReadBytes] on a host that need not be the run's.
func ReadFrom(t *Thread, h host.Host, name string) []byte {
	data, err := host.ReadFile(h, name, int64(t.Limits.StringBytes))
	if errors.Is(err, host.ErrTooLarge) {
		value.Raise(value.MemoryError, "%s is longer than %d bytes (raise the limit with -limits string=N)", name, t.Limits.StringBytes)
	}
	Must(err)
	return data
}

// Flush passes on what a standard stream has buffered.
func Flush(stream io.Writer) {
	if buffered, ok := stream.(interface{ Flush() error }); ok {
		Must(buffered.Flush())
	}
}
