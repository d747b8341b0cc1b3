package session

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// call is what a handler works with.
type call struct {
	arguments
	ctx            context.Context
	session        *Session
	req            *Request
	stdout, stderr io.Writer
	tx             *vault.Tx
	python         *lang.PythonLease

	login *master // who logged in; nil for an anonymous caller
	me    *master // whom they act as

	within *execution // the program that made this call, if one did

	*transaction
}

// transaction is what a call shares with the operations that its Jac code calls in turn.
type transaction struct {
	variables *Variables    // for the request, if the transaction succeeds
	thread    *value.Thread // for work on values outside any program
	masters   map[vault.ID]*master
	logged    []logLine
	handlers  []*logHandler     // that get the logged lines
	started   []*execution      // the programs to close at the end
	sought    map[typeName]bool // the types whose definitions were looked for
	copied    bool              // a scratch session has its copy of the globals
	scratch   bool
}

func (req *Request) host() host.Host {
	if req.Host == nil {
		return host.Sealed{}
	}
	return req.Host
}

func (req *Request) limits() value.Limits {
	if req.Limits == nil {
		return value.DefaultLimits()
	}
	return *req.Limits
}

// serviceHost reaches what administrators have set up; see [WithServices].
func (c *call) serviceHost() host.Host {
	if c.session.services == nil {
		return c.req.host()
	}
	return c.session.services
}

// mayTry refuses what no look at the session could allow.
func (who Caller) mayTry(op *Operation) error {
	switch {
	case who.Remote && op.Level == Local:
		return fmt.Errorf("%s is %w through a server", op.Name, ErrLevel)
	case who.anonymous() && op.Level != Public:
		return fmt.Errorf("%s is %w without logging in", op.Name, ErrLevel)
	}
	return nil
}

// run is the whole of a call within its transaction.
func (c *call) run() (result *Result, err error) {
	c.transaction = &transaction{
		thread:  value.NewThread(c.ctx, host.Sealed{}, c.stdout, c.stderr),
		masters: map[vault.ID]*master{},
		scratch: c.op.scratch,
	}
	defer c.thread.Close()
	defer c.stopFrom(0)
	c.thread.Limits = c.req.limits()
	c.tx.Nesting, c.tx.Warn = c.thread.Limits.Nesting, func(message string) { c.warn("%s", message) }
	if c.op.Writes && !c.op.permanent {
		c.tx.Label(c.label())
	}
	raised := c.thread.Try(func() {
		if err = c.identify(); err == nil {
			result, err = c.dispatch()
		}
	})
	if raised != nil {
		return nil, c.explain(raised)
	}
	if most := c.req.MaxOutput; most > 0 && result != nil && result.size() > most {
		return nil, fmt.Errorf("the result is larger than %d bytes", most)
	}
	return result, err
}

// dispatch checks the caller's level and runs the handler.
func (c *call) dispatch() (*Result, error) {
	who := c.me
	if c.op.byLogin {
		who = c.login
	}
	if c.op.Level == Admin && !who.Super {
		return nil, fmt.Errorf("%s is %w for %s, who is not an administrator", c.op.Name, ErrLevel, who.Name)
	}
	before := len(c.started)
	out, err := c.op.run(c)
	for _, x := range c.started[min(before, len(c.started)):] {
		if err == nil {
			err = c.keepGlobals(x)
		}
	}
	if result, ok := out.(*Result); ok {
		return result, err // a failed walk or test has a result too
	}
	if err != nil {
		return nil, err
	}
	return &Result{JSON: c.appendJSON(nil, out)}, nil
}

// label names the call in the undo history.
func (c *call) label() string {
	for _, p := range c.op.Params {
		if text := c.text(p.Name); p.Bare && p.Type == Code {
			return strings.TrimSpace(c.op.Name + " " + c.codeFile)
		} else if p.Bare && text != "" {
			return c.op.Name + " " + brief(text)
		}
	}
	return c.op.Name
}

// explain turns what was raised outside any program into an error.
func (c *call) explain(raised *value.Error) error {
	if raised.Fatal != nil {
		return raised.Fatal
	}
	text := value.ClassOf(raised.Exception).Name
	c.thread.Try(func() { text = value.ToStr(c.thread, raised.Exception) })
	return fmt.Errorf("%s: %s", c.op.Name, text)
}

// identify finds the logged-in and the acting master.
func (c *call) identify() error {
	switch who := c.req.Caller; {
	case !who.Remote:
		c.login = c.master(vault.Admin)
	case who.anonymous():
		return nil
	case who.Token != "":
		if c.login = c.bearer(who.Token); c.login == nil {
			return ErrToken
		}
	default:
		if c.login = c.master(c.parseID(who.Master)); c.login == nil {
			return fmt.Errorf("%w: the account no longer exists", ErrLevel)
		}
	}
	c.actAs(c.actingMaster())
	return nil
}

// actAs makes m the master whose rights apply and who owns what is made.
func (c *call) actAs(m *master) {
	c.me = m
	if m != nil {
		c.tx.ActAs(m.ID, m.Super)
		c.graph().Act(m.actor())
	}
}

// as acts as m until the function that it returns is called.
func (c *call) as(m *master) (restore func()) {
	before := c.me
	if m == before {
		return func() {}
	}
	c.actAs(m)
	return func() { c.actAs(before) }
}

// asOwner is as for the owner of an object, whose aliases and defaults follow what happens to it.
func (c *call) asOwner(e entity) (restore func()) {
	return c.as(cmp.Or(c.master(e.meta().Owner), c.me))
}

func (c *call) graph() *graph.Graph { return c.tx.Graph() }

// jid gives an id as results show it.
func (c *call) jid(id vault.ID) string { return c.tx.UUID(id).URN() }

// jidOrNull is jid for an id that may be absent.
func (c *call) jidOrNull(id vault.ID) any {
	if id == 0 {
		return nil
	}
	return c.jid(id)
}

// parseID undoes jid. It gives zero for text that names nothing in this session.
func (c *call) parseID(text string) vault.ID {
	if u, ok := graph.ParseUUID(text); ok {
		if id, ok := c.tx.ID(u); ok {
			return id
		}
	}
	return 0
}

func (c *call) progress(format string, args ...any) {
	if c.req.Progress != nil {
		c.req.Progress(source.Printable(fmt.Sprintf(format, args...)))
	}
}

func (c *call) warn(format string, args ...any) {
	_, _ = fmt.Fprintln(c.stderr, "warning: "+source.Printable(fmt.Sprintf(format, args...)))
}

func timestamp(micros int64) string {
	return time.UnixMicro(micros).UTC().Format(graph.TimestampLayout)
}
