package store

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

const (
	// The advisory locks of a session are in a space named by its schema. Every
	// writer takes the lock on everything, most of them shared, then those of its owners.
	lockSpace  = `hashtext('jsctl.' || coalesce(current_schema(), ''))`
	everything = -1

	createTable = `CREATE TABLE IF NOT EXISTS jsctl_records (key bytea PRIMARY KEY, value bytea NOT NULL)`

	defaultConnections = 16
	connectTimeout     = 10 * time.Second
	undefinedTable     = "42P01"
	deadlockDetected   = "40P01"
)

// isURL reports whether a location names a PostgreSQL database.
func isURL(location string) bool {
	scheme, _, found := strings.Cut(strings.ToLower(location), "://")
	return found && (scheme == "postgres" || scheme == "postgresql")
}

// openPostgres returns the store in a database's table jsctl_records, which the
// first write creates. Any number of processes may use it at once.
func openPostgres(location string, waiting func(message string)) (*Store, error) {
	parsed, err := url.Parse(location)
	var config *pgxpool.Config
	if err == nil {
		config, err = pgxpool.ParseConfig(parsed.Scheme + location[len(parsed.Scheme):])
	}
	// Neither error can be shown: each quotes the URL. A stray @ is the end of a password that was cut in two.
	if err != nil || strings.Contains(parsed.EscapedPath()+parsed.EscapedFragment(), "@") || parsed.Path == "" && strings.Contains(parsed.RawQuery, "@") {
		return nil, errors.New("the database URL is malformed: write postgres://USER:PASSWORD@HOST:PORT/DATABASE, with special characters in the password percent-encoded")
	}
	if !parsed.Query().Has("pool_max_conns") {
		config.MaxConns = defaultConnections
	}
	c := config.ConnConfig
	if c.ConnectTimeout == 0 {
		c.ConnectTimeout = connectTimeout
	}
	pool, err := pgxpool.NewWithConfig(context.Background(), config)
	if err != nil {
		return nil, err
	}
	name := "postgres://" + c.User + "@" + net.JoinHostPort(c.Host, strconv.Itoa(int(c.Port))) + "/" + c.Database
	return &Store{name: name, backend: &postgres{name: name, pool: pool, waiting: waiting}}, nil
}

type postgres struct {
	name    string
	pool    *pgxpool.Pool
	waiting func(string)

	mu       sync.Mutex
	hasTable bool
}

func (p *postgres) failure(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if hasCode(err, deadlockDetected) {
		return ErrConflict
	}
	// A failure to connect lists each address tried on a line of its own.
	lines := strings.Split(err.Error(), "\n")
	return fmt.Errorf("%w %s: %s", ErrUnavailable, p.name, strings.TrimSpace(lines[len(lines)-1]))
}

func hasCode(err error, code string) bool {
	pgError, ok := errors.AsType[*pgconn.PgError](err)
	return ok && pgError.Code == code
}

// begin starts a transaction with the given statements. A connection that the
// server has dropped shows only when it is used, so it tries each in the pool.
func (p *postgres) begin(ctx context.Context, statements string) (*postgresTx, error) {
	for attempts := p.pool.Stat().IdleConns(); ; attempts-- {
		conn, err := p.pool.Acquire(ctx)
		if err != nil {
			return nil, p.failure(ctx, err)
		}
		if _, err = conn.Exec(ctx, statements); err == nil {
			return &postgresTx{postgres: p, ctx: ctx, conn: conn, known: map[string][]byte{}, large: map[string]bool{}, regions: map[string]*region{}}, nil
		}
		lost := conn.Conn().IsClosed()
		conn.Release()
		if !lost || attempts <= 0 || ctx.Err() != nil {
			return nil, p.failure(ctx, err)
		}
	}
}

func (p *postgres) snapshot(ctx context.Context, _ bool) (view, error) {
	tx, err := p.begin(ctx, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
	if err != nil {
		return nil, err
	}
	return tx, nil
}

// lock needs no snapshot: what the claim covers cannot change while it is held.
func (p *postgres) lock(ctx context.Context, c claim) (writer, error) {
	statements := "BEGIN ISOLATION LEVEL READ COMMITTED;" + lockStatement(everything, c.all)
	for _, owner := range slices.Sorted(maps.Keys(c.writes)) {
		statements += lockStatement(int32(owner), c.writes[owner])
	}
	if p.waiting != nil {
		defer time.AfterFunc(longWait, func() { p.waiting("waiting for another process that is using " + p.name) }).Stop()
	}
	if err := p.ensureTable(ctx); err != nil {
		return nil, err
	}
	tx, err := p.begin(ctx, statements)
	if err != nil {
		return nil, err
	}
	tx.claim = c
	return tx, nil
}

func lockStatement(number int32, exclusive bool) string {
	function := "pg_advisory_xact_lock_shared"
	if exclusive {
		function = "pg_advisory_xact_lock"
	}
	return fmt.Sprintf("SELECT %s(%s, %d);", function, lockSpace, number)
}

// ensureTable creates the table under the lock, since PostgreSQL fails one of two rivals that both try.
func (p *postgres) ensureTable(ctx context.Context) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.hasTable {
		return nil
	}
	err := p.pool.QueryRow(ctx, `SELECT to_regclass('jsctl_records') IS NOT NULL`).Scan(&p.hasTable)
	if err == nil && !p.hasTable {
		_, err = p.pool.Exec(ctx, lockStatement(everything, true)+createTable)
	}
	if err != nil {
		return p.failure(ctx, err)
	}
	p.hasTable = true
	return nil
}

func (p *postgres) compact(ctx context.Context) error {
	if _, err := p.pool.Exec(ctx, "VACUUM jsctl_records"); err != nil && !hasCode(err, undefinedTable) {
		return p.failure(ctx, err)
	}
	return nil
}

func (p *postgres) size(ctx context.Context) (size int64, err error) {
	if err := p.pool.QueryRow(ctx, `SELECT coalesce(pg_total_relation_size(to_regclass('jsctl_records')), 0)`).Scan(&size); err != nil {
		return 0, p.failure(ctx, err)
	}
	return size, nil
}

func (p *postgres) close() error {
	p.pool.Close()
	return nil
}

// postgresTx is a view of the database, and a writer if it has a claim.
type postgresTx struct {
	*postgres
	ctx     context.Context
	conn    *pgxpool.Conn
	claim   claim
	empty   bool               // there is no table yet
	known   map[string][]byte  // records read so far; nil for one that is absent
	large   map[string]bool    // keys whose values a fetch left out
	regions map[string]*region // by table and owner
}

func (t *postgresTx) covers(prefix string) bool {
	_, owner, _, ok := SplitKey(prefix)
	_, claimed := t.claim.writes[owner]
	return t.claim.all || ok && claimed
}

func (t *postgresTx) apply(changes []Change) error {
	const (
		upsert = `INSERT INTO jsctl_records SELECT * FROM unnest($1::bytea[], $2::bytea[])
			ON CONFLICT (key) DO UPDATE SET value = excluded.value`
		bytesPerStatement = 8 << 20
	)
	var batch pgx.Batch
	var keys, values, deleted [][]byte
	size := 0
	for i, change := range changes {
		if _, owner, _, _ := SplitKey(change.Key); !t.claim.all && !t.claim.writes[owner] {
			return ErrConflict
		}
		if change.Value == nil {
			deleted = append(deleted, []byte(change.Key))
		} else {
			keys, values, size = append(keys, []byte(change.Key)), append(values, change.Value), size+len(change.Value)
		}
		if len(keys) > 0 && (size >= bytesPerStatement || i == len(changes)-1) {
			batch.Queue(upsert, keys, values)
			keys, values, size = nil, nil, 0
		}
	}
	if deleted != nil {
		batch.Queue(`DELETE FROM jsctl_records WHERE key = ANY($1)`, deleted)
	}
	if err := t.conn.SendBatch(t.ctx, &batch).Close(); err != nil {
		return t.failure(t.ctx, err)
	}
	// An interrupt from here on would leave the outcome unknown.
	ctx := context.WithoutCancel(t.ctx)
	if _, err := t.conn.Exec(ctx, "COMMIT"); err != nil {
		return fmt.Errorf("%w; the command may or may not have been saved", t.failure(ctx, err))
	}
	return nil
}

func (*postgresTx) verify() error { return nil }

// release rolls back. If that fails the pool drops the connection, which has the same effect.
func (t *postgresTx) release() {
	if t.conn.Conn().PgConn().TxStatus() != 'I' {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(t.ctx), time.Second)
		defer cancel()
		_, _ = t.conn.Exec(ctx, "ROLLBACK")
	}
	t.conn.Release()
}
