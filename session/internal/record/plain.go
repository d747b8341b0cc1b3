// Package record turns the machine's data into msgpack and back.
//
// Go structs go through [Marshal] and [Unmarshal]. Jac values are written by
// hand, with a tag for each kind, because a generic decoder loses their types.
// No input, however damaged, makes a decoder panic, recurse without bound, or
// allocate much more than the input's size.
package record

import (
	"bytes"

	"github.com/vmihailenco/msgpack/v5"
)

// Marshal encodes a Go value by its exported fields. Equal values give equal
// bytes, as long as their maps are from strings to strings, bools or any.
func Marshal(v any) ([]byte, error) {
	var out bytes.Buffer
	encoder := msgpack.GetEncoder()
	defer msgpack.PutEncoder(encoder)
	encoder.Reset(&out)
	encoder.SetSortMapKeys(true)
	encoder.UseCompactInts(true)
	err := encoder.Encode(v)
	return out.Bytes(), err
}

// Unmarshal decodes what [Marshal] wrote into the value that v points to.
func Unmarshal(data []byte, v any) error {
	// The library trusts lengths, recurses without bound and ignores a tail.
	if err := CheckPlain(data); err != nil {
		return err
	}
	return msgpack.Unmarshal(data, v)
}

// plainDepth bounds the nesting of everything but Jac values.
const plainDepth = 100

// CheckPlain fails unless data is one whole item, within the bounds of [Unmarshal].
func CheckPlain(data []byte) error {
	r := NewReader(data)
	r.skip(plainDepth)
	return r.Done()
}
