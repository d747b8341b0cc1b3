package shell

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"
)

// flushDelay is the longest that printed text waits in the buffer.
const flushDelay = 25 * time.Millisecond

// Console is the one owner of the three standard streams.
//
// Standard output is buffered, so that a program which prints a million lines does not
// make a million system calls. It is flushed before anything else can be seen (an error,
// a prompt, a child process) and soon after each write, so the order is always true.
type Console struct {
	in, out, err *os.File

	inTerminal, outTerminal, errTerminal bool

	lines  lineReader
	asking bool // a running command is reading a line
	paging bool // whether long output goes through $PAGER
	watch  atomic.Pointer[watch]

	mu       sync.Mutex // guards what follows, and the writing to out and err
	buffer   *bufio.Writer
	flushing bool // a flush is scheduled
	midLine  bool // the cursor of the terminal is not at the start of a line
	copies   []io.Writer
	progress progress
}

// NewConsole takes over three streams. Call [Console.Flush] before the process ends.
func NewConsole(in, out, err *os.File) *Console {
	return &Console{
		in: in, out: out, err: err,
		inTerminal: isTerminal(in), outTerminal: isTerminal(out), errTerminal: isTerminal(err),
		lines:  &plainReader{source: bufio.NewReaderSize(in, 64<<10)},
		buffer: bufio.NewWriterSize(out, 32<<10),
	}
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// OnTerminal reports whether standard output is a terminal.
func (c *Console) OnTerminal() bool { return c.outTerminal }

// Stdout is standard output. It is safe for use by many goroutines.
func (c *Console) Stdout() io.Writer { return stdout{c} }

// Stderr is standard error. It is safe for use by many goroutines.
func (c *Console) Stderr() io.Writer { return stderr{c} }

type stdout struct{ *Console }

func (c stdout) Write(text []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.outTerminal {
		c.willShow(text)
	}
	if !c.flushing {
		c.flushing = true
		time.AfterFunc(flushDelay, func() { _ = c.Flush() }) // the buffer keeps its error for the last Flush
	}
	for _, w := range c.copies {
		_, _ = w.Write(text)
	}
	return c.buffer.Write(text)
}

type stderr struct{ *Console }

func (c stderr) Write(text []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	_ = c.buffer.Flush()
	if c.errTerminal {
		c.willShow(text)
	}
	return c.err.Write(text)
}

// willShow makes room for text on the terminal, and notes where it leaves the cursor.
func (c *Console) willShow(text []byte) {
	if len(text) > 0 {
		c.eraseProgress()
		c.midLine = text[len(text)-1] != '\n'
	}
}

// Flush writes what standard output holds, and gives the first error that writing has met.
func (c *Console) Flush() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.flushing = false
	return c.buffer.Flush()
}

// Printf writes to standard output. A failure to write is reported by [Console.Flush].
func (c *Console) Printf(format string, args ...any) { _, _ = fmt.Fprintf(c.Stdout(), format, args...) }

// Notef writes a line to standard error.
func (c *Console) Notef(format string, args ...any) {
	_, _ = fmt.Fprintf(c.Stderr(), format+"\n", args...)
}

// Tee copies standard output to w until stop is called.
func (c *Console) Tee(w io.Writer) (stop func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	before := c.copies
	c.copies = append(before[:len(before):len(before)], w)
	return func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.copies = before
	}
}

// freshLine ends a line that a program left open on the terminal, which a prompt would wipe.
func (c *Console) freshLine() {
	c.mu.Lock()
	defer c.mu.Unlock()
	_ = c.buffer.Flush()
	if c.midLine {
		terminal := c.err
		if c.outTerminal {
			terminal = c.out
		}
		_, _ = terminal.WriteString("\n")
		c.midLine = false
	}
}

// Attach runs a program, such as an editor, with the terminal to itself.
func (c *Console) Attach(program *exec.Cmd) error {
	defer c.pauseProgress()()
	defer c.lendInterrupts()()
	c.freshLine()
	if program.Stdin == nil {
		program.Stdin = c.in
	}
	program.Stdout, program.Stderr = c.out, c.err
	return program.Run()
}

// UserProgram prepares the program that a setting such as $EDITOR names, with its own arguments and then args.
func UserProgram(setting string, args ...string) (*exec.Cmd, error) {
	if _, err := exec.LookPath(setting); err == nil {
		return exec.Command(setting, args...), nil // a path may hold spaces and backslashes
	}
	words, err := split(setting)
	if err != nil || len(words) == 0 {
		return nil, fmt.Errorf("%q is not a command", setting)
	}
	program := exec.Command(words[0], append(words[1:], args...)...)
	return program, program.Err
}

// Clear wipes the screen, if standard output is one.
func (c *Console) Clear() {
	if c.outTerminal {
		c.Printf("\x1b[H\x1b[2J")
		c.lineEnded()
	}
}
