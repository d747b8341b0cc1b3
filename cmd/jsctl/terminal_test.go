//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
)

// The keys that the tests press.
const (
	ctrlC = "\x03"
	ctrlD = "\x04"
	ctrlR = "\x12"
	up    = "\x1b[A"
)

// reading is what the shell writes each time that it starts to read a line.
const reading = "\x1b[?2004h"

// desk is a folder and a home in which jsctl is run, on terminals and off them.
type desk struct {
	*testing.T
	dir, home string
	env       []string
}

func newDesk(t *testing.T, env ...string) *desk {
	t.Parallel()
	d := &desk{T: t, dir: t.TempDir(), home: t.TempDir()}
	d.env = append(append(environment(d.home), "TERM=xterm", "PAGER="), env...)
	return d
}

func (d *desk) write(name, text string) { writeFile(d.T, filepath.Join(d.dir, name), text) }

func (d *desk) command(program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(d.Context(), program, args...)
	cmd.Dir, cmd.Env = d.dir, d.env
	return cmd
}

// oneShot runs a command that must succeed, off any terminal.
func (d *desk) oneShot(args ...string) string {
	d.Helper()
	output, err := d.command("jsctl", args...).CombinedOutput()
	if err != nil {
		d.Fatalf("jsctl %q: %v\n%s", args, err, output)
	}
	return string(output)
}

// terminal is a program on a pseudo-terminal.
type terminal struct {
	*testing.T
	cmd     *exec.Cmd
	keys    *os.File
	written chan []byte
	unseen  string // what it has written since the last thing that was awaited
}

func (d *desk) start(program string, args ...string) *terminal {
	d.Helper()
	term := &terminal{T: d.T, cmd: d.command(program, args...), written: make(chan []byte, 1024)}
	var err error
	if term.keys, err = pty.StartWithSize(term.cmd, &pty.Winsize{Rows: 30, Cols: 200}); err != nil {
		d.Skipf("no pseudo-terminal: %v", err)
	}
	go func() {
		defer close(term.written)
		for chunk := make([]byte, 64<<10); ; {
			n, err := term.keys.Read(chunk)
			if err != nil {
				return
			}
			term.written <- bytes.Clone(chunk[:n])
		}
	}()
	d.Cleanup(func() {
		_ = term.cmd.Wait() // the end of the test's context has killed it
		_ = term.keys.Close()
	})
	return term
}

// shell opens the shell and waits for its prompt.
func (d *desk) shell(args ...string) *terminal {
	d.Helper()
	term := d.start("jsctl", args...)
	term.prompt()
	return term
}

func (term *terminal) press(keys string) {
	term.Helper()
	_, err := term.keys.WriteString(keys)
	check(term.T, err)
}

// await gives all that is written up to and including text.
func (term *terminal) await(text string) string {
	term.Helper()
	for deadline := time.After(time.Minute); ; {
		if before, after, found := strings.Cut(term.unseen, text); found {
			term.unseen = after
			return before + text
		}
		select {
		case chunk, open := <-term.written:
			if !open {
				term.Fatalf("the program ended before it wrote %q:\n%s", text, visible(term.unseen))
			}
			term.unseen += string(chunk)
		case <-deadline:
			term.Fatalf("still waiting for %q after:\n%q", text, term.unseen)
		}
	}
}

// prompt waits until a line is being read, and gives what was written before.
func (term *terminal) prompt() string {
	term.Helper()
	before := term.await(reading)
	term.await("\x1b[2K") // the editor wipes the line once the terminal is in raw mode
	return before
}

// enter types a line, and gives what is written between its echo and the next prompt.
func (term *terminal) enter(line string) string {
	term.Helper()
	term.press(line + "\r")
	term.await("\x1b[?2004l")
	return term.prompt()
}

// expect types a line whose answer must show each of the texts.
func (term *terminal) expect(line string, texts ...string) {
	term.Helper()
	shows(term.T, visible(term.enter(line)), texts...)
}

// finish waits for the end of the program, and gives the rest of its output and its exit status.
func (term *terminal) finish() (string, int) {
	for chunk := range term.written {
		term.unseen += string(chunk)
	}
	_ = term.cmd.Wait()
	return term.unseen, term.cmd.ProcessState.ExitCode()
}

func visible(written string) string {
	return regexp.MustCompile("\x1b\\[[0-9;?]*[a-zA-Z]|\r").ReplaceAllString(written, "")
}

func shows(t *testing.T, output string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(output, text) {
			t.Errorf("%q is missing from:\n%s", text, output)
		}
	}
}

func hides(t *testing.T, output string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if strings.Contains(output, text) {
			t.Errorf("%q should not be in %q", text, output)
		}
	}
}
