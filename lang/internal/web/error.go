package web

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"strings"
	"unicode"
)

// Causes of an [Error] that a caller may want to tell apart.
var (
	ErrAddress  = errors.New("not a web address, which starts with http:// or https:// and a host")
	ErrTimeout  = errors.New("timed out")
	ErrTooLarge = errors.New("the answer is too large")
)

// Error is an exchange that failed.
type Error struct {
	Method  string
	Address string // as [Address] gives it
	Cause   error
}

func (e *Error) Error() string { return fmt.Sprintf("%s %s: %v", e.Method, e.Address, e.Cause) }
func (e *Error) Unwrap() error { return e.Cause }

// Address gives an address fit to be shown: without its user, password, query and fragment.
// It works on the text, so that it also serves for an address that does not parse.
func Address(address string) string {
	scheme, rest, found := strings.Cut(address, "://")
	if scheme += "://"; !found || strings.ContainsAny(scheme, "?@") {
		scheme, rest = "", address
	}
	server := rest
	if end := strings.IndexAny(rest, "/?#"); end >= 0 && CheckURL(address) == nil {
		server = rest[:end]
	}
	rest = rest[strings.LastIndexByte(server, '@')+1:]
	if end := strings.IndexAny(rest, "?#"); end >= 0 {
		rest = rest[:end]
	}
	return scheme + rest
}

func (r *Request) failure(cause error) error {
	address := Address(r.URL)
	if errors.Is(cause, ErrAddress) {
		address = fmt.Sprintf("%q", address)
	}
	return &Error{Method: r.Method, Address: address, Cause: cause}
}

// failure takes off the wrappers that repeat the address or name system calls.
func (s *Stream) failure(err error) error {
	if s.ctx.Err() != nil {
		return s.request.failure(context.Cause(s.ctx))
	}
	if wrapper, ok := errors.AsType[*url.Error](err); ok {
		err = wrapper.Err
	}
	if call, ok := errors.AsType[*os.SyscallError](err); ok {
		err = call.Err
	} else if lookup, ok := errors.AsType[*net.DNSError](err); ok {
		err = fmt.Errorf("cannot find the host %s: %s", lookup.Name, lookup.Err)
	} else if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the server closed the connection before the end of its answer")
	}
	return s.request.failure(err)
}

func (s *Stream) tooLarge() error {
	return s.request.failure(fmt.Errorf("%w: it has more than %d bytes", ErrTooLarge, s.request.MaxBytes))
}

// ok reports whether the status is one of success, in the 200s.
func (a *Answer) ok() bool { return a.Status/100 == 2 }

// Check gives an [*Error] with the status and the start of the body, unless the answer is a success.
func (a *Answer) Check() error {
	if a.ok() {
		return nil
	}
	return a.Reject(strings.TrimSpace(fmt.Sprintf("the server answered %d %s", a.Status, http.StatusText(a.Status))))
}

// Reject gives an [*Error] for an answer that the caller cannot use, with the start of the body.
func (a *Answer) Reject(reason string) error {
	const shown = 300
	start := strings.Join(strings.Fields(string(a.Body[:min(len(a.Body), shown)])), " ")
	start = strings.Map(printable, start)
	if len(a.Body) > shown {
		start += "..."
	}
	if start != "" {
		reason += ": " + start
	}
	return a.request.failure(errors.New(reason))
}

// printable keeps a server's text from steering the terminal.
func printable(r rune) rune {
	if unicode.IsControl(r) {
		return unicode.ReplacementChar
	}
	return r
}
