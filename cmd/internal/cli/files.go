package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/session"
	"github.com/jsctl/jsctl/shell"
)

const largestScript = 256 << 20

// fileCommands lists the commands that work on the folder and the screen, not on the session.
func (a *app) fileCommands() []shell.Command {
	return []shell.Command{{
		Operation: session.Operation{
			Name: "ls", Topic: session.TopicSession, Level: session.Local,
			Summary: "List the Jac and DOT files of the current folder",
			Example: "ls\nls -a",
			Params:  []session.Param{{Name: "all", Spellings: []string{"a"}, Help: "list every file"}},
		},
		Switches: []string{"all"},
		Run:      listFiles,
	}, {
		Operation: session.Operation{
			Name: "edit", Topic: session.TopicSession, Level: session.Local,
			Summary: "Open a file in your editor",
			Help:    "The editor is $VISUAL, or $EDITOR, or else the first of nano, vim, vi, emacs and notepad that is on PATH.",
			Example: "edit family.jac",
			Params:  []session.Param{{Name: "file", Bare: true, Required: true, Complete: session.CompleteFile, Help: "the file to edit"}},
		},
		Run: a.edit,
	}, {
		Operation: session.Operation{
			Name: "clear", Topic: session.TopicSession, Level: session.Local,
			Summary: "Clear the screen",
			Example: "clear",
		},
		Run: a.clear,
	}, {
		Operation: session.Operation{
			Name: "script", Topic: session.TopicSession, Level: session.Local,
			Summary: "Run a file of commands, one a line",
			Help: "The file holds what could be typed in the shell, Jac and # comments included. Each command is a transaction " +
				"of its own. One that fails is reported with its line, the rest still run, and the script fails. " +
				"-o collects all that the commands print.",
			Example: "script setup.txt\nscript nightly.txt -p -o nightly.log",
			Params: []session.Param{
				{Name: "file", Spellings: []string{"filename"}, Bare: true, Required: true, Complete: session.CompleteFile, Help: "the file of commands"},
				{Name: "profile", Spellings: []string{"p"}, Help: "give the time of each command, on standard error"},
			},
		},
		Switches: []string{"profile"},
		Run:      a.script,
	}}
}

func listFiles(_ context.Context, req session.Request) (*session.Result, error) {
	entries, err := os.ReadDir(".")
	if err != nil {
		return nil, fileError("list", "the current folder", err)
	}
	var names strings.Builder
	for _, entry := range entries {
		if extension := filepath.Ext(entry.Name()); req.Args["all"] != "" || extension == ".jac" || extension == ".dot" {
			names.WriteString(entry.Name() + "\n")
		}
	}
	return shell.Text(names.String()), nil
}

func (a *app) edit(_ context.Context, req session.Request) (*session.Result, error) {
	setting := cmp.Or(os.Getenv("VISUAL"), os.Getenv("EDITOR"))
	for _, common := range []string{"nano", "vim", "vi", "emacs", "notepad"} {
		if _, err := exec.LookPath(common); setting == "" && err == nil {
			setting = common
		}
	}
	if setting == "" {
		return nil, errors.New("found no editor; name one in $EDITOR")
	}
	file := req.Args["file"]
	if strings.HasPrefix(file, "-") || strings.HasPrefix(file, "+") {
		file = "./" + file // or the editor would take it for an option
	}
	editor, err := shell.UserProgram(setting, file)
	if err == nil {
		err = a.console.Attach(editor)
	}
	if err != nil {
		return nil, fmt.Errorf("the editor %q failed: %w", setting, err)
	}
	return nil, nil
}

func (a *app) clear(context.Context, session.Request) (*session.Result, error) {
	a.console.Clear()
	return nil, nil
}

func (a *app) script(ctx context.Context, req session.Request) (*session.Result, error) {
	name := req.Args["file"]
	data, err := host.ReadFile(req.Host, name, largestScript)
	if err != nil {
		return nil, fileError("read", name, err)
	}
	text, err := source.Decode(data)
	if err != nil {
		return nil, fileError("read", name, err)
	}
	run := func() error {
		return a.shell.Script(ctx, name, text, func(line string, run func() error) error {
			started := time.Now()
			err := run()
			if req.Args["profile"] != "" {
				a.console.Notef("%9.3f ms  %s", time.Since(started).Seconds()*1000, line)
			}
			return err
		})
	}
	if req.Output == "" {
		return nil, run()
	}
	var printed bytes.Buffer
	stop := a.console.Tee(&printed)
	failure := run()
	stop()
	return nil, cmp.Or(a.save(req.Output, printed.Bytes()), failure)
}
