// Package storetest gives tests a fresh location in each kind of store.
package storetest

import (
	"context"
	"crypto/rand"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

// Each runs test on a new, empty location of each kind: "" for memory, a file's path, and a database's URL.
func Each(t *testing.T, test func(t *testing.T, location string)) {
	t.Run("memory", func(t *testing.T) { test(t, "") })
	t.Run("file", func(t *testing.T) { test(t, File(t)) })
	t.Run("postgres", func(t *testing.T) { test(t, Postgres(t)) })
}

// File returns the path of a session file that does not exist yet.
func File(t testing.TB) string { return filepath.Join(t.TempDir(), "js.session") }

// Postgres returns the URL of a new schema in the database that
// JSCTL_TEST_POSTGRES names, and skips the test if there is none.
func Postgres(t testing.TB) string {
	database := os.Getenv("JSCTL_TEST_POSTGRES")
	if database == "" {
		t.Skip("needs a PostgreSQL URL in JSCTL_TEST_POSTGRES")
	}
	location, err := url.Parse(database)
	if err != nil {
		t.Fatal("JSCTL_TEST_POSTGRES is not a URL")
	}
	schema := "test_" + strings.ToLower(rand.Text())
	Exec(t, database, "CREATE SCHEMA "+schema)
	t.Cleanup(func() { Exec(t, database, "DROP SCHEMA "+schema+" CASCADE") })
	query := location.Query()
	query.Set("search_path", schema)
	query.Set("application_name", schema)
	location.RawQuery = query.Encode()
	return location.String()
}

// Exec runs a statement on a connection of its own.
func Exec(t testing.TB, database, statement string) {
	t.Helper()
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, database)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.Close(ctx) }()
	if _, err := conn.Exec(ctx, statement); err != nil {
		t.Fatal(err)
	}
}
