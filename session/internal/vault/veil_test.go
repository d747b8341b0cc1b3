package vault

import (
	"testing"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// veilFixture gives the root a private child, and a public one that refers to it and has an
// edge to it. The private child and the edge share a list.
func veilFixture(t *testing.T) fixture {
	f := newFixture(t, "")
	f.write(func(c command) {
		item, shared := c.define(value.NodeClass, "item", "held"), list(value.Str("secret"))
		private := c.add(c.root, item, shared)
		public := c.add(c.root, item, private.Value())
		public.SetMeta(&graph.Meta{Owner: Admin, Everyone: graph.Write})
		edge := c.g.NewEdge(c.define(value.EdgeClass, "bond", "held"))
		edge.SetSlot(0, shared)
		f.must(c.g.Connect(edge, public, private, false))
	})
	return f
}

func TestVeilsFollowWhoeverActs(t *testing.T) {
	for _, first := range []ID{Admin, guest} {
		f := veilFixture(t)
		f.write(func(c command) {
			c.ActAs(first, false)
			private := graph.NodeOf(c.child(1).Slot(0))
			for _, actor := range []ID{first, guest, Admin, guest, Admin, guest} {
				c.ActAs(actor, false)
				if held := private.Get("held"); held.IsSet() != (actor == Admin) {
					t.Errorf("the field is visible: %v, to the owner: %v", held.IsSet(), actor == Admin)
				} else if held.IsSet() {
					held.List().Items = append(held.List().Items[:1], value.Int(1))
				}
			}
		})
		f.write(func(c command) {
			if got := c.repr(c.child(0).Slot(0)); got != "['secret', 1]" {
				t.Errorf("the owner's change, veiled at the end, was saved as %s", got)
			}
		})
		f.check()
	}
}

func TestVeiledNeighboursSurviveADeletion(t *testing.T) {
	f := veilFixture(t)
	f.write(func(c command) {
		c.ActAs(guest, false)
		f.must(c.g.Delete(&c.child(1).Element))
	})
	f.check()
	f.write(func(c command) {
		if n := c.child(0); c.repr(n.Slot(0)) != "['secret']" || len(c.g.Side(n, graph.In)) != 1 {
			t.Errorf("the private node is now %s", c.dump())
		}
	})
}
