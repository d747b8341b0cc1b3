// Package host is the one door between a Jac program and the world outside
// the process: files, the environment, the network, standard input and child
// processes. Whoever runs a program supplies a [Host], and withholds a power
// by answering [ErrWithheld].
package host

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"net/http"
	"os/exec"
)

// ErrWithheld is the answer of a host that does not lend a power to the program.
var ErrWithheld = errors.New("not allowed for this user's code")

// Host is everything that a program can reach outside the process.
type Host interface {
	// OpenFile is as os.OpenFile.
	OpenFile(name string, flag int, perm fs.FileMode) (File, error)
	Stat(name string) (fs.FileInfo, error)
	ReadDir(name string) ([]fs.DirEntry, error)
	Mkdir(name string, perm fs.FileMode) error
	Remove(name string) error
	Rename(from, to string) error
	Getwd() (string, error)

	// Environ gives "NAME=value" pairs, none if the environment is withheld.
	Environ() []string

	// ReadLine shows prompt and gives one line of standard input without its newline, or io.EOF.
	ReadLine(ctx context.Context, prompt string) (string, error)

	// RoundTrip sends one HTTP request.
	RoundTrip(*http.Request) (*http.Response, error)

	// Command prepares a child process without starting it.
	Command(name string, args ...string) (*exec.Cmd, error)
}

// File is an open file.
type File interface {
	io.ReadWriteSeeker
	io.Closer
}
