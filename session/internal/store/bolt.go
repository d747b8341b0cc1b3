package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"syscall"

	"go.etcd.io/bbolt"
)

const (
	bucketName = "jsctl"
	pageSize   = 4096
	// growthStep is how much room is added when the file is full.
	growthStep = 16 << 10
	// verifiedSize is the size up to which a file is checked whole each time
	// it is opened. In a larger one, each record is checked as it is read.
	verifiedSize = 1 << 20
)

// A database is a session file that is open and locked.
type database struct {
	path       string
	file       *os.File
	bolt       *bbolt.DB // nil if there is no file, or nothing in it
	forWriting bool
	unwritable error         // why it was opened for reading after all
	absence    *absenceCheck // nil if the file was checked whole
	created    bool          // by us, and nothing is committed yet
}

func openDatabase(ctx context.Context, path string, write bool, waiting func(string)) (*database, error) {
	d := &database{path: path, forWriting: write}
	var err error
	d.file, d.created, err = openLocked(ctx, path, write, waiting)
	if write && (errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS)) {
		// The command may well turn out only to read.
		d.unwritable, write = err, false
		d.file, d.created, err = openLocked(ctx, path, false, waiting)
	}
	switch {
	case !write && errors.Is(err, fs.ErrNotExist):
		return d, nil
	case err != nil:
		return nil, d.failure("open", err)
	}
	if err := d.guard(func() error { return d.openBolt(write) }); err != nil {
		if d.close(); d.created {
			removeIfBlank(ctx, path)
		}
		return nil, err
	}
	return d, nil
}

// removeIfBlank clears away a file that could not be set up. bbolt drops the
// lock when it fails, so a rival may have taken the file over since.
func removeIfBlank(ctx context.Context, path string) {
	f, _, err := openLocked(ctx, path, true, nil)
	if err != nil {
		return
	}
	d := &database{path: path, file: f}
	if raw, err := inspect(f, path); err == nil && raw.blank {
		_ = d.whileLocked(func() error { return os.Remove(d.realPath()) })
	}
	d.close()
}

// openBolt hands the file to bbolt, which trusts what it reads, only after a
// look at it.
func (d *database) openBolt(write bool) error {
	raw, err := inspect(d.file, d.path)
	switch {
	case err != nil:
		return err
	case raw.blank && !write:
		return nil
	case raw.blank:
		_ = d.file.Chmod(0o600) // not every file system has modes
		if err := d.file.Truncate(0); err != nil {
			return d.failure("write", err)
		}
	default:
		d.created = false // a rival got the lock first, and wrote
		if err := raw.verify(raw.size <= verifiedSize); err != nil {
			return err
		}
		if raw.size > verifiedSize {
			d.absence = &absenceCheck{raw: raw}
		}
	}
	d.bolt, err = bbolt.Open(d.path, 0o600, &bbolt.Options{
		ReadOnly:        !write,
		PageSize:        pageSize,
		NoStatistics:    true,
		FreelistType:    bbolt.FreelistMapType,
		InitialMmapSize: int(raw.size) + mapReserve,
		OpenFile:        func(string, int, os.FileMode) (*os.File, error) { return d.file, nil },
	})
	if err != nil {
		return d.failure("open", err)
	}
	d.bolt.AllocSize = growthStep
	return nil
}

// close drops the lock. A file that was made for nothing goes again.
func (d *database) close() {
	if d.created && d.bolt != nil && stillAt(d.file, d.path) {
		_ = d.whileLocked(func() error { return os.Remove(d.realPath()) })
	}
	// Each commit was synced, so closing can lose nothing.
	if d.bolt != nil {
		_ = d.bolt.Close()
	} else if d.file != nil {
		_ = d.file.Close()
	}
}

// realPath follows links, so that a link to a session stays a link.
func (d *database) realPath() string {
	if target, err := filepath.EvalSymlinks(d.path); err == nil {
		return target
	}
	return d.path
}

func (d *database) failure(verb string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot %s the session %s: %w", verb, d.path, err)
}

// guard turns bbolt's panics and memory faults on a damaged file into errors.
func (d *database) guard(use func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if recover() != nil {
			err = &DamageError{d.path, "a page of its index is unreadable"}
		}
	}()
	return use()
}

// rewrite copies the records to a new file, which then takes the old one's
// name in one step. It calls retire just before.
func (d *database) rewrite(ctx context.Context, retire func()) error {
	if d.unwritable != nil {
		return d.failure("compact", d.unwritable)
	} else if d.created {
		return nil
	}
	if err := d.verify(); err != nil {
		return err
	}
	target := d.realPath()
	temporary := target + ".compacting"
	_ = os.Remove(temporary) // left by a process that was killed
	err := d.copyTo(temporary)
	if err == nil {
		err = context.Cause(ctx)
	}
	if err == nil {
		retire()
		err = d.whileLocked(func() error { return os.Rename(temporary, target) })
	}
	if err != nil {
		_ = os.Remove(temporary)
		return d.failure("compact", err)
	}
	syncFolder(filepath.Dir(target))
	return nil
}

func (d *database) copyTo(path string) error {
	info, err := d.file.Stat()
	if err != nil {
		return err
	}
	copied, err := bbolt.Open(path, 0o600, &bbolt.Options{PageSize: pageSize})
	if err != nil {
		return err
	}
	copied.AllocSize = 0
	const bytesPerCommit = 32 << 20
	err = errors.Join(bbolt.Compact(copied, d.bolt, bytesPerCommit), copied.Close())
	keepOwner(path, info)
	_ = os.Chmod(path, info.Mode().Perm())
	return err
}

// verify checks every page and record. No writer may be at work.
func (d *database) verify() error {
	if d.bolt == nil {
		return nil
	}
	raw, err := inspect(d.file, d.path)
	if err != nil || raw.blank {
		return err
	}
	return raw.verify(true)
}
