package graph

import (
	"encoding/hex"
	"strings"
)

// UUID is the public name of an object.
type UUID [16]byte

// ParseUUID takes the "urn:uuid:" form, the bare UUID, or its 32 hex digits.
func ParseUUID(text string) (UUID, bool) {
	var u UUID
	digits := strings.ReplaceAll(strings.TrimPrefix(text, "urn:uuid:"), "-", "")
	if len(digits) != hex.EncodedLen(len(u)) {
		return u, false
	}
	_, err := hex.Decode(u[:], []byte(digits))
	return u, err == nil
}

// Hex gives the 32 hex digits.
func (u UUID) Hex() string {
	var digits [32]byte
	hex.Encode(digits[:], u[:])
	return string(digits[:])
}

// String gives the bare UUID, with its dashes.
func (u UUID) String() string {
	var h [32]byte
	hex.Encode(h[:], u[:])
	return string(h[:8]) + "-" + string(h[8:12]) + "-" + string(h[12:16]) + "-" + string(h[16:20]) + "-" + string(h[20:])
}

// URN gives the form that a "jid" has.
func (u UUID) URN() string { return "urn:uuid:" + u.String() }
