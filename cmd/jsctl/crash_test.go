//go:build unix

package main

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

var rounds = flag.Int("rounds", 24, "how many processes to kill, and how many files to damage")

// Each run of advance changes every node, replaces some, and adds to a hub.
const ledger = `
node Entry { has round: int = 0, notes: list = []; }
with entry { for i in range(300) { root ++> Entry(notes=[i]); } }
walker advance {
    can go with entry {
        entries = [-->];
        for found in entries { found.round += 1; }
        entries[-1].notes.append("x" * 2000);
        del entries[0];
        here ++> Entry() ++> Entry();
    }
}
walker add { has note: str; can go with entry { here ++> Entry(notes=[self.note]); } }
walker notes { can go with entry { report [(found.round, str(found.notes)[:20]) for found in [-->]]; } }
`

func newLedger(t *testing.T) *desk {
	d := newDesk(t)
	d.write("ledger.jac", ledger)
	d.oneShot("sentinel", "register", "ledger.jac")
	return d
}

func (d *desk) path(name string) string { return filepath.Join(d.dir, name) }

func (d *desk) read(name string) string { return readFile(d.T, d.path(name)) }

// attempt runs a command that may fail, but only with status 1 and its own words.
func (d *desk) attempt(cmd *exec.Cmd) (stdout, stderr string, ok bool) {
	d.Helper()
	var out, diagnostics strings.Builder
	cmd.Stdout, cmd.Stderr = &out, &diagnostics
	if ok = succeeds(d.T, cmd); !ok && cmd.ProcessState.ExitCode() != 1 || strings.Contains(diagnostics.String(), "goroutine") {
		d.Fatalf("%q ended with %v:\n%s", cmd.Args, cmd.ProcessState, &diagnostics)
	}
	return out.String(), diagnostics.String(), ok
}

// refuses runs a command that must fail with these words, and leave a file as it was.
func (d *desk) refuses(cmd *exec.Cmd, file string, words ...string) {
	d.Helper()
	before := d.read(file)
	_, stderr, ok := d.attempt(cmd)
	if ok || d.read(file) != before {
		d.Fatalf("%q succeeded, or changed %s: %s", cmd.Args, file, stderr)
	}
	shows(d.T, stderr, words...)
}

// chance is what differs between two runs of one command: times, and the key that makes ids.
var chance = regexp.MustCompile(`"(created|modified)":\d+|urn:uuid:[-0-9a-f]+|{"table":"\.header".*`)

func (d *desk) state(file string) string {
	d.Helper()
	exported, err := d.command("jsctl", "-f", file, "session", "export").Output()
	check(d.T, err)
	return chance.ReplaceAllString(string(exported), "")
}

// rehearse runs a command on a copy of the session, and returns the state that it leaves and the time that it takes.
func (d *desk) rehearse(command []string) (after string, took time.Duration) {
	_ = os.Remove(d.path("copy.session"))
	if exists(d.path("js.session")) {
		d.write("copy.session", d.read("js.session"))
	}
	start := time.Now()
	d.attempt(d.command("jsctl", append([]string{"-f", "copy.session"}, command...)...))
	took = time.Since(start)
	return d.state("copy.session"), took
}

func TestAKilledCommandHappensWhollyOrNotAtAll(t *testing.T) {
	d := newLedger(t)
	d.oneShot("session", "export", "backup.json")
	create, advance := []string{"sentinel", "register", "ledger.jac"}, []string{"walker", "run", "advance"}
	commands := [][]string{
		create, advance, advance, {"undo"}, {"session", "compact", "-keep_undo", "true"}, {"session", "compact"},
		{"session", "import", "backup.json", "-replace", "true"}, {"reset"},
	}
	random, before, killed := rand.New(rand.NewPCG(1, 2)), d.state("js.session"), 0
	for round := range *rounds {
		command := commands[random.IntN(len(commands))]
		if !strings.Contains(before, "Entry") || command[0] == create[0] {
			_ = os.Remove(d.path("js.session"))
			command, before = create, d.state("js.session")
		}
		after, took := d.rehearse(command)
		victim := d.command("jsctl", command...)
		check(t, victim.Start())
		time.Sleep(time.Duration((0.4 + 0.6*random.Float64()) * float64(took))) // before that it is only starting
		_ = victim.Process.Kill()
		finished := victim.Wait() == nil
		if !victim.ProcessState.Exited() {
			killed++
		}
		d.oneShot("session", "check")
		now := d.state("js.session")
		if now != after && (finished || now != before) {
			t.Fatalf("round %d: after %q (%v) the session is neither as before nor as after", round, command, victim.ProcessState)
		}
		before = now
	}
	t.Logf("%d of %d processes were killed before they ended", killed, *rounds)
}

// A limit on the size of files stands in for a full disk.
func TestAFullDiskFailsTheCommand(t *testing.T) {
	d := newLedger(t)
	cramped := func(bytes int, command string) *exec.Cmd {
		const block = 512
		return d.command("sh", "-c", fmt.Sprintf("ulimit -f %d; exec jsctl %s", bytes/block, command))
	}
	before := d.state("js.session")
	for command, room := range map[string]int{
		`walker run add -ctx @note.json`:                len(d.read("js.session")),
		"session compact -keep_undo true":               16 << 10,
		"session copy other.session":                    16 << 10,
		"-f other.session sentinel register ledger.jac": 8 << 10,
	} {
		d.write("note.json", `{"note": "`+strings.Repeat("n", 100_000)+`"}`)
		_, stderr, ok := d.attempt(cramped(room, command))
		if shows(t, stderr, ".session", "too large"); ok || d.state("js.session") != before {
			t.Errorf("%s succeeded, or changed the session", command)
		}
		if left, _ := filepath.Glob(d.path("*.session*")); len(left) != 1 {
			t.Errorf("%s left %v", command, left)
		}
	}
	d.oneShot("session", "export", "backup.json")
	d.refuses(cramped(1024, "session export backup.json"), "backup.json", "backup.json", "too large")
	d.oneShot("session", "check")
}

func TestAFailedSyncSaysWhetherTheChangeIsThere(t *testing.T) {
	if _, err := exec.LookPath("strace"); err != nil {
		t.Skip("needs strace")
	}
	d := newLedger(t)
	for _, failing := range []string{"1", "2"} { // the data's sync, and the header's
		before := d.state("js.session")
		_, stderr, ok := d.attempt(d.command("strace", "-f", "-o", os.DevNull, "-e", "trace=fdatasync",
			"-e", "inject=fdatasync:error=EIO:when="+failing, "jsctl", "walker", "run", "advance"))
		if changed := d.state("js.session") != before; changed != (ok || strings.Contains(stderr, "the change is there")) {
			t.Errorf("sync %s: changed: %v, succeeded: %v, and it said %q", failing, changed, ok, stderr)
		}
		t.Log(stderr)
		d.oneShot("session", "check")
	}
}

func TestAReadOnlyFolderCanBeReadAndNotWritten(t *testing.T) {
	d := newLedger(t)
	session := d.read("js.session")
	// Permissions do not bind root, who runs a copy of jsctl as nobody, in a folder that anyone can reach.
	var err error
	d.dir, err = os.MkdirTemp("", "jsctl")
	check(t, err)
	t.Cleanup(func() { _, _ = os.Chmod(d.dir, 0o700), os.RemoveAll(d.dir) })
	program, err := exec.LookPath("jsctl")
	check(t, err)
	check(t, os.WriteFile(d.path("js.session"), []byte(session), 0o444))
	user := new(syscall.SysProcAttr)
	if os.Getuid() == 0 {
		const nobody = 65534
		check(t, d.command("cp", program, "jsctl").Run())
		program, user.Credential = d.path("jsctl"), &syscall.Credential{Uid: nobody, Gid: nobody}
	}
	check(t, os.Chmod(d.dir, 0o555))
	run := func(command string) *exec.Cmd {
		cmd := d.command(program, strings.Fields(command)...)
		cmd.SysProcAttr = user
		return cmd
	}
	for _, command := range []string{"walker run notes", "graph get", "session check", "session export"} {
		if _, stderr, ok := d.attempt(run(command)); !ok {
			t.Errorf("%s: %s", command, stderr)
		}
	}
	for _, command := range []string{"walker run advance", "undo", "reset", "session compact", "-f new.session graph create"} {
		d.refuses(run(command), "js.session", ".session", "permission denied")
	}
}

func TestEightWritersAllSucceed(t *testing.T) {
	const writers, each = 8, 3
	d := newDesk(t)
	d.write("ledger.jac", ledger)
	together := func(commands func(writer int) [][]string) {
		var running sync.WaitGroup
		for writer := range writers {
			running.Go(func() {
				for _, command := range commands(writer) {
					if output, err := d.command("jsctl", command...).CombinedOutput(); err != nil {
						t.Errorf("%q: %v\n%s", command, err, output)
					}
				}
			})
		}
		running.Wait()
	}
	// First they race to make the file, and then they compact it under each other.
	together(func(writer int) [][]string {
		return [][]string{{"global", "set", fmt.Sprint("writer", writer), "-value", "here"}}
	})
	d.oneShot("sentinel", "register", "ledger.jac")
	together(func(writer int) (commands [][]string) {
		for i := range each {
			commands = append(commands, []string{"walker", "run", "add", "-ctx", fmt.Sprintf(`{"note": "by %d.%d"}`, writer, i)})
			if writer%each == i {
				commands = append(commands, []string{"session", "compact"})
			}
		}
		return commands
	})
	state := d.state("js.session")
	if globals, notes := strings.Count(state, `"name":"writer`), strings.Count(state, `["by `); globals != writers || notes != writers*each {
		t.Errorf("%d globals and %d notes were kept", globals, notes)
	}
	d.oneShot("session", "check")
}

func TestALongWaitIsAnnounced(t *testing.T) {
	d := newLedger(t)
	held, err := os.Open(d.path("js.session"))
	check(t, err)
	check(t, syscall.Flock(int(held.Fd()), syscall.LOCK_EX))
	waiter := d.command("jsctl", "walker", "run", "advance")
	stderr, err := waiter.StderrPipe()
	check(t, err)
	check(t, waiter.Start())
	notice := make([]byte, 200)
	_, _ = stderr.Read(notice)
	check(t, held.Close())
	if check(t, waiter.Wait()); !bytes.Contains(notice, []byte("waiting for another process that is using js.session")) {
		t.Errorf("it said %q", notice)
	}
}

func TestCompactingKeepsTheOwner(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("only root can give a file away")
	}
	d := newShop(t)
	const someone = 4321
	file := filepath.Join(d.dir, "js.session")
	check(t, os.Chown(file, someone, someone))
	d.oneShot("session", "compact")
	info, err := os.Stat(file)
	check(t, err)
	if now := info.Sys().(*syscall.Stat_t); now.Uid != someone || now.Gid != someone {
		t.Errorf("it now belongs to %d:%d", now.Uid, now.Gid)
	}
}
