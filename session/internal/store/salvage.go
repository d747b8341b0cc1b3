package store

import (
	"context"
	"errors"
	"slices"
)

// Salvage reads what it can of a damaged file into a store in memory, and
// says what was wrong. The file is not changed.
func (s *Store) Salvage(ctx context.Context) (*Store, []string, error) {
	f, ok := s.backend.(*file)
	if !ok {
		return s, nil, nil
	}
	_ = f.close() // a lingering lease would be in the way
	opened, _, err := openLocked(ctx, f.path, false, f.options.Waiting)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = opened.Close() }()
	raw, err := inspect(opened, f.path)
	if _, damaged := errors.AsType[*DamageError](err); err != nil && !damaged {
		return nil, nil, err
	}
	records, problems := raw.salvage()
	tree := emptyTree()
	for key, sealed := range records {
		tree.ReplaceOrInsert(Change{key, unseal(sealed)})
	}
	saved := &memory{turn: newTurn()}
	saved.latest.Store(tree)
	return &Store{name: s.name, backend: saved}, causes(append([]error{err}, problems...)), nil
}

func causes(problems []error) (list []string) {
	for _, problem := range problems {
		if damage, ok := errors.AsType[*DamageError](problem); ok {
			list = append(list, damage.Cause)
		}
	}
	return slices.Compact(list)
}

// salvage returns the sealed records that pass their checksums.
func (r *rawFile) salvage() (map[string][]byte, []error) {
	records := map[string][]byte{}
	if r.blank {
		return records, nil
	}
	s := r.newSurvey(func(key, sealed []byte) { records[string(key)] = sealed })
	top, sum, err := s.bucket()
	if err != nil {
		s.problems = append(s.problems, err)
	} else if s.walk(top, 0); s.sum == sum {
		return records, s.problems
	}
	// Pages that the tree no longer leads to may be sound.
	free, err := r.freePages()
	for _, id := range free {
		if id < uint64(len(s.used)) {
			s.used[id] = true
		}
	}
	if s.gatherStrays(records) > 0 && err != nil {
		s.problems = append(s.problems, r.damage("records were gathered from loose pages, so some may be out of date or have been deleted"))
	}
	if len(s.problems) == 0 {
		s.problems = append(s.problems, r.damage("some records are missing"))
	}
	return records, s.problems
}

// gatherStrays adds the newest version of each record on an unclaimed page.
func (s *survey) gatherStrays(records map[string][]byte) (added int) {
	for id, used := range s.used {
		if used {
			continue
		}
		p, err := s.page(uint64(id))
		if err != nil || p.flags() == branchPage {
			continue
		}
		for i := range min(p.count(), len(p)/elementSize) {
			e, ok := p.element(i)
			if !ok || !intact(e.key, e.value) {
				continue
			}
			if known := records[string(e.key)]; known == nil || sealCommit(known) < sealCommit(e.value) {
				records[string(e.key)] = e.value
				added++
			}
		}
	}
	return added
}
