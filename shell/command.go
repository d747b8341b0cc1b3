package shell

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/session"
)

// Command is a row of the operations table, or a command that the terminal carries out itself.
type Command struct {
	session.Operation
	// Switches names the parameters that take no value: giving one makes it "true".
	Switches []string
	// ShellOnly marks a command that means nothing as a one-shot command.
	ShellOnly bool
	// Run is nil for an operation of the machine. Otherwise it gets a request whose Args are
	// by their first names and hold the defaults. It may give no result.
	Run func(context.Context, session.Request) (*session.Result, error)
}

// Names gives the command's name and then its aliases.
func (c *Command) Names() []string { return append([]string{c.Name}, c.Aliases...) }

// Find returns the command that the longest run of leading words names, and the length of that run.
func Find(commands []Command, words []string) (found *Command, length int) {
	for i := range commands {
		for _, name := range commands[i].Names() {
			n := strings.Count(name, " ") + 1
			if n > length && n <= len(words) && strings.Join(words[:n], " ") == name {
				found, length = &commands[i], n
			}
		}
	}
	return found, length
}

// NextWords gives, in order, the words that can follow the given ones in the name of a command.
func NextWords(commands []Command, words []string) []string {
	prefix := strings.Join(append(slices.Clone(words), ""), " ")
	var next []string
	for i := range commands {
		for _, name := range commands[i].Names() {
			if rest, ok := strings.CutPrefix(name, prefix); ok {
				word, _, _ := strings.Cut(rest, " ")
				next = append(next, word)
			}
		}
	}
	slices.Sort(next)
	return slices.Compact(next)
}

// Text makes a result of text that is printed as it is.
func Text(text string) *session.Result {
	return &session.Result{MediaType: "text/plain", Stream: func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}}
}

// BareParam gives the parameter that a word without a flag is for. The command may be nil.
func (c *Command) BareParam() (session.Param, bool) {
	if c != nil {
		for _, p := range c.Params {
			if p.Bare {
				return p, true
			}
		}
	}
	return session.Param{}, false
}

// LookUpFlag finds a parameter of the first owner that has it. Owners may be nil, and "-" may stand for "_".
func LookUpFlag(name string, owners ...*Command) (param session.Param, isSwitch, known bool) {
	for _, owner := range owners {
		if owner == nil {
			continue
		}
		for _, spelling := range []string{name, strings.ReplaceAll(name, "-", "_")} {
			if param, ok := owner.Param(spelling); ok {
				return param, slices.Contains(owner.Switches, param.Name), true
			}
		}
	}
	return param, false, false
}
