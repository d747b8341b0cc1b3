package cli

import (
	"context"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/session"
	"github.com/jsctl/jsctl/shell"
)

const defaultSession = "js.session"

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

func (a *app) close() {
	if a.local != nil {
		_ = a.local.Close() // each command has committed or failed by itself
	}
}

// Target implements [shell.Service].
func (a *app) Target() shell.Target {
	return shell.Target{Name: a.local.Location()}
}

// Call implements [shell.Service]. Every operation of the machine passes through here.
func (a *app) Call(ctx context.Context, req session.Request) (*session.Result, error) {
	return a.local.Call(ctx, a.equip(req))
}

// equip lends a request the terminal and the files of this process.
func (a *app) equip(req session.Request) session.Request {
	req.Host = host.OS{Input: a.console.ReadLine}
	req.Stdout, req.Stderr = a.console.Stdout(), a.console.Stderr()
	req.Progress = a.console.Stage
	return req
}
