package exec

import "github.com/jsctl/jsctl/lang/value"

// classCache is what one place in the source has found out about the last few classes that it met.
type classCache[T any] struct {
	classEntry[T] // the most recent
	others        []classEntry[T]
	oldest        int
}

type classEntry[T any] struct {
	class   *value.Class
	version uint32
	found   T
}

func (e *classEntry[T]) fits(class *value.Class) bool {
	return class == e.class && class.Version() == e.version
}

// recall makes the entry for a class the most recent, and reports whether there was one.
func (c *classCache[T]) recall(class *value.Class) bool {
	for i := range c.others {
		if other := &c.others[i]; other.fits(class) {
			c.classEntry, *other = *other, c.classEntry
			return true
		}
	}
	return false
}

// remember adds an entry, as the most recent.
func (c *classCache[T]) remember(class *value.Class, found T) {
	const most = 7
	switch {
	case c.class == nil || c.class == class:
	case len(c.others) < most:
		c.others = append(c.others, c.classEntry)
	default:
		c.others[c.oldest], c.oldest = c.classEntry, (c.oldest+1)%most
	}
	c.classEntry = classEntry[T]{class, class.Version(), found}
}
