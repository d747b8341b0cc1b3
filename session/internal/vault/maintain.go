package vault

import (
	"context"
	"fmt"
	"slices"

	"github.com/jsctl/jsctl/session/internal/record"
	"github.com/jsctl/jsctl/session/internal/store"
)

// Size returns the space that the session takes, in bytes.
func (v *Vault) Size(ctx context.Context) (int64, error) { return v.store.Size(ctx) }

// Compact deletes the shared values that only hold each other and, unless it
// is to be kept, the undo history. It then gives the unused space back.
func (v *Vault) Compact(ctx context.Context, keepHistory bool) error {
	err := v.Run(ctx, Write, func(tx *Tx) error {
		if tx.fail(tx.stored.Verify()); !keepHistory {
			for _, table := range []string{string(histories), imageTable} {
				tx.scan(store.TablePrefix(table), func(key string, _ []byte) { tx.put(key, nil) })
			}
		}
		if slices.Contains(tx.tables(), sharedTable) {
			tx.sweepShared()
		}
		return nil
	})
	if err != nil {
		return err
	}
	return v.store.Compact(ctx)
}

// sweepShared deletes the shared values that no object leads to, which
// counting alone misses when they form a cycle.
func (tx *Tx) sweepShared() {
	tx.Graph()
	defer tx.dropGraph()
	p := tx.pager
	eachEntry(tx.allPages(tx.damaged), func(id ID, _ *record.Entry) { p.stub(id).Load() })
	counts := p.countHolders()
	tx.scan(store.TablePrefix(sharedTable), func(key string, data []byte) {
		tx.put(key, recounted(data, counts[idInKey(key)]))
	})
}

// recounted returns a shared value's record with another count, or nil if that is zero.
func recounted(data []byte, holders int64) []byte {
	if holders <= 0 {
		return nil
	}
	r := record.NewReader(data)
	r.Int()
	return append(record.AppendInt(nil, holders), r.Rest()...)
}

// CopyTo checks the session and copies it whole, in one transaction. The
// target must be empty unless it is to be replaced.
func (v *Vault) CopyTo(ctx context.Context, target *Vault, replace bool) (counts Counts, err error) {
	// The two may be one file, so the first is let go before the second is locked.
	records := map[string][]byte{}
	err = v.Run(ctx, Read, func(tx *Tx) error {
		if err := tx.Check(); err != nil {
			return err
		}
		tx.scan("", func(key string, data []byte) { records[key] = data })
		counts = tx.Count()
		return nil
	})
	if err != nil {
		return counts, err
	}
	return counts, target.Run(ctx, Write, func(tx *Tx) error {
		if !replace && !tx.isEmpty() {
			return fmt.Errorf("%s already holds a session; add -replace true to overwrite it", target.Location())
		}
		tx.scan("", func(key string, _ []byte) { tx.put(key, nil) })
		for key, data := range records {
			tx.put(key, data)
		}
		tx.readHeader()
		return nil
	})
}
