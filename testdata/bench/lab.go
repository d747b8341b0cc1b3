package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// lab is where benchmarks run: a scratch folder, a jsctl, and the way to time a process.
type lab struct {
	runs int
	cpu  bool

	repository string
	dir        string // the working folder of every process; removed at the end
	jsctl      string
	python     string // "" if there is none
}

// sample is what one process took and printed.
type sample struct {
	time   time.Duration
	memory int64 // peak resident bytes; 0 if unknown
	stored int   // bytes of session file for each node, if it saved a graph
	output string
}

// errSkipped is wrapped by a benchmark that lacks something it needs.
var errSkipped = errors.New("skipped")

var errNoPython = fmt.Errorf("%w: python3 is not installed", errSkipped)

func (l *lab) open() error {
	root, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}").Output()
	if l.repository = strings.TrimSpace(string(root)); err != nil || l.repository == "" {
		return errors.New("run this from within the jsctl repository")
	}
	// A version manager may put a slow script on the path in place of the interpreter.
	if path, err := exec.Command("python3", "-c", "import sys; print(sys.executable)").Output(); err == nil {
		l.python = strings.TrimSpace(string(path))
	}
	if l.dir, err = os.MkdirTemp("", "jsctl-bench"); err != nil {
		return err
	}
	if err := l.findJsctl(); err != nil {
		l.close()
		return err
	}
	return nil
}

func (l *lab) findJsctl() (err error) {
	if l.jsctl != "" {
		l.jsctl, err = filepath.Abs(l.jsctl)
		return err
	}
	l.jsctl = l.path("jsctl")
	build := exec.Command("go", "build", "-o", l.jsctl, "./cmd/jsctl")
	build.Dir, build.Stderr = l.repository, os.Stderr
	return build.Run()
}

func (l *lab) close() { _ = os.RemoveAll(l.dir) }

// path names a file in the scratch folder.
func (l *lab) path(name string) string { return filepath.Join(l.dir, name) }

// workload names a file in testdata/bench.
func (l *lab) workload(name string) string {
	return filepath.Join(l.repository, "testdata", "bench", name)
}

// once times a command, which must succeed.
func (l *lab) once(command ...string) (sample, error) {
	var stdout opening
	var stderr strings.Builder
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = l.dir, &stdout, &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return sample{}, fmt.Errorf("%s: %w: %s", filepath.Base(command[0]), err, firstLine(stderr.String()))
	}
	s := sample{time: time.Since(start), memory: peakMemory(cmd.ProcessState), output: string(stdout)}
	if l.cpu {
		s.time = cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	}
	return s, nil
}

// opening keeps the start of what is written to it. Keeping all would make
// this process large, and a child's peak memory starts from its parent's.
type opening []byte

func (o *opening) Write(p []byte) (int, error) {
	const enough = 4096
	*o = append(*o, p[:min(len(p), enough-len(*o))]...)
	return len(p), nil
}

// pair gives the quickest run of each of two commands.
func (l *lab) pair(runs int, first, second []string) (a, b sample, err error) {
	return l.alternate(runs, func() (sample, error) { return l.once(first...) }, func() (sample, error) { return l.once(second...) })
}

// A trial prepares what a process needs, and times it once.
type trial func() (sample, error)

// alternate gives the quickest run of each of two trials. They take turns, so that a busy moment slows both.
func (l *lab) alternate(runs int, first, second trial) (a, b sample, err error) {
	var best [2]sample
	for run := range max(runs, 1) {
		for i, try := range [...]trial{first, second} {
			s, err := try()
			if err != nil {
				return a, b, err
			}
			if run == 0 || s.time < best[i].time {
				best[i] = s
			}
		}
	}
	return best[0], best[1], nil
}

// jacRun is the command that runs a program without a session.
func (l *lab) jacRun(path string) []string { return []string{l.jsctl, "-m", "jac", "run", path} }

// expect checks the first line that a process printed.
func (s sample) expect(answer string) error {
	if got := firstLine(s.output); got != answer {
		return fmt.Errorf("wrong answer: %q, want %q", got, answer)
	}
	return nil
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return strings.TrimSpace(line)
}
