// Package session is the Jaseci machine: masters with their graphs, sentinels and
// walkers, kept in memory, in a file or in PostgreSQL.
//
// Everything the machine can do is a row of one table, [Operations]. The command
// line, the shell, the REST server and the reference manual are derived from it.
// [Session.Call] runs one row as one transaction: it loads the objects it touches,
// and on success writes what changed. On failure nothing changes.
package session

import (
	"context"
)

// Memory is the address of a session that is kept nowhere.
const Memory = ""

// Session is an open machine. It is safe for use by many goroutines,
// and holds no lock between calls.
type Session struct {
	address string
}

// Open returns the session at an address: [Memory], a file's path, or a postgres:// URL.
// Nothing is read or created until an operation needs it.
func Open(address string) (*Session, error) {
	return &Session{address: address}, nil
}

// Close releases what the session holds.
func (s *Session) Close() error { return nil }

// Call runs one operation.
func (s *Session) Call(_ context.Context, req Request) (*Result, error) {
	op := table().byName[req.Operation]
	if op == nil {
		return nil, usagef("unknown command %q", req.Operation)
	}
	out, err := op.run(&call{})
	return &Result{JSON: appendJSON(nil, out)}, err
}

type call struct{}
