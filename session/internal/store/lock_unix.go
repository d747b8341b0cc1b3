//go:build unix

package store

import (
	"errors"
	"io/fs"
	"math/bits"
	"os"
	"syscall"
)

// mapReserve is address space mapped beyond the file's end, so that a writer
// seldom has to wait for readers in order to map it again.
const mapReserve = bits.UintSize / 64 << 30

// tryLock takes the very lock that bbolt then asks for on this descriptor.
func tryLock(f *os.File, exclusive bool) (bool, error) {
	how := syscall.LOCK_SH
	if exclusive {
		how = syscall.LOCK_EX
	}
	err := syscall.Flock(int(f.Fd()), how|syscall.LOCK_NB)
	if errors.Is(err, syscall.EWOULDBLOCK) || errors.Is(err, syscall.EINTR) {
		return false, nil
	}
	return err == nil, err
}

// whileLocked runs change, which removes or replaces the database's file,
// before any rival can take the lock.
func (d *database) whileLocked(change func() error) error { return change() }

// keepOwner gives a new file the owner and the group of the one that it replaces, as far as this user may.
func keepOwner(path string, replaced fs.FileInfo) {
	if was, ok := replaced.Sys().(*syscall.Stat_t); ok && os.Chown(path, int(was.Uid), int(was.Gid)) != nil {
		_ = os.Chown(path, -1, int(was.Gid))
	}
}

// syncFolder makes a new name in the folder last through a power cut. Not
// every file system can, and the data is written either way.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}
