package cli

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/session"
	"github.com/jsctl/jsctl/shell"
)

const referencePage = "../../../docs/commands.md"

var update = flag.Bool("update", false, "write docs/commands.md anew")

func TestReferenceIsCurrent(t *testing.T) {
	want := reference(testApp().commands)
	if *update {
		if err := os.WriteFile(referencePage, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(referencePage); err != nil || string(got) != want {
		t.Errorf("docs/commands.md is not current; run: go test ./cmd/internal/cli -update")
	}
}

func testApp() *app { return newApp(shell.NewConsole(os.Stdin, os.Stdout, os.Stderr)) }

const referenceIntroduction = `# Commands

<!-- Generated from the operations table by: go test ./cmd/internal/cli -update -->

Each command runs as 'jsctl [OPTIONS] COMMAND [PARAMETERS]', or as a line of the [shell](shell.md).
'jsctl help COMMAND' prints the same text as this page.

- A parameter is written '-name value', '--name value' or '--name=value'. One that a usage line shows in capitals alone may be given bare.
- A bool is 'true' or 'false', 'yes' or 'no', 'on' or 'off', 't' or 'f', 'y' or 'n', '1' or '0'.
- A dict or a list is JSON, or '@FILE' for a file that holds it.
- An id is 'urn:uuid:...', the bare UUID, or an alias.
- A command is one transaction: if it fails or is stopped, nothing changes.
- Results go to standard output, and everything else to standard error. They are JSON, with 'NaN' and 'Infinity' as Python writes them.
- The examples assume the files, names and ids that they mention. Those without 'jsctl' are for the shell alone.
- The exit status is 0, 1 for a failure, 2 for wrong usage, or 130 after Ctrl-C.

## Options

`

func reference(commands []shell.Command) string {
	var page strings.Builder
	page.WriteString(strings.ReplaceAll(referenceIntroduction, "'", "`"))
	writeParams(&page, "option", paramRows(commonOptions(), "--"))
	page.WriteString("## Contents\n\n| task | commands |\n| --- | --- |\n")
	for _, topic := range session.Topics() {
		var links []string
		for _, c := range inTopic(commands, topic) {
			links = append(links, fmt.Sprintf("[%s](#%s)", c.Name, strings.ReplaceAll(c.Name, " ", "-")))
		}
		fmt.Fprintf(&page, "| %s | %s |\n", topic, strings.Join(links, ", "))
	}
	page.WriteString("\n")
	for _, topic := range session.Topics() {
		fmt.Fprintf(&page, "## %s\n\n", topic)
		for _, c := range inTopic(commands, topic) {
			fmt.Fprintf(&page, "### %s\n\n`%s`\n\n%s\n\n", c.Name, synopsis(&c), plain(strings.TrimSpace(c.Summary+". "+notesOn(&c))))
			writeParams(&page, "parameter", paramRows(&c, "-"))
			fmt.Fprintf(&page, "```sh by=TestReference\n%s\n```\n\n", strings.Join(exampleLines(&c), "\n"))
		}
	}
	return strings.TrimSuffix(page.String(), "\n")
}

func inTopic(commands []shell.Command, topic session.Topic) []shell.Command {
	return slices.DeleteFunc(slices.Clone(commands), func(c shell.Command) bool { return c.Topic != topic })
}

func writeParams(page *strings.Builder, heading string, rows []helpRow) {
	if len(rows) == 0 {
		return
	}
	fmt.Fprintf(page, "| %s | meaning |\n| --- | --- |\n", heading)
	for _, row := range rows {
		fmt.Fprintf(page, "| `%s` | %s |\n", row.term, plain(row.meaning))
	}
	page.WriteString("\n")
}

// plain keeps Markdown from reading text as markup.
func plain(text string) string {
	return strings.NewReplacer("|", `\|`, "<", `\<`, "*", `\*`, "$", `\$`).Replace(text)
}
