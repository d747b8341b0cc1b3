package cli

import (
	"encoding/json"
	"slices"
	"strings"
	"unicode"

	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/session"
	"github.com/jsctl/jsctl/shell"
)

// commandLine is a command line sorted into its parts. Left to itself, cobra would read -mode as
// -m -o -d -e and -5 as a flag, so it only ever sees the canonical form.
type commandLine struct {
	path    []string       // the words of a command or a group
	command *shell.Command // nil for a group, or for no words at all
	flags   []flagValue
	bare    []string
}

type flagValue struct{ name, value string }

func (l *commandLine) canonical() []string {
	args := append([]string{}, l.path...)
	for _, f := range l.flags {
		args = append(args, "--"+f.name+"="+f.value)
	}
	return args
}

func (l *commandLine) has(name string) bool {
	return slices.ContainsFunc(l.flags, func(f flagValue) bool { return f.name == name })
}

func (l *commandLine) name() string {
	if len(l.path) == 0 {
		return "jsctl"
	}
	return strings.Join(l.path, " ")
}

func (a *app) parse(words []string) (*commandLine, error) {
	l := &commandLine{}
	for len(words) > 0 {
		var err error
		switch word := words[0]; {
		case word == "--":
			l.bare, words = append(l.bare, words[1:]...), nil
		case isFlag(word):
			words, err = l.takeFlag(words)
		case len(l.bare) == 0 && slices.Contains(shell.NextWords(a.commands, l.path), word):
			l.descend(a.commands, word)
			words = words[1:]
		case l.command == nil || a.isGroup(l.path):
			err = a.unknownCommand(l.path, words)
		default:
			l.bare, words = append(l.bare, word), words[1:]
		}
		if err != nil {
			return nil, err
		}
	}
	return l, l.nameBareWords()
}

func (a *app) isGroup(path []string) bool { return len(shell.NextWords(a.commands, path)) > 0 }

func (l *commandLine) descend(commands []shell.Command, word string) {
	l.path, l.command = append(l.path, word), nil
	if command, length := shell.Find(commands, l.path); length == len(l.path) {
		l.command = command
	}
}

// isFlag tells -name and --name from values such as -5, "-x + 1" and "-->".
func isFlag(word string) bool {
	name, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(word, "-"), "-"), "=")
	return strings.HasPrefix(word, "-") && name != "" && unicode.IsLetter(rune(name[0])) && !strings.ContainsAny(name, " (")
}

// takeFlag reads the flag that words start with, and gives the words after it and its value.
func (l *commandLine) takeFlag(words []string) ([]string, error) {
	typed, value, joined := strings.Cut(words[0], "=")
	param, isSwitch, known := shell.LookUpFlag(strings.TrimLeft(typed, "-"), l.command, commonOptions())
	switch words = words[1:]; {
	case !known:
		return nil, usagef("%s has no parameter %s%s", l.name(), typed, source.Suggest("-"+strings.TrimLeft(typed, "-"), l.flagNames()))
	case isSwitch && joined:
		return nil, usagef("%s takes no value", typed)
	case isSwitch:
		value = "true"
	case joined:
	case len(words) == 0 && param.Type == session.Bool:
		return nil, usagef("%s needs a value, as in %q", typed, typed+" true")
	case len(words) == 0:
		return nil, usagef("%s needs a value", typed)
	default:
		value, words = words[0], words[1:]
	}
	if l.has(param.Name) && !isSwitch {
		return nil, usagef("-%s is given twice", param.Name)
	}
	l.flags = append(l.flags, flagValue{param.Name, value})
	return words, nil
}

func (l *commandLine) flagNames() []string {
	params := commonOptions().Params
	if l.command != nil {
		params = slices.Concat(l.command.Params, params)
	}
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = "-" + p.Name
	}
	return names
}

// nameBareWords gives the word without a flag to the parameter that takes one.
func (l *commandLine) nameBareWords() error {
	if len(l.bare) == 0 || l.has(optionHelp) {
		return nil
	}
	param, ok := l.command.BareParam()
	switch {
	case ok && l.command.Name == "help":
		l.bare = []string{strings.Join(l.bare, " ")}
	case !ok || l.has(param.Name):
		return l.unexpected(l.bare[0])
	case len(l.bare) > 1:
		return l.unexpected(l.bare[1])
	}
	l.flags = append(l.flags, flagValue{param.Name, l.bare[0]})
	return nil
}

func (l *commandLine) unexpected(word string) error {
	if l.command == nil {
		return usagef("unexpected argument %q", word)
	}
	if first := []rune(word + " ")[0]; first != '-' && unicode.Is(unicode.Pd, first) {
		return usagef("unexpected argument %q: it starts with a typographic dash, not a hyphen", word)
	}
	if cause := l.brokenQuoting(); cause != "" {
		return usagef("unexpected argument %q: %s", word, cause)
	}
	return usagef("unexpected argument %q; the usage is: %s", word, synopsis(l.command))
}

// brokenQuoting looks for a value that was meant to be one word and was split at a space.
func (l *commandLine) brokenQuoting() string {
	values := slices.Clone(l.flags)
	for _, word := range l.bare {
		values = append(values, flagValue{value: word})
	}
	for _, v := range values {
		switch opensJSON := v.name != "" && strings.IndexAny(strings.TrimPrefix(v.value, "'"), "{[") == 0; {
		case strings.IndexAny(v.value, "‘’“”„") == 0:
			return `curly quotes, as in text pasted from a PDF, do not hold words together; type straight ones (' or ")`
		case opensJSON && v.value[0] == '\'':
			return "single quotes did not hold the value of -" + v.name + ` together, as happens in cmd.exe; use double quotes around it ` +
				`and \" inside, or put the JSON in a file and give @FILE`
		case opensJSON && !json.Valid([]byte(v.value)):
			return "the value of -" + v.name + " was split at a space; put quotes around it, or put the JSON in a file and give @FILE"
		}
	}
	return ""
}

// unknownCommand explains why rest, which follows the group at path, names no command.
func (a *app) unknownCommand(path, rest []string) error {
	if err := session.OutOfScope(slices.Concat(path, rest)); err != nil {
		return err
	}
	typed := strings.Join(append(slices.Clone(path), rest[0]), " ")
	if meant := a.nearestCommand(path, rest); meant != "" {
		return usagef("unknown command %q (did you mean %q?)", typed, meant)
	}
	return usagef("unknown command %q; %q lists the commands", typed, strings.Join(append([]string{"help"}, path...), " "))
}

// nearestCommand mends the words of rest one by one, for as long as they come near a command's.
func (a *app) nearestCommand(path, rest []string) string {
	if len(path) == 0 && strings.HasSuffix(rest[0], ".jac") {
		return "jac run " + rest[0]
	}
	meant := slices.Clone(path)
	for _, word := range rest {
		next := shell.NextWords(a.commands, meant)
		if !slices.Contains(next, word) {
			if word = source.Nearest(word, next); word == "" {
				break
			}
		}
		meant = append(meant, word)
	}
	if len(meant) == len(path) {
		return ""
	}
	return strings.Join(meant, " ")
}
