package store

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"strings"
)

// A Tx is one transaction, for one goroutine at a time. Its reads do not show
// its changes, which the caller keeps until Commit.
type Tx struct {
	store  *Store
	ctx    context.Context
	mode   Mode
	view   view
	writer writer // set while the transaction holds a lock

	// An optimistic transaction remembers what it saw.
	reads []Change
	scans []scanned

	wanted claim // what a second attempt must lock
}

// scanned is the outcome of one scan.
type scanned struct {
	prefix, from string
	records      []Change
	stopped      bool // by the visitor, so later keys do not matter
}

// A claim lists the owners whose keys a transaction reads or writes.
type claim struct {
	all    bool
	writes map[uint32]bool // false for an owner that is only read
}

// maxClaimedOwners is where one lock on everything becomes the cheaper way.
const maxClaimedOwners = 32

func (c *claim) add(prefix string, write bool) {
	_, owner, _, ok := SplitKey(prefix)
	if !ok || len(c.writes) >= maxClaimedOwners {
		c.all = true
		return
	}
	if c.writes == nil {
		c.writes = map[uint32]bool{}
	}
	c.writes[owner] = c.writes[owner] || write
}

// Get returns a key's value, or nil. The caller must not change the bytes.
func (tx *Tx) Get(key string) ([]byte, error) {
	if err := tx.checkCovered(key); err != nil {
		return nil, err
	}
	value, err := tx.view.get(key)
	if err == nil && tx.mode == Optimistic {
		tx.reads = append(tx.reads, Change{key, value})
	}
	return value, err
}

// Scan visits in order the records whose keys have the prefix and are not
// less than from.
func (tx *Tx) Scan(prefix, from string, visit Visitor) error {
	if err := tx.checkCovered(prefix); err != nil {
		return err
	}
	from = max(from, prefix)
	if tx.mode != Optimistic {
		return tx.view.scan(prefix, from, visit)
	}
	seen := scanned{prefix: prefix, from: from}
	err := tx.view.scan(prefix, from, func(key string, value []byte) bool {
		seen.records = append(seen.records, Change{key, value})
		seen.stopped = !visit(key, value)
		return !seen.stopped
	})
	tx.scans = append(tx.scans, seen)
	return err
}

// Verify checks the store's own structures, beyond the records in them.
func (tx *Tx) Verify() error { return tx.view.verify() }

// checkCovered fails a second attempt that strays beyond what it locked.
func (tx *Tx) checkCovered(prefix string) error {
	if tx.writer != nil && !tx.writer.covers(prefix) {
		tx.wanted = claim{all: true}
		return ErrConflict
	}
	return nil
}

// Commit writes the changes, at most one a key, and ends the transaction.
// Without changes it writes nothing and cannot conflict.
func (tx *Tx) Commit(changes []Change) error {
	defer tx.Rollback()
	if len(changes) == 0 {
		return nil
	}
	if tx.mode == ReadOnly {
		return errors.New("a read-only transaction cannot write")
	}
	slices.SortFunc(changes, byKey)
	if tx.mode == Optimistic {
		if err := tx.lockAndValidate(changes); err != nil {
			return err
		}
	}
	err := tx.writer.apply(changes)
	if errors.Is(err, ErrConflict) {
		tx.wanted = claim{all: true}
	}
	return err
}

func byKey(a, b Change) int { return strings.Compare(a.Key, b.Key) }

func (tx *Tx) lockAndValidate(changes []Change) error {
	for _, read := range tx.reads {
		tx.wanted.add(read.Key, false)
	}
	for _, scan := range tx.scans {
		tx.wanted.add(scan.prefix, false)
	}
	for _, change := range changes {
		tx.wanted.add(change.Key, true)
	}
	tx.Rollback()
	w, err := tx.store.backend.lock(tx.ctx, tx.wanted)
	if err != nil {
		return err
	}
	tx.view, tx.writer = w, w
	return tx.validate()
}

// validate repeats the transaction's reads on the latest state.
func (tx *Tx) validate() error {
	if batcher, ok := tx.view.(interface{ prefetch([]Change) error }); ok {
		if err := batcher.prefetch(tx.reads); err != nil {
			return err
		}
	}
	for _, read := range tx.reads {
		value, err := tx.view.get(read.Key)
		if err != nil {
			return err
		}
		if (value == nil) != (read.Value == nil) || !bytes.Equal(value, read.Value) {
			return ErrConflict
		}
	}
	for _, scan := range tx.scans {
		if err := scan.repeat(tx.view); err != nil {
			return err
		}
	}
	return nil
}

func (s scanned) repeat(v view) error {
	left, same := s.records, true
	err := v.scan(s.prefix, s.from, func(key string, value []byte) bool {
		same = len(left) > 0 && left[0].Key == key && bytes.Equal(left[0].Value, value)
		if same {
			left = left[1:]
		}
		return same && (len(left) > 0 || !s.stopped)
	})
	if err == nil && (!same || len(left) > 0) {
		return ErrConflict
	}
	return err
}

// Retry starts the next attempt after [ErrConflict]. That attempt locks from
// the start what this one needed, so the third at the latest cannot conflict.
func (tx *Tx) Retry() (*Tx, error) {
	tx.Rollback()
	return tx.store.beginLocked(tx.ctx, tx.wanted)
}

// Rollback ends the transaction, if it has not ended.
func (tx *Tx) Rollback() {
	if tx.view != nil {
		tx.view.release()
		tx.view, tx.writer = nil, nil
	}
}
