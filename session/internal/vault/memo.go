package vault

import (
	"hash/crc32"
	"sync/atomic"
)

// Memoized marks a type of record that a server reads for every request, so that the same bytes
// are decoded only once. Its copies then share their slices, which must be replaced and never changed.
type Memoized interface{ Memoized() }

// memos holds recently decoded records by their bytes, so none can be out of date.
type memos [512]atomic.Pointer[memo]

type memo struct {
	encoded string
	record  any
}

// largestMemo keeps all the memos together small.
const largestMemo = 4 << 10

// memoFor gives the one slot where a T with those bytes may be, or nil if it is not to be kept.
func memoFor[T any](m *memos, encoded []byte) *atomic.Pointer[memo] {
	if _, marked := any((*T)(nil)).(Memoized); !marked || len(encoded) > largestMemo {
		return nil
	}
	return &m[crc32.ChecksumIEEE(encoded)%uint32(len(m))]
}

func recall[T any](slot *atomic.Pointer[memo], encoded []byte) (r T, ok bool) {
	if slot != nil {
		if known := slot.Load(); known != nil && known.encoded == string(encoded) {
			r, ok = known.record.(T)
		}
	}
	return r, ok
}
