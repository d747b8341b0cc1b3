package store

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"io"
	"os"
)

// bbolt panics, loops or reads wild memory on a damaged file, and falls back
// without a word on the last state but one. This file reads its layout with
// every offset checked, to refuse such a file and to salvage from it.
const (
	boltMagic   = 0xED0CDAED
	pageHeader  = 16 // id, flags, count, overflow
	elementSize = 16
	branchPage  = 0x01
	leafPage    = 0x02
	freePage    = 0x10
	maxDepth    = 32
)

var native = binary.NativeEndian

// meta is the part of one of bbolt's two header pages that matters here.
type meta struct {
	root, freelist, pages, commit uint64
	valid                         bool
}

func parseMeta(data []byte) meta {
	const checksumAt = 56
	if len(data) < pageHeader+checksumAt+8 {
		return meta{}
	}
	m := data[pageHeader:]
	hash := fnv.New64a()
	hash.Write(m[:checksumAt])
	valid := native.Uint32(m) == boltMagic && native.Uint64(m[checksumAt:]) == hash.Sum64()
	return meta{native.Uint64(m[16:]), native.Uint64(m[32:]), native.Uint64(m[40:]), native.Uint64(m[48:]), valid}
}

// HasHeader reports whether a file starts with either of the header pages of a session.
func HasHeader(file io.Reader) bool {
	head := make([]byte, 2*pageSize)
	_, _ = io.ReadFull(file, head) // what is missing stays zero, and fails the checksum
	return parseMeta(head).valid || parseMeta(head[pageSize:]).valid
}

// A rawFile is a bbolt file, read without bbolt.
type rawFile struct {
	meta  // the newest that is valid
	name  string
	file  *os.File
	size  int64
	blank bool // nothing was ever committed
}

// inspect reads a file's header pages. After a [DamageError], the result may
// still serve to salvage.
func inspect(f *os.File, name string) (*rawFile, error) {
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	r := &rawFile{name: name, file: f, size: info.Size()}
	head := make([]byte, min(r.size, 2*pageSize))
	if _, err := f.ReadAt(head, 0); err != nil {
		return nil, fmt.Errorf("cannot read the session %s: %w", name, err)
	}
	first, second := parseMeta(head), parseMeta(head[min(len(head), pageSize):])
	if r.meta = first; second.valid && (!first.valid || second.commit > first.commit) {
		r.meta = second
	}
	switch {
	case r.size == 0 || first.valid && first.commit == 0:
		r.blank = true // the first commit overwrites the first header
	case !r.valid:
		return r, explainForeign(name, head)
	case r.pages > uint64(r.size)/pageSize:
		return r, r.damage("it is cut short: %d of %d bytes", r.size, r.pages*pageSize)
	case !first.valid || !second.valid:
		return r, r.damage("a header page fails its checksum")
	}
	return r, nil
}

func explainForeign(name string, head []byte) error {
	switch {
	case len(head) > 2 && head[0] == 0x80 && head[1] >= 2 && head[1] <= 5:
		return fmt.Errorf("%s is a pickled session of the Python jsctl, and was left as it is. "+
			"To bring a graph across, run \"graph get -detailed true -o graph.json\" in the Python jsctl, "+
			"then \"jsctl -f new.session graph import graph.json\", and register the Jac code again", name)
	case bytes.HasPrefix(head, []byte(`{"jsctl_session"`)):
		return fmt.Errorf(`%s is an export and not a session; give it to "session import", and name a new file with -f`, name)
	case len(bytes.Trim(head[:min(len(head), pageHeader/2)], "\x00")) == 0:
		return &DamageError{name, "its header pages are unreadable"}
	}
	return notSession(name)
}

func notSession(name string) error {
	return fmt.Errorf("%s is not a jsctl session, and was left as it is; name another file with -f", name)
}

func (r *rawFile) damage(format string, args ...any) error {
	return &DamageError{r.name, fmt.Sprintf(format, args...)}
}

// A page is one page of the file with its overflow pages.
type page []byte

func (p page) flags() uint16 { return native.Uint16(p[8:]) }
func (p page) count() int    { return int(native.Uint16(p[10:])) }

func (r *rawFile) page(id uint64) (page, error) {
	available := uint64(r.size) / pageSize
	if id < 2 || id >= available {
		return nil, r.damage("page %d is missing", id)
	}
	p := make(page, pageSize)
	_, err := r.file.ReadAt(p, int64(id*pageSize))
	overflow := uint64(native.Uint32(p[12:]))
	if err != nil || native.Uint64(p) != id || id+overflow >= available {
		return nil, r.damage("page %d is unreadable", id)
	}
	if overflow > 0 {
		p = append(p, make(page, overflow*pageSize)...)
		if _, err := r.file.ReadAt(p[pageSize:], int64((id+1)*pageSize)); err != nil {
			return nil, r.damage("page %d is unreadable", id)
		}
	}
	return p, nil
}

// An element is a key with its value, or in a branch with its child page.
type element struct {
	key, value []byte
	child      uint64
	isBucket   bool
}

func (p page) element(i int) (e element, ok bool) {
	at := uint64(pageHeader + i*elementSize)
	if at+elementSize > uint64(len(p)) {
		return e, false
	}
	word := func(n uint64) uint64 { return uint64(native.Uint32(p[at+4*n:])) }
	start, keySize, valueSize := at+word(1), word(2), word(3)
	if p.flags() == branchPage {
		start, keySize, valueSize, e.child = at+word(0), word(1), 0, native.Uint64(p[at+8:])
	} else {
		e.isBucket = word(0) != 0
	}
	if start+keySize+valueSize > uint64(len(p)) {
		return e, false
	}
	e.key, e.value = p[start:start+keySize], p[start+keySize:start+keySize+valueSize]
	return e, true
}

// freePages lists the pages that hold nothing, the list's own included.
func (r *rawFile) freePages() ([]uint64, error) {
	p, err := r.page(r.freelist)
	if err != nil {
		return nil, err
	}
	count, list := uint64(p.count()), p[pageHeader:]
	if count == 0xFFFF {
		count, list = native.Uint64(list), list[8:]
	}
	if p.flags() != freePage || count > uint64(len(list)/8) {
		return nil, r.damage("its list of free pages is unreadable")
	}
	free := make([]uint64, count)
	for i := range free {
		if free[i] = native.Uint64(list[8*i:]); free[i] < 2 || free[i] >= r.pages || i > 0 && free[i] <= free[i-1] {
			return nil, r.damage("its list of free pages is unreadable")
		}
	}
	for i := range uint64(len(p) / pageSize) {
		free = append(free, r.freelist+i)
	}
	return free, nil
}
