package builtins

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// startReading sets up the reader. Text is decoded a line at a time, which UTF-16 does not allow.
func (f *file) startReading(t *Thread) {
	if f.mustBeOpen(); f.in != nil {
		return
	}
	if !f.readable() {
		value.Raise(UnsupportedOperation, "not readable")
	}
	check(f.flush(t))
	if f.in = bufio.NewReader(f.handle); f.binary() {
		return
	}
	_, _ = f.in.Peek(1) // an error comes again at the next read
	start, _ := f.in.Peek(f.in.Buffered())
	switch {
	case f.guess && bytes.HasPrefix(start, []byte(byteOrderMark)):
		_, _ = f.in.Discard(len(byteOrderMark))
	case f.codec.isUTF16() || f.guess && looksLikeUTF16(start):
		f.in, f.decoded = bufio.NewReader(strings.NewReader(f.decodeAny(f.readBytes(t, -1)))), true
	}
}

func looksLikeUTF16(start []byte) bool {
	return bytes.HasPrefix(start, []byte("\xFF\xFE")) || bytes.HasPrefix(start, []byte("\xFE\xFF")) ||
		len(start) >= 8 && bytes.Count(start[:8], []byte{0}) == 4
}

func (f *file) decodeAny(data string) string {
	if !f.guess {
		return f.codec.decode(data)
	}
	s, err := source.Decode([]byte(data))
	if err != nil {
		value.Raise(value.UnicodeDecodeError, "%s: %v", f.name, err)
	}
	return s
}

func (f *file) decode(data string) string {
	if !f.decoded && (!f.guess || !utf8.ValidString(data)) {
		data = f.decodeAny(data)
	}
	if !f.newline.Given() && strings.Contains(data, "\r") {
		return strings.ReplaceAll(strings.ReplaceAll(data, "\r\n", "\n"), "\r", "\n")
	}
	return data
}

// readBytes reads that many bytes, or all if the count is negative.
func (f *file) readBytes(t *Thread, count int) string {
	const step = 1 << 20
	if count < 0 {
		count = math.MaxInt
	}
	var data strings.Builder
	for data.Len() < count {
		t.Poll()
		_, err := io.CopyN(&data, f.in, int64(min(step, count-data.Len())))
		if t.CheckString(data.Len()); errors.Is(err, io.EOF) {
			break
		}
		check(err)
	}
	return data.String()
}

// rawLine reads through the next line feed.
func (f *file) rawLine(t *Thread) string {
	var long []byte
	for {
		t.Poll()
		piece, err := f.in.ReadSlice('\n')
		if !errors.Is(err, bufio.ErrBufferFull) {
			if !errors.Is(err, io.EOF) {
				check(err)
			}
			return string(long) + string(piece)
		}
		long = append(long, piece...)
		t.CheckString(len(long))
	}
}

// fill makes sure that some text is pending, and reports false at the end of the file.
func (f *file) fill(t *Thread) bool {
	if f.pending == "" {
		if f.pending = f.rawLine(t); !f.binary() {
			f.pending = f.decode(f.pending)
		}
	}
	return f.pending != ""
}

// take removes at most count characters from pending[:end], or all if the count is negative.
func (f *file) take(end, count int) (s string, taken int) {
	if count >= 0 && f.binary() {
		end = min(end, count)
		taken = end
	} else if count >= 0 {
		for offset := range f.pending[:end] {
			if taken == count {
				end = offset
				break
			}
			taken++
		}
	}
	s, f.pending = f.pending[:end], f.pending[end:]
	return s, taken
}

func (f *file) content(s string) Value {
	if f.binary() {
		return value.Bytes(s)
	}
	return value.Str(s)
}

func (f *file) read(t *Thread, count int) Value {
	f.startReading(t)
	s, taken := f.take(len(f.pending), count)
	switch {
	case f.binary():
		return value.Bytes(s + f.readBytes(t, count-taken))
	case count < 0:
		return value.Str(s + f.decode(f.readBytes(t, -1)))
	}
	out := []byte(s)
	for count -= taken; count > 0 && f.fill(t); count -= taken {
		s, taken = f.take(len(f.pending), count)
		out = append(out, s...)
		t.CheckString(len(out))
	}
	return value.Str(string(out))
}

func (f *file) readLine(t *Thread, count int) Value {
	f.startReading(t)
	f.fill(t)
	end := strings.IndexByte(f.pending, '\n') + 1
	if end == 0 {
		end = len(f.pending)
	}
	line, _ := f.take(end, count)
	return f.content(line)
}

// Next implements [value.Iterator].
func (f *file) Next(t *Thread) Value {
	if line := f.readLine(t, -1); line.Str() != "" {
		return line
	}
	return value.Unset
}
