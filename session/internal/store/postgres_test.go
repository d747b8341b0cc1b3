package store

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jsctl/jsctl/session/internal/storetest"
)

func TestPasswordIsNeverShown(t *testing.T) {
	// A server of our own that hangs up on everyone.
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	defer func() { _ = listener.Close() }()
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			_ = conn.Close()
		}
	}()
	for _, form := range []string{
		"postgres://u:sesame@%s/db", "POSTGRESQL://u:sesame@%s/db", "postgres://u@%s/db?password=sesame",
		"postgres://u:sesame@%s/db?sslmode=odd", "postgres://u:ses%%zzame@%s/db", "postgres://u:sesame@%s:x/db",
		"postgres://u:1/sesame@%s/db", "postgres://u:1?sesame@%s/db", "postgres://u:1#sesame@%s/db", "postgress://u:sesame@%s/db",
	} {
		s, err := Open(fmt.Sprintf(form, listener.Addr()), Options{})
		shown := ""
		if err == nil {
			_, err = s.Begin(t.Context(), ReadOnly)
			shown = s.Name()
			_ = s.Close()
		}
		if shown += fmt.Sprint(err); err == nil || strings.Contains(shown, "ses"+"ame") || strings.Contains(shown, "zzame") || strings.Contains(shown, "\n") {
			t.Errorf("%s: %s", form, shown)
		}
	}
}

func TestPostgresOwnersDoNotWaitForEachOther(t *testing.T) {
	s := open(t, storetest.Postgres(t), Options{})
	held := must(s.beginLocked(t.Context(), claim{writes: map[uint32]bool{0: false, 1: true}}))
	defer held.Rollback()
	if attempts, err := increment(s, Optimistic, Key("n", 2, "")); attempts != 1 || err != nil {
		t.Errorf("%d attempts: %v", attempts, err)
	}
	if _, err := held.Get(Key("n", 2, "")); !errors.Is(err, ErrConflict) {
		t.Fatalf("a read beyond the claim gave %v", err)
	}
	last := must(held.Retry())
	defer last.Rollback()
	if got := string(must(last.Get(Key("n", 2, "")))); got != "1" {
		t.Errorf("the last attempt read %q", got)
	}
}

func TestPostgresRecoversFromLostConnections(t *testing.T) {
	location := storetest.Postgres(t)
	s, key := open(t, location, Options{}), Key("n", 1, "")
	running, idle := begin(t, s, Exclusive), begin(t, s, ReadOnly)
	idle.Rollback()
	storetest.Exec(t, location, `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
		WHERE application_name = current_setting('application_name') AND pid <> pg_backend_pid()`)
	if err := running.Commit([]Change{{key, []byte("7")}}); err == nil || !strings.Contains(err.Error(), s.Name()) {
		t.Errorf("the commit gave %v", err)
	}
	if _, err := increment(s, Optimistic, key); err != nil || must(readAll(s))[key] != "1" {
		t.Errorf("the next command gave %v", err)
	}
}

type queryCounter struct{ atomic.Int64 }

func (c *queryCounter) TraceQueryStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryStartData) context.Context {
	c.Add(1)
	return ctx
}

func (*queryCounter) TraceQueryEnd(context.Context, *pgx.Conn, pgx.TraceQueryEndData) {}

func TestPostgresReadsInBatches(t *testing.T) {
	const records = 3000
	s := open(t, storetest.Postgres(t), Options{})
	key := func(i int) string { return Key("page", 1, fmt.Sprintf("%06d", i)) }
	var changes []Change
	for i := range records {
		changes = append(changes, Change{key(i), []byte("v")})
	}
	write(t, s, changes...)
	var queries queryCounter
	backend := s.backend.(*postgres)
	config := backend.pool.Config()
	config.ConnConfig.Tracer = &queries
	backend.pool.Close()
	backend.pool = must(pgxpool.NewWithConfig(t.Context(), config))
	for name, step := range map[string]int{"forward": 1, "backward": records - 1, "scattered": 1237} {
		queries.Store(0)
		tx := begin(t, s, ReadOnly)
		for i := range records {
			if must(tx.Get(key(i*step%records))) == nil {
				t.Fatalf("%s: record %d is missing", name, i)
			}
		}
		if tx.Rollback(); queries.Load() > 25 {
			t.Errorf("%s: %d round trips", name, queries.Load())
		}
	}
}
