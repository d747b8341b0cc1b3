package value

import (
	"strconv"
	"unicode/utf8"
	"unsafe"
)

// view returns the bytes of s without a copy. They must not be changed.
func view(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }

// own returns b as a string without a copy. The bytes must not change afterwards.
func own(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// textMemory is what a thread remembers of the strings it met last, most recent first.
type textMemory struct {
	joined  [6][]byte // results of +, each with room to spare once it has been added to
	cursors [4]textCursor
	short   []byte // see [Thread.shortRoom]
}

// promote moves recent[i] to the front.
func promote[T any](recent []T, i int) *T {
	if i > 0 {
		entry := recent[i]
		copy(recent[1:], recent[:i])
		recent[0] = entry
	}
	return &recent[0]
}

// Short strings are cut from a common block, since allocating one costs more than filling it.
// The block is small because any string that lives on keeps all of it.
const (
	shortText  = 32
	shortBlock = 256
)

func (t *Thread) shortRoom(size int) []byte {
	if len(t.texts.short) < size {
		t.texts.short = make([]byte, shortBlock)
	}
	room := t.texts.short[:size:size]
	t.texts.short = t.texts.short[size:]
	return room
}

// CopyText returns a string with those bytes.
func (t *Thread) CopyText(b []byte) Value {
	if len(b) == 0 || len(b) > shortText {
		return Str(string(b))
	}
	room := t.shortRoom(len(b))
	copy(room, b)
	return Str(own(room))
}

// IntText returns an int in decimal.
func (t *Thread) IntText(n int64) Value {
	var digits [20]byte
	return t.CopyText(strconv.AppendInt(digits[:0], n, 10))
}

// Concat joins two strings, or two bytes values. When x is a recent result, y is
// written behind it in the same buffer, so a loop of s += y takes linear time.
func Concat(t *Thread, x, y Value) Value {
	const worthRemembering = 128
	a, b := x.Str(), y.Str()
	size := len(a) + len(b)
	t.CheckString(size)
	kind, flag := Kind(x.bits>>kindShift), x.bits&y.bits&asciiFlag
	if 0 < size && size <= shortText {
		room := t.shortRoom(size)
		copy(room[copy(room, a):], b)
		return text(kind, own(room), flag)
	}
	if size < worthRemembering || len(a) < len(b) || b == "" {
		return text(kind, a+b, flag)
	}
	joined := t.texts.joined[:]
	for i, buffer := range joined {
		if len(buffer) == len(a) && unsafe.SliceData(buffer) == unsafe.StringData(a) {
			if cap(buffer) < size {
				buffer = append(make([]byte, 0, min(2*size, t.Limits.StringBytes)), a...)
			}
			*promote(joined, i) = append(buffer, b...)
			return text(kind, own(joined[0]), flag)
		}
	}
	*promote(joined, len(joined)-1) = view(a + b)
	return text(kind, own(joined[0]), flag)
}

// textCursor is a place in a string that is not ASCII. It makes a loop over the string's indexes linear.
type textCursor struct {
	text          Value
	length        int // in characters
	index, offset int
}

func (t *Thread) cursorIn(s Value) *textCursor {
	cursors := t.texts.cursors[:]
	for i := range cursors {
		if cursors[i].text.Same(s) {
			return promote(cursors, i)
		}
	}
	c := promote(cursors, len(cursors)-1)
	*c = textCursor{text: s, length: utf8.RuneCountInString(s.Str())}
	return c
}

func (t *Thread) charCount(s Value) int {
	const short = 16
	switch {
	case s.IsASCII():
		return len(s.Str())
	case len(s.Str()) < short || t == nil:
		return utf8.RuneCountInString(s.Str())
	}
	return t.cursorIn(s).length
}

// ByteOffset returns where a character of a string starts. The index is from 0 to the string's length.
func (t *Thread) ByteOffset(s Value, index int) int {
	if s.IsASCII() {
		return index
	}
	c, content := t.cursorIn(s), s.Str()
	switch {
	case index < c.index-index:
		c.index, c.offset = 0, 0
	case c.length-index < index-c.index:
		c.index, c.offset = c.length, len(content)
	}
	for ; c.index < index; c.index++ {
		_, size := utf8.DecodeRuneInString(content[c.offset:])
		c.offset += size
	}
	for ; c.index > index; c.index-- {
		_, size := utf8.DecodeLastRuneInString(content[:c.offset])
		c.offset -= size
	}
	return c.offset
}
