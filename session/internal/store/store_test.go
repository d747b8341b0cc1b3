package store

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jsctl/jsctl/session/internal/storetest"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func open(t testing.TB, location string, options Options) *Store {
	s := must(Open(location, options))
	t.Cleanup(func() { _ = s.Close() })
	return s
}

// eachStore runs a test on all three kinds of store.
func eachStore(t *testing.T, test func(*testing.T, *Store)) {
	storetest.Each(t, func(t *testing.T, location string) { test(t, open(t, location, Options{})) })
}

func begin(t testing.TB, s *Store, mode Mode) *Tx {
	tx := must(s.Begin(t.Context(), mode))
	t.Cleanup(tx.Rollback)
	return tx
}

func write(t testing.TB, s *Store, changes ...Change) {
	t.Helper()
	if err := begin(t, s, Exclusive).Commit(changes); err != nil {
		t.Fatal(err)
	}
}

func readAll(s *Store) (map[string]string, error) {
	tx, err := s.Begin(context.Background(), ReadOnly)
	if err != nil {
		return nil, err
	}
	defer tx.Rollback()
	all := map[string]string{}
	return all, tx.Scan("", "", func(key string, value []byte) bool {
		all[key] = string(value)
		return true
	})
}

// increment adds one to a counter, and returns how many attempts that took.
func increment(s *Store, mode Mode, key string) (attempts int, err error) {
	tx, err := s.Begin(context.Background(), mode)
	for ; err == nil; tx, err = tx.Retry() {
		attempts++
		var old []byte
		if old, err = tx.Get(key); err == nil {
			n, _ := strconv.Atoi(string(old))
			err = tx.Commit([]Change{{key, []byte(strconv.Itoa(n + 1))}})
		}
		if tx.Rollback(); !errors.Is(err, ErrConflict) {
			break
		}
	}
	return attempts, err
}

func TestAgreesWithAMap(t *testing.T) {
	eachStore(t, func(t *testing.T, s *Store) {
		random, model := rand.New(rand.NewPCG(1, 2)), map[string]string{}
		anyKey := func() string {
			return Key([]string{"a", "ab", "b"}[random.IntN(3)], []uint32{0, 255, 256}[random.IntN(3)], fmt.Sprintf("%x\xff", random.IntN(150)))
		}
		for round := range 30 {
			tx := begin(t, s, Mode(1+round%2))
			for range 60 {
				if key := anyKey(); string(must(tx.Get(key))) != model[key] {
					t.Fatalf("round %d: wrong value of %q", round, key)
				}
			}
			from := anyKey()
			checkScan(t, tx, model, from[:random.IntN(len(from))], from)
			changes := map[string]Change{}
			for range 80 {
				key := anyKey()
				if size := []int{0, 1, 30, 30, 30, 5000}[random.IntN(6)] * (1 + 15*(random.IntN(30)/29)); size == 0 {
					changes[key] = Change{Key: key}
					delete(model, key)
				} else {
					model[key] = strings.Repeat(string(rune('A'+round)), size)
					changes[key] = Change{key, []byte(model[key])}
				}
			}
			if err := tx.Commit(slices.Collect(maps.Values(changes))); err != nil {
				t.Fatal(err)
			}
		}
		if err := errors.Join(s.Compact(t.Context()), begin(t, s, ReadOnly).Verify()); err != nil || !maps.Equal(must(readAll(s)), model) {
			t.Errorf("the store is not the model after compaction: %v", err)
		}
	})
}

func checkScan(t *testing.T, tx *Tx, model map[string]string, prefix, from string) {
	t.Helper()
	var got []string
	err := tx.Scan(prefix, from, func(key string, _ []byte) bool {
		got = append(got, key)
		return true
	})
	want := slices.DeleteFunc(slices.Sorted(maps.Keys(model)), func(key string) bool { return key < from || !strings.HasPrefix(key, prefix) })
	if err != nil || !slices.Equal(got, want) {
		t.Fatalf("scan of %q from %q gave %d keys, want %d: %v", prefix, from, len(got), len(want), err)
	}
}

func TestSnapshotIgnoresLaterCommits(t *testing.T) {
	eachStore(t, func(t *testing.T, s *Store) {
		a, b := Key("t", 1, "a"), Key("u", 1, "b")
		write(t, s, Change{a, []byte("old")}, Change{b, []byte("old")})
		reader := begin(t, s, Optimistic)
		must(reader.Get(a))
		write(t, s, Change{a, []byte("new")}, Change{b, []byte("new")})
		if got := string(must(reader.Get(b))); got != "old" {
			t.Errorf("read %q", got)
		}
		if err := reader.Commit(nil); err != nil {
			t.Errorf("a transaction without changes failed: %v", err)
		}
	})
}

func TestConflicts(t *testing.T) {
	present, absent, elsewhere := Key("t", 1, "b"), Key("t", 1, "c"), Key("t", 2, "b")
	get := func(key string) func(*Tx) { return func(tx *Tx) { must(tx.Get(key)) } }
	scan := func(more bool) func(*Tx) {
		return func(tx *Tx) { _ = tx.Scan(Key("t", 1, ""), "", func(string, []byte) bool { return more }) }
	}
	cases := []struct {
		name  string
		read  func(*Tx)
		rival Change
		want  error
	}{
		{"changed", get(present), Change{present, []byte("x")}, ErrConflict},
		{"deleted", get(present), Change{Key: present}, ErrConflict},
		{"appeared", get(absent), Change{absent, []byte("x")}, ErrConflict},
		{"appeared in a scan", scan(true), Change{absent, []byte("x")}, ErrConflict},
		{"left a scan", scan(true), Change{Key: present}, ErrConflict},
		{"beyond a scan that stopped", scan(false), Change{absent, []byte("x")}, nil},
		{"another owner's", scan(true), Change{elsewhere, []byte("x")}, nil},
	}
	eachStore(t, func(t *testing.T, s *Store) {
		for _, c := range cases {
			result := Key("result", 3, c.name)
			write(t, s, Change{present, []byte("v")}, Change{Key: absent})
			tx := begin(t, s, Optimistic)
			c.read(tx)
			write(t, s, c.rival)
			err := tx.Commit([]Change{{result, []byte("done")}})
			if _, written := must(readAll(s))[result]; !errors.Is(err, c.want) || written != (c.want == nil) {
				t.Errorf("%s: got %v, written %v", c.name, err, written)
			}
		}
	})
}

func TestConcurrentWritesAllCount(t *testing.T) {
	eachStore(t, func(t *testing.T, s *Store) {
		const writers, rounds = 6, 10
		common := Key("n", 0, "")
		var group sync.WaitGroup
		for w := range uint32(writers) {
			group.Go(func() {
				for range rounds {
					if attempts, err := increment(s, Optimistic, common); err != nil || attempts > 2 {
						t.Errorf("%d attempts: %v", attempts, err)
					}
					if attempts, err := increment(s, Optimistic, Key("n", 1+w, "")); err != nil || attempts > 1 {
						t.Errorf("%d attempts on a counter of its own: %v", attempts, err)
					}
				}
			})
		}
		group.Wait()
		if got := must(readAll(s))[common]; got != strconv.Itoa(writers*rounds) {
			t.Errorf("counted %s", got)
		}
	})
}

func TestWaitCanBeCancelled(t *testing.T) {
	eachStore(t, func(t *testing.T, s *Store) {
		holder := begin(t, s, Exclusive)
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		defer cancel()
		if _, err := s.Begin(ctx, Exclusive); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("got %v", err)
		}
		holder.Rollback()
		write(t, s, Change{Key("t", 0, ""), []byte("the lock is free again")})
	})
}

func TestEmptyStoreReadsAsEmpty(t *testing.T) {
	eachStore(t, func(t *testing.T, s *Store) {
		tx := begin(t, s, ReadOnly)
		if must(tx.Get(Key("t", 0, "a"))) != nil || len(must(readAll(s))) != 0 || must(s.Size(t.Context())) != 0 {
			t.Error("found something")
		}
		if tx.Commit([]Change{{Key("t", 0, "a"), []byte("v")}}) == nil {
			t.Error("a read-only transaction wrote")
		}
	})
}
