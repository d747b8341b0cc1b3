package session

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/session/internal/password"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// accounts holds, by its name in lower case, each master that is known to the whole machine.
const accounts vault.Table[account] = "account"

type account struct {
	Master   vault.ID `msgpack:"master"`
	FullName string   `msgpack:"full_name"`
	Password string   `msgpack:"password"` // a hash; empty if the account cannot log in
	Disabled bool     `msgpack:"disabled"`
}

// accountDetails is what may be said of a new account.
type accountDetails struct {
	Name     string `json:"name"`
	Password string `json:"password"`
}

const shortestPassword = 8

func userOperations() []Operation {
	name := required(Text, "name", "the account's name").bare()
	return []Operation{{
		Name: "user create", Topic: TopicUsers, Level: Public, Writes: true, permanent: true,
		Summary: "Make an account: a master under nobody",
		Example: "user create una@example.org -password a-long-secret",
		Params:  append(newMasterParams(), optional(Bool, "send_email", "true", "accepted for old scripts; no mail is sent")),
		run:     userCreate,
	}, {
		Name: "user search", Topic: TopicUsers, Level: User, Writes: true,
		Summary: "Find the master of an account",
		Example: "user search una@example.org",
		Params: []Param{
			name, detailedParam(),
			optional(Bool, "create_if_not_exist", "false", "make the account if there is none"),
			optional(Dict, "create_fields", "{}", `details of that account: "name" and "password"`).secret(),
		},
		run: userSearch,
	}, {
		Name: "user delete", Topic: TopicUsers, Level: Admin, Writes: true,
		Summary: "Delete an account, with all that it owns",
		Example: "user delete una@example.org",
		Params:  []Param{name},
		run:     userDelete,
	}, {
		Name: "user deleteself", Topic: TopicUsers, Level: User, Writes: true,
		Summary: "Delete the master that you act as, with all that it owns",
		Example: "user deleteself",
		run:     func(c *call) (any, error) { return c.deleteUser(c.me) },
	}, {
		Name: "master allusers", Topic: TopicUsers, Level: Admin,
		Summary: "List everyone's masters and accounts, newest first",
		Example: "master allusers -search example.org -limit 50",
		Params: []Param{
			optional(Int, "limit", "10", "the most to list; 0 is all"),
			optional(Int, "offset", "0", "how many to skip"),
			optional(Bool, "asc", "false", "list the oldest first"),
			optional(Text, "search", "", "list only those whose name has this text"),
		},
		run: masterAllUsers,
	}}
}

func userCreate(c *call) (any, error) {
	m, err := c.newMaster(strings.ToLower(c.text("name")), nil, false)
	if err != nil {
		return nil, err
	}
	return c.welcome(m, true)
}

func userSearch(c *call) (any, error) {
	m, err := c.user(c.text("name"))
	if err != nil && c.flag("create_if_not_exist") {
		m, err = c.createMissingUser()
	}
	if err != nil {
		return nil, err
	}
	// Anyone may learn an account's id, to share with it; only a reader may learn more.
	return m.describe(c, c.flag("detailed") && c.allow(graph.Read, m) == nil), nil
}

func (c *call) createMissingUser() (*master, error) {
	details, err := c.accountDetails("create_fields")
	if err != nil {
		return nil, err
	}
	m, err := c.newMaster(strings.ToLower(c.text("name")), nil, false)
	if err != nil {
		return nil, err
	}
	return m, c.openAccount(m, details)
}

func userDelete(c *call) (any, error) {
	m, err := c.user(c.text("name"))
	if err != nil {
		return nil, err
	}
	return c.deleteUser(m)
}

func (c *call) deleteUser(m *master) (any, error) {
	return succeeded("User %s deleted", m.Name), c.deleteMaster(m)
}

// user finds the master of an account, or else one of the caller's own by that name.
func (c *call) user(name string) (*master, error) {
	if a, ok := accounts.Get(c.tx, vault.Shared, strings.ToLower(name)); ok && c.master(a.Master) != nil {
		return c.master(a.Master), nil
	}
	if m, err := c.subordinate(c.me, name); err == nil {
		return m, nil
	}
	return nil, fmt.Errorf("there is no account named %q", name)
}

func masterAllUsers(c *call) (any, error) {
	limit, offset := c.number("limit"), c.number("offset")
	if limit < 0 || offset < 0 {
		return nil, usagef("-limit and -offset cannot be negative")
	}
	search := strings.ToLower(c.text("search"))
	var found []master
	for _, entry := range masters.All(c.tx) {
		if m := entry.Record; m.ID != vault.Admin && strings.Contains(strings.ToLower(m.Name), search) {
			found = append(found, m)
		}
	}
	if !c.flag("asc") {
		slices.Reverse(found)
	}
	page := found[min(offset, len(found)):]
	var rows []object
	for _, m := range page[:min(cmp.Or(limit, len(page)), len(page))] {
		a, _ := c.accountOf(&m)
		rows = append(rows, object{
			{"id", vault.Number(m.ID)}, {"user", m.Name}, {"jid", c.jid(m.ID)}, {"name", cmp.Or(a.FullName, m.Name)},
			{"created_date", timestamp(m.Created)}, {"is_superuser", m.Super},
		})
	}
	return object{{"total", len(found)}, {"data", rows}}, nil
}

func (c *call) accountDetails(param string) (details accountDetails, err error) {
	if json.Unmarshal([]byte(c.text(param)), &details) != nil {
		return details, usagef(`-%s: "name" and "password" must be strings`, param)
	}
	return details, nil
}

func (c *call) openAccount(m *master, details accountDetails) error {
	if c.req.Caller.NoSignUp && (c.me == nil || !c.me.Super) {
		return fmt.Errorf("making an account is %w on this server, except for an administrator", ErrLevel)
	}
	if err := c.checkUnclaimed(m.Name); err != nil {
		return err
	}
	a := account{Master: m.ID, FullName: details.Name}
	if details.Password != "" {
		if err := a.setPassword(m.Name, details.Password); err != nil {
			return err
		}
	}
	a.save(c, m)
	return nil
}

func (c *call) checkUnclaimed(name string) error {
	if _, taken := accounts.Get(c.tx, vault.Shared, strings.ToLower(name)); taken {
		return &FieldError{"email", fmt.Sprintf("there is already an account named %q", strings.ToLower(name))}
	}
	return nil
}

func (a *account) setPassword(name, plain string) error {
	if err := checkPassword(name, plain); err != nil {
		return err
	}
	a.Password = password.Hash(plain)
	return nil
}

func checkPassword(name, plain string) error {
	if utf8.RuneCountInString(plain) < shortestPassword {
		return &FieldError{"password", fmt.Sprintf("the password of %s must have %d characters or more", name, shortestPassword)}
	}
	return nil
}

func (a *account) save(c *call, m *master) {
	accounts.Put(c.tx, vault.Shared, strings.ToLower(m.Name), *a)
}

func (c *call) accountOf(m *master) (account, bool) {
	if a, ok := accounts.Get(c.tx, vault.Shared, strings.ToLower(m.Name)); ok && a.Master == m.ID {
		return a, true
	}
	return account{}, false
}

func (c *call) closeAccount(m *master) {
	if _, ok := c.accountOf(m); ok {
		accounts.Delete(c.tx, vault.Shared, strings.ToLower(m.Name))
	}
}
