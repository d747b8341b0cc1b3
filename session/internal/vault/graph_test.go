package vault

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

func (c command) defineColour() *value.Class {
	class := &value.Class{Name: "Colour", Bases: []*value.Class{value.EnumClass}, Module: value.NewModule("test")}
	class.Define("RED", value.Auto)
	class.Finish()
	class.Created(c.thread())
	c.g.Define(class)
	return class
}

// stamp is a value written in Go.
type stamp struct{ n int64 }

func (stamp) Class() *value.Class                          { return value.ObjectClass }
func (s stamp) Repr(*value.Thread) string                  { return fmt.Sprintf("stamp(%d)", s.n) }
func (s stamp) Freeze(*value.Thread) (string, value.Value) { return "stamp", value.Int(s.n) }

func TestEveryKindOfValueComesBack(t *testing.T) {
	f := newFixture(t, "")
	var want string
	f.write(func(c command) {
		red, set, frozen := c.defineColour().Member("RED"), value.NewSet(), value.NewSet()
		set.Add(c.thread(), value.Tuple(red, value.Int(1)))
		frozen.Frozen = true
		box := value.NewInstance(c.define(value.ObjClass, "box", "x"))
		box.SetSlot(0, red)
		all := list(value.None, value.True, value.Int(int64(math.MinInt64)), value.BigInt(new(big.Int).Lsh(big.NewInt(-3), 99)),
			value.Float(2), value.Float(math.Inf(-1)), value.Float(math.NaN()), value.Str(""), value.Str("\"é\x00\xff"), value.Bytes("\xff"), value.Tuple(),
			set.Value(), frozen.Value(), box.Value(), value.IntClass.Value(), value.Wrap(&value.Range{Stop: 3, Step: 1}), value.Wrap(stamp{7}))
		c.root.Set("all", all)
		want = c.repr(all)
	})
	f.write(func(c command) { c.root.Set("rewritten", value.True) }) // by a program that lacks the types
	checkExport(f, f.dump())
	f.write(func(c command) {
		all := c.root.Get("all")
		if got := c.repr(all); got != want {
			t.Errorf("with stand-ins: got %s, want %s", got, want)
		}
		c.g.Thaw = func(_ *value.Thread, _ string, state value.Value) value.Value { return value.Wrap(stamp{state.Int()}) }
		red, box := c.defineColour().Member("RED"), c.define(value.ObjClass, "box", "x")
		items := all.List().Items
		if !items[11].Set().Has(c.thread(), value.Tuple(red, value.Int(1))) || value.ClassOf(items[13]) != box || items[16].Object() != (stamp{7}) {
			t.Errorf("stand-ins are left in %s", c.repr(all))
		}
	})
}

func TestAnUnstorableValueNamesItsField(t *testing.T) {
	deep := list()
	for range 3000 {
		deep = list(deep)
	}
	for want, v := range map[string]value.Value{"type builtin_function": value.NewBuiltin("f()", nil).Value(), "nesting=N": deep} {
		f := newFixture(t, "")
		before := f.dump()
		err := f.try(Write, func(c command) { c.add(c.root, c.define(value.NodeClass, "item", "a", "b"), value.None, list(v)) })
		if err == nil || !strings.Contains(err.Error(), `field "b" of node item`) || !strings.Contains(err.Error(), want) || f.dump() != before {
			t.Errorf("got %v", err)
		}
	}
}

func TestFieldsFollowTheCode(t *testing.T) {
	f := newFixture(t, "")
	f.write(func(c command) {
		c.add(c.root, c.define(value.NodeClass, "item", "old", "kept"), value.Int(1), value.Int(2))
	})
	show := func(want string, fields ...string) {
		t.Helper()
		tables, _ := f.written(func(c command) {
			if fields != nil {
				c.define(value.NodeClass, "item", fields...)
			}
			if got := c.repr(c.child(0).Value()); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		})
		if tables != "" {
			t.Errorf("showing %s changed %s", want, tables)
		}
	}
	show("item(old=1, kept=2)")
	show("item(new=[], kept=2)", "new", "kept")
	f.write(func(c command) {
		c.child(0).Set("kept", value.Int(3))
		c.define(value.NodeClass, "item", "new", "kept")
	})
	f.write(func(c command) {
		c.define(value.NodeClass, "item", "kept", "newer")
		c.child(0).Get("newer").List().Items = []value.Value{value.Int(4)}
	})
	show("item(old=1, kept=3, newer=[4])", "old", "kept", "newer")
}

func TestOnlyWhatIsReachedIsSaved(t *testing.T) {
	f := newFixture(t, "")
	if tables, _ := f.written(func(c command) {
		c.add(c.g.NewNode(c.g.GenericNode), c.g.GenericNode)
		c.g.Remove(&c.add(c.root, c.g.GenericNode).Element)
	}); tables != "" {
		t.Errorf("changed %s", tables)
	}
	f.write(func(c command) { c.root.Set("edge", c.g.NewEdge(c.g.GenericEdge).Value()) })
	f.write(func(c command) {
		f.must(c.g.Connect(graph.EdgeOf(c.root.Get("edge")), c.root, c.g.NewNode(c.g.GenericNode), true))
	})
	f.check()
	f.write(func(c command) {
		if counts := c.Count(); counts.Nodes != 2 || counts.Edges != 1 {
			t.Errorf("%+v", counts)
		}
	})
}

func TestAHubIsNeitherReadNorRewritten(t *testing.T) {
	f := newFixture(t, "")
	var middle ID
	f.write(func(c command) {
		for i := range 50_000 {
			if n := c.add(c.root, c.g.GenericNode); i == 20_000 {
				middle = n.ID
			}
		}
	})
	for name, change := range map[string]func(command){
		"adding":   func(c command) { c.add(c.root, c.g.GenericNode) },
		"deleting": func(c command) { c.g.Remove(c.g.ByID(middle)) },
	} {
		var tx *Tx
		if _, size := f.written(func(c command) { tx = c.Tx; change(c) }); size > 8000 || len(tx.read) > 12 {
			t.Errorf("%s one node read %d records and wrote %d bytes", name, len(tx.read), size)
		}
	}
	f.check()
	f.write(func(c command) { c.DeleteGraph(c.root) })
	f.write(func(c command) {
		if got := strings.Join(c.tables(), " "); got != ".counters .header .history .undo root" {
			t.Errorf("the tables left are %s", got)
		}
	})
}

func TestALongChainOfSharedValuesLoads(t *testing.T) {
	const length = 20_000
	f := newFixture(t, "")
	f.write(func(c command) {
		item, link := c.define(value.NodeClass, "item", "link"), value.None
		for range length {
			link = list(link)
			c.add(c.root, item, link)
		}
	})
	f.write(func(c command) {
		found := 0
		for link := c.child(length - 1).Slot(0); link.List() != nil; link = link.List().Items[0] {
			found++
		}
		if found != length {
			t.Errorf("found %d links", found)
		}
	})
}

func TestAWalkIsKept(t *testing.T) {
	f := newFixture(t, "")
	var want string
	f.write(func(c command) {
		class, n := c.define(value.WalkerClass, "w", "seen"), c.g.NewNode(c.g.GenericNode)
		w := c.g.NewWalker(class)
		w.Here, w.Steps, w.Yielded, w.Doomed = &c.root.Element, 3, true, []*graph.Element{&n.Element}
		w.Ignored, w.Children = map[*graph.Node]bool{n: true}, map[string]*graph.Walker{"w": c.g.NewWalker(class)}
		w.Queue.Push(&n.Element)
		c.root.Set("walker", w.Value())
		want = c.dump()
	})
	checkExport(f, want)
	f.write(func(c command) { c.g.Remove(graph.ElementOf(c.root.Get("walker"))) })
	f.write(func(c command) {
		if left := c.Count().Walkers; left != 0 {
			t.Errorf("%d walkers outlive their parent", left)
		}
	})
}

func TestDeleteGraphSparesOtherGraphs(t *testing.T) {
	f := newFixture(t, "")
	f.write(func(c command) {
		c.g.SetRoot(c.root)
		doomed, other := c.add(c.root, c.g.GenericNode), c.g.NewRoot()
		c.g.SetRoot(other)
		c.connect(doomed, c.add(other, c.g.GenericNode), false)
	})
	f.write(func(c command) { c.DeleteGraph(c.root) })
	f.check()
	f.write(func(c command) {
		if counts := c.Count(); counts.Nodes != 2 || counts.Edges != 1 {
			t.Errorf("%+v", counts)
		}
	})
}
