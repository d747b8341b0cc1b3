package session

import (
	"cmp"
	"fmt"
	"strings"
	"time"
	"unicode"

	"github.com/jsctl/jsctl/session/internal/vault"
)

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
		Params:  []Param{required(ID, "mast", "the master; one that you made may be given by name").bare()},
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
