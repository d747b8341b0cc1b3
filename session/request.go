package session

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// Request is one call of an operation.
type Request struct {
	Operation string // a name or an alias from the table

	// Args holds arguments as typed at a command line, by any of their spellings.
	// A Code parameter or an @file is read through Host. An unknown name is wrong usage.
	Args map[string]string
	// JSON holds arguments as they travel to a server. A string is converted to the
	// parameter's type, null means not given, and an unknown name is ignored.
	JSON map[string]json.RawMessage
	// Paths names, by parameter, the files that the code in JSON was read from. Messages use them.
	Paths map[string]string
	// Output is the file that the result will be saved in, if any. The session does
	// not write it, but its extension can choose a format.
	Output string

	Caller Caller
	// HTTP, if set, gives the object that a walker sees as global.info["request_context"]. Few ask.
	HTTP func() json.RawMessage
	// Files holds the uploads of a request, by the ids that its arguments give them.
	Files map[string]lang.Upload
	// MaxOutput, if not zero, fails a call whose result has more bytes, or whose printing has.
	MaxOutput int

	// Variables, if set, lends "jac eval" the variables of earlier calls, and is brought up to date.
	Variables *Variables
	// Debugger is what "walker debug" stops in.
	Debugger Debugger

	Limits *value.Limits // of programs; the default ones if nil
	Host   host.Host     // what commands and programs may reach; nothing if nil
	Stdout io.Writer     // what the program prints; dropped if nil
	Stderr io.Writer     // logs, warnings and traces; dropped if nil
	// Progress, if set, is told now and then how far a long operation has come.
	Progress func(stage string)
}

// Caller is who makes a request. The zero Caller sits where the session is, as its administrator.
type Caller struct {
	Remote bool // the request came through a server
	// A remote caller is anonymous, unless it has one of these.
	Token  string // from [Session.LogIn]
	Master string // the id of a master, whom the server vouches for
	// NoSignUp keeps a remote caller from making accounts, unless it is an administrator.
	NoSignUp bool
}

func (who Caller) anonymous() bool { return who.Remote && who.Token == "" && who.Master == "" }

var (
	// ErrLevel is in the error of a call to an operation above the caller's level.
	ErrLevel = errors.New("not allowed")
	// ErrToken is the error of a call whose token logs nobody in.
	ErrToken = errors.New("the token is wrong, has expired or has been withdrawn")
	// ErrUnavailable is in the error of a call that could not reach the database, or lost it.
	ErrUnavailable = vault.ErrUnavailable
)

// UsageError is a request that is malformed, as opposed to one that failed.
type UsageError struct {
	Message string
}

func (e *UsageError) Error() string { return e.Message }

func usagef(format string, args ...any) error {
	return &UsageError{Message: fmt.Sprintf(format, args...)}
}
