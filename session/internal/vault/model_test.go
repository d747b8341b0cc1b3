package vault

import (
	"bytes"
	"flag"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/storetest"
)

// A mutator makes random changes to whatever the root leads to.
type mutator struct {
	*dumper
	*rand.Rand
	item, box *value.Class
}

func newMutator(c command, random *rand.Rand) *mutator {
	m := &mutator{Rand: random}
	early := random.IntN(2) == 0 // objects may load before their types are defined
	if early {
		m.dumper = c.explore()
	}
	m.item, m.box = c.define(value.NodeClass, "item", "a", "b"), c.define(value.ObjClass, "box", "a", "b")
	if !early {
		m.dumper = c.explore()
	}
	return m
}

func (m *mutator) element() *graph.Element { return m.elements[m.IntN(len(m.elements))] }

func (m *mutator) node() *graph.Node {
	for range 5 {
		if n := m.element().Node(); n != nil && !n.Has(graph.Deleted) {
			return n
		}
	}
	return m.root
}

func (m *mutator) anyValue(depth int) (v value.Value) {
	switch choice := m.IntN(12); {
	case depth == 0 || choice < 2:
		return value.Int(m.Int64() >> m.IntN(64))
	case choice == 2:
		return value.Str(strings.Repeat("é", m.IntN(3)*m.IntN(400)))
	case choice == 3:
		return m.element().Value()
	case choice == 4:
		return value.Tuple(m.anyValue(depth-1), m.anyValue(depth-1))
	case choice < 8 && len(m.containers) > 0:
		return m.containers[m.IntN(len(m.containers))]
	case choice == 8:
		v = value.NewDict(0).Value()
	case choice == 9:
		v = value.NewInstance(m.box).Value()
		v.Instance().FillDefaults(m.thread())
	default:
		v = list()
	}
	m.containers = append(m.containers, v)
	m.put(v, m.anyValue(depth-1))
	return v
}

func (m *mutator) put(container, v value.Value) {
	switch {
	case container.List() != nil:
		items := container.List().Items
		container.List().Items = append(items[:m.IntN(len(items)+1)], v)
	case container.Dict() != nil:
		container.Dict().Set(m.thread(), []value.Value{value.Str("k"), value.Str("$k"), value.Int(1), m.root.Value()}[m.IntN(4)], v)
	default:
		container.Instance().Set([]string{"a", "b", "extra"}[m.IntN(3)], v)
	}
}

func (m *mutator) mutate() {
	switch m.IntN(12) {
	case 0, 1:
		m.elements = append(m.elements, &m.add(m.node(), m.item, m.anyValue(3), m.anyValue(1)).Element)
	case 2:
		class := m.g.Bind(value.EdgeClass, []string{"generic", "road", "rail"}[m.IntN(3)], nil).Class
		_ = m.g.Connect(m.g.NewEdge(class), m.node(), m.node(), m.IntN(2) == 0) // an administrator may
	case 3, 4:
		if e := m.element(); e != &m.root.Element {
			m.g.Remove(e)
		}
	case 5:
		if hub, other := m.node(), m.node(); m.IntN(8) == 0 {
			for range m.IntN(2 * chunkLen) {
				m.connect(hub, other, false)
			}
		}
	case 6:
		e := m.element()
		e.SetMeta(e.Meta.WithGrant(masterID(m.Uint32N(3)+2), graph.Level(m.IntN(4))))
	case 7:
		if n := m.node(); n.Class() == m.item {
			n.SetSlot(m.IntN(2), m.anyValue(3))
		}
	default:
		if len(m.containers) > 0 {
			m.put(m.containers[m.IntN(len(m.containers))], m.anyValue(2))
		}
	}
}

// The model is the graph in memory: the next command must find what this one left.
func TestTheNextCommandSeesWhatTheLastLeft(t *testing.T) {
	storetest.Each(t, func(t *testing.T, location string) {
		random := rand.New(rand.NewPCG(uint64(min(len(location), 1)), *modelSeed))
		f := newFixture(t, location)
		states, at := []string{f.dump()}, 0
		for round := range *modelRounds {
			undo, redo := 0, 0
			f.must(f.try(Read, func(c command) { undo, redo = c.History() }))
			switch choice := random.IntN(10); {
			case choice < 2 && undo > 0:
				f.write(func(c command) { _, err := c.Undo(); f.must(err) })
				at--
			case choice < 4 && redo > 0:
				f.write(func(c command) { _, err := c.Redo(); f.must(err) })
				at++
			default:
				f.must(f.try(Mode(1+round%2), func(c command) {
					m := newMutator(c, random)
					for range 1 + random.IntN(8) {
						m.mutate()
					}
					c.root.Set("round", value.Int(round))
					states, at = append(states[:at+1], c.dump()), at+1
				}))
			}
			f.check()
			if got := f.dump(); got != states[at] {
				t.Fatalf("round %d: %s", round, firstDifference(got, states[at]))
			}
			if tables, _ := f.written(func(c command) { newMutator(c, random) }); tables != "" {
				t.Fatalf("round %d: reading changed %s", round, tables)
			}
		}
		f.must(f.Compact(t.Context(), false))
		f.check()
		checkExport(f, states[at])
	})
}

var (
	modelSeed   = flag.Uint64("seed", 1, "of the random changes")
	modelRounds = flag.Int("rounds", 100, "how many random commands each store gets")
)

func checkExport(f fixture, want string) {
	var first, second bytes.Buffer
	losses, err := f.Export(f.Context(), &first)
	f.must(err)
	imported := openFixture(f.TB, "")
	_, err = imported.Import(f.Context(), "export", first.String(), false)
	f.must(err)
	_, err = imported.Export(f.Context(), &second)
	f.must(err)
	if got := imported.dump(); got != want || len(losses) > 0 {
		f.Errorf("after export and import: %v %s", losses, firstDifference(got, want))
	}
	if first.String() != second.String() {
		f.Errorf("the second export: %s", firstDifference(second.String(), first.String()))
	}
}

func firstDifference(got, want string) string {
	at := 0
	for at < min(len(got), len(want)) && got[at] == want[at] {
		at++
	}
	around := func(text string) string { return text[max(0, at-150):min(len(text), at+100)] }
	return "got\n" + around(got) + "\nwant\n" + around(want)
}
