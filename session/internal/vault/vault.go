// Package vault keeps a machine's whole state in a store, and runs each
// command as one transaction on it.
//
// The state has two parts. The machine's own records (masters, sentinels,
// aliases and so on) are Go structs in a [Table]. The graph is packed in
// pages, which [Tx.Graph] loads as a program reaches them. A transaction
// gathers its changes in memory; on success it writes those that differ from
// what is stored, with what is needed to undo them.
//
// Everything is filed under a master, and every master numbers its own
// objects, so the transactions of different masters share no record that
// they write. docs/session-format.md describes the records.
package vault

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/jsctl/jsctl/session/internal/store"
)

// Mode says how a transaction may write.
type Mode = store.Mode

const (
	// Read never writes or creates anything. Changes are allowed, and are
	// seen until the transaction ends.
	Read = store.ReadOnly
	// Write keeps other writers out, so the command runs exactly once.
	Write = store.Exclusive
	// Concurrent runs beside other transactions, and is as cheap as Read if
	// it changes nothing. After a conflict the command is run again, at most
	// twice, so its output must be held back until Run returns.
	Concurrent = store.Optimistic
)

// ErrUnavailable is in the error of a transaction that could not use the database.
var ErrUnavailable = store.ErrUnavailable

// Options tune how a session is held.
type Options = store.Options

// A Vault is an open session, safe for use by many goroutines.
type Vault struct {
	store  *store.Store
	header atomic.Pointer[header] // as last read, to save decoding it for each command
	memos  memos
}

// Open names a session: a file's path, a postgres:// URL, or "" for a new one
// in memory. Nothing is read, locked or created until a transaction needs it.
func Open(location string, options Options) (*Vault, error) {
	s, err := store.Open(location, options)
	if err != nil {
		return nil, err
	}
	return &Vault{store: s}, nil
}

// Location says where the session is, without any password.
func (v *Vault) Location() string { return v.store.Name() }

// Close releases the session.
func (v *Vault) Close() error { return v.store.Close() }

// Run runs command as one transaction, and commits it if command returns nil
// and ctx is still live. Otherwise nothing changes.
func (v *Vault) Run(ctx context.Context, mode Mode, command func(*Tx) error) error {
	stored, err := v.store.Begin(ctx, mode)
	for err == nil {
		tx := newTx(ctx, v, stored, mode)
		if err = tx.run(command); err == nil && tx.wiped {
			// The command has taken effect, so it must not seem to have failed.
			if err := v.store.Compact(ctx); err != nil && tx.Warn != nil {
				tx.Warn(err.Error() + `; the old data stays on disk until "session compact" succeeds`)
			}
			return nil
		}
		if mode != Concurrent || !errors.Is(err, store.ErrConflict) {
			break
		}
		stored, err = stored.Retry()
	}
	return err
}
