package vault

import (
	"strings"

	"github.com/google/btree"

	"github.com/jsctl/jsctl/session/internal/store"
)

// A draft holds the records as a transaction will leave them, with nil for a
// deleted one. It is ordered, so that a scan costs only what it finds.
type draft struct {
	tree *btree.BTreeG[store.Change] // nil until the first put
}

func (d *draft) get(key string) (value []byte, found bool) {
	if d.tree == nil {
		return nil, false
	}
	change, found := d.tree.Get(store.Change{Key: key})
	return change.Value, found
}

func (d *draft) put(key string, value []byte) {
	if d.tree == nil {
		d.tree = btree.NewG(16, func(a, b store.Change) bool { return a.Key < b.Key })
	}
	d.tree.ReplaceOrInsert(store.Change{Key: key, Value: value})
}

// each visits in order the changes whose keys have the prefix.
func (d *draft) each(prefix string, visit func(store.Change)) {
	if d.tree == nil {
		return
	}
	d.tree.AscendGreaterOrEqual(store.Change{Key: prefix}, func(change store.Change) bool {
		within := strings.HasPrefix(change.Key, prefix)
		if within {
			visit(change)
		}
		return within
	})
}
