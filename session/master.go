package session

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/session/internal/vault"
)

const (
	masters vault.Table[master] = "master"
	// subordinates holds, under a master and by name, the masters that it created.
	subordinates vault.Table[vault.ID] = "subordinate"
	// acting holds, under a master that logs in, the master that it acts as.
	acting vault.Table[vault.ID] = "acting"
)

const masterKind = "Jaseci Master"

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

func masterOperations() []Operation {
	name := required(Text, "name", "the master's name").bare().completed(CompleteMaster)
	creation := append(newMasterParams(),
		optional(Bool, "set_active", "false", "act as the new master from now on; ignored through a server"))
	return []Operation{{
		Name: "master create", Topic: TopicUsers, Level: User, Writes: true,
		Summary: "Make a master under yours",
		Help:    "A master has its own graphs, sentinels, aliases and walkers. With a password it can log in to a server.",
		Example: "master create ada",
		Params:  creation,
		run:     func(c *call) (any, error) { return masterCreate(c, false) },
	}, {
		Name: "master createsuper", Topic: TopicUsers, Level: Admin, Writes: true,
		Summary: "Make an administrator under yours",
		Example: "master createsuper ops@example.org -password a-long-secret",
		Params:  creation,
		run:     func(c *call) (any, error) { return masterCreate(c, true) },
	}, {
		Name: "master get", Topic: TopicUsers, Level: User,
		Summary: "Show one of your masters",
		Example: "master get ada",
		Params:  []Param{name, choice("mode", "the form to show it in", "default"), detailedParam()},
		run:     masterGet,
	}, {
		Name: "master list", Topic: TopicUsers, Level: User,
		Summary: "List your masters",
		Example: "master list",
		Params:  []Param{detailedParam()},
		run:     func(c *call) (any, error) { return describeAll(c, c.subordinatesOf(c.me)), nil },
	}, {
		Name: "master self", Topic: TopicUsers, Level: User,
		Summary: "Show the master that you act as",
		Example: "master self",
		Params:  []Param{detailedParam()},
		run:     masterSelf,
	}, {
		Name: "master active get", Topic: TopicUsers, Level: User,
		Summary: `The same as "master self"`,
		Example: "master active get",
		Params:  []Param{detailedParam()},
		run:     masterSelf,
	}, {
		Name: "master active set", Topic: TopicUsers, Level: User, Writes: true, permanent: true,
		Summary: "Act as one of your masters",
		Help:    "It lasts until it is unset. The name is that of a master under the one who logged in.",
		Example: "master active set ada",
		Params:  []Param{name},
		run:     masterActiveSet,
	}, {
		Name: "master active unset", Topic: TopicUsers, Level: User, Writes: true, permanent: true,
		Summary: "Act as yourself again",
		Example: "master active unset",
		run:     func(c *call) (any, error) { return c.become(c.login), nil },
	}, {
		Name: "master become", Topic: TopicUsers, Level: Admin, Writes: true, permanent: true, byLogin: true,
		Summary: "Act as any master",
		Example: "master become urn:uuid:6f1c0c0e-8d0b-4a55-9d57-3c1f4b7a2e90",
		Params:  []Param{required(ID, "mast", "the master").bare()},
		run:     masterBecome,
	}, {
		Name: "master unbecome", Topic: TopicUsers, Level: Admin, Writes: true, permanent: true, byLogin: true,
		Summary: "Stop acting as another master",
		Example: "master unbecome",
		run:     func(c *call) (any, error) { return c.become(c.login), nil },
	}, {
		Name: "master delete", Topic: TopicUsers, Level: User, Writes: true,
		Summary: "Delete one of your masters, with all that it owns",
		Example: "master delete ada",
		Params:  []Param{name},
		run:     masterDelete,
	}}
}

func newMasterParams() []Param {
	return []Param{
		required(Text, "name", "the new master's name; an email address if it is to log in").bare(),
		optional(Text, "password", "", "a password of 8 characters or more, to log in with").secret(),
		optional(Text, "global_init", "", "give it the global sentinel and a graph, and run this walker there"),
		optional(Dict, "global_init_ctx", "{}", "values for that walker's fields"),
		optional(Dict, "other_fields", "{}", `details of the account: "name" and "password"`).secret(),
	}
}

func masterCreate(c *call, super bool) (any, error) {
	name := c.text("name")
	if _, taken := subordinates.Get(c.tx, c.me.ID, name); taken {
		return nil, fmt.Errorf("%s already has a master named %q", c.me.Name, name)
	}
	m, err := c.newMaster(name, c.me, super)
	if err != nil {
		return nil, err
	}
	result, err := c.welcome(m, false)
	if err == nil && c.flag("set_active") && !c.req.Caller.Remote {
		c.become(m)
	}
	return result, err
}

// newMaster makes a master under head, which may be nil.
func (c *call) newMaster(name string, head *master, super bool) (*master, error) {
	if strings.TrimSpace(name) == "" || strings.ContainsFunc(name, unicode.IsControl) {
		return nil, usagef("%q cannot be a master's name", brief(name))
	}
	id := c.tx.NewID(vault.Master)
	m := &master{identity: identity{ID: id, Name: name, Kind: masterKind, Owner: id, Created: time.Now().UnixMicro()}, Super: super}
	if head != nil {
		m.Owner, m.Head = head.ID, head.ID
		subordinates.Put(c.tx, head.ID, name, id)
	}
	c.masters[id] = m
	m.save(c)
	return m, nil
}

// welcome does for a new master what newMasterParams ask, and gives the result of creating it.
func (c *call) welcome(m *master, needsAccount bool) (object, error) {
	details, err := c.accountDetails("other_fields")
	if err != nil {
		return nil, err
	}
	if details.Password = cmp.Or(c.text("password"), details.Password); details.Password != "" || needsAccount {
		if err := c.openAccount(m, details); err != nil {
			return nil, err
		}
	}
	result := m.describe(c, false).with("user", m.describe(c, false))
	if walker := c.text("global_init"); walker != "" {
		defer c.as(m)()
		initialised, err := c.followGlobal(true, walker, "global_init_ctx")
		if err != nil {
			return nil, err
		}
		result = result.with("global_init", initialised)
	}
	return result.with("success", true), nil
}

func masterGet(c *call) (any, error) {
	m, err := c.subordinate(c.me, c.text("name"))
	if err != nil {
		return nil, err
	}
	return m.describe(c, c.flag("detailed")), nil
}

func masterSelf(c *call) (any, error) { return c.me.describe(c, c.flag("detailed")), nil }

func masterActiveSet(c *call) (any, error) {
	m, err := c.subordinate(c.login, c.text("name"))
	if err != nil {
		return nil, err
	}
	return c.become(m), nil
}

func masterBecome(c *call) (any, error) {
	m, err := c.masterArg("mast")
	if err != nil {
		return nil, err
	}
	return c.become(m), nil
}

func masterDelete(c *call) (any, error) {
	m, err := c.subordinate(c.me, c.text("name"))
	if err != nil {
		return nil, err
	}
	return succeeded("%s has been destroyed", m.Name), c.deleteMaster(m)
}

// become chooses whom later calls act as.
func (c *call) become(m *master) object {
	if m == c.login {
		acting.Delete(c.tx, c.login.ID, "")
	} else {
		acting.Put(c.tx, c.login.ID, "", m.ID)
	}
	return response("You are now %s", m.Name)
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
