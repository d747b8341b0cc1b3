package graph

import (
	"crypto/rand"
	"encoding/binary"

	"github.com/jsctl/jsctl/lang/value"
)

// NewScratch returns a graph of one root that is stored nowhere, for a user who may do anything.
func NewScratch() *Graph {
	backend := &scratch{last: 1}
	_, _ = rand.Read(backend.base[:]) // it never fails
	g := New(backend, Actor{ID: 1, Admin: true})
	g.SetRoot(g.NewRoot())
	return g
}

// scratch is a backend that holds nothing.
type scratch struct {
	last ID
	base UUID
}

func (s *scratch) NewID(value.ClassKind) ID {
	s.last++
	return s.last
}

func (*scratch) Find(ID) *Element                            { return nil }
func (*scratch) Load(*Element)                               {}
func (*scratch) Edges(*Node, Direction) []*Edge              { return nil }
func (*scratch) Arcs(arcs []Arc, _ *Node, _ Direction) []Arc { return arcs }
func (*scratch) Degree(*Node, Direction) int                 { return 0 }
func (*scratch) Handover()                                   {}
func (*scratch) EachLoaded(func(*Element))                   {}
func (*scratch) Defined(*value.Class)                        {}

// scatter is odd, so multiplying by it is a permutation, and gather undoes it.
// They make neighbouring ids look unlike at a glance.
const (
	scatter = 0x9e3779b97f4a7c15
	gather  = 0xf1de83e19937733d
	idBits  = 1<<48 - 1
)

// UUID hides the id in the first six bytes, before the version.
func (s *scratch) UUID(id ID) UUID {
	u := s.base
	binary.BigEndian.PutUint64(u[:], binary.BigEndian.Uint64(u[:])^uint64(id)*scatter<<16)
	u[6], u[8] = u[6]&0x0f|0x40, u[8]&0x3f|0x80
	return u
}

func (s *scratch) ID(u UUID) (ID, bool) {
	hidden := (binary.BigEndian.Uint64(u[:]) ^ binary.BigEndian.Uint64(s.base[:])) >> 16
	id := ID(hidden * gather & idBits)
	return id, s.UUID(id) == u
}
