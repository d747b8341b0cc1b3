package host

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
)

// ErrTooLarge is the cause of a [ReadFile] that passes its limit.
var ErrTooLarge = errors.New("the file is too large")

// ReadFile reads a whole file of at most limit bytes. The limit also ends the
// reading of a device or a pipe that has no end.
func ReadFile(h Host, name string, limit int64) ([]byte, error) {
	file, err := h.OpenFile(name, os.O_RDONLY, 0)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()

	tooLarge := &fs.PathError{Op: "read", Path: name, Err: fmt.Errorf("%w (the limit is %d bytes)", ErrTooLarge, limit)}
	var data bytes.Buffer
	if info, err := h.Stat(name); err == nil && info.Mode().IsRegular() {
		if info.Size() > limit {
			return nil, tooLarge
		}
		data.Grow(int(info.Size()) + bytes.MinRead)
	}
	size, err := data.ReadFrom(io.LimitReader(file, min(limit, math.MaxInt64-1)+1))
	if err != nil {
		return nil, err
	}
	if size > limit {
		return nil, tooLarge
	}
	return data.Bytes(), nil
}

// WriteFile makes data the whole content of a file.
func WriteFile(h Host, name string, data []byte) error {
	file, err := h.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, file.Close())
}
