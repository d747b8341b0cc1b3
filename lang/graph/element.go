package graph

import (
	"time"
	"unsafe"

	"github.com/jsctl/jsctl/lang/value"
)

// ID names an object within one machine. A [Backend] gives it its structure. Zero is no object.
type ID uint64

// Element is what nodes, edges and walkers have in common. Each begins with
// one, and an Element begins with its Instance, so that all three views of an
// object are one pointer.
type Element struct {
	value.Instance
	ID   ID
	Meta *Meta
}

// The marks that an element keeps in its Flags, beside [value.Changed].
const (
	// Stored marks an element that came from the backend.
	Stored = value.Changed << (1 + iota)
	// Deleted marks an element that has left the graph.
	Deleted
	// Relinked marks a node that has gained or lost an edge.
	Relinked
	// Regranted marks an element whose Meta was replaced.
	Regranted
	// Retyped marks an element that was moved to a class of another name.
	Retyped
	// TwoWay marks an edge that leads both ways.
	TwoWay
	// HasTwoWay marks a node that may have such an edge. The backend stores it.
	HasTwoWay
	// OutUnread and InUnread mark a node whose list holds only the edges added since it was loaded.
	OutUnread
	InUnread
	// Veiled marks an element whose fields are kept from the user; see [Graph.Withhold].
	Veiled
	// Found is for the one search that is running no Jac code at the moment. It must clear it again.
	Found

	outStale // the list holds deleted edges
	inStale

	// BackendFlag is the first of the flags that are the backend's own.
	BackendFlag
)

// Has reports whether any of the flags is set.
func (e *Element) Has(flags uint32) bool { return e.Flags&flags != 0 }

// Kind tells a node, an edge and a walker apart, without loading.
func (e *Element) Kind() value.ClassKind { return e.HeldClass().Kind }

// Load makes sure that the element's class, fields, flags and Meta are there.
func (e *Element) Load() { e.Class() }

// created returns when the command that made the element began.
func (e *Element) created() time.Time {
	e.Load()
	return time.UnixMicro(e.Meta.Created).UTC()
}

// Node returns the node that e is, or nil.
func (e *Element) Node() *Node { return (*Node)(e.as(value.NodeClass)) }

// Edge returns the edge that e is, or nil.
func (e *Element) Edge() *Edge { return (*Edge)(e.as(value.EdgeClass)) }

// Walker returns the walker that e is, or nil.
func (e *Element) Walker() *Walker { return (*Walker)(e.as(value.WalkerClass)) }

func (e *Element) as(kind value.ClassKind) unsafe.Pointer {
	if e == nil || e.Kind() != kind {
		return nil
	}
	return unsafe.Pointer(e)
}

// ElementOf returns the node, edge or walker that v is, or nil.
func ElementOf(v value.Value) *Element {
	if i := v.Instance(); i != nil && i.HeldClass().Kind >= value.NodeClass {
		return (*Element)(unsafe.Pointer(i))
	}
	return nil
}

// NodeOf returns the node that v is, or nil.
func NodeOf(v value.Value) *Node { return ElementOf(v).Node() }

// EdgeOf returns the edge that v is, or nil.
func EdgeOf(v value.Value) *Edge { return ElementOf(v).Edge() }

// WalkerOf returns the walker that v is, or nil.
func WalkerOf(v value.Value) *Walker { return ElementOf(v).Walker() }

// Node is a place in the graph.
type Node struct {
	Element
	edges adjacency
}

// Edge joins two nodes. From and To are nil until it is connected or loaded.
type Edge struct {
	Element
	From, To *Node
}

// Other returns the end of a loaded edge that is not n; n itself if the edge is a loop.
func (e *Edge) Other(n *Node) *Node {
	if e.From == n {
		return e.To
	}
	return e.From
}

// Walker is an object that moves over the graph, with the state of its walk.
type Walker struct {
	Element
	// Here is the place where it stands or last stood, or nil.
	Here  *Element
	Queue Queue
	// Steps counts the places that it has been at in this walk.
	Steps int
	// Ignored holds the nodes that it has been told to ignore.
	Ignored map[*Node]bool
	// Doomed holds what it will delete when its queue runs out.
	Doomed []*Element
	// Yielded says that it paused its walk, to be resumed.
	Yielded bool
	// Children holds, by name, the walkers that it spawned and that yielded.
	Children map[string]*Walker
}
