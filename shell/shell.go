// Package shell is the terminal side of jsctl: the prompt and all that makes it pleasant.
//
// A [Console] owns the standard streams, and gives one-shot commands and the shell the same
// manners: ordered output, colour, a progress line, Ctrl-C. A [Shell] reads entries from it.
// An entry is a command line or else Jac, and runs as one transaction.
//
// The shell is a thin client of one [Service], which may stand for a session in this process or
// for a server. Between entries it holds no lock and no object of the session, only ids.
package shell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/jsctl/jsctl/session"
)

// Service is what a shell drives.
type Service interface {
	// Commands lists every command, those of [Shell.Commands] included.
	Commands() []Command
	// Options describes, as the parameters of a nameless command, the options that all commands take.
	Options() *Command
	// Execute runs a command line and prints its result. It gives each request to [Shell.Prepare].
	Execute(ctx context.Context, words []string) error
	// Call runs an operation, and prints nothing but what a program prints.
	Call(ctx context.Context, req session.Request) (*session.Result, error)
	// Target says where operations go at present.
	Target() Target
}

// Target is the session or the server that operations go to.
type Target struct {
	Name   string // for the banner and the prompt; it holds no password
	Remote bool   // it is a server
}

// errReported is a failure that has been explained to the user already.
var errReported = errors.New("a command failed")

// errExit is how the exit command ends the loop.
var errExit = errors.New("exit")

// deepestScript bounds scripts that run scripts.
const deepestScript = 16

// Shell is the state that lasts from one entry to the next.
type Shell struct {
	console *Console
	service Service
	depth   int // how many loops are reading entries

	trail       trail
	variables   session.Variables
	breakpoints []breakpoint
	continuing  bool          // the lines after an entry's first are being read
	debugging   *session.Stop // while the debugger waits at its prompt
}

// New returns a shell. It touches neither the terminal nor the service until it runs.
func New(console *Console, service Service) *Shell {
	return &Shell{console: console, service: service}
}

// Commands lists the commands that need the shell's state.
func (s *Shell) Commands() []Command {
	return append(s.placeCommands(), Command{
		Operation: session.Operation{
			Name: "exit", Aliases: []string{"quit"}, Topic: session.TopicSession, Level: session.Local,
			Summary: "Leave the shell, as Ctrl-D does, or end a script",
			Example: "exit",
		},
		ShellOnly: true,
		Run:       func(context.Context, session.Request) (*session.Result, error) { return nil, errExit },
	})
}

// Forget drops the place and the variables, which mean nothing on another target.
func (s *Shell) Forget() { s.trail, s.variables = trail{}, session.Variables{} }

// Running reports whether entries are being read, from the user or from a script.
func (s *Shell) Running() bool { return s.depth > 0 }

// Prepare adds the shell's state to a request for the machine: where the user stands, the variables, the debugger.
func (s *Shell) Prepare(ctx context.Context, req *session.Request) (err error) {
	switch req.Operation {
	case "walker debug":
		if s.service.Target().Remote {
			return errors.New("a walk on a server cannot be debugged; log out first")
		}
		req.Debugger = s.newDebugger(ctx)
	case "jac eval", "jac names":
		if s.Running() {
			req.Variables = &s.variables
		}
	case "walker run":
	default:
		return nil
	}
	if _, given := req.Args["nd"]; !given && len(s.trail.steps) > 0 {
		req.Args["nd"], err = s.here(ctx)
	}
	return err
}

// Run reads entries from standard input until it ends. On a terminal it prompts, and a failed
// entry is only reported. Otherwise the result is an error, already explained, if any entry failed.
func (s *Shell) Run(ctx context.Context) error {
	if s.console.inTerminal && s.console.outTerminal {
		return s.converse(ctx)
	}
	if err := s.console.decodeInput(); err != nil {
		return fmt.Errorf("standard input: %w", err)
	}
	return s.runAll(ctx, s.console.lines, func(_ entry, run func() error) error { return run() })
}

// Script runs the entries of a file's text. Around each, it calls wrap with the entry's first line.
func (s *Shell) Script(ctx context.Context, name, text string, wrap func(line string, run func() error) error) error {
	if s.depth >= deepestScript {
		return fmt.Errorf("%s: scripts run each other more than %d deep: %w", name, deepestScript, errRunaway)
	}
	lines := linesOf(text)
	return s.runAll(ctx, lines, func(e entry, run func() error) error {
		first, _, _ := strings.Cut(e.text, "\n")
		err := wrap(first, run)
		if err == nil || endsLoop(err) || errors.Is(err, errReported) {
			return err
		}
		return fmt.Errorf("%s:%d: %w", name, lines.count-strings.Count(e.text, "\n"), err)
	})
}

var errRunaway = errors.New("stopped")

// endsLoop reports whether an entry's error keeps the entries after it from running.
func endsLoop(err error) bool {
	return errors.Is(err, errExit) || errors.Is(err, errRunaway) || errors.Is(err, ErrInterrupted) || errors.Is(err, errTerminated)
}

// runAll runs entries that nobody is typing. A failure does not stop the rest.
func (s *Shell) runAll(ctx context.Context, lines lineReader, wrap func(entry, func() error) error) error {
	s.depth++
	defer func() { s.depth-- }()
	var outcome error
	for ctx.Err() == nil {
		e, err := s.readEntry(ctx, lines, "")
		if err == io.EOF {
			return outcome
		} else if err != nil {
			return err
		}
		switch err := wrap(e, func() error { return s.runEntry(ctx, e) }); {
		case errors.Is(err, errExit):
			return outcome
		case endsLoop(err):
			return err
		case err != nil:
			s.console.Report(err)
			outcome = errReported
		}
		if err := s.console.Flush(); err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}
