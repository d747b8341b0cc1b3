package cli

import (
	"strconv"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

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
	flags.Func(optionFilename, "", naming(&o.filename))
	flags.Func(optionOutput, "", naming(&o.output))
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

// naming sets a file's name. An empty one is most likely a variable that was never set.
func naming(name *string) func(string) error {
	return func(text string) error {
		if *name = text; text == "" {
			return usagef("it takes a name, which cannot be empty")
		}
		return nil
	}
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
