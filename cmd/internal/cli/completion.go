package cli

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jsctl/jsctl/session"
	"github.com/jsctl/jsctl/shell"
)

func (a *app) completionCommands() []shell.Command {
	return []shell.Command{{
		Operation: session.Operation{
			Name: "completion", Topic: session.TopicSession, Level: session.Local,
			Summary: "Print the script that has your shell complete jsctl's commands",
			Help: `Load it with "source <(jsctl completion bash)", the same for zsh, or "jsctl completion fish | source". ` +
				"It completes commands, flags, their values, and the aliases and walkers of the session.",
			Example: "completion bash",
			Params:  []session.Param{{Name: "shell", Bare: true, Required: true, Choices: []string{"bash", "zsh", "fish"}, Help: "your shell"}},
		},
		Run: a.completionScript,
	}}
}

func (a *app) completionScript(_ context.Context, req session.Request) (_ *session.Result, err error) {
	var script strings.Builder
	switch root := a.tree(nil); req.Args["shell"] {
	case "bash":
		err = root.GenBashCompletionV2(&script, false)
	case "zsh":
		err = root.GenZshCompletionNoDesc(&script)
	default:
		err = root.GenFishCompletion(&script, false)
	}
	return shell.Text(script.String()), err
}

// complete answers those scripts: the candidates for the last word, one a line, and then a directive.
func (a *app) complete(ctx context.Context, words []string) error {
	if len(words) == 0 {
		words = []string{""}
	}
	words, partial := words[:len(words)-1], words[len(words)-1]
	if err := a.start(sessionOn(words)); err != nil {
		return err
	}
	directive := cobra.ShellCompDirectiveNoFileComp
	for _, candidate := range a.shell.Complete(ctx, words, partial) {
		a.console.Printf("%s\n", strings.TrimSuffix(candidate.Text, " "))
		if candidate.Open {
			directive |= cobra.ShellCompDirectiveNoSpace
		}
	}
	a.console.Printf(":%d\n", directive)
	return nil
}

// sessionOn finds the session that an unfinished line names. A Tab must not create one.
func sessionOn(words []string) options {
	o := options{filename: defaultSession}
	for i, word := range words {
		if slices.Contains([]string{"-f", "-filename", "--filename"}, word) && i+1 < len(words) {
			o.filename = words[i+1]
		}
		o.memory = o.memory || slices.Contains([]string{"-m", "--mem-only"}, word)
	}
	if _, err := os.Stat(o.filename); err != nil && !strings.Contains(o.filename, "://") {
		o.memory = true
	}
	return o
}
