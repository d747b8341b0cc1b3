package graph

import (
	"math/bits"
	"unsafe"
)

// adjacency is the two lists of a node's edges, oldest first. A two-way edge is in the lists of its
// From and its To like any other. It is half the size of two slices, because the room in a list
// follows from its length.
type adjacency struct {
	first  [2]**Edge
	length [2]uint32
}

// roomFor is the least capacity of a list of that length: 0, 1, 4, 8, 16 and so on.
func roomFor(length int) int {
	if length <= 1 {
		return length
	}
	return max(4, 1<<bits.Len(uint(length-1)))
}

func (side Direction) index() int { return int(side >> 1 & 1) }

func (a *adjacency) list(side Direction) []*Edge {
	return unsafe.Slice(a.first[side.index()], a.length[side.index()])
}

// add leaves what [adjacency.list] gave earlier as it was, so a search may connect as it goes.
func (a *adjacency) add(side Direction, e *Edge) {
	i := side.index()
	length := int(a.length[i])
	if length == roomFor(length) {
		a.replace(side, a.list(side), []*Edge{e})
		return
	}
	unsafe.Slice(a.first[i], length+1)[length] = e
	a.length[i]++
}

// replace makes a list a new copy of older and then newer.
func (a *adjacency) replace(side Direction, older, newer []*Edge) {
	length := len(older) + len(newer)
	list := append(append(make([]*Edge, 0, roomFor(length)), older...), newer...)
	a.first[side.index()], a.length[side.index()] = unsafe.SliceData(list), uint32(length)
}

// sweep makes a list a new copy without the deleted edges.
func (a *adjacency) sweep(side Direction) {
	old := a.list(side)
	kept := make([]*Edge, 0, roomFor(len(old)))
	for _, e := range old {
		if !e.Has(Deleted) {
			kept = append(kept, e)
		}
	}
	a.first[side.index()], a.length[side.index()] = unsafe.SliceData(kept), uint32(len(kept))
}

func (a *adjacency) count() int { return int(a.length[0]) + int(a.length[1]) }
