package value

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"syscall"

	"github.com/jsctl/jsctl/lang/host"
)

func populateOSError(c *Class) {
	details := []string{"errno", "strerror", "filename"}
	for _, name := range details {
		c.Define(name, None)
	}
	c.Method("__init__(self, /, *args)", func(_ *Thread, a []Value) Value {
		self, args := asInstance(a[0]), a[1].Tuple()
		if len(args) == 2 || len(args) == 3 {
			for i, v := range args {
				self.Set(details[i], v)
			}
			args = args[:2]
		}
		self.Set("args", Tuple(args...))
		return None
	})
	c.Method("__str__(self)", func(t *Thread, a []Value) Value {
		self := asInstance(a[0])
		number, reason := self.Get("errno"), self.Get("strerror")
		if !number.Given() || !reason.Given() {
			return exceptionText(t, a)
		}
		message := "[Errno " + ToStr(t, number) + "] " + ToStr(t, reason)
		if name := self.Get("filename"); name.Given() {
			message += ": " + Repr(t, name)
		}
		if name := self.Get("filename2"); name.Given() {
			message += " -> " + Repr(t, name)
		}
		return Str(message)
	})
}

// RaiseOS raises the OSError that Python would for an error of the host.
func RaiseOS(err error) {
	class, number := classifyOSError(err)
	if number == 0 {
		Raise(class, "%s", err)
	}
	reason := number.Error()
	code, text := Int(int(number)), Str(strings.ToUpper(reason[:1])+reason[1:])
	self := NewException(class, code, text).Instance()
	self.Set("errno", code)
	self.Set("strerror", text)
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		self.Set("filename", Str(path.Path))
	} else if link, ok := errors.AsType[*os.LinkError](err); ok {
		self.Set("filename", Str(link.Old))
		self.Set("filename2", Str(link.New))
	}
	Throw(self.Value())
}

func classifyOSError(err error) (*Class, syscall.Errno) {
	type cause struct {
		err   error
		class *Class
	}
	causes := []cause{
		{host.ErrWithheld, PermissionError},
		{syscall.ENOTEMPTY, OSError}, // Go counts it as ErrExist
		{fs.ErrNotExist, FileNotFoundError},
		{fs.ErrExist, FileExistsError},
		{fs.ErrPermission, PermissionError},
		{os.ErrDeadlineExceeded, TimeoutError},
		{syscall.ETIMEDOUT, TimeoutError},
		{syscall.EISDIR, IsADirectoryError},
		{syscall.ENOTDIR, NotADirectoryError},
		{syscall.EPIPE, BrokenPipeError},
		{syscall.ECONNREFUSED, ConnectionRefusedError},
		{syscall.ECONNRESET, ConnectionResetError},
	}
	number, _ := errors.AsType[syscall.Errno](err)
	if i := slices.IndexFunc(causes, func(c cause) bool { return errors.Is(err, c.err) }); i >= 0 {
		return causes[i].class, number
	}
	return OSError, number
}
