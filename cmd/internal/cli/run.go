package cli

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/cmd/internal/heap"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session"
	"github.com/jsctl/jsctl/shell"
)

// dispatch does what a parsed line asks for: a command, a group's help, or the shell.
func (a *app) dispatch(ctx context.Context, path []string, command *shell.Command, args map[string]string, o options) error {
	if o.version {
		a.console.Printf("jsctl %s\n", session.Version())
		return nil
	}
	nested := a.started
	if err := a.start(o); err != nil {
		return err
	}
	switch {
	case len(path) == 0 && (nested || o.output != ""):
		return usagef("a command is missing; \"help\" lists them")
	case len(path) == 0:
		return a.shell.Run(ctx)
	case command == nil || len(args) == 0 && a.isGroup(path):
		a.console.Page(a.help(path))
		return nil
	}
	return a.supervise(ctx, cmp.Or(o.timeout, a.timeout), func(ctx context.Context) error {
		return a.run(ctx, command, session.Request{Operation: command.Name, Args: args, Output: o.output, Limits: cmp.Or(o.limits, a.limits)})
	})
}

// run carries out a command, then prints and saves its result.
func (a *app) run(ctx context.Context, command *shell.Command, req session.Request) error {
	if err := a.checkOutput(command, req); err != nil {
		return err
	}
	for _, p := range command.Params {
		if _, given := req.Args[p.Name]; !given && p.OnTerminal != "" && req.Output == "" && a.console.OnTerminal() {
			req.Args[p.Name] = p.OnTerminal
		}
	}
	if command.Run == nil {
		defer a.console.Working(command.Name)()
		guarded, release := heap.Guard(ctx, cmp.Or(req.Limits, new(value.Limits)).MemoryMB)
		defer release()
		ctx = guarded
	}
	result, failure := a.carryOut(ctx, command, req)
	failure = stopCause(ctx, failure)
	if result == nil || failure != nil && ctx.Err() != nil || command.Quiet && string(result.JSON) == "null" {
		return failure
	}
	if err := a.deliver(result, req.Output); err != nil {
		return err
	}
	return failure
}

func (a *app) carryOut(ctx context.Context, command *shell.Command, req session.Request) (*session.Result, error) {
	if command.ShellOnly && !a.shell.Running() {
		return nil, usagef("%s is for the shell and for scripts; run jsctl with no command to open the shell", command.Name)
	}
	if command.Run != nil {
		if err := settleArgs(command, req.Args); err != nil {
			return nil, err
		}
		return command.Run(ctx, a.equip(ctx, req))
	}
	if err := a.shell.Prepare(ctx, &req); err != nil {
		return nil, err
	}
	defer a.insist(ctx)()
	result, err := a.Call(ctx, req)
	if err == nil && command.Level != session.Local {
		a.claimSessionFile()
	}
	return result, err
}

// settleArgs checks the arguments of a command of the terminal and adds the defaults,
// as the session does for its own operations.
func settleArgs(command *shell.Command, args map[string]string) error {
	for _, p := range command.Params {
		value, given := args[p.Name]
		switch {
		case !given && p.Required:
			return usagef("%s needs -%s; the usage is: %s", command.Name, p.Name, synopsis(command))
		case !given && p.Default != "":
			args[p.Name] = p.Default
		case given && p.Choices != nil && !slices.Contains(p.Choices, value):
			return usagef("-%s is one of %s, not %q", p.Name, strings.Join(p.Choices, ", "), value)
		}
	}
	return nil
}
