package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"
)

// File locks are not fair: a busy server would never let go. So a process
// that has to wait keeps a flag file fresh beside the session, and a process
// that sees the flag stands back.
const (
	flagSuffix   = ".wait"
	flagLifetime = 250 * time.Millisecond // a flag left by a killed process counts no longer
	longWait     = time.Second
	maxPause     = 4 * time.Millisecond
)

// openLocked opens and locks the file at path, and reports whether it made it.
func openLocked(ctx context.Context, path string, write bool, waiting func(string)) (f *os.File, created bool, err error) {
	for {
		if f, created, err = openOrCreate(path, write); err != nil {
			return nil, false, err
		}
		if err = awaitLock(ctx, f, write, waiting); err == nil && stillAt(f, path) {
			return f, created, nil
		}
		// Without an error, the holder replaced or removed the file.
		if _ = f.Close(); err != nil {
			return nil, false, err
		}
	}
}

func openOrCreate(path string, write bool) (f *os.File, created bool, err error) {
	// Opening a pipe would wait for ever.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, false, errors.New("it is not a regular file")
	}
	if !write {
		f, err = os.Open(path)
		return f, false, err
	}
	if f, err = os.OpenFile(path, os.O_RDWR, 0); !errors.Is(err, fs.ErrNotExist) {
		return f, false, err
	}
	f, err = os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o600)
	return f, true, err
}

func awaitLock(ctx context.Context, f *os.File, exclusive bool, waiting func(string)) error {
	start, flagged := time.Now(), false
	defer func() {
		if flagged {
			_ = os.Remove(f.Name() + flagSuffix)
		}
	}()
	for pause := maxPause / 16; ; pause = min(2*pause, maxPause) {
		if locked, err := tryLock(f, exclusive); locked || err != nil {
			return err
		}
		if pause == maxPause {
			flagged = raiseFlag(f.Name()) || flagged
		}
		if waiting != nil && time.Since(start) > longWait {
			waiting(fmt.Sprintf("waiting for another process that is using %s", f.Name()))
			waiting = nil
		}
		if err := sleep(ctx, pause); err != nil {
			return err
		}
	}
}

// raiseFlag makes or refreshes the flag, and leaves alone a file of that name
// that holds anything.
func raiseFlag(path string) bool {
	name := path + flagSuffix
	if flag, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600); err == nil {
		return flag.Close() == nil
	}
	info, err := os.Lstat(name)
	return err == nil && info.Size() == 0 && os.Chtimes(name, time.Time{}, time.Now()) == nil
}

func someoneWaits(path string) bool {
	info, err := os.Lstat(path + flagSuffix)
	return err == nil && time.Since(info.ModTime()).Abs() < flagLifetime
}

// giveWay lets a waiting process take the lock that this one has just dropped.
func giveWay(ctx context.Context, path string) {
	for start := time.Now(); someoneWaits(path) && time.Since(start) < 4*maxPause; {
		if sleep(ctx, maxPause/8) != nil {
			return
		}
	}
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

// stillAt reports whether path names the open file.
func stillAt(f *os.File, path string) bool {
	held, err := f.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(path)
	return err == nil && os.SameFile(held, named)
}

func fileSize(path string) (int64, error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	} else if err != nil {
		return 0, err
	}
	return info.Size(), nil
}
