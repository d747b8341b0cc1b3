package vault

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/store"
	"github.com/jsctl/jsctl/session/internal/storetest"
)

var guest = masterID(2)

func TestUUIDs(t *testing.T) {
	var foreign UUID
	newFixture(t, "").write(func(c command) { foreign = c.UUID(Admin) })
	newFixture(t, "").write(func(c command) {
		for range 1000 {
			id := c.NewID(Node)
			u := c.UUID(id)
			if back, ok := c.ID(u); !ok || back != id || u[6]>>4 != 4 || u[8]>>6 != 2 {
				t.Fatalf("%x is %s", id, u)
			}
			u[id%16] ^= 1 << (id / 16 % 8)
			if _, ok := c.ID(u); ok {
				t.Fatalf("%s was guessed from its neighbour", u)
			}
		}
		if _, ok := c.ID(foreign); ok {
			t.Error("another session's UUID was accepted")
		}
	})
}

func TestAFailedOrInterruptedCommandChangesNothing(t *testing.T) {
	storetest.Each(t, func(t *testing.T, location string) {
		f := newFixture(t, location)
		ctx, interrupt := context.WithCancel(t.Context())
		for _, end := range []func() error{func() error { return errors.New("failed") }, func() error { interrupt(); return nil }} {
			if f.Run(ctx, Write, func(tx *Tx) error { rootTable.Delete(tx, Shared, ""); return end() }) == nil || f.dump() == "" {
				t.Error("it was committed")
			}
		}
	})
}

func TestConcurrentCommandsAllTakeEffect(t *testing.T) {
	storetest.Each(t, func(t *testing.T, location string) {
		const clients, rounds = 8, 8
		f := newFixture(t, location)
		var group sync.WaitGroup
		for client := range uint32(clients) {
			group.Go(func() {
				for range rounds {
					if err := f.try(Concurrent, func(c command) {
						c.ActAs(masterID(1+client%3), true)
						c.add(c.root, c.g.GenericNode)
					}); err != nil {
						t.Error(err)
					}
				}
			})
		}
		group.Wait()
		f.check()
		f.write(func(c command) {
			if got := len(c.g.Side(c.root, graph.Out)); got != clients*rounds {
				t.Errorf("the root has %d edges", got)
			}
		})
	})
}

// rightsFixture gives the root two children that hold lists. Everyone may read the first and write
// the second. A third holds only scalars, and may be read.
func rightsFixture(t *testing.T) fixture {
	f := newFixture(t, "")
	f.write(func(c command) {
		item := c.define(value.NodeClass, "item", "items", "n")
		for _, level := range []graph.Level{graph.Read, graph.Write} {
			c.add(c.root, item, list(), value.Int(0)).SetMeta(&graph.Meta{Owner: Admin, Everyone: level})
		}
		c.add(c.root, item, value.None, value.Int(0)).SetMeta(&graph.Meta{Owner: Admin, Everyone: graph.Read})
	})
	return f
}

func push(n *graph.Node) { n.Slot(0).List().Items = append(n.Slot(0).List().Items, value.None) }

func TestChangesWithoutTheRightAreRefused(t *testing.T) {
	for name, change := range map[string]func(command){
		"in place": func(c command) { push(c.child(0)) },
		"a field":  func(c command) { c.child(0).SetSlot(1, value.Int(1)) },
		"a scalar": func(c command) { c.child(2).SetSlot(1, value.Int(1)) },
		"before the owner acts": func(c command) {
			c.child(2).SetSlot(1, value.Int(1))
			c.ActAs(Admin, false)
		},
		"after the owner acted": func(c command) {
			c.ActAs(Admin, false)
			n := c.child(0)
			c.ActAs(guest, false)
			push(n)
		},
	} {
		f, warnings := rightsFixture(t), 0
		before := f.dump()
		for _, strict := range []bool{false, true} {
			err := f.try(Write, func(c command) {
				c.ActAs(guest, false)
				c.g.StrictWrites, c.Warn = strict, func(string) { warnings++ }
				change(c)
			})
			if (err != nil) != strict || warnings != 1 || f.dump() != before {
				t.Errorf("%s, strict %v: %d warnings, %v", name, strict, warnings, err)
			}
		}
	}
}

func TestRightsDoNotLeakThroughSharedValues(t *testing.T) {
	f := rightsFixture(t)
	f.write(func(c command) {
		push(c.child(0)) // by the owner, who then hands over
		c.ActAs(guest, false)
	})
	f.write(func(c command) { c.ActAs(guest, false); c.child(1).SetSlot(0, c.child(0).Slot(0)) })
	f.write(func(c command) { c.ActAs(guest, false); push(c.child(1)) })
	f.write(func(c command) {
		if got := c.repr(value.Tuple(c.child(0).Slot(0), c.child(1).Slot(0))); got != "([None], [None, None])" {
			t.Errorf("got %s", got)
		}
	})
}

func (f fixture) undo() (label string, err error) {
	f.write(func(c command) { label, err = c.Undo() })
	return label, err
}

func TestUndoKeepsTheLastCommands(t *testing.T) {
	f := newFixture(t, "")
	for i := range HistorySteps + 5 {
		f.write(func(c command) { c.Label(fmt.Sprint("step ", i)); c.root.Set("n", value.Int(i)) })
	}
	for i := HistorySteps + 4; i >= 5; i-- {
		if label, err := f.undo(); err != nil || label != fmt.Sprint("step ", i) {
			t.Fatalf("undid %q: %v", label, err)
		}
	}
	if _, err := f.undo(); err == nil || !strings.Contains(f.dump(), "n= 4") {
		t.Errorf("undid too much: %v", err)
	}
	f.check()
}

func TestUndoSparesAnotherUsersChange(t *testing.T) {
	f := rightsFixture(t)
	f.write(func(c command) { c.ActAs(guest, false); push(c.child(1)) })
	before := f.dump()
	if _, err := f.undo(); err == nil || !strings.Contains(err.Error(), "another user") || f.dump() != before {
		t.Errorf("got %v", err)
	}
}

func TestUndoStopsAtACommandTooLargeToKeep(t *testing.T) {
	f := newFixture(t, "")
	f.write(func(c command) { c.root.Set("text", value.Bytes(strings.Repeat("x", HistoryBytes))) })
	f.write(func(c command) { c.root.Set("text", value.None) })
	f.write(func(c command) { c.root.Set("text", value.True) })
	if _, err := f.undo(); err != nil {
		t.Error(err)
	}
	if _, err := f.undo(); err == nil || !strings.Contains(err.Error(), "64 MB") {
		t.Errorf("got %v", err)
	}
	f.check()
}

func TestANewerFormatIsRefused(t *testing.T) {
	path := storetest.File(t)
	f := newFixture(t, path)
	f.write(func(c command) { c.header.Format++; c.root.Set("x", value.None) })
	if err := f.try(Read, func(command) {}); err == nil || !strings.Contains(err.Error(), path+" is a session of format 2") {
		t.Errorf("got %v", err)
	}
}

func TestCheckAndExportNoticeEachLostRecord(t *testing.T) {
	f := newFixture(t, "")
	f.write(func(c command) {
		c.Label("")
		item, shared := c.define(value.NodeClass, "item", "a"), list(list())
		for range chunkLen + 10 {
			c.add(c.root, item, shared)
		}
		c.add(c.root, item, value.Str(strings.Repeat("x", 2*spillSize)))
	})
	var keys []string
	f.write(func(c command) { c.scan(".", func(key string, _ []byte) { keys = append(keys, key) }) })
	for _, key := range keys {
		damaged, repaired := openFixture(t, ""), openFixture(t, "")
		_, err := f.CopyTo(t.Context(), damaged.Vault, false)
		f.must(err)
		stored, err := damaged.store.Begin(t.Context(), Write)
		f.must(errors.Join(err, stored.Commit([]store.Change{{Key: key}})))
		if err := damaged.Run(t.Context(), Read, (*Tx).Check); err == nil || !strings.Contains(err.Error(), "is damaged") {
			t.Errorf("without %s, check gives %v", describeKey(key), err)
		}
		var export strings.Builder
		losses, err := damaged.Export(t.Context(), &export)
		f.must(err)
		// Counters and lists of edges are worked out again.
		if len(losses) == 0 && !strings.HasPrefix(key, chunkTable) && !strings.HasPrefix(key, string(counterTable)) {
			t.Errorf("without %s, export reports no loss", describeKey(key))
		}
		if _, err := repaired.Import(t.Context(), "export", export.String(), false); err != nil {
			t.Errorf("without %s: %v", describeKey(key), err)
		}
	}
}
