package store

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// mapReserve is zero because Windows grows a file to the size of its mapping.
const mapReserve = 0

// tryLock locks a byte far past the data, and apart from the one that bbolt
// locks: Windows locks cannot be taken twice, and keep readers out.
func tryLock(f *os.File, exclusive bool) (bool, error) {
	how := uint32(windows.LOCKFILE_FAIL_IMMEDIATELY)
	if exclusive {
		how |= windows.LOCKFILE_EXCLUSIVE_LOCK
	}
	err := windows.LockFileEx(windows.Handle(f.Fd()), how, 0, 1, 0, &windows.Overlapped{OffsetHigh: 1 << 30})
	if errors.Is(err, windows.ERROR_LOCK_VIOLATION) {
		return false, nil
	}
	return err == nil, err
}

// whileLocked runs change, which removes or replaces the database's file.
// Windows allows that only when nobody has the file open, so the database is
// closed first, and change fails if a rival is waiting for the lock.
func (d *database) whileLocked(change func() error) error {
	if err := d.bolt.Close(); err != nil {
		return err
	}
	return change()
}

func syncFolder(string) {}

// keepOwner has nothing to do: a new file takes its access from its folder.
func keepOwner(string, os.FileInfo) {}
