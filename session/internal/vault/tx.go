package vault

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/store"
)

// A Tx is one command's view of the session, for one goroutine at a time.
//
// A failure of the store is kept and becomes the result of [Vault.Run],
// whatever the command returns; reads find nothing from then on. So callers
// need not check each read.
type Tx struct {
	// Warn, if set, is told of each change that was dropped for lack of the right.
	Warn func(message string)
	// Nesting, if not zero, replaces the default limit on how deep stored values may be.
	Nesting int

	ctx    context.Context
	vault  *Vault
	stored *store.Tx
	mode   Mode
	err    error

	read    map[string][]byte // records as stored; nil for one that is absent
	written draft
	wiped   bool // by Reset: stored records no longer count

	header   header
	block    [16]byte // for its cipher
	counters map[uint32]*counters
	actor    ID
	admin    bool
	label    string
	pager    *pager
}

// usualReads is how many records a small command reads.
const usualReads = 14

func newTx(ctx context.Context, v *Vault, stored *store.Tx, mode Mode) *Tx {
	return &Tx{ctx: ctx, vault: v, stored: stored, mode: mode, read: make(map[string][]byte, usualReads)}
}

// ActAs sets the master who owns what the command makes, whose rights apply
// to the graph, and whose undo history it joins.
func (tx *Tx) ActAs(master ID, admin bool) {
	tx.actor, tx.admin = master, admin
	if tx.pager != nil {
		tx.pager.graph.Act(graph.Actor{ID: master, Admin: admin})
	}
}

// Label names the command in the undo history. A command without a label
// stays out of the history.
func (tx *Tx) Label(command string) { tx.label = command }

// Err returns the failure of the store, if there was one.
func (tx *Tx) Err() error { return tx.err }

// Reset empties the session, undo history included.
func (tx *Tx) Reset() {
	tx.written = draft{}
	tx.scan("", func(key string, _ []byte) { tx.put(key, nil) })
	tx.header, tx.counters, tx.wiped = newHeader(), nil, true
	tx.dropGraph()
}

func (tx *Tx) run(command func(*Tx) error) (err error) {
	defer tx.stored.Rollback()
	defer tx.dropGraph()
	defer func() {
		// The graph reports failure as the language does.
		switch raised := recover().(type) {
		case nil:
		case *value.Error:
			err = tx.explain(raised)
		default:
			panic(raised)
		}
		if tx.err != nil {
			err = tx.err
		}
	}()
	if tx.readHeader(); tx.err != nil {
		return tx.err
	}
	if err := command(tx); err != nil || tx.err != nil || tx.mode == Read {
		return err
	}
	return tx.commit()
}

func (tx *Tx) explain(raised *value.Error) error {
	if raised.Fatal != nil {
		return raised.Fatal
	}
	t := tx.thread()
	message := value.ClassOf(raised.Exception).Name
	t.Try(func() { message += ": " + value.ToStr(t, raised.Exception) })
	return errors.New(message)
}

func (tx *Tx) commit() error {
	tx.saveGraph()
	changes := tx.changes()
	if len(changes) == 0 {
		return tx.err
	}
	if tx.label != "" && !tx.wiped {
		tx.remember(changes)
	}
	tx.saveCounters()
	tx.saveHeader()
	changes = tx.changes()
	if tx.err != nil {
		return tx.err
	}
	if tx.ctx.Err() != nil {
		return context.Cause(tx.ctx)
	}
	return tx.stored.Commit(changes)
}

// changes lists, in key order, the written records that differ from the store's.
func (tx *Tx) changes() (changes []store.Change) {
	tx.written.each("", func(change store.Change) {
		if !bytes.Equal(change.Value, tx.before(change.Key)) {
			changes = append(changes, change)
		}
	})
	return changes
}

func byKey(a, b store.Change) int { return strings.Compare(a.Key, b.Key) }

func (tx *Tx) fail(err error) {
	if tx.err == nil {
		tx.err = err
	}
}

// get returns a record as the command has left it.
func (tx *Tx) get(key string) []byte {
	if value, ok := tx.written.get(key); ok {
		return value
	}
	return tx.before(key)
}

// before returns a record as it was when the command began.
func (tx *Tx) before(key string) []byte {
	value, ok := tx.read[key]
	if !ok && tx.err == nil {
		value, tx.err = tx.stored.Get(key)
		tx.read[key] = value
	}
	return value
}

// put sets a record, or deletes it if value is nil.
func (tx *Tx) put(key string, value []byte) { tx.written.put(key, value) }

// scan visits in order the records whose keys have the prefix, as the command
// has left them. The visitor may use the transaction.
func (tx *Tx) scan(prefix string, visit func(key string, value []byte)) {
	if tx.err != nil {
		return
	}
	var records []store.Change
	tx.err = tx.stored.Scan(prefix, "", func(key string, value []byte) bool {
		tx.read[key] = value
		if _, replaced := tx.written.get(key); !replaced {
			records = append(records, store.Change{Key: key, Value: value})
		}
		return true
	})
	tx.written.each(prefix, func(change store.Change) {
		if change.Value != nil {
			records = append(records, change)
		}
	})
	slices.SortFunc(records, byKey)
	for _, record := range records {
		if tx.err != nil {
			return
		}
		visit(record.Key, record.Value)
	}
}
