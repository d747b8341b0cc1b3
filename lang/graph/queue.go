package graph

import (
	"iter"
	"unsafe"
)

// Queue is the places that a walker has yet to visit: a ring that is quick at both ends.
type Queue struct {
	ring        []*Element // its length is a power of two
	head, count int
}

// Len returns the number of places.
func (q *Queue) Len() int { return q.count }

func (q *Queue) at(i int) **Element { return &q.ring[(q.head+i)&(len(q.ring)-1)] }

// At returns place i, counted from 0.
func (q *Queue) At(i int) *Element { return *q.at(i) }

// Push adds a place at the end.
func (q *Queue) Push(e *Element) {
	if q.count == len(q.ring) {
		q.grow(1)
	}
	*q.at(q.count) = e
	q.count++
}

// PushNodes adds places at the end.
func (q *Queue) PushNodes(nodes []*Node) {
	if q.count+len(nodes) > len(q.ring) {
		q.grow(len(nodes))
	}
	for i, n := range nodes {
		*q.at(q.count + i) = &n.Element
	}
	q.count += len(nodes)
}

// Pop removes the first place and returns it, or nil if there is none.
func (q *Queue) Pop() *Element {
	if q.count == 0 {
		return nil
	}
	e := *q.at(0)
	q.head++
	q.count--
	return e
}

// Peek returns the first place, or nil.
func (q *Queue) Peek() *Element {
	if q.count == 0 {
		return nil
	}
	return *q.at(0)
}

// Lookahead is how many places [Queue.Warm] covers.
const Lookahead = 16

// Warm brings the next few places, their first outgoing edges and the ends of those into the processor's
// cache. In a large graph each of these is a wait for memory, and here the waits overlap. It loads no stub.
// The result means nothing: it keeps the compiler from dropping the reads.
//
//go:noinline
func (q *Queue) Warm() (read uint32) {
	const edgesEach, nearby = 4, 16 << 10
	if q.count < Lookahead || uintptr(unsafe.Pointer(q.At(Lookahead-1)))-uintptr(unsafe.Pointer(q.At(0))) < nearby {
		return 0 // the processor fetches ahead by itself through places that lie in order
	}
	var lists [Lookahead][]*Edge
	for i := range lists {
		if n := q.At(i).Node(); n != nil {
			lists[i] = n.edges.list(Out)
		}
	}
	var edges [Lookahead * edgesEach]*Edge
	count := 0
	for i := range lists {
		for _, e := range lists[i][:min(len(lists[i]), edgesEach)] {
			edges[count] = e
			count++
		}
	}
	for _, e := range edges[:count] {
		if read += e.Flags; e.To != nil {
			read += e.To.Flags
		}
	}
	return read
}

// MoveTail moves the last n places, in their order, to stand before the given position.
func (q *Queue) MoveTail(n, position int) {
	rest := q.count - n
	if n == 0 || position >= rest {
		return
	}
	if q.count+n > len(q.ring) {
		q.grow(n)
	}
	// Open a gap by moving the places before it towards the front.
	q.head -= n
	for i := range position {
		*q.at(i) = *q.at(i + n)
	}
	for i := range n {
		*q.at(position + i) = *q.at(n + rest + i)
	}
}

// Clear empties the queue.
func (q *Queue) Clear() { q.head, q.count = 0, 0 }

// TakeRoom moves the places into the memory of an empty queue, if that has more, and leaves that one with none.
func (q *Queue) TakeRoom(empty *Queue) {
	if empty.count == 0 && len(empty.ring) > len(q.ring) {
		q.moveTo(empty.ring)
		*empty = Queue{}
	}
}

// All goes through the places, first to last.
func (q *Queue) All() iter.Seq[*Element] {
	return func(yield func(*Element) bool) {
		for i := 0; i < q.count && yield(*q.at(i)); i++ {
		}
	}
}

func (q *Queue) grow(more int) {
	size := max(8, len(q.ring))
	for size < q.count+more {
		size *= 2
	}
	q.moveTo(make([]*Element, size))
}

func (q *Queue) moveTo(ring []*Element) {
	for i := range q.count {
		ring[i] = *q.at(i)
	}
	q.ring, q.head = ring, 0
}
