package vault

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/rand"
	"errors"
	"fmt"
	"time"
)

// Format is the version of the records that this package reads and writes.
const Format = 1

// The vault's own tables start with a dot, which keeps them apart from the
// machine's.
const headers Table[header] = ".header"

// header is the one record that every session has.
type header struct {
	Format int    `msgpack:"format"`
	Key    []byte `msgpack:"key"` // of the permutation that turns ids into UUIDs
	// Created is in microseconds since 1970.
	Created int64 `msgpack:"created"`

	encoded []byte
	cipher  cipher.Block
}

const keySize = 16

func newHeader() header {
	key := make([]byte, keySize)
	_, _ = rand.Read(key) // never fails
	return header{Format: Format, Key: key, Created: time.Now().UnixMicro(), cipher: newCipher(key)}
}

func newCipher(key []byte) cipher.Block {
	block, _ := aes.NewCipher(key) // fails only for a key of the wrong size
	return block
}

func (tx *Tx) readHeader() {
	key := headers.key(Shared, "")
	data := tx.get(key)
	if known := tx.vault.header.Load(); known != nil && bytes.Equal(known.encoded, data) {
		tx.header = *known
		return
	}
	h, ok := headers.decode(tx, key, data)
	switch {
	case !ok:
		h = newHeader()
	case h.Format > Format:
		tx.fail(fmt.Errorf("%s is a session of format %d, and this jsctl reads format %d; use a newer jsctl", tx.vault.Location(), h.Format, Format))
	case h.Format != Format || len(h.Key) != keySize:
		tx.damaged(key, errors.New("no format or key"))
	default:
		h.encoded, h.cipher = data, newCipher(h.Key)
		tx.vault.header.Store(&h)
	}
	tx.header = h
}

// Created returns when the session was first written, or else now.
func (tx *Tx) Created() time.Time { return time.UnixMicro(tx.header.Created) }

func (tx *Tx) saveHeader() { headers.Put(tx, Shared, "", tx.header) }
