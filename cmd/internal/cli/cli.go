// Package cli is the command line of jsctl.
//
// Its commands are the rows of the session's operations table, the shell's, and a few of its
// own. One cobra tree, the help screens and docs/commands.md are all derived from that list.
// A one-shot command and a line of the shell take the same path, [app.Execute].
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/jsctl/jsctl/cmd/internal/client"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session"
	"github.com/jsctl/jsctl/shell"
)

// The exit statuses, beside 0 and [shell.StatusInterrupted].
const (
	statusFailed = 1
	statusUsage  = 2
)

// app is one run of jsctl, and the [shell.Service] of its shell.
type app struct {
	console  *shell.Console
	shell    *shell.Shell
	commands []shell.Command

	started bool             // the first command line has been read, and has set what follows
	address string           // of the session
	timeout time.Duration    // for each command; 0 is none
	limits  *value.Limits    // nil for the default ones
	local   *session.Session // opened by start

	located bool           // the session has been asked whether it is logged in to a server
	remote  *client.Client // if so
}

func newApp(console *shell.Console) *app {
	a := &app{console: console}
	a.shell = shell.New(console, a)
	for _, op := range session.Operations() {
		a.commands = append(a.commands, shell.Command{Operation: op})
	}
	a.commands = slices.Concat(a.commands, a.shell.Commands(), a.serveCommands(), a.loginCommands(), a.fileCommands(), a.helpCommands(), a.completionCommands())
	return a
}

// Main runs jsctl with the given arguments on the standard streams, and gives the exit status.
func Main(args []string) int {
	console := shell.NewConsole(os.Stdin, os.Stdout, os.Stderr)
	err := survive(func() error {
		a := newApp(console)
		defer a.close()
		return a.Execute(context.Background(), args)
	})
	if unwritten := console.Flush(); err == nil {
		err = unwritten
	}
	if err != nil {
		console.Report(err)
	}
	return exitStatus(err)
}

func exitStatus(err error) int {
	var usage *session.UsageError
	switch {
	case err == nil:
		return 0
	case errors.Is(err, shell.ErrInterrupted):
		return shell.StatusInterrupted
	case errors.As(err, &usage):
		return statusUsage
	}
	return statusFailed
}

// survive is the last resort: it turns a fault in jsctl itself into an error.
func survive(work func() error) (err error) {
	defer func() {
		switch fault := recover(); {
		case fault == nil:
		case os.Getenv("JSCTL_DEBUG") != "":
			err = fmt.Errorf("internal error: %v\n%s", fault, debug.Stack())
		default:
			err = fmt.Errorf("internal error: %v\nThis is a fault in jsctl. Please report it, with the output that JSCTL_DEBUG=1 gives", fault)
		}
	}()
	return work()
}

func usagef(format string, args ...any) error {
	return &session.UsageError{Message: fmt.Sprintf(format, args...)}
}

// Commands implements [shell.Service].
func (a *app) Commands() []shell.Command { return a.commands }

// Options implements [shell.Service].
func (a *app) Options() *shell.Command { return commonOptions() }

// Execute implements [shell.Service].
func (a *app) Execute(ctx context.Context, words []string) error {
	if len(words) > 0 && strings.HasPrefix(words[0], cobra.ShellCompRequestCmd) && !a.started {
		return a.complete(ctx, words[1:])
	}
	line, err := a.parse(words)
	if err != nil {
		return err
	}
	// A cobra tree remembers its flags and its context, so each line gets a new one.
	root := a.tree(line.path)
	root.SetArgs(line.canonical())
	return root.ExecuteContext(ctx)
}
