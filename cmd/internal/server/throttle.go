package server

import (
	"crypto/sha256"
	"maps"
	"strings"
	"sync"
	"time"
)

// The pace of logins. After some failures, each further attempt waits twice as long as the last.
const (
	freeByAccount = 3
	freeByAddress = 20 // many people may share one
	firstDelay    = 250 * time.Millisecond
	longestDelay  = 4 * time.Second
	// longestWait is the most that an attempt is kept waiting. One that would wait longer is refused.
	longestWait = 10 * time.Second
	// failureMemory is the quiet after which failures are forgotten.
	failureMemory = 10 * time.Minute
)

// throttle slows the guessing of passwords: of one account from anywhere, and of any from one address.
// An attempt counts as a failure until it succeeds, so making many at once gains nothing.
type throttle struct {
	mu        sync.Mutex
	records   map[[sha256.Size]byte]failures // hashed, since a name may be as long as a body
	nextSweep time.Time
}

type failures struct {
	count int
	last  time.Time // when the latest attempt was, or will be, let through
}

func newThrottle() *throttle { return &throttle{records: map[[sha256.Size]byte]failures{}} }

func throttleKeys(email, address string) (account, source [sha256.Size]byte) {
	return sha256.Sum256([]byte("account " + strings.ToLower(email))), sha256.Sum256([]byte("address " + address))
}

// earliest gives the first moment for another attempt.
func (f failures) earliest(free int) time.Time {
	if f.count < free {
		return time.Time{}
	}
	return f.last.Add(min(firstDelay<<min(f.count-free, 16), longestDelay))
}

// reserve says how long an attempt must wait, and books it unless that is too long.
func (t *throttle) reserve(email, address string, now time.Time) (wait time.Duration, booked bool) {
	account, source := throttleKeys(email, address)
	t.mu.Lock()
	defer t.mu.Unlock()
	if now.After(t.nextSweep) {
		maps.DeleteFunc(t.records, func(_ [sha256.Size]byte, f failures) bool { return now.Sub(f.last) > failureMemory })
		t.nextSweep = now.Add(time.Minute)
	}
	byAccount, byAddress := t.records[account], t.records[source]
	if wait = max(0, byAccount.earliest(freeByAccount).Sub(now), byAddress.earliest(freeByAddress).Sub(now)); wait > longestWait {
		return wait, false
	}
	t.records[account] = failures{byAccount.count + 1, now.Add(wait)}
	t.records[source] = failures{byAddress.count + 1, now.Add(wait)}
	return wait, true
}

// succeeded clears an account. The address keeps its other failures, or a guesser could clear them with an account of their own.
func (t *throttle) succeeded(email, address string) {
	account, source := throttleKeys(email, address)
	t.mu.Lock()
	defer t.mu.Unlock()
	delete(t.records, account)
	if f := t.records[source]; f.count > 1 {
		t.records[source] = failures{f.count - 1, f.last}
	} else {
		delete(t.records, source)
	}
}
