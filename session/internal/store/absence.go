package store

import (
	"sort"
	"sync"

	"go.etcd.io/bbolt"
)

// A checksum vouches for a record that is there. But a page whose count or
// links are damaged hides records, so in a file too large to check whole, the pages on
// the way to a key are checked before it is called absent.
type absenceCheck struct {
	raw *rawFile

	mu       sync.Mutex
	checked  spans
	commit   int // whose branches are kept
	branches map[uint64]page
}

// confirm checks the pages that hold the keys from one through another.
func (a *absenceCheck) confirm(bucket *bbolt.Bucket, from, through string) error {
	if a == nil || bucket.Root() == 0 {
		return nil
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	for from <= through && from < afterAll {
		leaf, found := a.checked.find(from)
		if !found {
			var err error
			if leaf, err = a.descend(bucket, from); err != nil {
				return err
			}
			a.checked.add(leaf)
		}
		from = leaf.to
	}
	return nil
}

// descend checks the way to a key, and returns the span of its leaf.
func (a *absenceCheck) descend(bucket *bbolt.Bucket, key string) (leaf span, err error) {
	if tx := bucket.Tx(); a.branches == nil || a.commit != snapshotID(tx) {
		a.commit, a.branches, a.raw.size = snapshotID(tx), map[uint64]page{}, tx.Size()
	}
	id, leaf := uint64(bucket.Root()), span{"", afterAll}
	for range maxDepth {
		p := a.branches[id]
		if p == nil {
			if p, err = a.raw.page(id); err != nil {
				return leaf, err
			}
		}
		if !p.fits(leaf) {
			break
		} else if p.flags() == leafPage {
			return leaf, nil
		}
		a.branches[id] = p
		at := func(i int) element { e, _ := p.element(i); return e }
		child := sort.Search(p.count()-1, func(i int) bool { return string(at(i+1).key) > key })
		if id = at(child).child; child > 0 {
			leaf.from = string(at(child).key)
		}
		if child+1 < p.count() {
			leaf.to = string(at(child + 1).key)
		}
	}
	return leaf, a.raw.damage("page %d has a misplaced entry", id)
}

// snapshotID numbers the state that a transaction reads. A writer bears the next number already.
func snapshotID(tx *bbolt.Tx) int {
	if tx.Writable() {
		return tx.ID() - 1
	}
	return tx.ID()
}

// fits reports whether the page's first key lies in the span, and starts where the list of elements ends.
func (p page) fits(keys span) bool {
	first, ok := p.element(0)
	return ok && keys.from <= string(first.key) && string(first.key) < keys.to && cap(p)-cap(first.key) == pageHeader+p.count()*elementSize
}
