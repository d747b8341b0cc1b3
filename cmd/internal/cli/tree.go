package cli

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/jsctl/jsctl/cmd/internal/heap"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session"
	"github.com/jsctl/jsctl/shell"
)

// The options that every command takes.
const (
	optionFilename = "filename"
	optionMemory   = "mem-only"
	optionOutput   = "output"
	optionTimeout  = "timeout"
	optionLimits   = "limits"
	optionVersion  = "version"
	optionHelp     = "help"
)

func commonOptions() *shell.Command {
	return &shell.Command{
		Switches: []string{optionMemory, optionVersion, optionHelp},
		Operation: session.Operation{Params: []session.Param{
			{Name: optionFilename, Spellings: []string{"f"}, Complete: session.CompleteFile, Help: "the session: a file or a postgres:// URL", Default: defaultSession},
			{Name: optionMemory, Spellings: []string{"m"}, Help: "keep the session in memory, and write no file"},
			{Name: optionOutput, Spellings: []string{"o"}, Complete: session.CompleteFile, Help: "save the result in a file"},
			{Name: optionTimeout, Help: "stop a command that runs longer than this, such as 30s or 2m"},
			{Name: optionLimits, Help: "change the bounds on a program, as in calls=50000,items=100; they are " + limitNames()},
			{Name: optionVersion, Help: "show the version"},
			{Name: optionHelp, Spellings: []string{"h"}, Help: "show help"},
		}},
	}
}

// options holds the values of the common options.
type options struct {
	filename, output string
	memory, version  bool
	timeout          time.Duration
	limits           *value.Limits
}

// tree builds the root and the commands on the way to path: a line can reach no others.
func (a *app) tree(path []string) *cobra.Command {
	o := &options{}
	root := &cobra.Command{Use: "jsctl", SilenceErrors: true, SilenceUsage: true}
	root.CompletionOptions.DisableDefaultCmd = true
	root.SetHelpCommand(&cobra.Command{Hidden: true})
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return usagef("%v", err) })
	root.SetHelpFunc(func(*cobra.Command, []string) { a.console.Page(a.help(path)) })
	flags := root.PersistentFlags()
	flags.StringVar(&o.filename, optionFilename, "", "")
	flags.StringVar(&o.output, optionOutput, "", "")
	flags.BoolVar(&o.memory, optionMemory, false, "")
	flags.BoolVar(&o.version, optionVersion, false, "")
	flags.Func(optionTimeout, "", o.setTimeout)
	flags.Func(optionLimits, "", o.setLimits)

	leaf := root
	for _, word := range path {
		child := &cobra.Command{Use: word}
		leaf.AddCommand(child)
		leaf = child
	}
	command, length := shell.Find(a.commands, path)
	if length < len(path) {
		command = nil
	}
	if command != nil {
		for _, p := range command.Params {
			leaf.Flags().String(p.Name, p.Default, p.Help)
		}
	}
	leaf.RunE = func(cmd *cobra.Command, _ []string) error {
		return a.dispatch(cmd.Context(), path, command, typedArgs(cmd.Flags(), command), *o)
	}
	return root
}

func (o *options) setTimeout(text string) (err error) {
	o.timeout, err = parseTime(text)
	return err
}

// parseTime reads a length of time, in seconds if it has no unit.
func parseTime(text string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	length, err := time.ParseDuration(text)
	if err != nil || length < 0 {
		return 0, usagef("it takes a time such as 30s or 2m")
	}
	return length, nil
}

func typedArgs(flags *pflag.FlagSet, command *shell.Command) map[string]string {
	args := map[string]string{}
	if command != nil {
		for _, p := range command.Params {
			if flag := flags.Lookup(p.Name); flag.Changed {
				args[p.Name] = flag.Value.String()
			}
		}
	}
	return args
}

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
	if err := a.checkOutput(req.Output); err != nil {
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
		return command.Run(ctx, a.equip(req))
	}
	if err := a.shell.Prepare(ctx, &req); err != nil {
		return nil, err
	}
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
