package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/jsctl/jsctl/cmd/internal/client"
	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/session"
	"github.com/jsctl/jsctl/shell"
)

const defaultSession = "js.session"

// promptPatience is the longest that a prompt waits to learn whether a busy session is logged in.
const promptPatience = 200 * time.Millisecond

// start takes the options of the first command line, which hold for the whole run.
func (a *app) start(o options) (err error) {
	switch {
	case a.started && (o.filename != "" || o.memory):
		return usagef("the session is chosen when jsctl starts: -f and -m cannot change it")
	case a.started:
		return nil
	case o.memory:
		a.address = session.Memory
	case o.filename != "":
		a.address = o.filename
	default:
		a.address = defaultSession
	}
	a.started, a.timeout, a.limits = true, o.timeout, o.limits
	a.local, err = session.Open(a.address, session.WithNotices(a.console.Stderr()), session.WithServices(host.OS{}))
	return err
}

// claimSessionFile makes the file that -f names exist, though nothing has been written to it.
// An empty file is a new session, and one that cannot be made is reported by the first write.
func (a *app) claimSessionFile() {
	if a.address != session.Memory && a.address != defaultSession && !strings.Contains(a.address, "://") {
		if file, err := os.OpenFile(a.address, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600); err == nil {
			_ = file.Close()
		}
	}
}

func (a *app) close() {
	if a.local != nil {
		_ = a.local.Close() // each command has committed or failed by itself
	}
}

// Target implements [shell.Service].
func (a *app) Target() shell.Target {
	ctx, cancel := context.WithTimeout(context.Background(), promptPatience)
	defer cancel()
	if remote, _ := a.server(ctx); remote != nil { // a session that cannot be read fails the next command
		return shell.Target{Name: remote.Host(), Remote: true}
	}
	return shell.Target{Name: a.local.Location()}
}

// server gives the server that the session is logged in to, or nil. It asks once, so
// that no other process can redirect a shell between its prompt and its command.
func (a *app) server(ctx context.Context) (*client.Client, error) {
	if !a.located {
		stored, err := a.local.Connection(ctx)
		if err != nil {
			return nil, err
		}
		a.follow(stored)
	}
	return a.remote, nil
}

func (a *app) follow(to session.Connection) {
	if a.located, a.remote = true, nil; to.URL != "" {
		a.remote = client.New(to)
	}
}

// Call implements [shell.Service]. Every operation of the machine passes through here.
func (a *app) Call(ctx context.Context, req session.Request) (*session.Result, error) {
	if op, _ := session.Lookup(req.Operation); op.Level == session.Local {
		if strings.HasPrefix(op.Name, "session ") {
			a.warnOfServer(ctx, op.Name)
		}
		a.located = a.located && a.remote == nil // "reset" ends a login
		return a.local.Call(ctx, a.equip(ctx, req))
	}
	remote, err := a.server(ctx)
	if err != nil {
		return nil, err
	} else if remote == nil {
		return a.local.Call(ctx, a.equip(ctx, req))
	}
	result, err := remote.Call(ctx, a.equip(ctx, req))
	if _, unreachable := errors.AsType[*client.UnreachableError](err); unreachable {
		err = fmt.Errorf(`%w; you are logged in there, and "logout" ends that`, err)
	}
	return result, err
}

// warnOfServer keeps a backup of the local session from passing for one of the server's.
func (a *app) warnOfServer(ctx context.Context, command string) {
	if remote, _ := a.server(ctx); remote != nil { // the command itself will say if the session cannot be read
		a.console.Notef("warning: %q works on %s here, not on the data of %s", command, a.local.Location(), remote.Host())
	}
}

// equip lends a request the terminal and the files of this process.
func (a *app) equip(ctx context.Context, req session.Request) session.Request {
	req.Host = stoppableHost{host.OS{Input: a.console.ReadLine}, ctx}
	req.Stdout, req.Stderr = a.console.Stdout(), a.console.Stderr()
	req.Progress = a.console.Stage
	return req
}
