package session

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/jsctl/jsctl/session/internal/password"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// A token is 64 hex digits: 8 for the account's number, and 56 random ones. The number lets
// it be filed under its master, so that logging in conflicts with no other user.
const (
	// tokens holds, under a master, each of its tokens by the token's SHA-256.
	tokens vault.Table[token] = "token"
	// tokenEra counts, in one shared record, how often everyone has been logged out.
	tokenEra vault.Table[int] = "era"

	tokenBytes       = 32
	tokenLifeSetting = "LOGIN_TOKEN_TTL_HOURS"
)

type token struct {
	Era     int   `msgpack:"era"`
	Expires int64 `msgpack:"expires"` // microseconds since 1970; zero is never
}

// Memoized is the mark of [vault.Memoized].
func (token) Memoized() {}

// ErrCredentials is the error of a login that failed. It does not say whether the account exists.
var ErrCredentials = errors.New("the email address or the password is wrong")

// LogIn makes a new token for an account. The expiry is zero if the token lasts for ever.
func (s *Session) LogIn(ctx context.Context, email, plain string) (text string, expiry time.Time, err error) {
	anyone, email := Caller{Remote: true}, strings.ToLower(email)
	var checked account
	err = s.perform(ctx, anyone, Operation{}, func(c *call) error {
		checked, _ = accounts.Get(c.tx, vault.Shared, email[:min(len(email), vault.MaxName+1)])
		return nil
	})
	if err != nil {
		return "", expiry, err
	}
	// Hashing is slow on purpose, so it happens between transactions.
	if checked.Password == "" {
		password.Hash(plain) // takes as long, so the time does not tell which accounts exist
	}
	if !password.Matches(checked.Password, plain) || checked.Disabled {
		return "", expiry, ErrCredentials
	}
	err = s.perform(ctx, anyone, Operation{Writes: true}, func(c *call) (err error) {
		if now, _ := accounts.Get(c.tx, vault.Shared, email); now != checked {
			return ErrCredentials
		}
		if expiry, err = c.tokenExpiry(); err == nil {
			text = c.issueToken(checked.Master, expiry)
		}
		return err
	})
	return text, expiry, err
}

// LogOutEveryone makes every token void.
func (s *Session) LogOutEveryone(ctx context.Context, who Caller) error {
	return s.perform(ctx, who, Operation{Name: "logging everyone out", Level: Admin, Writes: true}, func(c *call) error {
		tokenEra.Put(c.tx, vault.Shared, "", c.era()+1)
		return nil
	})
}

// AccountNumber gives the [Account.ID] that a token claims, which proves nothing, or 0 if text is no token.
func AccountNumber(text string) int {
	if len(text) != 2*tokenBytes {
		return 0
	}
	number, err := strconv.ParseUint(text[:8], 16, 31)
	if err != nil {
		return 0
	}
	return int(number)
}

func (c *call) era() int {
	era, _ := tokenEra.Get(c.tx, vault.Shared, "")
	return era
}

func (c *call) tokenExpiry() (time.Time, error) {
	const century = 100 * 365 * 24
	setting, _ := c.global(tokenLifeSetting)
	if setting.Value == "" {
		return time.Time{}, nil
	}
	hours, err := tokenLife(setting.Value)
	if err != nil {
		return time.Time{}, err
	}
	return time.Now().Add(time.Duration(min(hours, century) * float64(time.Hour))).UTC(), nil
}

func tokenLife(setting string) (hours float64, err error) {
	if hours, err = strconv.ParseFloat(strings.TrimSpace(setting), 64); err != nil || !(hours > 0) {
		return 0, fmt.Errorf("the setting %s must be a number above 0, not %q", tokenLifeSetting, brief(setting))
	}
	return hours, nil
}

func (c *call) issueToken(owner vault.ID, expiry time.Time) string {
	for _, old := range tokens.Scan(c.tx, owner, "") {
		if !c.isLive(old.Record) {
			tokens.Delete(c.tx, owner, old.Name)
		}
	}
	var raw [tokenBytes]byte
	_, _ = rand.Read(raw[:]) // never fails
	binary.BigEndian.PutUint32(raw[:], uint32(vault.Number(owner)))
	text, issued := hex.EncodeToString(raw[:]), token{Era: c.era()}
	if !expiry.IsZero() {
		issued.Expires = expiry.UnixMicro()
	}
	tokens.Put(c.tx, owner, tokenName(text), issued)
	return text
}

func tokenName(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:])
}

func (c *call) isLive(t token) bool {
	return t.Era == c.era() && (t.Expires == 0 || time.Now().UnixMicro() < t.Expires)
}

// bearer returns the master that a token logs in, or nil.
func (c *call) bearer(text string) *master {
	owner := vault.Numbered(AccountNumber(text))
	if t, ok := tokens.Get(c.tx, owner, tokenName(text)); ok && c.isLive(t) {
		return c.master(owner)
	}
	return nil
}

// withdrawTokens voids a master's tokens, but for the one to keep, if any.
func (c *call) withdrawTokens(m *master, keep string) {
	for _, entry := range tokens.Scan(c.tx, m.ID, "") {
		if entry.Name != tokenName(keep) {
			tokens.Delete(c.tx, m.ID, entry.Name)
		}
	}
}
