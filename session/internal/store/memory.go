package store

import (
	"context"
	"strings"
	"sync/atomic"

	"github.com/google/btree"
)

// Memory returns an empty store that lasts as long as the process.
func Memory() *Store {
	m := &memory{turn: newTurn()}
	m.latest.Store(emptyTree())
	return &Store{name: "memory", backend: m}
}

// memory is a copy-on-write tree: a snapshot is a pointer to one version.
type memory struct {
	latest atomic.Pointer[btree.BTreeG[Change]]
	turn   turn
}

func emptyTree() *btree.BTreeG[Change] {
	return btree.NewG(16, func(a, b Change) bool { return a.Key < b.Key })
}

// A turn is a mutex whose wait can be cancelled.
type turn chan struct{}

func newTurn() turn { return make(turn, 1) }

func (t turn) take(ctx context.Context) error {
	select {
	case t <- struct{}{}:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

func (t turn) give() { <-t }

func (m *memory) snapshot(context.Context, bool) (view, error) {
	return memoryView{m.latest.Load()}, nil
}

func (m *memory) lock(ctx context.Context, _ claim) (writer, error) {
	if err := m.turn.take(ctx); err != nil {
		return nil, err
	}
	return memoryWriter{memoryView{m.latest.Load()}, m}, nil
}

func (m *memory) size(context.Context) (total int64, _ error) {
	m.latest.Load().Ascend(func(record Change) bool {
		total += int64(len(record.Key) + len(record.Value))
		return true
	})
	return total, nil
}

func (*memory) compact(context.Context) error { return nil }
func (*memory) close() error                  { return nil }

type memoryView struct{ tree *btree.BTreeG[Change] }

func (v memoryView) get(key string) ([]byte, error) {
	record, _ := v.tree.Get(Change{Key: key})
	return record.Value, nil
}

func (v memoryView) scan(prefix, from string, visit Visitor) error {
	v.tree.AscendGreaterOrEqual(Change{Key: from}, func(record Change) bool {
		return strings.HasPrefix(record.Key, prefix) && visit(record.Key, record.Value)
	})
	return nil
}

func (memoryView) verify() error { return nil }
func (memoryView) release()      {}

type memoryWriter struct {
	memoryView
	memory *memory
}

func (memoryWriter) covers(string) bool { return true }
func (w memoryWriter) release()         { w.memory.turn.give() }

func (w memoryWriter) apply(changes []Change) error {
	next := w.tree.Clone()
	for _, change := range changes {
		if change.Value == nil {
			next.Delete(change)
		} else {
			next.ReplaceOrInsert(change)
		}
	}
	w.memory.latest.Store(next)
	return nil
}
