package main

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"flag"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/rogpeppe/go-internal/testscript"
)

// These tests run jsctl as its users do: as a process, from files in testdata and docs.

const repository = "../.."

var update = flag.Bool("update", false, "rewrite the .out files and the golden files of the scripts that are run")

// TestMain puts this binary on PATH as jsctl. Under that name it runs main and nothing else.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"jsctl": main})
}

// buildRenderer puts jsctl-render beside jsctl. It is slow to link, so only tests that draw ask for it.
var buildRenderer = sync.OnceValue(func() error {
	jsctl, err := exec.LookPath("jsctl")
	if err != nil {
		return err
	}
	if output, err := exec.Command("go", "build", "-o", filepath.Dir(jsctl), "../jsctl-render").CombinedOutput(); err != nil {
		return fmt.Errorf("building jsctl-render: %w\n%s", err, output)
	}
	return nil
})

func provideRendererFor(t *testing.T, text string) {
	t.Helper()
	for line := range strings.Lines(text) {
		if strings.Contains(line, "jsctl") && (strings.Contains(line, "png") || strings.Contains(line, "svg")) {
			check(t, buildRenderer())
		}
	}
}

// environment is what jsctl may see of the tester's settings, with home as its home folder.
func environment(home string) []string {
	env := []string{"HOME=" + home, "JSCTL_DEBUG=1", "JSCTL_PYTHON=" + testPython()}
	for _, name := range []string{"PATH", "SYSTEMROOT", "TMPDIR", "GOCOVERDIR", "GORACE"} {
		if value, set := os.LookupEnv(name); set {
			env = append(env, name+"="+value)
		}
	}
	if cache, err := os.UserCacheDir(); err == nil {
		env = append(env, "XDG_CACHE_HOME="+cache) // where jsctl-render keeps Graphviz compiled
	}
	return env
}

// process prepares a program to run in dir.
func process(t *testing.T, dir, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Env = dir, environment(t.TempDir())
	return cmd
}

// startServer starts a "jsctl serve", which the end of the test kills, and waits until it says where it listens.
func startServer(t *testing.T, cmd *exec.Cmd) (banner, url string) {
	t.Helper()
	out, err := cmd.StdoutPipe()
	check(t, err)
	check(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() })
	if banner, err = bufio.NewReader(out).ReadString('\n'); err != nil {
		t.Fatalf("%s did not start: %v", cmd, err)
	}
	return banner, strings.TrimSpace(banner[strings.LastIndexByte(banner, ' '):])
}

// succeeds runs a program, and reports whether it exits with 0.
func succeeds(t *testing.T, cmd *exec.Cmd) bool {
	t.Helper()
	err := cmd.Run()
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		check(t, err)
	}
	return err == nil
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readFile(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	check(t, err)
	return string(data)
}

func writeFile(t *testing.T, name, text string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(name), 0o777))
	check(t, os.WriteFile(name, []byte(text), 0o666))
}

// matches reports whether got is want, where "..." in want stands for any text.
// On a line of its own it stands for any number of lines, or none.
func matches(want, got string) bool {
	var pattern strings.Builder
	for line := range strings.Lines(want) {
		if strings.TrimSpace(line) == "..." {
			line = "..."
		}
		pattern.WriteString(line)
	}
	parts := strings.Split(pattern.String(), "...")
	if len(parts) == 1 {
		return got == want
	}
	rest, ok := strings.CutPrefix(got, parts[0])
	for _, part := range parts[1 : len(parts)-1] {
		if ok {
			_, rest, ok = strings.Cut(rest, part)
		}
	}
	return ok && strings.HasSuffix(rest, parts[len(parts)-1])
}

// withoutResult drops the object that "jac run" prints after a classic program's own output.
func withoutResult(output string) string {
	start := strings.LastIndex(output, "{\n  \"success\": ")
	if start < 0 || !strings.HasSuffix(output, "\n}\n") {
		return output
	}
	return output[:start]
}

// newSchema gives the URL of an empty schema in the database that JSCTL_TEST_POSTGRES names.
func newSchema(t *testing.T) *url.URL {
	database := os.Getenv("JSCTL_TEST_POSTGRES")
	if database == "" {
		t.Skip("needs a PostgreSQL URL in JSCTL_TEST_POSTGRES")
	}
	location, err := url.Parse(database)
	check(t, err)
	conn, err := pgx.Connect(t.Context(), database)
	check(t, err)
	schema := "served_" + strings.ToLower(rand.Text())
	_, err = conn.Exec(t.Context(), "CREATE SCHEMA "+schema)
	check(t, err)
	t.Cleanup(func() {
		_, err := conn.Exec(context.Background(), "DROP SCHEMA "+schema+" CASCADE")
		_ = conn.Close(context.Background())
		check(t, err)
	})
	query := location.Query()
	query.Set("search_path", schema)
	location.RawQuery = query.Encode()
	return location
}
