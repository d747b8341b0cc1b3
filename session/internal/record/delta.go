package record

import (
	"encoding/binary"

	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// deltaBlock is the shortest run that a delta copies from its base.
const deltaBlock = 8

// Delta describes target in terms of base: a series of literal bytes, and of
// offsets and lengths to copy. It is short when the two are much alike.
func Delta(base, target []byte) []byte {
	blocks := indexBlocks(base)
	var out []byte
	literal := 0 // where the bytes not yet described start
	for at := 0; at+deltaBlock <= len(target) && len(blocks) > 0; {
		from, found := blocks[binary.LittleEndian.Uint64(target[at:])]
		if !found {
			at++
			continue
		}
		size := deltaBlock
		for at+size < len(target) && from+size < len(base) && target[at+size] == base[from+size] {
			size++
		}
		for at > literal && from > 0 && target[at-1] == base[from-1] {
			at, from, size = at-1, from-1, size+1
		}
		if at > literal {
			out = AppendBytes(out, target[literal:at])
		}
		out = AppendInt(AppendInt(out, int64(from)), int64(size))
		at += size
		literal = at
	}
	if literal < len(target) {
		out = AppendBytes(out, target[literal:])
	}
	return out
}

// indexBlocks notes where some blocks of data first occur, more sparsely in large data.
func indexBlocks(data []byte) map[uint64]int {
	const mostBlocks = 1 << 16
	step := max(2*deltaBlock, len(data)/mostBlocks)
	blocks := make(map[uint64]int, len(data)/step)
	for at := (len(data) - deltaBlock) / step * step; at >= 0 && len(data) >= deltaBlock; at -= step {
		blocks[binary.LittleEndian.Uint64(data[at:])] = at
	}
	return blocks
}

// Patch rebuilds the target of a [Delta] from its base. The target of an empty delta is nil.
func Patch(base, delta []byte) ([]byte, error) {
	var target []byte
	r := NewReader(delta)
	for r.left() > 0 {
		if msgpcode.IsBin(r.Rest()[0]) {
			target = append(target, r.Bytes()...)
			continue
		}
		from := r.below(len(base))
		size := r.below(len(base) - from + 1)
		if target = append(target, base[from:from+size]...); len(target) > 2*MaxFields {
			r.fail()
		}
	}
	return target, r.Done()
}
