package system

import (
	"cmp"
	"slices"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// memoryFile is a StringIO or a BytesIO. A BytesIO keeps each byte as a character.
type memoryFile struct {
	class   *value.Class
	content []rune
	at      int
	closed  bool
}

var (
	stringIOClass = kit.NewClass("io.StringIO", populateMemoryFile, value.IteratorClass)
	bytesIOClass  = kit.NewClass("io.BytesIO", populateMemoryFile, value.IteratorClass)
)

func buildIO(_ *Thread, m *value.Module) {
	kit.Export(m, stringIOClass, bytesIOClass, builtins.UnsupportedOperation)
	m.Define("open", builtins.Lookup("open"))
	for i, name := range []string{"SEEK_SET", "SEEK_CUR", "SEEK_END"} {
		m.Define(name, value.Int(i))
	}
}

func (f *memoryFile) Class() *value.Class { return f.class }
func (f *memoryFile) isText() bool        { return f.class.Name == "StringIO" }
func (f *memoryFile) requireOpen()        { kit.Require(!f.closed, "I/O operation on closed file") }

func (f *memoryFile) pack(content []rune) Value {
	f.requireOpen()
	if f.isText() {
		return value.Str(string(content))
	}
	data := make([]byte, len(content))
	for i, r := range content {
		data[i] = byte(r)
	}
	return value.Bytes(string(data))
}

func (f *memoryFile) write(t *Thread, v Value) Value {
	f.requireOpen()
	var added []rune
	if f.isText() {
		added = []rune(value.AsStr(v, "write() argument"))
	} else {
		for _, b := range []byte(builtins.AsBytes(v)) {
			added = append(added, rune(b))
		}
	}
	t.CheckString(f.at + len(added))
	f.content = append(f.content, make([]rune, max(0, f.at+len(added)-len(f.content)))...)
	f.at += copy(f.content[f.at:], added)
	return value.Int(len(added))
}

func (f *memoryFile) rest() []rune { return f.content[min(f.at, len(f.content)):] }

// read takes all that is left if size is negative.
func (f *memoryFile) read(size int) Value {
	taken := f.rest()
	if 0 <= size && size < len(taken) {
		taken = taken[:size]
	}
	f.at += len(taken)
	return f.pack(taken)
}

func (f *memoryFile) Next(*Thread) Value {
	if len(f.rest()) == 0 {
		return value.Unset
	}
	return f.read(cmp.Or(slices.Index(f.rest(), '\n')+1, -1))
}

func populateMemoryFile(class *value.Class) {
	kit.Constructor(class, "initial_value?", func(t *Thread, a []Value) Value {
		f := &memoryFile{class: class}
		if a[0].Given() {
			f.write(t, a[0])
			f.at = 0
		}
		return value.Wrap(f)
	})
	c := kit.Members[*memoryFile]{Class: class}
	c.Get("closed", func(f *memoryFile) Value { return value.Bool(f.closed) })
	c.Def("getvalue(self)", func(_ *Thread, f *memoryFile, _ []Value) Value { return f.pack(f.content) })
	c.Def("write(self, s)", func(t *Thread, f *memoryFile, a []Value) Value { return f.write(t, a[0]) })
	c.Def("read(self, size?)", func(t *Thread, f *memoryFile, a []Value) Value { return f.read(kit.IntOr(t, a[0], -1)) })
	c.Def("readline(self)", func(t *Thread, f *memoryFile, _ []Value) Value { return f.Next(t).Or(f.pack(nil)) })
	c.Def("tell(self)", func(_ *Thread, f *memoryFile, _ []Value) Value { return value.Int(f.at) })
	c.Def("seek(self, offset, whence?)", func(t *Thread, f *memoryFile, a []Value) Value {
		whence := kit.IntOr(t, a[1], 0)
		kit.Require(0 <= whence && whence <= 2, "Invalid whence (should be 0, 1 or 2)")
		at := [...]int{0, f.at, len(f.content)}[whence] + value.AsInt(t, a[0], "")
		kit.Require(at >= 0, "Negative seek position")
		f.at = at
		return value.Int(at)
	})
	c.Def("truncate(self, size?)", func(t *Thread, f *memoryFile, a []Value) Value {
		size := kit.IntOr(t, a[0], f.at)
		kit.Require(size >= 0, "Negative size value")
		f.content = f.content[:min(size, len(f.content))]
		return value.Int(size)
	})
	c.Method("readlines(self)", readLines)
	c.Method("writelines(self, lines)", kit.Void(writeLines))
	c.Method("__enter__(self)", kit.First)
	c.Do("flush(self)", func(_ *Thread, f *memoryFile, _ []Value) { f.requireOpen() })
	for _, signature := range []string{"close(self)", "__exit__(self, *details)"} {
		c.Do(signature, func(_ *Thread, f *memoryFile, _ []Value) { f.closed = true })
	}
}
