package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/session"
	"github.com/jsctl/jsctl/shell"
)

// checkOutput refuses, before the command changes anything, a -o that cannot or must not be written.
func (a *app) checkOutput(command *shell.Command, req session.Request) error {
	name := req.Output
	if name == "" {
		return nil
	}
	info, err := os.Stat(name)
	switch {
	case a.isSessionFile(name, info):
		err = errors.New("it is the session file")
	case session.IsFile(host.OS{}, name):
		err = errors.New("it is another session's file")
	case err == nil && info.Mode().IsRegular() && isGiven(command, req.Args, info):
		err = errors.New("the command reads it")
	case err == nil && info.IsDir():
		err = errors.New("it is a folder")
	case err == nil && info.Mode().IsRegular():
		err = tryOpening(name, os.O_WRONLY)
	case errors.Is(err, fs.ErrNotExist):
		if err = tryOpening(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL); err == nil {
			err = os.Remove(name)
		} else if errors.Is(err, fs.ErrExist) {
			err = nil // a link to a file that is yet to be made
		}
	}
	return fileError("save to", name, err)
}

// isGiven reports whether one of a command's arguments names a file.
func isGiven(command *shell.Command, args map[string]string, file fs.FileInfo) bool {
	return slices.ContainsFunc(command.Params, func(p session.Param) bool {
		name, marked := strings.CutPrefix(args[p.Name], "@")
		if !marked && p.Type != session.Code && p.Complete != session.CompleteFile {
			return false
		}
		given, err := os.Stat(name)
		return err == nil && os.SameFile(given, file)
	})
}

func tryOpening(name string, flag int) error {
	file, err := os.OpenFile(name, flag, 0o666)
	if err != nil {
		return err
	}
	return file.Close()
}

func (a *app) isSessionFile(name string, info fs.FileInfo) bool {
	if a.address == session.Memory {
		return false
	}
	if kept, err := os.Stat(a.address); err == nil && info != nil {
		return os.SameFile(kept, info)
	}
	output, _ := filepath.Abs(name)
	kept, _ := filepath.Abs(a.address)
	return output == kept
}

// fileError words a failure without the name of the system call. It gives nil for nil.
func fileError(verb, name string, err error) error {
	if err == nil {
		return nil
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot %s %s: %w", verb, name, err)
}

// deliver prints a result, and saves it if a file is named. A saved picture or page is not printed.
func (a *app) deliver(result *session.Result, file string) error {
	if file == "" {
		return a.console.Show(result)
	}
	var printed bytes.Buffer
	if err := result.Print(&printed); err != nil {
		return err
	}
	if !result.Binary && !result.Bulky && !strings.HasPrefix(result.MediaType, "image/") && !strings.HasPrefix(result.MediaType, "text/html") {
		if result.Stream != nil {
			result = shell.Text(printed.String())
		}
		if err := a.console.Show(result); err != nil {
			return err
		}
	}
	return a.save(file, printed.Bytes())
}

func (a *app) save(file string, content []byte) error {
	if err := os.WriteFile(file, content, 0o666); err != nil {
		return fileError("save to", file, err)
	}
	a.console.Printf("[saved to %s]\n", file)
	return nil
}
