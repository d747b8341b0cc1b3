package session

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// master is a user of the machine. It is owned by its head, or else by itself.
type master struct {
	identity `msgpack:",inline"`
	Super    bool        `msgpack:"super"`
	Head     vault.ID    `msgpack:"head"`
	Default  graph.Level `msgpack:"default"` // what everyone may do with its future objects

	ActiveGraph    vault.ID `msgpack:"active_graph"`
	ActiveSentinel vault.ID `msgpack:"active_sentinel"`
	FollowsGlobal  bool     `msgpack:"follows_global"` // its active sentinel is whichever is global
}

// actingMaster returns whom the logged-in master chose to act as, while it still may.
func (c *call) actingMaster() *master {
	if id, ok := acting.Get(c.tx, c.login.ID, ""); ok {
		if m := c.master(id); m != nil && (c.login.Super || m.Head == c.login.ID && !m.Super) {
			return m
		}
	}
	return c.login
}

// master returns the transaction's one copy of a master, or nil.
func (c *call) master(id vault.ID) *master {
	if m, ok := c.masters[id]; ok || vault.KindOf(id) != vault.Master {
		return m
	}
	m, ok := masters.GetID(c.tx, id)
	switch {
	case !ok && id != vault.Admin:
		return nil
	case !ok: // the administrator has no record until something about it changes
		m = master{identity: identity{ID: id, Name: "admin", Kind: masterKind, Owner: id, Created: c.tx.Created().UnixMicro()}, Super: true}
	}
	c.masters[id] = &m
	return &m
}

func (c *call) subordinate(head *master, name string) (*master, error) {
	if id, ok := subordinates.Get(c.tx, head.ID, name); ok && c.master(id) != nil {
		return c.master(id), nil
	}
	var known []string
	for _, m := range c.subordinatesOf(head) {
		known = append(known, m.Name)
	}
	return nil, fmt.Errorf("%s has no master named %q%s", head.Name, name, source.Suggest(name, known))
}

// subordinatesOf lists the masters that head created, oldest first.
func (c *call) subordinatesOf(head *master) (list []*master) {
	for _, entry := range subordinates.Scan(c.tx, head.ID, "") {
		if m := c.master(entry.Record); m != nil {
			list = append(list, m)
		}
	}
	slices.SortFunc(list, func(a, b *master) int { return cmp.Compare(a.ID, b.ID) })
	return list
}

// deleteMaster removes a master with all that it owns, the masters under it too.
func (c *call) deleteMaster(first *master) error {
	if first.ID == vault.Admin {
		return errors.New("admin is the session's own administrator and cannot be deleted; reset empties the session")
	}
	subordinates.Delete(c.tx, first.Head, first.Name)
	for doomed := []*master{first}; len(doomed) > 0; {
		m := doomed[0]
		doomed = append(doomed[1:], c.subordinatesOf(m)...)
		if vault.MakerOf(c.globalSentinelID()) == m.ID {
			globals.Delete(c.tx, vault.Shared, globalSentinelName)
		}
		c.closeAccount(m)
		c.tx.DeleteMaster(m.ID)
		c.masters[m.ID] = nil
	}
	return nil
}

func (m *master) save(c *call) { masters.PutID(c.tx, m.ID, *m) }

func (m *master) actor() graph.Actor {
	return graph.Actor{ID: m.ID, Admin: m.Super, Default: m.Default}
}

func (m *master) jType() string {
	if m.Super {
		return "super_master"
	}
	return "master"
}

func (m *master) title(c *call) string { return m.titleAs(c, m.jType()) }

func (m *master) setMeta(c *call, meta *graph.Meta) {
	m.takeAccess(meta)
	m.save(c)
}

func (m *master) describe(c *call, detailed bool) object {
	o := m.describeAs(c, m.jType(), detailed)
	if !detailed {
		return o
	}
	return append(o, object{
		{"head_master_id", c.jidOrNull(m.Head)},
		{"sub_master_ids", jids(c, c.subordinatesOf(m))},
		{"alias_map", c.aliasMap(m)},
		{"active_gph_id", c.jidOrNull(m.ActiveGraph)},
		{"graph_ids", jids(c, c.rootsOf(m))},
		{"active_snt_id", c.jidOrNull(c.activeSentinelID(m))},
		{"sentinel_ids", jids(c, records(c, sentinels, m.ID))},
		{"spawned_walker_ids", jids(c, spawned.list(c, m))},
		{"yielded_walkers_ids", jids(c, yielded.list(c, m))},
		{"perm_default", m.Default.Mode()},
	}...)
}

const (
	masters vault.Table[master] = "master"
	// subordinates holds, under a master and by name, the masters that it created.
	subordinates vault.Table[vault.ID] = "subordinate"
	// acting holds, under a master that logs in, the master that it acts as.
	acting vault.Table[vault.ID] = "acting"
)

const masterKind = "Jaseci Master"
