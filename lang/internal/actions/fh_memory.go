package actions

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"
	"time"

	"github.com/jsctl/jsctl/lang/host"
)

// memoryDisk holds the temporary files of a run that may not touch real ones.
type memoryDisk struct {
	host.Sealed
	files map[string]*[]byte
	room  int64 // bytes that the run may still add; deleting gives none back
}

var errNoRoom = errors.New("the run's temporary files would be too large (raise the limit with -limits string=N)")

func (d *memoryDisk) OpenFile(name string, flag int, _ fs.FileMode) (host.File, error) {
	switch exists := d.files[name] != nil; {
	case !exists && flag&os.O_CREATE == 0:
		return nil, &fs.PathError{Op: "open", Path: name, Err: syscall.ENOENT}
	case exists && flag&os.O_EXCL != 0:
		return nil, &fs.PathError{Op: "open", Path: name, Err: syscall.EEXIST}
	case !exists:
		d.files[name] = new([]byte)
	case flag&os.O_TRUNC != 0:
		*d.files[name] = nil
	}
	return &memoryFile{disk: d, data: d.files[name], appends: flag&os.O_APPEND != 0}, nil
}

func (d *memoryDisk) Stat(name string) (fs.FileInfo, error) {
	if d.files[name] == nil {
		return nil, &fs.PathError{Op: "stat", Path: name, Err: syscall.ENOENT}
	}
	return memoryInfo{name, int64(len(*d.files[name]))}, nil
}

func (d *memoryDisk) Remove(name string) error {
	delete(d.files, name)
	return nil
}

type memoryFile struct {
	disk    *memoryDisk
	data    *[]byte
	offset  int64
	appends bool
}

func (f *memoryFile) size() int64 { return int64(len(*f.data)) }

func (f *memoryFile) Read(p []byte) (int, error) {
	if f.offset >= f.size() {
		return 0, io.EOF
	}
	n := copy(p, (*f.data)[f.offset:])
	f.offset += int64(n)
	return n, nil
}

func (f *memoryFile) Write(p []byte) (int, error) {
	if f.appends {
		f.offset = f.size()
	}
	if f.offset-f.size() > f.disk.room-int64(len(p)) {
		return 0, errNoRoom
	}
	if growth := f.offset + int64(len(p)) - f.size(); growth > 0 {
		f.disk.room -= growth
		*f.data = append(*f.data, make([]byte, growth)...)
	}
	f.offset += int64(copy((*f.data)[f.offset:], p))
	return len(p), nil
}

func (f *memoryFile) Seek(offset int64, whence int) (int64, error) {
	from, known := map[int]int64{io.SeekStart: 0, io.SeekCurrent: f.offset, io.SeekEnd: f.size()}[whence]
	if !known || from+offset < 0 {
		return 0, syscall.EINVAL
	}
	f.offset = from + offset
	return f.offset, nil
}

func (*memoryFile) Close() error { return nil }

type memoryInfo struct {
	name string
	size int64
}

func (i memoryInfo) Name() string     { return i.name }
func (i memoryInfo) Size() int64      { return i.size }
func (memoryInfo) Mode() fs.FileMode  { return 0o600 }
func (memoryInfo) ModTime() time.Time { return time.Time{} }
func (memoryInfo) IsDir() bool        { return false }
func (memoryInfo) Sys() any           { return nil }
