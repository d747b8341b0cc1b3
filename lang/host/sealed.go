package host

import (
	"context"
	"fmt"
	"io/fs"
	"net/http"
	"os/exec"
)

// Sealed is the host that withholds everything. Embed it to lend only chosen powers.
type Sealed struct{}

func withheld(operation, name string) error {
	return &fs.PathError{Op: operation, Path: name, Err: ErrWithheld}
}

func (Sealed) OpenFile(name string, _ int, _ fs.FileMode) (File, error) {
	return nil, withheld("open", name)
}

func (Sealed) Stat(name string) (fs.FileInfo, error)      { return nil, withheld("stat", name) }
func (Sealed) ReadDir(name string) ([]fs.DirEntry, error) { return nil, withheld("list", name) }
func (Sealed) Mkdir(name string, _ fs.FileMode) error     { return withheld("mkdir", name) }
func (Sealed) Remove(name string) error                   { return withheld("remove", name) }
func (Sealed) Rename(from, _ string) error                { return withheld("rename", from) }
func (Sealed) Getwd() (string, error)                     { return "", withheld("getwd", ".") }
func (Sealed) Environ() []string                          { return nil }

func (Sealed) ReadLine(context.Context, string) (string, error) {
	return "", fmt.Errorf("reading standard input is %w", ErrWithheld)
}

func (Sealed) RoundTrip(request *http.Request) (*http.Response, error) {
	if request.Body != nil {
		_ = request.Body.Close() // a RoundTripper must, even when it fails
	}
	return nil, fmt.Errorf("the network is %w", ErrWithheld)
}

func (Sealed) Command(name string, _ ...string) (*exec.Cmd, error) {
	return nil, fmt.Errorf("running %s is %w", name, ErrWithheld)
}
