// Package store is a transactional, ordered map from keys to bytes, kept in
// memory, in a bbolt file or in PostgreSQL.
//
// A transaction reads one consistent state and hands all its changes to
// [Tx.Commit] at once. Transactions are serializable. An [Optimistic] one
// takes no write lock until it commits, and then fails with [ErrConflict]
// unless everything it read is still as it was. That check is written once,
// in tx.go; a backend supplies only snapshots and locks.
//
// A key names a table, an owner and an item (see [Key]). PostgreSQL locks by
// owner, so that transactions of different owners never wait for each other.
package store

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"time"
)

// ErrConflict reports that a rival changed something that the transaction
// read. Nothing was written; run it again in the transaction of [Tx.Retry].
var ErrConflict = errors.New("another command changed the same data at the same time")

// ErrUnavailable is in the error of a transaction that could not reach the database, or lost it.
var ErrUnavailable = errors.New("cannot use the database")

// Mode says whether a transaction may write, and when it takes the lock.
type Mode uint8

const (
	// ReadOnly never writes and creates nothing.
	ReadOnly Mode = iota
	// Exclusive keeps other writers out from the start, and never conflicts.
	Exclusive
	// Optimistic runs beside other transactions, and may conflict.
	Optimistic
)

// A Change sets a key, or deletes it if Value is nil.
type Change struct {
	Key   string
	Value []byte
}

// Key joins a table's name, an owner's number and an item's name.
func Key(table string, owner uint32, item string) string {
	var number [4]byte
	binary.BigEndian.PutUint32(number[:], owner)
	return table + "\x00" + string(number[:]) + item
}

// TablePrefix is what every key of the table starts with.
func TablePrefix(table string) string { return table + "\x00" }

// SplitKey undoes [Key]. It reports false for a string that names no owner.
func SplitKey(key string) (table string, owner uint32, item string, ok bool) {
	table, rest, _ := strings.Cut(key, "\x00")
	if len(rest) < 4 {
		return table, 0, "", false
	}
	return table, binary.BigEndian.Uint32([]byte(rest[:4])), rest[4:], true
}

// A Store is safe for use by many goroutines.
type Store struct {
	name    string
	backend backend
}

// Options tune how a store is shared with other processes.
type Options struct {
	// Linger keeps a file open for a moment after a transaction, so that a busy
	// server does not open it for each request. Others still get their turn.
	Linger time.Duration
	// Waiting, if set, is told when another process has held a lock for long.
	Waiting func(message string)
}

// Open names a store: a file's path, a postgres:// URL, or "" for a new one in
// memory. Nothing is read, locked or created until a transaction needs it.
func Open(location string, options Options) (*Store, error) {
	switch scheme, _, isOther := strings.Cut(location, "://"); {
	case location == "":
		return Memory(), nil
	case isURL(location):
		return openPostgres(location, options.Waiting)
	case isOther && !strings.ContainsAny(scheme, "/\\:@"):
		// The rest may hold a password, so it must not pass for a file's name.
		return nil, fmt.Errorf("a session cannot be kept at a %s:// URL; name a file or a postgres:// URL", scheme)
	}
	return openFile(location, options), nil
}

// A backend gives snapshots to read and locks to write under.
type backend interface {
	// snapshot opens the latest committed state. A caller that may come back
	// to write says so, which lets the backend hold the right kind of handle.
	snapshot(ctx context.Context, mayWrite bool) (view, error)
	// lock waits until no rival can change what the claim covers.
	lock(ctx context.Context, c claim) (writer, error)
	// compact gives unused space back to the system.
	compact(ctx context.Context) error
	// size is the space taken, in bytes.
	size(ctx context.Context) (int64, error)
	close() error
}

// A view reads one state. What it returns is never changed afterwards.
type view interface {
	get(key string) ([]byte, error)
	// scan visits in order the keys from the given one on that have the prefix.
	scan(prefix, from string, visit Visitor) error
	// verify checks the backend's own structures.
	verify() error
	release()
}

// A writer is a view that can commit.
type writer interface {
	view
	// covers reports whether the lock keeps rivals from the keys with the prefix.
	covers(prefix string) bool
	// apply commits changes that are sorted by key.
	apply(changes []Change) error
}

// A Visitor receives a record and reports whether the scan should go on. It
// must not use the transaction.
type Visitor func(key string, value []byte) bool

// Name says where the store is, and never holds a password.
func (s *Store) Name() string { return s.name }

// Begin starts a transaction. The context bounds every wait in it.
func (s *Store) Begin(ctx context.Context, mode Mode) (*Tx, error) {
	if mode == Exclusive {
		return s.beginLocked(ctx, claim{all: true})
	}
	v, err := s.backend.snapshot(ctx, mode == Optimistic)
	if err != nil {
		return nil, err
	}
	tx := &Tx{store: s, ctx: ctx, mode: mode, view: v}
	if mode == Optimistic {
		tx.reads = make([]Change, 0, 16)
	}
	return tx, nil
}

func (s *Store) beginLocked(ctx context.Context, c claim) (*Tx, error) {
	w, err := s.backend.lock(ctx, c)
	if err != nil {
		return nil, err
	}
	return &Tx{store: s, ctx: ctx, mode: Exclusive, view: w, writer: w}, nil
}

// Compact gives back the space of deleted records. The caller must have no
// transaction open.
func (s *Store) Compact(ctx context.Context) error { return s.backend.compact(ctx) }

// Size is the space that the store takes, in bytes.
func (s *Store) Size(ctx context.Context) (int64, error) { return s.backend.size(ctx) }

// Close releases the store, once its transactions have ended.
func (s *Store) Close() error { return s.backend.close() }
