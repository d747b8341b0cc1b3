package store

import "sync"

// A checksum vouches for a record that is there. But a page whose count or
// links are damaged hides records, so in a file too large to check whole, the pages on
// the way to a key are checked before it is called absent.
type absenceCheck struct {
	raw *rawFile

	mu      sync.Mutex
	checked spans
}

// confirm checks the pages under root that hold the keys from one through another.
func (a *absenceCheck) confirm(root uint64, from, through string) error {
	if a == nil || root == 0 {
		return nil
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	for from <= through && from < afterAll {
		leaf, found := a.checked.find(from)
		if !found {
			var err error
			if leaf, err = a.descend(root, from); err != nil {
				return err
			}
			a.checked.add(leaf)
		}
		from = leaf.to
	}
	return nil
}

// descend checks the way to a key, and returns the span of its leaf.
func (a *absenceCheck) descend(id uint64, key string) (span, error) {
	leaf := span{"", afterAll}
	info, err := a.raw.file.Stat() // commits have made it grow
	if err != nil {
		return leaf, err
	}
	a.raw.size = info.Size()
	for range maxDepth {
		p, err := a.raw.page(id)
		if err != nil {
			return leaf, err
		}
		if !p.fits(leaf) {
			break
		} else if p.flags() == leafPage {
			return leaf, nil
		}
		for i := range p.count() {
			e, _ := p.element(i)
			if i > 0 && string(e.key) > key {
				leaf.to = string(e.key)
				break
			}
			if id = e.child; i > 0 {
				leaf.from = string(e.key)
			}
		}
	}
	return leaf, a.raw.damage("page %d has a misplaced entry", id)
}

// fits reports whether the page's first key lies in the span, and starts where the list of elements ends.
func (p page) fits(keys span) bool {
	first, ok := p.element(0)
	return ok && keys.from <= string(first.key) && string(first.key) < keys.to && cap(p)-cap(first.key) == pageHeader+p.count()*elementSize
}
