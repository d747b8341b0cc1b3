package session

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/source"
)

// readFile reads a file that the user named. Its error leaves the naming to the caller.
func readFile(h host.Host, path string, limit int64) ([]byte, error) {
	data, err := host.ReadFile(h, path, limit)
	if errors.Is(err, host.ErrTooLarge) {
		return nil, fmt.Errorf("it has more than %d bytes (raise the limit with -limits source=N)", limit)
	}
	return data, withoutPath(err)
}

// readText reads a user's file, whatever its encoding.
func readText(h host.Host, path string, limit int64) (string, error) {
	data, err := readFile(h, path, limit)
	if err != nil {
		return "", fmt.Errorf("cannot read %s: %w", path, err)
	}
	file, err := source.Load(path, data)
	if err != nil {
		return "", err
	}
	return file.Text, nil
}

// withoutPath drops the system call and the path from an error, for a message that names the file itself.
func withoutPath(err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return cause.Err
	}
	return err
}
