package session

import (
	"errors"
	"fmt"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// globals holds the strings that all masters share: global variables and settings.
const globals vault.Table[global] = "global"

type global struct {
	Value   string `msgpack:"value"`
	Setting bool   `msgpack:"setting"`
}

const globalSentinelName = "GLOB_SENTINEL"

func globalOperations() []Operation {
	name := required(Text, "name", "the variable's name").bare()
	return []Operation{{
		Name: "global get", Topic: TopicMachine, Level: User,
		Summary: "Show a global variable",
		Example: "global get season",
		Params:  []Param{name},
		run:     globalGet,
	}, {
		Name: "global set", Topic: TopicMachine, Level: Admin, Writes: true,
		Summary: "Set a variable that all masters share",
		Help:    "The value is a string. std.get_global reads it as JSON where it can, so 41 arrives as a number.",
		Example: "global set season -value autumn",
		Params:  []Param{name, required(Text, "value", "its value")},
		run:     globalSet,
	}, {
		Name: "global delete", Topic: TopicMachine, Level: Admin, Writes: true,
		Summary: "Delete a global variable",
		Example: "global delete season",
		Params:  []Param{name},
		run:     globalDelete,
	}, {
		Name: "global sentinel set", Topic: TopicCode, Level: Admin, Writes: true,
		Summary: "Offer a sentinel to every master",
		Help:    `It becomes read-only to all. They use it through "sentinel active global" or "sentinel pull".`,
		Example: "global sentinel set -snt sentinel:app",
		Params:  []Param{sntParam()},
		run:     onSentinel(toOwn, globalSentinelSet),
	}, {
		Name: "global sentinel unset", Topic: TopicCode, Level: Admin, Writes: true,
		Summary: "Withdraw the global sentinel, and make it private again",
		Example: "global sentinel unset",
		Params:  []Param{optional(ID, "snt", "", "accepted for old scripts, and ignored")},
		run:     globalSentinelUnset,
	}, {
		Name: "global sentinel setaccess", Topic: TopicCode, Level: Admin, Writes: true,
		Summary: "Let every master read a sentinel and its definitions",
		Example: "global sentinel setaccess -snt sentinel:app",
		Params:  []Param{sntParam()},
		run: onSentinel(toOwn, func(c *call, s *sentinel) (any, error) {
			s.publish(c, graph.Read)
			return response("Sentinel '%s' is now globally accessible (read-only).", s.title(c)), nil
		}),
	}, {
		Name: "global sentinel revokeaccess", Topic: TopicCode, Level: Admin, Writes: true,
		Summary: "Make a sentinel and its definitions private",
		Example: "global sentinel revokeaccess -snt sentinel:app",
		Params:  []Param{sntParam()},
		run: onSentinel(toOwn, func(c *call, s *sentinel) (any, error) {
			s.publish(c, graph.NoAccess)
			return response("Sentinel '%s' is now private.", s.title(c)), nil
		}),
	}}
}

func globalGet(c *call) (any, error) {
	text, ok, err := c.readGlobal(c.text("name"))
	if !ok {
		return object{{"value", nil}}, err
	}
	return object{{"value", text}}, err
}

func globalSet(c *call) (any, error) {
	name, text := c.text("name"), c.text("value")
	if err := c.checkVariable(name); err != nil {
		return nil, err
	}
	globals.Put(c.tx, vault.Shared, name, global{Value: text})
	return succeeded("Global variable '%s' to '%s' set!", name, text), nil
}

func globalDelete(c *call) (any, error) {
	name := c.text("name")
	if err := c.checkVariable(name); err != nil {
		return nil, err
	}
	if _, ok := c.global(name); !ok {
		return nil, fmt.Errorf("there is no global variable %q", name)
	}
	globals.Delete(c.tx, vault.Shared, name)
	return succeeded("Global %s deleted.", name), nil
}

// readGlobal keeps the settings, which may hold secrets, from ordinary masters.
func (c *call) readGlobal(name string) (text string, ok bool, err error) {
	g, ok := c.global(name)
	if g.Setting && !c.me.Super {
		return "", false, fmt.Errorf("%s is a setting, which only an administrator may read", name)
	}
	return g.Value, ok, nil
}

// checkVariable refuses the names that other commands look after.
func (c *call) checkVariable(name string) error {
	if name == globalSentinelName {
		return fmt.Errorf(`%s names the global sentinel; use "global sentinel set" or "global sentinel unset"`, name)
	}
	if g, _ := c.global(name); g.Setting || slices.Contains(settingNames(), name) {
		return fmt.Errorf(`%s is a setting; use "config set" or "config delete"`, name)
	}
	return nil
}

func (c *call) global(name string) (global, bool) {
	c.copyShared()
	return globals.Get(c.tx, vault.Shared, name)
}

// copyShared gives a scratch session the globals, log handlers and loaded actions of the real one.
// It waits until they are wanted, so that most runs of a file never open the session.
func (c *call) copyShared() {
	if !c.scratch || c.copied {
		return
	}
	c.copied = true
	err := c.session.vault.Run(c.ctx, vault.Read, func(real *vault.Tx) error {
		copyTable(globals, real, c.tx)
		copyTable(logHandlers, real, c.tx)
		copyTable(actionSources, real, c.tx)
		return nil
	})
	if err != nil {
		value.Abort(err)
	}
}

func copyTable[T any](t vault.Table[T], from, to *vault.Tx) {
	for _, entry := range t.Scan(from, vault.Shared, "") {
		t.Put(to, vault.Shared, entry.Name, entry.Record)
	}
}

func globalSentinelSet(c *call, s *sentinel) (any, error) {
	s.publish(c, graph.Read)
	globals.Put(c.tx, vault.Shared, globalSentinelName, global{Value: c.jid(s.ID)})
	return response("Global sentinel set to '%s'!", s.title(c)), nil
}

func globalSentinelUnset(c *call) (any, error) {
	if s, err := c.globalSentinel(); err == nil {
		s.publish(c, graph.NoAccess)
	}
	globals.Delete(c.tx, vault.Shared, globalSentinelName)
	return response("Global sentinel cleared!"), nil
}

func (c *call) globalSentinelID() vault.ID {
	g, _ := c.global(globalSentinelName)
	return c.parseID(g.Value)
}

func (c *call) globalSentinel() (*sentinel, error) {
	if s, ok := c.load(c.globalSentinelID()).(*sentinel); ok {
		return s, c.allow(graph.Read, s)
	}
	return nil, errors.New(`there is no global sentinel; an administrator sets one with "global sentinel set"`)
}
