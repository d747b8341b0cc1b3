package session

import (
	"fmt"
	"slices"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// runnable is a program with what is known of its author.
type runnable struct {
	*lang.Program
	author *master
	sealed bool   // an ordinary user sent it through a server, so it gets no host
	folder string // where its Python files are; "" for the folder in its name

	sentinel  vault.ID // whose code it is, if any
	signature string   // of that code
}

// execution is a program that has been started on the transaction's graph.
type execution struct {
	*lang.Run
	runnable
	depth int // how many programs have called the machine on the way here
	// globalsAtStart holds the stored form of each lasting global. It is nil if none will be kept.
	globalsAtStart map[string][]byte
}

// env is what a program gets from the call.
func (c *call) env(x *execution) lang.Env {
	env := lang.Env{
		Graph: c.graph(), Host: c.hostFor(x.runnable), Stdout: c.stdout, Stderr: c.stderr,
		Limits: c.req.Limits, Actions: lender{c, x}, Profile: c.flag("profiling"), Files: c.req.Files,
		Python: c.python, Folder: x.folder,
		Log: func(text string) {
			_, _ = fmt.Fprintln(c.stderr, source.Printable(c.log(appLog, logInfo, "log", text).String()))
		},
	}
	if c.flag("trace") {
		env.Watcher = newTracer(c.stderr)
	} else if c.req.Debugger != nil {
		env.Watcher = c.debugWatcher(x.Program)
	}
	if c.req.HTTP != nil {
		env.Request = func() *value.Dict { return parseResult("the request's context", c.req.HTTP()).Dict() }
	}
	return env
}

func (c *call) hostFor(code runnable) host.Host {
	if code.sealed {
		return host.Sealed{}
	}
	return c.req.host()
}

// start brings a program to life in the graph with the given root, until the
// call ends. If there is an adjust, it has the last word on what the program gets.
func (c *call) start(code runnable, root *graph.Node, adjust func(*lang.Env)) (*execution, error) {
	g := c.graph()
	g.SetRoot(root)
	x := &execution{runnable: code}
	if c.within != nil {
		if c.within.Program == code.Program && adjust == nil {
			return c.within, nil // one set of types serves both, so both know each other's new nodes
		}
		x.depth = c.within.depth
	}
	env := c.env(x)
	if adjust != nil {
		adjust(&env)
	}
	g.Trusts = func(owner vault.ID) bool { return code.author.Super || code.author.ID == owner }
	g.Homes = c.activeGraphs
	var err error
	if x.Run, err = code.Start(c.ctx, env); err != nil {
		return nil, err
	}
	c.started = append(c.started, x)
	return x, c.restoreGlobals(x)
}

func (c *call) activeGraphs() (roots []vault.ID) {
	for _, entry := range masters.All(c.tx) {
		if entry.Record.ActiveGraph != 0 {
			roots = append(roots, entry.Record.ActiveGraph)
		}
	}
	return roots
}

// stopFrom closes the programs that were started after the first n, last first.
func (c *call) stopFrom(n int) {
	for _, x := range slices.Backward(c.started[n:]) {
		x.Close()
	}
	c.started = c.started[:n]
}

// homeRoot returns the root that a walk from a node sees: the active graph's,
// or else the one that the master made the node under, or else a passing one.
func (c *call) homeRoot(at *graph.Node) *graph.Node {
	if root, err := c.activeRoot(); err == nil {
		return root
	}
	if at != nil && c.isRoot(&at.Element) {
		return at
	}
	if at != nil && at.Meta.Owner == c.me.ID {
		if root, ok := c.load(at.Meta.Root).(element); ok {
			return root.Node()
		}
	}
	return c.graph().NewRoot()
}

type typeName struct {
	kind value.ClassKind
	name string
}

// bindType finds the definition of a stored element's type, which says what
// is private and gives new fields their defaults. It looks in the owner's active
// sentinel, and then in the others. An element whose type is gone stays as it was stored.
func (c *call) bindType(e *graph.Element) {
	wanted := typeName{e.Kind(), e.Class().Label}
	if c.graph().Type(wanted.kind, wanted.name) != nil || c.sought[wanted] || c.within != nil {
		return
	}
	if c.sought == nil {
		c.sought = map[typeName]bool{}
	}
	c.sought[wanted] = true
	owner := c.master(e.Meta.Owner)
	if owner == nil {
		return
	}
	candidates := records(c, sentinels, owner.ID)
	if active, ok := c.load(c.activeSentinelID(owner)).(*sentinel); ok {
		candidates = append(candidates, active)
	}
	for _, s := range slices.Backward(candidates) {
		if code, err := s.code(c); err == nil && defines(code.Program, wanted.kind.String(), wanted.name) {
			c.bindTypesOf(s)
			return
		}
	}
}

// bindTypesOf defines a sentinel's types, beside those defined already. Its
// top level runs for that, but unheard, without a host and with its author's rights.
func (c *call) bindTypesOf(s *sentinel) {
	code, err := s.code(c)
	if err != nil || c.within != nil {
		return
	}
	defer c.keepTypes()()
	defer c.as(code.author)()
	g := c.graph()
	g.SetRoot(g.NewRoot())
	if run, err := code.Start(c.ctx, lang.Env{Graph: g, Limits: c.req.Limits}); err == nil {
		c.started = append(c.started, &execution{Run: run, runnable: code})
	}
}

// keepTypes returns a function that brings back the types that are defined now.
func (c *call) keepTypes() (restore func()) {
	g := c.graph()
	var classes []*value.Class
	for kind := value.PlainClass; kind <= value.WalkerClass; kind++ {
		for _, name := range g.TypeNames(kind) {
			classes = append(classes, g.Type(kind, name))
		}
	}
	return func() {
		for _, class := range classes {
			if g.Type(class.Kind, class.Label) != class {
				g.Define(class)
			}
		}
	}
}

func findDefinition(program *lang.Program, kind, name string) (lang.Definition, bool) {
	for _, d := range slices.Backward(program.Definitions()) {
		if d.Kind == kind && d.Name == name {
			return d, true
		}
	}
	return lang.Definition{}, false
}

func defines(program *lang.Program, kind, name string) bool {
	_, ok := findDefinition(program, kind, name)
	return ok
}
