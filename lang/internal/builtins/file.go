package builtins

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"syscall"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// file is what open gives, in text or in binary mode.
type file struct {
	name, mode string
	handle     host.File // nil once closed
	codec      codec
	guess      bool  // no encoding was named, so any that people save text in will do
	newline    Value // as open took it

	in      *bufio.Reader // nil until a read, and after a write or a seek
	pending string        // text that is decoded but not yet read
	decoded bool          // in gives UTF-8, whatever the file holds
	out     []byte        // written, but not yet passed on
	writes  int
}

var (
	fileClass = value.NewBuiltinClass("TextIOWrapper", nil, value.IteratorClass)
	// UnsupportedOperation is what reading a file that was opened for writing raises, and the reverse.
	UnsupportedOperation = value.NewBuiltinClass("UnsupportedOperation", nil, value.OSError, value.ValueError)
)

// AsPath returns an argument that names a file: a string, or an object with __fspath__.
func AsPath(t *Thread, v Value) string {
	name := value.Unwrap(value.CallSpecial(t, v, "__fspath__").Or(v))
	if !isText(name) {
		value.Raise(value.TypeError, "expected str, bytes or os.PathLike object, not %s", value.TypeName(v))
	}
	return name.Str()
}

// Open is open(name, mode, encoding=encoding) on a host that need not be the run's. Mode and encoding may be Unset.
func Open(t *Thread, h host.Host, name string, mode, encoding Value) Value {
	return openOn(t, h, []Value{0: value.Str(name), 1: mode, 3: encoding, 5: value.Unset})
}

func open(t *Thread, a []Value) Value { return openOn(t, t.Host, a) }

func openOn(t *Thread, h host.Host, a []Value) Value {
	f := &file{name: AsPath(t, a[0]), mode: kit.StrOr(a[1], "open() argument 'mode'", "r"), newline: a[5]}
	f.codec, f.guess = newCodec(a[3], a[4]), !a[3].Given() && !a[4].Given()
	flags := openFlags(f.mode)
	if f.binary() && a[3].Given() {
		value.Raise(value.ValueError, "binary mode doesn't take an encoding argument")
	}
	if newline := kit.StrOr(f.newline, "newline", ""); !slices.Contains([]string{"", "\n", "\r", "\r\n"}, newline) {
		value.Raise(value.ValueError, "illegal newline value: %s", newline)
	}
	value.Local[unflushed](t).flush(t)
	if info, err := h.Stat(f.name); err == nil && info.IsDir() {
		value.RaiseOS(&fs.PathError{Op: "open", Path: f.name, Err: syscall.EISDIR})
	}
	handle, err := h.OpenFile(f.name, flags, 0o666)
	check(err)
	if f.handle = handle; flags&os.O_APPEND != 0 {
		_, _ = handle.Seek(0, io.SeekEnd) // a pipe or a terminal has no end to go to
	}
	return value.Wrap(f)
}

func openFlags(mode string) int {
	rest := mode
	for _, option := range []string{"+", "b", "t"} {
		rest = strings.Replace(rest, option, "", 1)
	}
	flags, ok := map[string]int{
		"r": os.O_RDONLY,
		"w": os.O_WRONLY | os.O_CREATE | os.O_TRUNC,
		"a": os.O_WRONLY | os.O_CREATE | os.O_APPEND,
		"x": os.O_WRONLY | os.O_CREATE | os.O_EXCL,
	}[rest]
	if !ok {
		value.Raise(value.ValueError, "invalid mode: '%s'", mode)
	}
	if strings.Contains(mode, "+") {
		return flags&^os.O_WRONLY | os.O_RDWR
	}
	return flags
}

func (f *file) Class() *value.Class { return fileClass }
func (f *file) binary() bool        { return strings.Contains(f.mode, "b") }
func (f *file) readable() bool      { return strings.ContainsAny(f.mode, "r+") }
func (f *file) writable() bool      { return strings.ContainsAny(f.mode, "wax+") }

func (f *file) Repr(t *Thread) string {
	return "<_io.TextIOWrapper name=" + value.Repr(t, value.Str(f.name)) + " mode='" + f.mode + "' encoding='" + f.codec.name + "'>"
}

func (f *file) Attr(_ *Thread, name string) Value {
	switch name {
	case "name":
		return value.Str(f.name)
	case "mode":
		return value.Str(f.mode)
	case "encoding":
		return value.Str(f.codec.name)
	case "closed":
		return value.Bool(f.handle == nil)
	}
	return value.Unset
}

func (f *file) mustBeOpen() {
	if f.handle == nil {
		value.Raise(value.ValueError, "I/O operation on closed file.")
	}
}

// unflushed is the files of a run that hold back what was written to them.
type unflushed struct {
	files map[*file]bool
}

func (u *unflushed) add(t *Thread, f *file) {
	if u.files == nil {
		u.files = map[*file]bool{}
		t.OnClose(func() { u.flush(t) })
	}
	u.files[f] = true
}

func (u *unflushed) flush(t *Thread) {
	for _, f := range slices.Collect(maps.Keys(u.files)) {
		if err := f.flush(t); err != nil {
			t.Warn("%v", err)
		}
	}
}

func (f *file) flush(t *Thread) error {
	if len(f.out) == 0 {
		return nil
	}
	delete(value.Local[unflushed](t).files, f)
	_, err := f.handle.Write(f.out)
	f.out = f.out[:0]
	return err
}

// write passes a file's first few writes straight on, since Python programs count on
// open(name, "w").write(text) being complete as soon as the file is out of reach.
func (f *file) write(t *Thread, v Value) Value {
	const directWrites, bufferSize = 8, 32 << 10
	if f.mustBeOpen(); !f.writable() {
		value.Raise(UnsupportedOperation, "not writable")
	}
	if f.in != nil {
		f.seek(t, f.tell(), io.SeekStart)
	}
	if len(f.out) == 0 {
		value.Local[unflushed](t).add(t, f)
	}
	f.out = append(f.out, f.encode(v)...)
	if f.writes++; f.writes <= directWrites || len(f.out) >= bufferSize {
		check(f.flush(t))
	}
	return value.Int(value.Len(t, v))
}

func (f *file) encode(v Value) string {
	if f.binary() {
		return AsBytes(v)
	}
	s := value.AsStr(v, "write() argument")
	if newline := kit.StrOr(f.newline, "newline", ""); len(newline) > 0 {
		s = strings.ReplaceAll(s, "\n", newline)
	}
	rest, mark := f.codec.unmarked()
	if mark != "" && f.tell() == 0 {
		return f.codec.encode(s)
	}
	return rest.encode(s)
}

func (f *file) tell() int64 {
	f.mustBeOpen()
	offset, err := f.handle.Seek(0, io.SeekCurrent)
	check(err)
	if f.in != nil && !f.decoded {
		offset -= int64(f.in.Buffered() + len(f.pending))
	}
	return offset + int64(len(f.out))
}

func (f *file) seek(t *Thread, offset int64, whence int) int64 {
	if whence == io.SeekCurrent {
		offset, whence = offset+f.tell(), io.SeekStart
	}
	f.mustBeOpen()
	check(f.flush(t))
	f.in, f.pending, f.decoded = nil, "", false
	offset, err := f.handle.Seek(offset, whence)
	check(err)
	return offset
}

func (f *file) close(t *Thread) {
	if f.handle == nil {
		return
	}
	err := errors.Join(f.flush(t), f.handle.Close())
	f.handle, f.in = nil, nil
	check(err)
}

func (f *file) truncate(t *Thread, size Value) Value {
	length := int64(intOr(t, size, int(f.tell())))
	f.seek(t, 0, io.SeekCurrent)
	handle, ok := f.handle.(interface{ Truncate(int64) error })
	if !ok || !f.writable() {
		value.Raise(UnsupportedOperation, "truncate")
	}
	check(handle.Truncate(length))
	return value.Int(length)
}

func populateFile(c *value.Class) {
	method := func(signature string, fn func(t *Thread, f *file, args []Value) Value) {
		c.Method(signature, func(t *Thread, a []Value) Value { return fn(t, selfAs[*file](a[0], "file"), a[1:]) })
	}
	method("read(self, size?, /)", func(t *Thread, f *file, a []Value) Value { return f.read(t, value.SliceBound(t, a[0], -1)) })
	method("readline(self, size?, /)", func(t *Thread, f *file, a []Value) Value {
		return f.readLine(t, value.SliceBound(t, a[0], -1))
	})
	method("readlines(self)", func(t *Thread, f *file, _ []Value) Value { return value.NewList(value.Collect(t, value.Wrap(f))) })
	method("write(self, text, /)", func(t *Thread, f *file, a []Value) Value { return f.write(t, a[0]) })
	method("writelines(self, lines, /)", func(t *Thread, f *file, a []Value) Value {
		for line := range value.Each(t, a[0]) {
			f.write(t, line)
		}
		return value.None
	})
	method("flush(self)", func(t *Thread, f *file, _ []Value) Value {
		f.mustBeOpen()
		check(f.flush(t))
		return value.None
	})
	method("tell(self)", func(t *Thread, f *file, _ []Value) Value { return value.Int(f.tell()) })
	method("seek(self, offset, whence?, /)", func(t *Thread, f *file, a []Value) Value {
		return value.Int(f.seek(t, int64(value.AsInt(t, a[0], "")), intOr(t, a[1], io.SeekStart)))
	})
	method("truncate(self, size?, /)", func(t *Thread, f *file, a []Value) Value { return f.truncate(t, a[0]) })
	method("readable(self)", func(_ *Thread, f *file, _ []Value) Value { return value.Bool(f.readable()) })
	method("writable(self)", func(_ *Thread, f *file, _ []Value) Value { return value.Bool(f.writable()) })
	for _, signature := range []string{"close(self)", "__exit__(self, *details)"} {
		method(signature, func(t *Thread, f *file, _ []Value) Value {
			f.close(t)
			return value.None
		})
	}
	c.Method("__enter__(self)", func(_ *Thread, a []Value) Value {
		selfAs[*file](a[0], "file").mustBeOpen()
		return a[0]
	})
}
