package host

import (
	"context"
	"io"
	"io/fs"
	"net/http"
	"os"
	"os/exec"
)

// OS is the real host: it lends a program all that the process can do.
// The zero OS has an empty standard input.
type OS struct {
	// Input serves ReadLine. The caller supplies it because standard input
	// has one reader: a second would take lines that were meant for the first.
	Input func(ctx context.Context, prompt string) (string, error)
}

func (OS) OpenFile(name string, flag int, perm fs.FileMode) (File, error) {
	file, err := os.OpenFile(name, flag, perm)
	if err != nil {
		return nil, err // not a File that holds a nil pointer
	}
	return file, nil
}

func (OS) Stat(name string) (fs.FileInfo, error)      { return os.Stat(name) }
func (OS) ReadDir(name string) ([]fs.DirEntry, error) { return os.ReadDir(name) }
func (OS) Mkdir(name string, perm fs.FileMode) error  { return os.Mkdir(name, perm) }
func (OS) Remove(name string) error                   { return os.Remove(name) }
func (OS) Rename(from, to string) error               { return os.Rename(from, to) }
func (OS) Getwd() (string, error)                     { return os.Getwd() }
func (OS) Environ() []string                          { return os.Environ() }

func (h OS) ReadLine(ctx context.Context, prompt string) (string, error) {
	if h.Input == nil {
		return "", io.EOF
	}
	return h.Input(ctx, prompt)
}

func (OS) RoundTrip(request *http.Request) (*http.Response, error) {
	return http.DefaultTransport.RoundTrip(request)
}

func (OS) Command(name string, args ...string) (*exec.Cmd, error) {
	command := exec.Command(name, args...)
	if command.Err != nil {
		return nil, command.Err
	}
	return command, nil
}
