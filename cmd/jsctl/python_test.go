//go:build unix

package main

import (
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

// The pattern keeps Python's lock for hours, so that no thread or signal handler of Python's can run.
const stuckInPython = `::py::
import re, subprocess
def stick():
    alive = open("alive", "w")
    subprocess.Popen(["sleep", "600"], stdout=alive)
    print("stuck")
    re.match("(a*)*b", "a" * 60)
::py::
walker spin { can go with ` + "`" + `root entry { stick(); } }
`

// stuckDesk also gives a function that fails the test unless Python and the process that it started have ended.
func stuckDesk(t *testing.T) (d *desk, awaitEnd func()) {
	if !hasPython("") {
		t.Skip("needs Python")
	}
	d = newDesk(t)
	d.write("stuck.jac", stuckInPython)
	d.oneShot("sentinel", "register", "stuck.jac")
	pipe, ended := filepath.Join(d.dir, "alive"), make(chan error, 1)
	check(t, syscall.Mkfifo(pipe, 0o600))
	go func() {
		alive, err := os.Open(pipe)
		if err == nil {
			_, err = io.ReadAll(alive) // until both have let go of it
			_ = alive.Close()
		}
		ended <- err
	}()
	return d, func() {
		select {
		case err := <-ended:
			check(t, err)
		case <-time.After(30 * time.Second):
			t.Error("Python, or what it started, is still running")
		}
	}
}

func TestControlCStopsPython(t *testing.T) {
	d, awaitEnd := stuckDesk(t)
	term := d.shell()
	term.press("walker run spin\r")
	term.await("stuck")
	term.press(ctrlC)
	shows(t, visible(term.prompt()), "interrupted")
	awaitEnd()
	term.expect("re.escape('a.b')", `a\\.b`)
}

func TestPythonEndsWhenJsctlIsKilled(t *testing.T) {
	d, awaitEnd := stuckDesk(t)
	command := d.command("jsctl", "walker", "run", "spin")
	output, err := command.StdoutPipe()
	check(t, err)
	check(t, command.Start())
	_, err = io.ReadFull(output, make([]byte, len("stuck")))
	check(t, err)
	check(t, command.Process.Kill())
	_ = command.Wait()
	awaitEnd()
}
