//go:build unix

package store

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/jsctl/jsctl/session/internal/storetest"
)

var counter = Key("counter", 1, "")

// TestMain lets the test binary play another process that uses a session.
func TestMain(m *testing.M) {
	role := os.Getenv("STORE_TEST_ROLE")
	if role == "" {
		os.Exit(m.Run())
	}
	if err := play(role, openFile(os.Args[1], Options{})); err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
}

const rivalRounds = 10

func play(role string, s *Store) (err error) {
	switch role {
	case "rival":
		for i := 0; i < rivalRounds && err == nil; i++ {
			if _, err = increment(s, Exclusive, counter); err == nil && i == rivalRounds/2 {
				err = s.Compact(context.Background())
			}
		}
	case "victim":
		for fmt.Println("ready"); err == nil; {
			if err = advance(s); err == nil {
				fmt.Println("done")
				err = s.Compact(context.Background())
			}
		}
	case "cramped":
		signal.Ignore(syscall.SIGXFSZ)
		const room = 40 << 10
		if err = syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: room, Max: room}); err == nil {
			err = advance(s)
		}
	case "stranger":
		if os.Getuid() == 0 {
			const nobody = 65534
			err = syscall.Setuid(nobody)
		}
		if err == nil {
			err = advance(s)
		}
	}
	return err
}

const generationRecords = 40

// advance moves every record on to the next generation.
func advance(s *Store) error {
	tx, err := s.Begin(context.Background(), Exclusive)
	if err != nil {
		return err
	}
	n, _ := strconv.Atoi(string(must(tx.Get(counter))))
	changes := []Change{{counter, []byte(strconv.Itoa(n + 1))}}
	for i := range generationRecords {
		changes = append(changes, Change{Key("t", 1, strconv.Itoa(i)), bytes.Repeat([]byte{byte(n + 1)}, 3000)})
	}
	return tx.Commit(changes)
}

// generation returns the generation that every record is in.
func generation(t *testing.T, path string) int {
	t.Helper()
	all, err := readAll(openFile(path, Options{}))
	n, _ := strconv.Atoi(all[counter])
	if err != nil || len(all) != min(n, 1)*(generationRecords+1) {
		t.Fatalf("%d records in generation %d: %v", len(all), n, err)
	}
	for key, value := range all {
		if key != counter && value[0] != byte(n) {
			t.Fatalf("%q is not in generation %d", key, n)
		}
	}
	return n
}

func process(role, path string) *exec.Cmd {
	cmd := exec.Command(os.Args[0], path)
	cmd.Env = append(os.Environ(), "STORE_TEST_ROLE="+role)
	return cmd
}

func TestKilledAtAnyMoment(t *testing.T) {
	random, path, before := rand.New(rand.NewPCG(7, 8)), "", 0
	for round := range 60 {
		if round%3 == 0 { // some kills must come while the file is being made
			path, before = storetest.File(t), 0
		}
		victim := process("victim", path)
		lines := bufio.NewScanner(must(victim.StdoutPipe()))
		if err := victim.Start(); err != nil {
			t.Fatal(err)
		}
		lines.Scan()
		time.Sleep(time.Duration(random.IntN(200<<random.IntN(8))) * time.Microsecond)
		_ = victim.Process.Kill()
		for lines.Scan() {
			if before++; lines.Text() != "done" {
				t.Fatalf("round %d: %s", round, lines.Text())
			}
		}
		_ = victim.Wait()
		after := generation(t, path)
		if after != before && after != before+1 {
			t.Fatalf("round %d: generation %d after %d were confirmed", round, after, before)
		}
		before = after
	}
}

func TestRivalsTakeTurnsBesideABusyServer(t *testing.T) {
	const rivals = 8
	path := storetest.File(t)
	server := open(t, path, Options{Linger: time.Second})
	ctx, stop := context.WithCancel(t.Context())
	var requests, processes sync.WaitGroup
	for range 3 {
		requests.Go(func() {
			for last := 0; ctx.Err() == nil; {
				tx := must(server.Begin(context.Background(), Optimistic))
				n, _ := strconv.Atoi(string(must(tx.Get(counter))))
				time.Sleep(time.Millisecond) // so that the requests overlap
				if tx.Rollback(); n < last {
					t.Errorf("the server saw %d after %d", n, last)
				}
				last = n
			}
		})
	}
	for range rivals {
		processes.Go(func() {
			if out, err := process("rival", path).CombinedOutput(); err != nil {
				t.Errorf("%v: %s", err, out)
			}
		})
	}
	processes.Wait()
	stop()
	requests.Wait()
	if got := must(readAll(server))[counter]; got != strconv.Itoa(rivals*rivalRounds) {
		t.Errorf("counted %s", got)
	}
	if files := must(os.ReadDir(filepath.Dir(path))); len(files) != 1 || must(files[0].Info()).Mode() != 0o600 {
		t.Errorf("the folder holds %v", files)
	}
}

func TestALongWaitIsAnnounced(t *testing.T) {
	t.Parallel()
	path := storetest.File(t)
	holder, notice := begin(t, open(t, path, Options{}), Exclusive), ""
	write(t, open(t, path, Options{Waiting: func(message string) {
		notice = message
		holder.Rollback()
	}}), Change{counter, []byte("1")})
	if !strings.Contains(notice, path) {
		t.Errorf("the notice was %q", notice)
	}
}

func TestAFailedWriteLeavesTheFileWhole(t *testing.T) {
	for _, role := range []string{"cramped", "stranger"} {
		for _, exists := range []bool{false, true} {
			folder := must(os.MkdirTemp("", "jsctl"))
			path, want := filepath.Join(folder, "js.session"), 0
			if exists {
				want++
				_ = advance(openFile(path, Options{}))
			}
			if role == "stranger" {
				_, _ = os.Chmod(path, 0o444), os.Chmod(folder, 0o555)
			}
			out, err := process(role, path).Output()
			if _, statErr := os.Stat(path); err == nil || !strings.Contains(string(out), "cannot write the session "+path) || (statErr == nil) != exists {
				t.Errorf("%s, exists %v: %s%v", role, exists, out, statErr)
			}
			if got := generation(t, path); got != want {
				t.Errorf("%s, exists %v: generation %d", role, exists, got)
			}
			_, _ = os.Chmod(folder, 0o700), os.RemoveAll(folder)
		}
	}
}
