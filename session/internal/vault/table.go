package vault

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"

	"github.com/jsctl/jsctl/session/internal/record"
	"github.com/jsctl/jsctl/session/internal/store"
)

// Shared stands in for the owner of records that belong to the whole session.
const Shared ID = 0

// A Table holds records of type T, each under an owner and a name. The value
// of a Table is its name in the store, a lower-case word:
//
//	const aliases vault.Table[alias] = "alias"
//
// T is encoded by its exported fields, under their `msgpack` tags. An owner is
// [Shared], a master's id, or the id of anything that the master made. Writes
// under different masters never conflict.
type Table[T any] string

// An Entry is one record of a [Table].
type Entry[T any] struct {
	Owner  ID // a master, or Shared
	Name   string
	Record T
}

// Get returns a copy of the named record.
func (t Table[T]) Get(tx *Tx, owner ID, name string) (T, bool) {
	key := t.key(owner, name)
	return t.decode(tx, key, tx.get(key))
}

// Put adds or replaces a record. Putting what is there already writes nothing.
func (t Table[T]) Put(tx *Tx, owner ID, name string, r T) {
	if len(name) > MaxName {
		tx.fail(fmt.Errorf("the name %.40q... is longer than %d bytes", name, MaxName))
		return
	}
	data, err := record.Marshal(r)
	if err != nil {
		tx.fail(fmt.Errorf("cannot store %s %q: %w", string(t), name, err))
		return
	}
	tx.put(t.key(owner, name), data)
}

// MaxName is the length of the longest name of a record, in bytes.
const MaxName = 2000

// Delete removes a record, if it is there.
func (t Table[T]) Delete(tx *Tx, owner ID, name string) { tx.put(t.key(owner, name), nil) }

// GetID returns the record that [Table.PutID] filed under an object's id.
func (t Table[T]) GetID(tx *Tx, id ID) (T, bool) { return t.Get(tx, id, idName(id)) }

// PutID files a record under an object's id, with the master who made it.
// [Table.Scan] lists such records in the order in which their ids were made.
func (t Table[T]) PutID(tx *Tx, id ID, r T) { t.Put(tx, id, idName(id), r) }

// DeleteID removes the record filed under an object's id.
func (t Table[T]) DeleteID(tx *Tx, id ID) { t.Delete(tx, id, idName(id)) }

// Scan lists by name the owner's records whose names have the prefix.
func (t Table[T]) Scan(tx *Tx, owner ID, prefix string) []Entry[T] {
	return t.list(tx, t.key(owner, prefix))
}

// All lists every owner's records, the oldest master's first. A command that
// calls it and writes keeps all other writers waiting while it commits.
func (t Table[T]) All(tx *Tx) []Entry[T] { return t.list(tx, store.TablePrefix(string(t))) }

func (t Table[T]) list(tx *Tx, prefix string) (entries []Entry[T]) {
	tx.scan(prefix, func(key string, data []byte) {
		_, owner, name, _ := store.SplitKey(key)
		if r, ok := t.decode(tx, key, data); ok {
			entries = append(entries, Entry[T]{masterID(owner), name, r})
		}
	})
	return entries
}

func (t Table[T]) key(owner ID, name string) string {
	return store.Key(string(t), makerOf(owner), name)
}

func (t Table[T]) decode(tx *Tx, key string, data []byte) (r T, ok bool) {
	if data == nil {
		return r, false
	}
	slot := memoFor[T](&tx.vault.memos, data)
	if r, ok = recall[T](slot, data); ok {
		return r, true
	}
	decoded := new(T)
	if err := record.Unmarshal(data, decoded); err != nil {
		tx.damaged(key, err)
		return r, false
	}
	if slot != nil {
		slot.Store(&memo{string(data), *decoded})
	}
	return *decoded, true
}

func idName(id ID) string {
	return hex.EncodeToString(binary.BigEndian.AppendUint64(make([]byte, 0, 8), uint64(id)))
}

// damaged fails the transaction because a record makes no sense.
func (tx *Tx) damaged(key string, cause error) {
	tx.fail(&store.DamageError{Name: tx.vault.Location(), Cause: describeKey(key) + ": " + cause.Error()})
}
