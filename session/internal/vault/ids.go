package vault

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"errors"

	"github.com/jsctl/jsctl/lang/graph"
)

// An ID names an object. It holds the object's kind, the number of the master
// who made it, and its place among that master's objects of the kind.
type ID = graph.ID

// Kind is the kind of object that an [ID] names.
type Kind uint8

// The kinds of object.
const (
	Node Kind = 1 + iota
	Edge
	Walker
	Master
	Sentinel
	Architype
	Other // anything else that the machine names
	sharedValue
	kinds
)

// Admin is the master that every session starts with. [Tx.NewID] never gives it.
const Admin = ID(Master)<<(makerBits+sequenceBits) | 1<<sequenceBits

const (
	sequenceBits = 36
	makerBits    = 24
)

func makeID(kind Kind, maker uint32, sequence uint64) ID {
	return ID(uint64(kind)<<(makerBits+sequenceBits) | uint64(maker)<<sequenceBits | sequence)
}

// KindOf returns the kind of object that id names.
func KindOf(id ID) Kind { return Kind(id >> (makerBits + sequenceBits)) }

// MakerOf returns the master who made id; a master counts as its own maker.
func MakerOf(id ID) ID { return masterID(makerOf(id)) }

// Number returns a master's place among all that the session has had, counted from 1.
func Number(master ID) int { return int(makerOf(master)) }

// Numbered undoes [Number]. It gives [Shared] for a number that no master can have.
func Numbered(number int) ID {
	if number < 0 || number >= 1<<makerBits {
		return Shared
	}
	return masterID(uint32(number))
}

func makerOf(id ID) uint32 { return uint32(id>>sequenceBits) & (1<<makerBits - 1) }

func sequenceOf(id ID) uint64 { return uint64(id) & (1<<sequenceBits - 1) }

func masterID(number uint32) ID {
	if number == 0 {
		return Shared
	}
	return makeID(Master, number, 0)
}

// counters holds how many ids of each kind a master has made. Undo leaves it
// alone, so that an id never comes to name a second object.
type counters [kinds]uint64

// Memoized is the mark of [Memoized].
func (counters) Memoized() {}

const counterTable Table[counters] = ".counters"

// NewID makes an id for an object of the acting master, or for a new master.
func (tx *Tx) NewID(kind Kind) ID {
	if kind != Master {
		maker := makerOf(tx.actor)
		return makeID(kind, maker, tx.count(maker, kind))
	}
	number := tx.count(0, Master) + uint64(makerOf(Admin)) + 1
	if number >= 1<<makerBits {
		tx.fail(errors.New("the session has as many masters as it can hold"))
	}
	return masterID(uint32(number))
}

func (tx *Tx) count(maker uint32, kind Kind) uint64 {
	c := tx.countersOf(maker)
	c[kind]++
	return c[kind] - 1
}

func (tx *Tx) countersOf(maker uint32) *counters {
	c := tx.counters[maker]
	if c == nil {
		stored, _ := counterTable.Get(tx, masterID(maker), "")
		if c = &stored; tx.counters == nil {
			tx.counters = map[uint32]*counters{}
		}
		tx.counters[maker] = c
	}
	return c
}

func (tx *Tx) saveCounters() {
	for maker, c := range tx.counters {
		counterTable.Put(tx, masterID(maker), "", *c)
	}
}

// A UUID is the public name of an [ID]: a valid version 4 UUID that reveals
// nothing about the id and cannot be guessed without the session's key.
type UUID = graph.UUID

// UUID returns the public name of id. Bytes 1 to 8 are a keyed tag of the id,
// and the other eight hide the id under that tag. So [Tx.ID] needs no index.
func (tx *Tx) UUID(id ID) UUID {
	var u UUID
	binary.BigEndian.PutUint64(u[:], uint64(id))
	u = tx.encrypt(u)
	u[6] = u[6]&0x0f | 0x40 // version 4
	u[8] = u[8]&0x3f | 0x80 // variant 1
	hidden := uint64(id) ^ tx.mask(u)
	u[0] = byte(hidden >> 56)
	binary.BigEndian.PutUint64(u[8:], uint64(u[8])<<56|hidden<<8>>8)
	return u
}

// ID undoes [Tx.UUID]. It reports false for a UUID that this session did not
// make; an object that it did make may be gone.
func (tx *Tx) ID(u UUID) (ID, bool) {
	hidden := uint64(u[0])<<56 | binary.BigEndian.Uint64(u[8:])<<8>>8
	id := ID(hidden ^ tx.mask(u))
	return id, tx.UUID(id) == u
}

// mask derives from a UUID's tag the bits that hide its id.
func (tx *Tx) mask(u UUID) uint64 {
	block := [16]byte{15: 1}
	copy(block[:], u[1:9])
	block = tx.encrypt(block)
	return binary.BigEndian.Uint64(block[:])
}

// encrypt works in the transaction's own block, since any other would be allocated.
func (tx *Tx) encrypt(block [16]byte) [16]byte {
	tx.block = block
	tx.header.cipher.Encrypt(tx.block[:], tx.block[:])
	return tx.block
}

// Secret returns bytes that depend only on the purpose and on the session's key.
func (tx *Tx) Secret(purpose string) [16]byte {
	mac := hmac.New(sha256.New, tx.header.Key)
	mac.Write([]byte(purpose))
	return [16]byte(mac.Sum(nil))
}
