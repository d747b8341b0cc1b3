package store

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"path/filepath"

	"go.etcd.io/bbolt"
)

// bbolt has no checksums on data, so each value ends with a seal: the number
// of the commit that wrote it, and a CRC-32 of the key, the value and that
// number. The bucket's sequence is the sum of all the CRCs, which shows when
// a whole record has gone missing.
const sealSize = 8

func seal(key, value []byte, commit uint32) []byte {
	sealed := append(make([]byte, 0, len(value)+sealSize), value...)
	sealed = binary.BigEndian.AppendUint32(sealed, commit)
	return binary.BigEndian.AppendUint32(sealed, checksum(key, sealed))
}

func checksum(key, data []byte) uint32 {
	return crc32.Update(crc32.ChecksumIEEE(key), crc32.IEEETable, data)
}

func intact(key, sealed []byte) bool {
	return len(sealed) >= sealSize && checksum(key, sealed[:len(sealed)-4]) == sealSum(sealed)
}

func sealSum(sealed []byte) uint32    { return binary.BigEndian.Uint32(sealed[len(sealed)-4:]) }
func sealCommit(sealed []byte) uint32 { return binary.BigEndian.Uint32(sealed[len(sealed)-sealSize:]) }

// unseal copies the value out of the mapped file.
func unseal(sealed []byte) []byte { return bytes.Clone(sealed[:len(sealed)-sealSize]) }

func badRecord(name string, key []byte) *DamageError {
	table, _, _, _ := SplitKey(string(key[:min(len(key), 32)]))
	return &DamageError{name, fmt.Sprintf("a record of table %q fails its checksum", table)}
}

// boltTx is a view of a file, and a writer if it was begun as one.
type boltTx struct {
	*database
	tx     *bbolt.Tx     // nil if there is no file
	bucket *bbolt.Bucket // nil if nothing was ever written
	cursor *bbolt.Cursor
	done   func()
}

// begin starts a transaction, which calls done when it ends or fails to start.
func (d *database) begin(write bool, done func()) (writer, error) {
	b := &boltTx{database: d, done: done}
	if d.bolt == nil {
		return b, nil
	}
	err := d.guard(func() (err error) {
		if b.tx, err = d.bolt.Begin(write && d.unwritable == nil); err != nil {
			return d.failure("read", err)
		}
		if b.bucket = b.tx.Bucket([]byte(bucketName)); b.bucket != nil {
			b.cursor = b.bucket.Cursor()
		}
		return nil
	})
	if err != nil {
		b.release()
		return nil, err
	}
	return b, nil
}

func (b *boltTx) get(key string) (value []byte, err error) {
	if b.bucket == nil {
		return nil, nil
	}
	err = b.guard(func() error {
		found, sealed, err := b.seek(key)
		if err != nil {
			return err
		} else if string(found) != key {
			return b.absence.confirm(b.bucket, key, key)
		}
		value = unseal(sealed)
		return nil
	})
	return value, err
}

// seek finds the first record at or after key. A search that a damaged key
// misleads ends beside the damage, so a miss checks the records on both sides.
func (b *boltTx) seek(key string) (found, sealed []byte, err error) {
	found, sealed = b.cursor.Seek([]byte(key))
	if found != nil && (!intact(found, sealed) || string(found) < key) {
		return nil, nil, badRecord(b.path, found)
	}
	if string(found) == key {
		return found, sealed, nil
	}
	step := b.cursor.Prev
	if found == nil {
		step = b.cursor.Last
	}
	if before, its := step(); before != nil && (!intact(before, its) || string(before) >= key) {
		return nil, nil, badRecord(b.path, before)
	}
	return found, sealed, nil
}

func (b *boltTx) scan(prefix, from string, visit Visitor) error {
	if b.bucket == nil {
		return nil
	}
	return b.guard(func() error {
		if _, _, err := b.seek(from); err != nil {
			return err
		}
		through := prefixEnd(prefix)
		for key, sealed := b.cursor.Seek([]byte(from)); key != nil; key, sealed = b.cursor.Next() {
			if !intact(key, sealed) {
				return badRecord(b.path, key)
			}
			if !bytes.HasPrefix(key, []byte(prefix)) {
				break
			} else if !visit(string(key), unseal(sealed)) {
				through = string(key)
				break
			}
		}
		return b.absence.confirm(b.bucket, from, through)
	})
}

func (*boltTx) covers(string) bool { return true }

func (b *boltTx) apply(changes []Change) error {
	if b.unwritable != nil {
		return b.failure("write", b.unwritable)
	}
	err := b.guard(func() error {
		if err := b.put(changes); err != nil {
			return b.failure("write", err)
		}
		return b.commit()
	})
	if err == nil && b.created {
		b.created = false
		syncFolder(filepath.Dir(b.path))
	}
	return err
}

func (b *boltTx) put(changes []Change) error {
	bucket, err := b.tx.CreateBucketIfNotExists([]byte(bucketName))
	if err != nil {
		return err
	}
	bucket.FillPercent = 0.95 // keys mostly arrive in order
	sum := bucket.Sequence()
	for _, change := range changes {
		key := []byte(change.Key)
		if old := bucket.Get(key); old != nil {
			sum -= uint64(sealSum(old))
		}
		if change.Value == nil {
			err = bucket.Delete(key)
		} else {
			sealed := seal(key, change.Value, uint32(b.tx.ID()))
			sum += uint64(sealSum(sealed))
			err = bucket.Put(key, sealed)
		}
		if err != nil {
			return err
		}
	}
	return bucket.SetSequence(sum)
}

func (b *boltTx) release() {
	if b.tx != nil {
		_ = b.guard(b.tx.Rollback) // fails only if the commit has closed it
	}
	b.done()
}

// commit says so if it fails at the very end, when the new header is written but not synced.
func (b *boltTx) commit() error {
	number := uint64(b.tx.ID())
	err := b.tx.Commit()
	if err == nil {
		return nil
	}
	if raw, unreadable := inspect(b.file, b.path); unreadable == nil && raw.commit == number && !b.created {
		return fmt.Errorf("%w; the change is there for now, but the disk may lose it", b.failure("write", err))
	}
	return b.failure("write", err)
}
