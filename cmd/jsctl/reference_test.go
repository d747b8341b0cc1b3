//go:build unix

package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// madeUp swaps what the reference has to make up for variables, which the test or a script under before/ sets.
var madeUp = strings.NewReplacer(
	"0f8e3c1a9b7d4e52a6c0d1f2e3b4a596", "$KEY",
	"6f1c0c0e-8d0b-4a55-9d57-3c1f4b7a2e90", "$ID",
	"http://127.0.0.1:8000", "$SERVER",
	"http://localhost:8000", "$ACTIONS",
	"localhost -port 9000", "127.0.0.1 -port $LOG_PORT",
)

// TestReference runs the examples of each command in docs/commands.md, which must succeed.
// They run in a copy of the folder that testdata/reference.txtar describes.
func TestReference(t *testing.T) {
	fixture, err := txtar.ParseFile(filepath.Join(repository, "testdata", "reference.txtar"))
	check(t, err)
	first := newDesk(t, "EDITOR=true")
	check(t, txtar.Write(fixture, first.dir))
	first.script(string(fixture.Comment), "")
	first.lendCertificate()

	for _, b := range blocksBy(t) {
		t.Run(b.heading, func(t *testing.T) {
			t.Parallel()
			d := &desk{T: t, dir: t.TempDir(), home: first.home, env: first.env}
			check(t, os.CopyFS(d.dir, os.DirFS(first.dir)))
			provideRendererFor(t, b.text)
			before, _ := os.ReadFile(filepath.Join(d.dir, "before", b.heading))
			d.tryExamples(string(before), madeUp.Replace(b.text))
		})
	}
}

func (d *desk) tryExamples(before, examples string) {
	switch {
	case strings.HasPrefix(examples, "jsctl serve"):
		for line := range strings.Lines(examples) {
			serveLine(d.T, d.dir, line)
		}
	case strings.HasPrefix(examples, "jsctl "):
		d.provideFor(before + examples)
		typed := accountPassword
		if strings.Contains(examples, "walker debug") {
			typed = "continue"
		}
		d.script(before+examples, typed+"\n")
	default:
		d.script("jsctl", examples)
	}
}

// provideFor starts the servers that a script names, and skips the test if it needs a Python that is missing.
func (d *desk) provideFor(script string) {
	set := func(name, value string) { d.env = append(slices.Clip(d.env), name+"="+value) }
	switch {
	case strings.Contains(script, "$SERVER"):
		server := d.elsewhere().serve()
		server.enrol("una@example.org", "node item;")
		set("SERVER", server.url)
	case strings.Contains(script, "$LOG_PORT"):
		server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
		d.Cleanup(server.Close)
		set("LOG_PORT", server.URL[strings.LastIndexByte(server.URL, ':')+1:])
	case strings.Contains(script, "$ACTIONS"):
		if !hasPython("fastapi") {
			d.Skip("needs Python with FastAPI")
		}
		address, stop, err := startFastAPI(d.dir, "remote.py")
		check(d.T, err)
		d.Cleanup(stop)
		set("ACTIONS", address)
	case strings.Contains(script, "actions load") && !hasPython(""):
		d.Skip("needs Python")
	}
}

// script runs lines of sh, all of which must succeed.
func (d *desk) script(lines, input string) {
	d.Helper()
	cmd := d.command("sh", "-eux", "-c", lines)
	cmd.Stdin = strings.NewReader(input)
	if output, err := cmd.CombinedOutput(); err != nil {
		d.Fatalf("%v\n%s", err, output)
	}
}
