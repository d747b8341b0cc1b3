package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/session"
	"github.com/jsctl/jsctl/shell"
)

const helpWidth = 80

func (a *app) helpCommands() []shell.Command {
	return []shell.Command{{
		Operation: session.Operation{
			Name: "help", Topic: session.TopicSession, Level: session.Local,
			Summary: "List the commands, or explain one",
			Example: "help\nhelp graph get",
			Params:  []session.Param{{Name: "command", Bare: true, Help: "a command or a group of commands"}},
		},
		Run: a.explain,
	}}
}

func (a *app) explain(_ context.Context, req session.Request) (*session.Result, error) {
	path := strings.Fields(req.Args["command"])
	for i, word := range path {
		if !slices.Contains(shell.NextWords(a.commands, path[:i]), word) {
			return nil, a.unknownCommand(path[:i], path[i:])
		}
	}
	if req.Output != "" {
		return shell.Text(a.writeHelp(path, func(heading string) string { return heading })), nil
	}
	a.console.Page(a.help(path))
	return nil, nil
}

// help gives the screen for a command, a group, or with no path for jsctl as a whole.
func (a *app) help(path []string) string { return a.writeHelp(path, a.console.Heading) }

func (a *app) writeHelp(path []string, stress func(string) string) string {
	h := &helpScreen{stress: stress}
	command, length := shell.Find(a.commands, path)
	switch {
	case len(path) == 0:
		h.overview(a.commands)
	case a.isGroup(path):
		h.group(a.commands, strings.Join(path, " "))
	case length == len(path):
		h.command(command)
	}
	return h.String()
}

type helpScreen struct {
	strings.Builder
	stress func(string) string
}

type helpRow struct{ term, meaning string }

func (h *helpScreen) heading(text string) { h.WriteString("\n" + h.stress(text+":") + "\n") }

func (h *helpScreen) paragraph(text string) { h.WriteString("\n" + wrap(text, 0) + "\n") }

func (h *helpScreen) table(heading string, rows []helpRow) {
	if len(rows) == 0 {
		return
	}
	h.heading(heading)
	width := 0
	for _, row := range rows {
		width = max(width, len(row.term))
	}
	for _, row := range rows {
		fmt.Fprintf(h, "  %-*s  %s\n", width, row.term, wrap(row.meaning, width+4))
	}
}

func (h *helpScreen) examples(lines ...string) {
	h.heading("Examples")
	for _, line := range lines {
		h.WriteString("  " + line + "\n")
	}
}

func exampleLines(c *shell.Command) []string {
	lines := strings.Split(c.Example, "\n")
	for i := range lines {
		if !c.ShellOnly {
			lines[i] = "jsctl " + lines[i]
		}
	}
	return lines
}

func (h *helpScreen) overview(commands []shell.Command) {
	h.WriteString(h.stress("Usage:") + " jsctl [OPTIONS] [COMMAND]\n")
	h.paragraph("jsctl runs Jac programs and keeps their graphs. With no command it opens a shell, where a line is a command or else Jac.")
	for _, topic := range session.Topics() {
		h.table(string(topic), topicRows(commands, topic))
	}
	h.table("Options", paramRows(commonOptions(), "--"))
	h.examples("jsctl jac run hello.jac", "jsctl sentinel register app.jac", "jsctl graph get -o graph.png", "jsctl help walker run")
}

// topicRows gives a row to each first word: a lone command with its summary, a group with its next words.
func topicRows(commands []shell.Command, topic session.Topic) []helpRow {
	var firsts []string
	members := map[string][]shell.Command{}
	for _, c := range commands {
		if first, _, _ := strings.Cut(c.Name, " "); c.Topic == topic {
			if members[first] == nil {
				firsts = append(firsts, first)
			}
			members[first] = append(members[first], c)
		}
	}
	var rows []helpRow
	for _, first := range firsts {
		if group := members[first]; len(group) == 1 {
			rows = append(rows, helpRow{group[0].Name, group[0].Summary})
		} else {
			rows = append(rows, helpRow{first + " ...", strings.Join(shell.NextWords(group, []string{first}), ", ")})
		}
	}
	return rows
}

func (h *helpScreen) group(commands []shell.Command, name string) {
	h.WriteString(h.stress("Usage:") + " jsctl " + name + " COMMAND [PARAMETERS]\n")
	var examples []string
	for _, topic := range session.Topics() {
		var rows []helpRow
		for _, c := range commands {
			if rest, ok := strings.CutPrefix(c.Name, name+" "); ok && c.Topic == topic {
				rows = append(rows, helpRow{rest, c.Summary})
				examples = append(examples, exampleLines(&c)[0])
			}
		}
		h.table(string(topic), rows)
	}
	h.examples(append(examples[:min(len(examples), 2)], "jsctl help "+name+" COMMAND")...)
}

func (h *helpScreen) command(c *shell.Command) {
	h.WriteString(h.stress("Usage:") + " jsctl " + synopsis(c) + "\n")
	h.paragraph(c.Summary + ".")
	if notes := notesOn(c); notes != "" {
		h.paragraph(notes)
	}
	h.table("Parameters", paramRows(c, "-"))
	h.table("Options", slices.DeleteFunc(paramRows(commonOptions(), "--"), func(row helpRow) bool {
		return !strings.Contains(row.term, optionOutput) && !strings.Contains(row.term, optionTimeout)
	}))
	h.examples(exampleLines(c)...)
}

// notesOn gives what there is to say of a command beyond its summary.
func notesOn(c *shell.Command) string {
	notes := c.Help
	if c.Level == session.Admin {
		notes += " For administrators only."
	}
	if c.ShellOnly {
		notes += " For the shell and scripts only."
	}
	if len(c.Aliases) > 0 {
		notes += ` Also called "` + strings.Join(c.Aliases, `" or "`) + `".`
	}
	return strings.TrimSpace(notes)
}

// synopsis gives a command with its bare and its required parameters.
func synopsis(c *shell.Command) string {
	text, optional := c.Name, ""
	if p, ok := c.BareParam(); ok && p.Required {
		text += " " + strings.ToUpper(p.Name)
	} else if ok {
		text += " [" + strings.ToUpper(p.Name) + "]"
	}
	for _, p := range c.Params {
		switch {
		case p.Bare:
		case p.Required:
			text += " -" + p.Name + " " + placeholder(p)
		default:
			optional = " [PARAMETERS]"
		}
	}
	return text + optional
}

func placeholder(p session.Param) string {
	switch {
	case p.Name == optionTimeout:
		return "TIME"
	case p.Type == session.Text && p.Complete == session.CompleteFile:
		return "FILE"
	}
	return strings.ToUpper(p.Type.String())
}

// paramRows describes the parameters of a command, with the given dashes before each long name.
func paramRows(c *shell.Command, dashes string) []helpRow {
	var rows []helpRow
	for _, p := range c.Params {
		row := helpRow{term: dashes + p.Name, meaning: strings.TrimSuffix(p.Help, ".")}
		var remarks []string
		if p.Choices != nil {
			remarks = append(remarks, strings.Join(p.Choices, ", "))
		}
		if p.Required {
			remarks = append(remarks, "required")
		} else if p.Default != "" && (p.Default != "default" || p.Choices == nil) {
			remarks = append(remarks, "default "+p.Default)
		}
		for _, spelling := range p.Spellings {
			if len(spelling) == 1 {
				row.term = "-" + spelling + ", --" + p.Name
			} else {
				remarks = append(remarks, "also -"+spelling)
			}
		}
		if !slices.Contains(c.Switches, p.Name) {
			row.term += " " + placeholder(p)
		}
		if remarks != nil {
			row.meaning = strings.TrimSpace(row.meaning + " (" + strings.Join(remarks, "; ") + ")")
		}
		rows = append(rows, row)
	}
	return rows
}

// wrap breaks text that starts at the given column into lines that all do.
func wrap(text string, column int) string {
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		line := ""
		for word := range strings.FieldsSeq(paragraph) {
			if line != "" && column+len(line)+1+len(word) > helpWidth {
				lines, line = append(lines, line), ""
			}
			line = strings.TrimPrefix(line+" "+word, " ")
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n"+strings.Repeat(" ", column))
}
