// Package session is the Jaseci machine: masters with their graphs, sentinels and
// walkers, kept in memory, in a file or in PostgreSQL.
//
// Everything the machine can do is a row of one table, [Operations]. The command
// line, the shell, the REST server and the reference manual are derived from it.
// [Session.Call] runs one row as one transaction: it loads the objects it touches,
// and on success writes what changed. On failure nothing changes.
//
// Each group of commands has a file that declares its rows and its records. A
// row's handler gets a call, which holds the checked arguments, the transaction
// and the acting master. It reaches the objects that its arguments name through
// one door, in entity.go, where access is checked.
package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/session/internal/store"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// Memory is the address of a session that is kept nowhere.
const Memory = ""

// Session is an open machine. It is safe for use by many goroutines,
// and holds no lock between calls.
type Session struct {
	vault    *vault.Vault
	options  vault.Options
	actions  []Action
	services host.Host
	programs programCache
	queries  queryDefinitions
	log      logBook
	python   lang.Python
}

// An Option changes how [Open] sets a session up.
type Option func(*Session)

// WithNotices has the session say on w when it waits long for another process.
func WithNotices(w io.Writer) Option {
	return func(s *Session) {
		s.options.Waiting = func(message string) { _, _ = fmt.Fprintln(w, message) }
	}
}

// WithLinger keeps a session file open for a while after each call, which speeds
// up a server. Other processes that ask for the file still get their turn.
func WithLinger(d time.Duration) Option { return func(s *Session) { s.options.Linger = d } }

// WithServices gives the host through which the session reaches what administrators have
// set up for everyone: log servers and loaded actions. Without it, each request's own Host does.
func WithServices(h host.Host) Option { return func(s *Session) { s.services = h } }

// Open returns the session at an address: [Memory], a file's path, or a postgres:// URL.
// Nothing is read or created until an operation needs it.
func Open(address string, options ...Option) (*Session, error) {
	s := &Session{}
	for _, option := range options {
		option(s)
	}
	var err error
	if s.vault, err = vault.Open(address, s.options); err != nil {
		return nil, err
	}
	return s, nil
}

// IsFile reports whether a name is that of a session file, which no result should be written over.
func IsFile(h host.Host, name string) bool {
	if info, err := h.Stat(name); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := h.OpenFile(name, os.O_RDONLY, 0)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	return store.HasHeader(file)
}

// Location says where the session is, without any password.
func (s *Session) Location() string { return s.vault.Location() }

// Close releases what the session holds.
func (s *Session) Close() error {
	defer s.python.Close()
	return errors.Join(s.log.save(s.vault), s.vault.Close())
}

// Call runs one operation. A failure may come with a Result, as failed tests do.
func (s *Session) Call(ctx context.Context, req Request) (*Result, error) {
	op, err := findOperation(req.Operation)
	if err != nil {
		return nil, err
	}
	if err := req.Caller.mayTry(op); err != nil {
		return nil, err
	}
	args, err := bind(op, &req)
	if err != nil && req.Caller.Remote {
		// A caller who may not use the operation is told that, whatever the arguments.
		err = cmp.Or(s.perform(ctx, req.Caller, Operation{Name: op.Name, Level: op.Level, byLogin: op.byLogin}, nil), err)
	}
	if err != nil {
		return nil, err
	}
	blank := call{arguments: args, ctx: ctx, session: s, req: &req, stdout: orDiscard(req.Stdout), stderr: orDiscard(req.Stderr)}
	blank.python = s.python.Lease()
	defer blank.python.Close()
	c, result, err := s.transact(blank)
	if err == nil && c.variables != nil {
		*req.Variables = *c.variables
	}
	c.publishLog(err == nil && op.Writes)
	return result, err
}

// perform runs work, if there is any, as an operation that is not in the table. Undo leaves it alone.
func (s *Session) perform(ctx context.Context, who Caller, op Operation, work func(*call) error) error {
	if err := who.mayTry(&op); err != nil {
		return err
	}
	op.permanent, op.run = true, func(c *call) (any, error) {
		if work == nil {
			return nil, nil
		}
		return nil, work(c)
	}
	_, _, err := s.transact(call{arguments: arguments{op: &op}, ctx: ctx, session: s, req: &Request{Caller: who}, stdout: io.Discard, stderr: io.Discard})
	return err
}

// transact runs a call in a transaction, and returns its last attempt.
func (s *Session) transact(blank call) (c *call, result *Result, err error) {
	c = &blank
	kept, mode := s.vault, vault.Read
	switch {
	case blank.op.scratch:
		if kept, err = vault.Open(Memory, vault.Options{}); err != nil {
			return c, nil, err
		}
	case blank.op.writesIf != "" && !blank.flag(blank.op.writesIf):
	case blank.op.Writes && blank.req.Caller.Remote:
		mode = vault.Concurrent
	case blank.op.Writes:
		mode = vault.Write
	}
	// A concurrent transaction may run again, and only its last attempt may be heard.
	var held *Transcript
	var failure error
	err = kept.Run(blank.ctx, mode, func(tx *vault.Tx) error {
		attempt := blank
		c, attempt.tx = &attempt, tx
		if mode == vault.Concurrent || blank.req.MaxOutput > 0 {
			held = &Transcript{limit: cmp.Or(blank.req.MaxOutput, maxHeld)}
			c.stdout, c.stderr = held.Writers()
		}
		if result, failure = c.run(); failure != nil {
			failure = fmt.Errorf("%w", failure) // which errors.Is can compare, as it cannot a list
		}
		return failure
	})
	if held != nil {
		held.Passages().Replay(blank.stdout, blank.stderr)
	}
	if err != nil && !errors.Is(err, failure) {
		result = nil // the store failed, so the handler's word no longer holds
	}
	return c, result, err
}

func findOperation(name string) (*Operation, error) {
	if op := table().byName[name]; op != nil {
		return op, nil
	}
	var known []string
	for _, op := range table().rows {
		known = append(known, op.Name)
	}
	return nil, usagef("unknown command %q%s", name, source.Suggest(name, known))
}

func orDiscard(w io.Writer) io.Writer {
	if w == nil {
		return io.Discard
	}
	return w
}
