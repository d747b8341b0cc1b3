package session

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/session/internal/vault"
)

const aliases vault.Table[alias] = "alias"

type alias struct {
	Value string   `msgpack:"value"`
	Order vault.ID `msgpack:"order"` // rises with each new alias of a master
}

// The automatic aliases that have fixed names.
const (
	activeGraphAlias    = "active:graph"
	activeSentinelAlias = "active:sentinel"
)

func aliasOperations() []Operation {
	name := required(Text, "name", "the alias").bare().completed(CompleteAlias)
	return []Operation{{
		Name: "alias register", Topic: TopicGraphs, Level: User, Writes: true,
		Summary: "Give an id a short name",
		Help:    "An alias stands wherever an id is wanted. Registering a name again replaces its value.",
		Example: "alias register home -value active:graph",
		Params:  []Param{name, required(Text, "value", "what it stands for; an alias is replaced by its value").completed(CompleteAlias)},
		run:     aliasRegister,
	}, {
		Name: "alias list", Topic: TopicGraphs, Level: User,
		Summary: "List your aliases, oldest first",
		Help: "These are kept for you: active:graph, active:sentinel, sentinel:S, S:walker:W, S:architype:A " +
			"and spawned:walker:W.",
		Example: "alias list",
		run:     func(c *call) (any, error) { return c.aliasMap(c.me), nil },
	}, {
		Name: "alias delete", Topic: TopicGraphs, Level: User, Writes: true,
		Summary: "Remove an alias",
		Example: "alias delete home",
		Params:  []Param{name},
		run:     aliasDelete,
	}, {
		Name: "alias clear", Topic: TopicGraphs, Level: User, Writes: true,
		Summary: "Remove all your aliases",
		Help:    "The active graph and sentinel stay active.",
		Example: "alias clear",
		run:     aliasClear,
	}}
}

func aliasRegister(c *call) (any, error) {
	name, target := c.text("name"), c.expandAlias(c.text("value"))
	if name == "" {
		return nil, usagef("an alias needs a name")
	}
	c.setAlias(name, target)
	return response("Alias from '%s' to '%s' set!", name, target), nil
}

func aliasDelete(c *call) (any, error) {
	name := c.text("name")
	if _, ok := aliases.Get(c.tx, c.me.ID, name); !ok {
		return nil, fmt.Errorf("there is no alias %q%s", name, source.Suggest(name, c.aliasNames()))
	}
	aliases.Delete(c.tx, c.me.ID, name)
	return succeeded("Alias %s successfully deleted", name), nil
}

func aliasClear(c *call) (any, error) {
	names := c.aliasNames()
	for _, name := range names {
		aliases.Delete(c.tx, c.me.ID, name)
	}
	return response("All %d aliases deleted", len(names)).with("removed", len(names)), nil
}

func (c *call) aliasMap(m *master) object {
	entries := aliases.Scan(c.tx, m.ID, "")
	slices.SortFunc(entries, func(a, b vault.Entry[alias]) int { return cmp.Compare(a.Record.Order, b.Record.Order) })
	var all object
	for _, entry := range entries {
		all = all.with(entry.Name, c.aliasValue(m, entry.Name, entry.Record))
	}
	return all
}

func (c *call) aliasNames() (names []string) {
	if c.me == nil {
		return nil
	}
	for _, entry := range aliases.Scan(c.tx, c.me.ID, "") {
		names = append(names, entry.Name)
	}
	return names
}

// expandAlias returns what text stands for, which is itself unless it is an alias.
func (c *call) expandAlias(text string) string {
	if c.me != nil && len(text) <= vault.MaxName {
		if a, ok := aliases.Get(c.tx, c.me.ID, text); ok {
			return c.aliasValue(c.me, text, a)
		}
	}
	return text
}

// aliasValue lets active:sentinel follow the global sentinel, if its master does.
func (c *call) aliasValue(m *master, name string, a alias) string {
	if name == activeSentinelAlias && m.FollowsGlobal && c.globalSentinelID() != 0 {
		return c.jid(c.globalSentinelID())
	}
	return a.Value
}

func (c *call) setAlias(name, target string) {
	a, known := aliases.Get(c.tx, c.me.ID, name)
	if !known {
		a.Order = c.tx.NewID(vault.Other)
	}
	a.Value = target
	aliases.Put(c.tx, c.me.ID, name, a)
}

// dropAlias removes an automatic alias, unless it has come to name something else.
func (c *call) dropAlias(name string, of vault.ID) {
	if c.expandAlias(name) == c.jid(of) {
		aliases.Delete(c.tx, c.me.ID, name)
	}
}

// pointAlias makes an automatic alias name an object, or removes it if id is zero.
func (c *call) pointAlias(name string, id vault.ID) {
	if id == 0 {
		aliases.Delete(c.tx, c.me.ID, name)
		return
	}
	c.setAlias(name, c.jid(id))
}
