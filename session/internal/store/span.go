package store

import (
	"slices"
	"sort"
)

// A span is the keys from one up to but not including another.
type span struct{ from, to string }

// afterAll is greater than every key, since no table's name starts with byte 255.
const afterAll = "\xff"

// spans remembers which keys have been dealt with, in order of their starts.
type spans []span

func (s spans) after(key string) int {
	return sort.Search(len(s), func(i int) bool { return s[i].from > key })
}

// find returns a span that holds key. It may miss one that a later span lies within.
func (s spans) find(key string) (span, bool) {
	if i := s.after(key); i > 0 && key < s[i-1].to {
		return s[i-1], true
	}
	return span{}, false
}

func (s *spans) add(added span) { *s = slices.Insert(*s, s.after(added.from), added) }

// prefixEnd returns the first key after all that have the prefix.
func prefixEnd(prefix string) string {
	for end := len(prefix); end > 0; end-- {
		if last := prefix[end-1]; last != 0xff {
			return prefix[:end-1] + string([]byte{last + 1})
		}
	}
	return afterAll
}
