package session

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// A shelf keeps walkers between commands: for each master, one of each name.
type shelf vault.Table[keptWalker]

const (
	spawned shelf = "spawned"
	yielded shelf = "yielded"
)

type keptWalker struct {
	Walker   vault.ID `msgpack:"walker"`
	Sentinel vault.ID `msgpack:"sentinel"` // whose code it runs
}

func (s shelf) table() vault.Table[keptWalker] { return vault.Table[keptWalker](s) }

func spawnedAlias(name string) string { return "spawned:walker:" + name }

// get returns the acting master's walker of that name, or nil.
func (s shelf) get(c *call, name string) *graph.Walker {
	if kept, ok := s.table().Get(c.tx, c.me.ID, name); ok {
		return c.graph().ByID(kept.Walker).Walker()
	}
	return nil
}

// put keeps a walker, in place of any other of its name.
func (s shelf) put(c *call, w *graph.Walker, snt vault.ID) {
	name := w.Class().Label
	if old := s.get(c, name); old != nil && old != w {
		c.graph().Remove(&old.Element)
	}
	c.tx.Keep(&w.Element)
	s.table().Put(c.tx, c.me.ID, name, keptWalker{Walker: w.ID, Sentinel: snt})
	if s == spawned {
		c.pointAlias(spawnedAlias(name), w.ID)
	}
}

func (s shelf) drop(c *call, name string) {
	if w := s.get(c, name); w != nil {
		c.dropAlias(spawnedAlias(name), w.ID)
		c.graph().Remove(&w.Element)
	}
	s.table().Delete(c.tx, c.me.ID, name)
}

// list gives a master's walkers, oldest first.
func (s shelf) list(c *call, m *master) (walkers []element) {
	for _, entry := range s.table().Scan(c.tx, m.ID, "") {
		if e := c.graph().ByID(entry.Record.Walker); e != nil {
			walkers = append(walkers, element{e})
		}
	}
	slices.SortFunc(walkers, func(a, b element) int { return cmp.Compare(a.ID, b.ID) })
	return walkers
}

func (s shelf) names(c *call) (names []string) {
	for _, entry := range s.table().Scan(c.tx, c.me.ID, "") {
		names = append(names, entry.Name)
	}
	return names
}

// The handlers that both shelves have.

func (s shelf) listAll(c *call) (any, error) { return describeAll(c, s.list(c, c.me)), nil }

func (s shelf) deleteNamed(c *call) (any, error) {
	name := c.text("name")
	if s.get(c, name) == nil {
		return nil, fmt.Errorf("there is no %s walker %q%s", s, name, source.Suggest(name, s.names(c)))
	}
	s.drop(c, name)
	return succeeded("Walker %s deleted!", name), nil
}

func (s shelf) clear(c *call) (any, error) {
	names := s.names(c)
	for _, name := range names {
		s.drop(c, name)
	}
	return succeeded("All %d %s walkers destroyed.", len(names), s), nil
}

// sentinelOf returns the sentinel that a kept walker came from, or else its owner's active one.
func (c *call) sentinelOf(w *graph.Walker) vault.ID {
	for _, s := range []shelf{spawned, yielded} {
		if kept, _ := s.table().Get(c.tx, w.Meta.Owner, w.Class().Label); kept.Walker == w.ID {
			return kept.Sentinel
		}
	}
	return c.activeSentinelID(cmp.Or(c.master(w.Meta.Owner), c.me))
}
