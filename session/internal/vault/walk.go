package vault

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// The state of a walk is stored after the walker's fields, as a tuple of these.
const (
	walkHere = iota
	walkQueue
	walkSteps
	walkIgnored
	walkDoomed
	walkYielded
	walkChildren // names and walkers in turn
	walkParts
)

func walkOf(w *graph.Walker) value.Value {
	var ignored []*graph.Element
	for n, isIgnored := range w.Ignored {
		if isIgnored {
			ignored = append(ignored, &n.Element)
		}
	}
	slices.SortFunc(ignored, byID)
	var children []value.Value
	for _, name := range slices.Sorted(maps.Keys(w.Children)) {
		children = append(children, value.Str(name), w.Children[name].Value())
	}
	parts := [walkParts]value.Value{
		walkHere: value.None, walkQueue: tupleOf(slices.Collect(w.Queue.All())), walkSteps: value.Int(w.Steps),
		walkIgnored: tupleOf(ignored), walkDoomed: tupleOf(w.Doomed), walkYielded: value.Bool(w.Yielded),
		walkChildren: value.Tuple(children...),
	}
	if w.Here != nil {
		parts[walkHere] = w.Here.Value()
	}
	return value.Tuple(parts[:]...)
}

func byID(a, b *graph.Element) int { return cmp.Compare(a.ID, b.ID) }

func tupleOf(elements []*graph.Element) value.Value {
	items := make([]value.Value, len(elements))
	for i, e := range elements {
		items[i] = e.Value()
	}
	return value.Tuple(items...)
}

func itemsOf(v value.Value) []value.Value {
	if !v.IsTuple() {
		return nil
	}
	return v.Tuple()
}

func elementsOf(v value.Value) (elements []*graph.Element) {
	for _, item := range itemsOf(v) {
		if e := graph.ElementOf(item); e != nil {
			elements = append(elements, e)
		}
	}
	return elements
}

// restoreWalk leaves out the places that have been deleted meanwhile.
func (p *pager) restoreWalk(w *graph.Walker, walk value.Value) error {
	parts := itemsOf(walk)
	if len(parts) != walkParts {
		return errors.New("a walker has no walk")
	}
	w.Here, w.Doomed = graph.ElementOf(parts[walkHere]), elementsOf(parts[walkDoomed])
	w.Steps, w.Yielded = int(parts[walkSteps].Int()), parts[walkYielded].Bool()
	for _, e := range elementsOf(parts[walkQueue]) {
		if p.read(p.page(e.ID)).Has(slotOf(e.ID)) {
			w.Queue.Push(e)
		}
	}
	for _, e := range elementsOf(parts[walkIgnored]) {
		if w.Ignored == nil {
			w.Ignored = map[*graph.Node]bool{}
		}
		if n := e.Node(); n != nil {
			w.Ignored[n] = true
		}
	}
	for pair := range slices.Chunk(itemsOf(parts[walkChildren]), 2) {
		if len(pair) != 2 || !pair[0].IsStr() || graph.WalkerOf(pair[1]) == nil {
			return errors.New("a walker has a child that is no walker")
		}
		if w.Children == nil {
			w.Children = map[string]*graph.Walker{}
		}
		w.Children[pair[0].Str()] = graph.WalkerOf(pair[1])
	}
	return nil
}
