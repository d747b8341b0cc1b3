package session

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"unicode"

	"github.com/jsctl/jsctl/session/internal/vault"
)

// What a server's /user/ routes do. They are not rows of the table, since
// they are about whoever logged in, and only a server has logins.

// Account is a master that can log in.
type Account struct {
	ID        int    `json:"id"`
	Email     string `json:"email"`
	Name      string `json:"name"`
	Activated bool   `json:"is_activated"`
	Superuser bool   `json:"is_superuser"`
}

// Profile is what users say of their own accounts. In a change, an empty field stays as it is.
type Profile struct {
	Email, Password, Name string
}

// Standing is what administrators say of an account. A nil field stays as it is.
type Standing struct {
	Activated, Superuser *bool
}

// FieldError says which part of a [Profile] is refused: "email", "password" or "name"; or "id" for an unknown account.
type FieldError struct {
	Field, Message string
}

func (e *FieldError) Error() string { return e.Message }

// SignUp makes an account. Only an administrator can make another.
func (s *Session) SignUp(ctx context.Context, who Caller, p Profile, superuser bool) (made Account, err error) {
	op := Operation{Level: Public, Writes: true}
	if superuser {
		op.Name, op.Level = "making an administrator", Admin
	}
	err = s.perform(ctx, who, op, func(c *call) error {
		if err := cmp.Or(checkEmail(p.Email), checkPassword(p.Email, p.Password), checkFullName(p.Name)); err != nil {
			return err
		}
		m, err := c.newMaster(strings.ToLower(p.Email), nil, superuser)
		if err == nil {
			err = c.openAccount(m, accountDetails{Name: p.Name, Password: p.Password})
			made = c.describeAccount(m)
		}
		return err
	})
	return made, err
}

// Manage changes the account that logged in, and gives it as it then is. A new password voids its other tokens.
func (s *Session) Manage(ctx context.Context, who Caller, p Profile) (now Account, err error) {
	err = s.perform(ctx, who, Operation{Name: "managing an account", Level: User, Writes: p != Profile{}}, func(c *call) error {
		err := c.changeProfile(c.login, p)
		now = c.describeAccount(c.login)
		return err
	})
	return now, err
}

// SetStanding enables, disables, promotes or demotes the account with an [Account.ID].
func (s *Session) SetStanding(ctx context.Context, who Caller, id int, to Standing) (changed bool, err error) {
	err = s.perform(ctx, who, Operation{Name: "managing another's account", Level: Admin, Writes: true}, func(c *call) error {
		m, a, ok := c.master(vault.Numbered(id)), account{}, false
		if m != nil {
			a, ok = c.accountOf(m)
		}
		if !ok {
			return &FieldError{"id", fmt.Sprintf("there is no account with the id %d", id)}
		}
		before := c.describeAccount(m)
		if to.Superuser != nil {
			m.Super = *to.Superuser
		}
		if to.Activated != nil {
			a.Disabled = !*to.Activated
		}
		if a.Disabled {
			c.withdrawTokens(m, "")
		}
		m.save(c)
		a.save(c, m)
		changed = c.describeAccount(m) != before
		return nil
	})
	return changed, err
}

func (c *call) describeAccount(m *master) Account {
	a, _ := c.accountOf(m)
	return Account{ID: vault.Number(m.ID), Email: strings.ToLower(m.Name), Name: a.FullName, Activated: !a.Disabled, Superuser: m.Super}
}

func (c *call) changeProfile(m *master, p Profile) error {
	a, ok := c.accountOf(m)
	if !ok {
		return fmt.Errorf("%s has no account", m.Name)
	}
	if err := checkFullName(p.Name); err != nil {
		return err
	}
	a.FullName = cmp.Or(p.Name, a.FullName)
	if p.Email != "" && !strings.EqualFold(p.Email, m.Name) {
		if err := c.changeEmail(m, strings.ToLower(p.Email)); err != nil {
			return err
		}
	}
	if p.Password != "" {
		if err := a.setPassword(m.Name, p.Password); err != nil {
			return err
		}
		c.withdrawTokens(m, c.req.Caller.Token)
	}
	a.save(c, m)
	return nil
}

// changeEmail renames a master, and leaves its account to be saved under the new name.
func (c *call) changeEmail(m *master, email string) error {
	if err := cmp.Or(checkEmail(email), c.checkUnclaimed(email)); err != nil {
		return err
	}
	if m.Head != 0 {
		if _, taken := subordinates.Get(c.tx, m.Head, email); taken {
			return &FieldError{"email", fmt.Sprintf("there is already a master named %q", email)}
		}
		subordinates.Delete(c.tx, m.Head, m.Name)
		subordinates.Put(c.tx, m.Head, email, m.ID)
	}
	c.closeAccount(m)
	m.Name = email
	m.save(c)
	return nil
}

const longestAccountText = 254

func checkEmail(email string) error {
	user, domain, _ := strings.Cut(email, "@")
	odd := func(r rune) bool { return !unicode.IsGraphic(r) || unicode.IsSpace(r) || r == '@' }
	if user == "" || domain == "" || len(email) > longestAccountText || strings.ContainsFunc(user+domain, odd) {
		return &FieldError{"email", fmt.Sprintf("%q is not an email address", brief(email))}
	}
	return nil
}

func checkFullName(name string) error {
	if len(name) > longestAccountText {
		return &FieldError{"name", fmt.Sprintf("a name may have %d bytes at most", longestAccountText)}
	}
	return nil
}
