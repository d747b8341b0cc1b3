package session

import (
	"fmt"
	"time"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// entity is anything that has an id: a master, a sentinel, a definition, or an element of a graph.
type entity interface {
	id() vault.ID
	// title names it in messages, as "j_type:kind:name:jid".
	title(c *call) string
	describe(c *call, detailed bool) object
	meta() *graph.Meta
	setMeta(c *call, meta *graph.Meta)
}

// The levels that commands ask for, beyond those of the graph.
const (
	// toName is enough to grant a master access, or to present a walker's key.
	toName = graph.NoAccess
	// toOwn is what only the owner and administrators have.
	toOwn = graph.Write + 1
)

// allow is the one check of a command's access to an object. Its refusal shows no content.
func (c *call) allow(level graph.Level, e entity) error {
	if level == toName || c.levelOn(e) >= level {
		return nil
	}
	verb := map[graph.Level]string{graph.Read: "read", graph.Link: "add to", graph.Write: "change", toOwn: "manage"}[level]
	return fmt.Errorf("%s may not %s %s, which belongs to another master", c.me.Name, verb, c.jid(e.id()))
}

func (c *call) levelOn(e entity) graph.Level {
	if c.me.Super || e.meta().Owner == c.me.ID || e.id() == c.me.ID {
		return toOwn
	}
	if e, ok := e.(element); ok {
		return c.graph().Level(e.Element)
	}
	return e.meta().LevelOf(c.me.actor())
}

// load returns the object with an id, or nil.
func (c *call) load(id vault.ID) entity {
	switch vault.KindOf(id) {
	case vault.Master:
		if m := c.master(id); m != nil {
			return m
		}
	case vault.Sentinel:
		if s, ok := sentinels.GetID(c.tx, id); ok {
			return &s
		}
	case vault.Architype:
		if d, ok := definitions.GetID(c.tx, id); ok {
			return &d
		}
	case vault.Node, vault.Edge, vault.Walker:
		if e := c.graph().ByID(id); e != nil {
			return element{e}
		}
	}
	return nil
}

// find returns the object that an id or an alias names, if the caller has the level on it.
func (c *call) find(text string, level graph.Level) (entity, error) {
	target := c.expandAlias(text)
	if e := c.load(c.parseID(target)); e != nil {
		return e, c.allow(level, e)
	}
	switch _, isID := graph.ParseUUID(target); {
	case target != text:
		return nil, fmt.Errorf("the alias %q stands for %q, which names no object", text, brief(target))
	case isID:
		return nil, fmt.Errorf("no object has the id %s", text)
	}
	return nil, fmt.Errorf("%q is neither an id nor an alias%s", brief(text), source.Suggest(text, c.aliasNames()))
}

// argument returns the object that a parameter names, which must be a T that passes
// the test, if there is one. The error calls such an object what.
func argument[T entity](c *call, param string, level graph.Level, what string, test func(T) bool) (found T, err error) {
	e, err := c.find(c.text(param), level)
	if err != nil {
		return found, fmt.Errorf("%s%w", c.flagLead(param), err)
	}
	if t, ok := e.(T); ok && (test == nil || test(t)) {
		return t, nil
	}
	return found, fmt.Errorf("%s%s is not %s", c.flagLead(param), c.text(param), what)
}

// flagLead starts a message with a parameter's flag, unless it is one that is given without.
func (a *arguments) flagLead(param string) string {
	if p, _ := a.op.Param(param); p.Bare {
		return ""
	}
	return "-" + param + ": "
}

func (c *call) objectArg(param string, level graph.Level) (entity, error) {
	return argument[entity](c, param, level, "an object", nil)
}

// masterArg also takes the name of one of the caller's own masters, unless that is an alias.
func (c *call) masterArg(param string) (*master, error) {
	if name := c.text(param); c.expandAlias(name) == name && c.parseID(name) == 0 {
		if m, err := c.subordinate(c.me, name); err == nil {
			return m, nil
		}
	}
	return argument[*master](c, param, toName, "a master", nil)
}

// identity is what every record with an id has.
type identity struct {
	ID       vault.ID    `msgpack:"id"`
	Name     string      `msgpack:"name"`
	Kind     string      `msgpack:"kind"`
	Owner    vault.ID    `msgpack:"owner"`
	Created  int64       `msgpack:"created"` // microseconds since 1970
	Everyone graph.Level `msgpack:"everyone"`
	Grants   []grant     `msgpack:"grants"`
}

// Memoized is the mark of [vault.Memoized], for masters, sentinels and definitions.
func (*identity) Memoized() {}

type grant struct {
	To    vault.ID    `msgpack:"to"`
	Level graph.Level `msgpack:"level"`
}

// newIdentity starts an object of the acting master.
func (c *call) newIdentity(of vault.Kind, kind, name string) identity {
	return identity{ID: c.tx.NewID(of), Name: name, Kind: kind, Owner: c.me.ID, Created: time.Now().UnixMicro(), Everyone: c.me.Default}
}

func (i *identity) id() vault.ID { return i.ID }

func (i *identity) meta() *graph.Meta {
	meta := &graph.Meta{Owner: i.Owner, Created: i.Created, Everyone: i.Everyone}
	for _, g := range i.Grants {
		meta.Grants = append(meta.Grants, graph.Grant(g))
	}
	return meta
}

func (i *identity) takeAccess(meta *graph.Meta) {
	i.Everyone, i.Grants = meta.Everyone, nil
	for _, g := range meta.Grants {
		i.Grants = append(i.Grants, grant(g))
	}
}

func (i *identity) titleAs(c *call, jType string) string {
	return jType + ":" + i.Kind + ":" + i.Name + ":" + c.jid(i.ID)
}

func (i *identity) describeAs(c *call, jType string, detailed bool) object {
	o := object{{"name", i.Name}, {"kind", i.Kind}, {"jid", c.jid(i.ID)}, {"j_timestamp", timestamp(i.Created)}, {"j_type", jType}}
	if !detailed {
		return o
	}
	var readers, writers []string
	for _, g := range i.Grants {
		if g.Level == graph.Write {
			writers = append(writers, c.jid(g.To))
		} else {
			readers = append(readers, c.jid(g.To))
		}
	}
	return append(o, object{
		{"j_master", c.jid(i.Owner)}, {"j_access", i.Everyone.Mode()}, {"j_r_acc_ids", readers}, {"j_rw_acc_ids", writers},
	}...)
}

// element is a node, an edge or a spawned walker.
type element struct{ *graph.Element }

func (e element) id() vault.ID                      { return e.ID }
func (e element) title(c *call) string              { return c.graph().Name(e.Element) }
func (e element) setMeta(_ *call, meta *graph.Meta) { e.SetMeta(meta) }

func (e element) meta() *graph.Meta {
	e.Load()
	return e.Meta
}

func (e element) describe(c *call, detailed bool) object {
	c.bindType(e.Element)
	d := c.graph().Describe(e.Element, detailed)
	o := make(object, 0, d.Len())
	for key, v := range d.All() {
		o = o.with(key.Str(), v)
	}
	return o
}

// describeAll lists objects as the call's -detailed asks.
func describeAll[T entity](c *call, list []T) []object {
	described := make([]object, len(list))
	for i, e := range list {
		described[i] = e.describe(c, c.flag("detailed"))
	}
	return described
}

func jids[T entity](c *call, list []T) []string {
	ids := make([]string, len(list))
	for i, e := range list {
		ids[i] = c.jid(e.id())
	}
	return ids
}

// records lists what a table files under the ids that a master made, oldest first.
func records[T any](c *call, t vault.Table[T], maker vault.ID) []*T {
	var list []*T
	for _, entry := range t.Scan(c.tx, maker, "") {
		list = append(list, &entry.Record)
	}
	return list
}
