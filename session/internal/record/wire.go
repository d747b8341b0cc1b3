package record

import (
	"encoding/binary"
	"errors"
	"math"
	"unsafe"

	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// The library's coders cost an interface call a byte and trust the lengths
// they read. Pages and values, which come by the million, use these instead.

// ErrMalformed reports bytes that no encoder wrote.
var ErrMalformed = errors.New("malformed data")

var bigEndian = binary.BigEndian

// AppendInt appends an integer in its shortest form.
func AppendInt(out []byte, n int64) []byte {
	switch {
	case n >= -32 && n <= math.MaxInt8:
		return append(out, byte(n))
	case n == int64(int16(n)):
		return bigEndian.AppendUint16(append(out, msgpcode.Int16), uint16(n))
	case n == int64(int32(n)):
		return bigEndian.AppendUint32(append(out, msgpcode.Int32), uint32(n))
	}
	return bigEndian.AppendUint64(append(out, msgpcode.Int64), uint64(n))
}

func appendFloat(out []byte, f float64) []byte {
	return bigEndian.AppendUint64(append(out, msgpcode.Double), math.Float64bits(f))
}

func appendBool(out []byte, b bool) []byte {
	if b {
		return append(out, msgpcode.True)
	}
	return append(out, msgpcode.False)
}

// appendLength appends the head of a form whose 32-bit code follows its 16-bit code.
func appendLength(out []byte, code16 byte, n int) []byte {
	if n <= math.MaxUint16 {
		return bigEndian.AppendUint16(append(out, code16), uint16(n))
	}
	return bigEndian.AppendUint32(append(out, code16+1), uint32(n))
}

// AppendString appends a string.
func AppendString(out []byte, s string) []byte {
	if len(s) <= int(msgpcode.FixedStrMask) {
		return append(append(out, msgpcode.FixedStrLow|byte(len(s))), s...)
	}
	return append(appendLength(out, msgpcode.Str16, len(s)), s...)
}

// AppendBytes appends binary data.
func AppendBytes[T string | []byte](out []byte, data T) []byte {
	return append(appendBytesHead(out, len(data)), data...)
}

func appendBytesHead(out []byte, size int) []byte {
	if size <= math.MaxUint8 {
		return append(out, msgpcode.Bin8, byte(size))
	}
	return appendLength(out, msgpcode.Bin16, size)
}

func appendArray(out []byte, n int) []byte {
	if n <= int(msgpcode.FixedArrayMask) {
		return append(out, msgpcode.FixedArrayLow|byte(n))
	}
	return appendLength(out, msgpcode.Array16, n)
}

func appendMap(out []byte, n int) []byte {
	if n <= int(msgpcode.FixedMapMask) {
		return append(out, msgpcode.FixedMapLow|byte(n))
	}
	return appendLength(out, msgpcode.Map16, n)
}

// form is what kind of thing comes next in the data.
type form uint8

const (
	formBad form = iota
	formNil
	formBool
	formInt
	formUint // above the range of int64
	formFloat
	formString
	formBytes
	formArray
	formMap
	formExt
)

// A Reader takes msgpack apart. After a fault it gives zeros, so a caller
// asks [Reader.Done] once, at the end. What it returns points into the data.
type Reader struct {
	data []byte
	at   int // an index, since moving a slice along would cost a write barrier
	bad  bool
}

// NewReader returns a reader of data, which must never change.
func NewReader(data []byte) Reader { return Reader{data: data} }

// Rest returns what is yet to be read.
func (r *Reader) Rest() []byte { return r.data[r.at:] }

func (r *Reader) left() int { return len(r.data) - r.at }

// Done reports a fault, or data left over.
func (r *Reader) Done() error {
	if r.bad || r.left() > 0 {
		return ErrMalformed
	}
	return nil
}

func (r *Reader) fail() { r.at, r.bad = len(r.data), true }

func (r *Reader) take(n uint64) []byte {
	if n > uint64(r.left()) {
		r.fail()
		return nil
	}
	start := r.at
	r.at += int(n)
	return r.data[start:r.at:r.at]
}

func (r *Reader) number(size uint64) (n uint64) {
	for _, b := range r.take(size) {
		n = n<<8 | uint64(b)
	}
	return n
}

// head reads the start of the next item: its form, and its number or length.
// A length is never more than the data left.
func (r *Reader) head() (f form, n uint64) {
	if r.left() == 0 {
		r.fail()
		return formBad, 0
	}
	code := r.data[r.at]
	r.at++
	switch {
	case msgpcode.IsFixedNum(code):
		return formInt, uint64(int8(code))
	case msgpcode.IsFixedString(code):
		f, n = formString, uint64(code&msgpcode.FixedStrMask)
	case msgpcode.IsFixedArray(code):
		f, n = formArray, uint64(code&msgpcode.FixedArrayMask)
	case msgpcode.IsFixedMap(code):
		f, n = formMap, uint64(code&msgpcode.FixedMapMask)
	default:
		f, n = r.longHead(code)
	}
	if r.bad || f == formBad || f >= formString && n > uint64(r.left()) {
		r.fail()
		return formBad, 0
	}
	return f, n
}

func (r *Reader) longHead(code byte) (form, uint64) {
	switch code {
	case msgpcode.Nil:
		return formNil, 0
	case msgpcode.False, msgpcode.True:
		return formBool, uint64(code - msgpcode.False)
	case msgpcode.Int8, msgpcode.Int16, msgpcode.Int32, msgpcode.Int64:
		size := uint64(1) << (code - msgpcode.Int8)
		return formInt, uint64(int64(r.number(size)<<(64-8*size)) >> (64 - 8*size))
	case msgpcode.Uint8, msgpcode.Uint16, msgpcode.Uint32, msgpcode.Uint64:
		n := r.number(1 << (code - msgpcode.Uint8))
		if n > math.MaxInt64 {
			return formUint, n
		}
		return formInt, n
	case msgpcode.Float:
		return formFloat, math.Float64bits(float64(math.Float32frombits(uint32(r.number(4)))))
	case msgpcode.Double:
		return formFloat, r.number(8)
	case msgpcode.Str8, msgpcode.Str16, msgpcode.Str32:
		return formString, r.number(1 << (code - msgpcode.Str8))
	case msgpcode.Bin8, msgpcode.Bin16, msgpcode.Bin32:
		return formBytes, r.number(1 << (code - msgpcode.Bin8))
	case msgpcode.Array16, msgpcode.Array32:
		return formArray, r.number(2 << (code - msgpcode.Array16))
	case msgpcode.Map16, msgpcode.Map32:
		return formMap, r.number(2 << (code - msgpcode.Map16))
	case msgpcode.FixExt1, msgpcode.FixExt2, msgpcode.FixExt4, msgpcode.FixExt8, msgpcode.FixExt16:
		return formExt, 1 + 1<<(code-msgpcode.FixExt1) // the length counts the type
	case msgpcode.Ext8, msgpcode.Ext16, msgpcode.Ext32:
		return formExt, 1 + r.number(1<<(code-msgpcode.Ext8))
	}
	return formBad, 0
}

func (r *Reader) expect(want form) uint64 {
	f, n := r.head()
	if f != want {
		r.fail()
		return 0
	}
	return n
}

// Int reads an integer.
func (r *Reader) Int() int64 { return int64(r.expect(formInt)) }

// below reads an integer from zero up to but not including limit.
func (r *Reader) below(limit int) int {
	n := r.Int()
	if uint64(n) >= uint64(limit) {
		r.fail()
		return 0
	}
	return int(n)
}

// Bytes reads binary data.
func (r *Reader) Bytes() []byte { return r.take(r.expect(formBytes)) }

// Text reads a string.
func (r *Reader) Text() string { return r.text(r.expect(formString)) }

func (r *Reader) text(n uint64) string {
	if data := r.take(n); len(data) > 0 {
		return unsafe.String(&data[0], len(data))
	}
	return ""
}

// array reads the length of an array.
func (r *Reader) array() int { return int(r.expect(formArray)) }

// skip reads one whole item and returns its bytes.
func (r *Reader) skip(depth int) []byte {
	start := r.at
	switch f, n := r.head(); {
	case depth == 0:
		r.fail()
	case f == formString, f == formBytes, f == formExt:
		r.take(n)
	case f == formArray, f == formMap:
		if f == formMap {
			n *= 2
		}
		for ; n > 0 && !r.bad; n-- {
			r.skip(depth - 1)
		}
	}
	return r.data[start:r.at]
}
