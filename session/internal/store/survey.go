package store

import (
	"bytes"
	"errors"
	"slices"
)

// A survey walks the tree of records, and goes on past damage.
type survey struct {
	*rawFile
	visit    func(key, sealed []byte)
	used     []bool
	last     []byte // the previous key
	sum      uint64
	problems []error
}

func (r *rawFile) newSurvey(visit func(key, sealed []byte)) *survey {
	return &survey{rawFile: r, visit: visit, used: make([]bool, r.size/pageSize)}
}

// verify checks what bbolt reads when it opens the file, or the whole file.
func (r *rawFile) verify(whole bool) error {
	s := r.newSurvey(func(_, _ []byte) {})
	top, sum, err := s.bucket()
	if err != nil {
		return err
	}
	free, err := r.freePages()
	if err != nil || !whole {
		return err
	}
	if s.walk(top, 0); len(s.problems) > 0 {
		return s.problems[0]
	}
	for _, id := range free {
		if s.used[id] {
			return r.damage("page %d is listed as free but is in use", id)
		}
		s.used[id] = true
	}
	if s.sum != sum || slices.Contains(s.used[2:r.pages], false) {
		return r.damage("some records or pages are missing")
	}
	return nil
}

// bucket returns the top page of the records and the sum of their checksums.
func (s *survey) bucket() (top page, sum uint64, err error) {
	const bucketHeader = 16
	root, err := s.claim(s.root)
	if err != nil {
		return nil, 0, err
	}
	e, ok := root.element(0)
	if !ok || root.flags() != leafPage || root.count() != 1 || !e.isBucket || string(e.key) != bucketName || len(e.value) < bucketHeader {
		return nil, 0, s.damage("it holds no jsctl records, so it may be another program's database")
	}
	sum = native.Uint64(e.value[8:])
	if id := native.Uint64(e.value); id != 0 {
		top, err = s.claim(id)
	} else if top = e.value[bucketHeader:]; len(top) < pageHeader {
		err = s.damage("page %d is unreadable", s.root)
	}
	return top, sum, err
}

// claim reads a page that nothing else may point to.
func (s *survey) claim(id uint64) (page, error) {
	p, err := s.page(id)
	if err != nil {
		return nil, err
	}
	span := s.used[id : id+uint64(len(p)/pageSize)]
	if slices.Contains(span, true) {
		return nil, s.damage("page %d is used twice", id)
	}
	for i := range span {
		span[i] = true
	}
	return p, nil
}

// walk visits the records under a page and returns the page's first key.
func (s *survey) walk(p page, depth int) (first []byte) {
	if p.flags() != leafPage && p.flags() != branchPage || depth > maxDepth {
		s.problems = append(s.problems, s.damage("page %d is of no known kind", native.Uint64(p)))
		return nil
	}
	for i := range min(p.count(), len(p)/elementSize) {
		e, ok := p.element(i)
		if i == 0 {
			first = e.key
		}
		err := errMisplaced
		if ok && p.flags() == branchPage {
			err = s.descend(e, depth)
		} else if ok {
			err = s.record(e)
		}
		if err == errMisplaced {
			err = s.damage("page %d has a misplaced entry", native.Uint64(p))
		}
		if err != nil {
			s.problems = append(s.problems, err)
		}
	}
	return first
}

var errMisplaced = errors.New("misplaced entry")

func (s *survey) descend(e element, depth int) error {
	child, err := s.claim(e.child)
	if err != nil {
		return err
	}
	before := s.last
	if first := s.walk(child, depth+1); bytes.Compare(e.key, first) > 0 || before != nil && bytes.Compare(e.key, before) <= 0 {
		return errMisplaced
	}
	return nil
}

func (s *survey) record(e element) error {
	if !intact(e.key, e.value) {
		return badRecord(s.name, e.key)
	}
	s.visit(e.key, e.value)
	s.sum += uint64(sealSum(e.value))
	inOrder := bytes.Compare(s.last, e.key) < 0
	if s.last = e.key; !inOrder || e.isBucket {
		return errMisplaced
	}
	return nil
}
