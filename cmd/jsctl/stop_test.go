//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestAPipeThatNeverAnswersIsGivenUp(t *testing.T) {
	d := newDesk(t)
	for _, name := range []string{"unopened", "silent"} {
		check(t, syscall.Mkfifo(filepath.Join(d.dir, name), 0o600))
	}
	silent, err := os.OpenFile(filepath.Join(d.dir, "silent"), os.O_RDWR, 0)
	check(t, err)
	defer func() { _ = silent.Close() }()

	// The shell goes on after each, so none was ended by force.
	lines := ""
	for _, name := range []string{"unopened", "silent"} {
		lines += "jac run " + name + "\ngraph import " + name + "\nscript " + name + "\nopen('" + name + "').read()\nfile.load_str('" + name + "')\n"
	}
	got := d.outcome(lines+"health\n", "-m", "-timeout", "50ms")
	if count := strings.Count(got, "stopped at the time limit"); count != strings.Count(lines, "\n") {
		t.Errorf("%d lines were stopped:\n%s", count, got)
	}
	shows(t, got, "True", "status 1")
}

func TestAStuckOperationIsEndedByForce(t *testing.T) {
	d := newDesk(t)
	unread, stdout, err := os.Pipe()
	check(t, err)
	defer func() { _, _ = unread.Close(), stdout.Close() }()
	cmd := d.command("jsctl", "-timeout", "1s", "jac", "eval", `spawn here ++> node::generic; std.out("a" * 10000000);`)
	var stderr strings.Builder
	cmd.Stdout, cmd.Stderr = stdout, &stderr
	if succeeds(t, cmd) {
		t.Error("it succeeded")
	}
	shows(t, stderr.String(), "stopped at the time limit of 1s")
	shows(t, d.oneShot("graph", "list"), "[]")
}
