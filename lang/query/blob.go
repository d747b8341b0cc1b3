package query

import (
	"slices"
	"strconv"
	"strings"
	"unsafe"
)

// Blob is one way to satisfy a construction.
type Blob struct {
	Names    []string
	Nodes    []Node    // for each name; Unbound if a construction left it so
	Stack    []*Result // from the bottom
	Asserted []Edge    // in order of assertion

	fresh, clock int // as they stood when the blob was complete
}

// Result is the blobs of a bracket.
type Result struct {
	Blobs []*Blob

	slots []int // of the blobs' names
	fresh int   // the fresh nodes that there were before it
}

// Edge is an asserted edge.
type Edge struct {
	From, To Node
	// time is when it was asserted, after the time of each Merge that it came through, outermost first.
	time []int

	relation *relation
}

// Relation returns the edge's relation as the query spells it.
func (e Edge) Relation() string { return e.relation.written }

type edgeKey struct {
	from, to Node
	relation *relation
}

func (e Edge) key() edgeKey { return edgeKey{e.From, e.To, e.relation} }

// Keep returns a copy of a blob that stays good, and counts it against the memory limit.
func (s *Search) Keep(b *Blob) *Blob {
	s.Hold(b.size())
	kept := *b
	kept.Nodes, kept.Stack, kept.Asserted = slices.Clone(b.Nodes), slices.Clone(b.Stack), slices.Clone(b.Asserted)
	return &kept
}

func (b *Blob) size() int {
	size := int(unsafe.Sizeof(*b)) + 8 + 4*len(b.Nodes) + int(unsafe.Sizeof(Edge{}))*len(b.Asserted)
	for _, result := range b.Stack {
		for _, inner := range result.Blobs {
			size += inner.size()
		}
	}
	return size
}

// Text gives a blob on one line: its bindings, each result of its stack, and its new edges.
//
//	[a:A,b:B] ; {[z:A], [z:C]} + [B R1 A]
func (s *Search) Text(b *Blob) string {
	var bindings []string
	for i, n := range b.Nodes {
		if n != Unbound {
			bindings = append(bindings, b.Names[i]+":"+s.Label(n))
		}
	}
	return "[" + strings.Join(bindings, ",") + "]" + s.Beyond(b)
}

// Beyond gives the part of [Search.Text] that follows the bindings.
func (s *Search) Beyond(b *Blob) (text string) {
	for _, result := range b.Stack {
		text += " ; {" + sortedList(result.Blobs, s.Text) + "}"
	}
	if len(b.Asserted) > 0 {
		text += " + [" + sortedList(b.Asserted, s.edgeText) + "]"
	}
	return text
}

func (s *Search) edgeText(e Edge) string {
	return s.Label(e.From) + " " + e.Relation() + " " + s.Label(e.To)
}

// Log gives a blob's new edges in order, each after its timestamp.
func (s *Search) Log(b *Blob) []string {
	lines := make([]string, len(b.Asserted))
	for i, e := range b.Asserted {
		lines[i] = e.Timestamp() + " " + s.edgeText(e)
	}
	return lines
}

// Timestamp gives the edge's time as "2:3".
func (e Edge) Timestamp() string {
	parts := make([]string, len(e.time))
	for i, t := range e.time {
		parts[i] = strconv.Itoa(t)
	}
	return strings.Join(parts, ":")
}

func sortedList[T any](items []T, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	slices.Sort(texts)
	return strings.Join(texts, ", ")
}
