package python

import (
	"bytes"
	"context"
	"embed"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/internal/modules/system"
	"github.com/jsctl/jsctl/lang/value"
)

//go:embed child/*.py
var sources embed.FS

// setting is the environment variable that names the interpreter.
const setting = "JSCTL_PYTHON"

// interpreter prepares the Python that the setting names, or else the
// active virtual environment's, or else the first on PATH.
func interpreter(h host.Host) (*exec.Cmd, error) {
	names, inEnvironment := []string{"python3", "python"}, "bin/python"
	if runtime.GOOS == "windows" {
		names, inEnvironment = []string{"python", "py"}, `Scripts\python.exe`
	}
	advice := "install Python 3, or name an interpreter in " + setting
	if name := getenv(h, setting); name != "" {
		names, advice = []string{name}, "correct "+setting
	} else if folder := getenv(h, "VIRTUAL_ENV"); folder != "" {
		names, advice = []string{filepath.Join(folder, inEnvironment)}, "correct VIRTUAL_ENV"
	}
	for _, name := range names {
		command, err := h.Command(name)
		if errors.Is(err, host.ErrWithheld) {
			return nil, fmt.Errorf("running Python is %w", host.ErrWithheld)
		} else if err != nil {
			continue
		}
		if _, err := h.Stat(command.Path); !errors.Is(err, fs.ErrNotExist) {
			return command, nil
		}
	}
	return nil, fmt.Errorf("%s was not found; %s", names[0], advice)
}

func getenv(h host.Host, name string) string {
	for _, pair := range h.Environ() {
		if text, ok := strings.CutPrefix(pair, name+"="); ok {
			return text
		}
	}
	return ""
}

// child is one Python process.
type child struct {
	*channel
	path      string
	process   *exec.Cmd
	cut       func() // kills the process and all that it started
	killed    atomic.Bool
	exited    chan struct{}
	stray     strayErrors
	keepsakes keepsakes
	lastRun   uint64
}

func start(t *Thread, command *exec.Cmd) (*child, error) {
	c := &child{path: command.Path, process: command, exited: make(chan struct{})}
	command.Env = []string{} // nil would lend all of ours
	for name, text := range system.Environ(t).All() {
		command.Env = append(command.Env, value.ToStr(t, name)+"="+value.ToStr(t, text))
	}
	if err := c.launch(t.Host); err != nil {
		return nil, fmt.Errorf("%s did not start: %w", c.path, err)
	}
	defer context.AfterFunc(t.Context, c.kill)()
	_, _ = c.requests.Write(packedSources()) // if it has gone, the next line says why
	if _, err := c.receive(t.Stderr, t.Stderr); err != nil {
		c.stop()
		return nil, fmt.Errorf("%s did not start as Python 3.8 or later: %w", c.path, c.fate())
	}
	return c, nil
}

func (c *child) launch(h host.Host) error {
	replies, theirs, err := os.Pipe()
	if err != nil {
		return err
	}
	defer func() { _ = theirs.Close() }()
	requests, err := c.process.StdinPipe()
	if err != nil {
		return errors.Join(err, replies.Close())
	}
	c.channel = newChannel(requests, replies)
	boot, _ := sources.ReadFile("child/boot.py")
	c.process.Args = append(c.process.Args, "-u", "-c", string(boot), hex.EncodeToString(c.mark))
	c.process.Stdout, c.process.Stderr = theirs, &c.stray
	c.process.WaitDelay = 100 * time.Millisecond // what it started may hold its standard error open
	cut, err := startTied(h, c.process)
	if err != nil {
		return errors.Join(err, replies.Close())
	}
	c.cut = sync.OnceFunc(cut)
	go func() {
		_ = c.process.Wait()
		c.kill()
		_ = replies.SetReadDeadline(time.Now().Add(time.Second)) // likewise its standard output
		close(c.exited)
	}()
	return nil
}

// packedSources is Python's side as boot.py reads it.
func packedSources() []byte {
	var packed []byte
	files, _ := sources.ReadDir("child")
	for _, file := range files {
		text, _ := sources.ReadFile("child/" + file.Name())
		packed = fmt.Appendf(packed, "%s %d\n%s", strings.TrimSuffix(file.Name(), ".py"), len(text), text)
	}
	return append(packed, '\n')
}

func (c *child) alive() bool { return !c.killed.Load() }

func (c *child) kill() {
	c.killed.Store(true)
	c.cut()
}

// stop lets Python run its exit handlers and flush its files, but not for long.
func (c *child) stop() {
	const patience = 2 * time.Second
	_ = c.requests.Close()
	defer time.AfterFunc(patience, c.kill).Stop()
	_, _ = io.Copy(io.Discard, c.replies)
	<-c.exited
	_ = c.pipe.Close()
}

// fate says how a child that has stopped answering ended.
func (c *child) fate() error {
	defer time.AfterFunc(time.Second, c.kill).Stop()
	<-c.exited
	if said := bytes.TrimSpace(c.stray.take()); len(said) > 0 {
		return fmt.Errorf("%s\n%s", c.process.ProcessState, said)
	}
	return errors.New(c.process.ProcessState.String())
}

// strayErrors keeps the end of what is written to standard error
// behind Python's back: by C libraries, by other programs, or in a crash.
type strayErrors struct {
	mu   sync.Mutex
	text []byte
}

func (s *strayErrors) Write(p []byte) (int, error) {
	const most = 64 << 10
	s.mu.Lock()
	defer s.mu.Unlock()
	s.text = append(s.text, p...)
	s.text = s.text[max(0, len(s.text)-most):]
	return len(p), nil
}

func (s *strayErrors) take() (text []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	text, s.text = s.text, nil
	return text
}
