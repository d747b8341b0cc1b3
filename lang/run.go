package lang

import (
	"cmp"
	"context"
	"errors"
	"io"
	"time"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/host"
	classicrt "github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/exec"
	"github.com/jsctl/jsctl/lang/internal/modules"
	"github.com/jsctl/jsctl/lang/internal/walk"
	"github.com/jsctl/jsctl/lang/value"
)

// Env is what a run is given. The zero Env runs on a scratch graph, sealed off, and prints nothing.
type Env struct {
	// Graph needs its root set.
	Graph          *graph.Graph
	Host           host.Host
	Stdout, Stderr io.Writer
	Limits         *value.Limits

	// Entry runs the main file's top-level "with entry" blocks too, as "jac run" does.
	Entry bool
	// EchoReports lets a dialect that prints its reports under "jac run" do so.
	EchoReports bool

	// Actions are the caller's own, beside the built-in ones. It may be nil.
	Actions Actions
	// Log receives each line of std.log. It may be nil.
	Log func(line string)
	// Request, if set, gives the HTTP request that the run answers. It is called once at most.
	Request func() *value.Dict
	// Files are among the run's fh handles from the start, each under an id that the caller chose.
	Files map[string]Upload

	// Python serves what the program imports from Python. If it is nil, the run starts its own at need.
	Python *PythonLease
	// Folder is where the Python files beside the program are, if not in the folder in its main file's name.
	Folder string

	// Profile gathers time and count for each walker and ability; see [Run.Profile].
	Profile bool
	// Watcher, if set, follows the run.
	Watcher *Watcher
}

// Actions is a set of actions that a caller lends to programs.
type Actions interface {
	// Find gives the action with a full name such as "jaseci.alias_list", or nil.
	Find(name string) *value.Builtin
	Names() []string
}

// Run is a program at work on one graph. It is for one goroutine, and must be closed.
type Run struct {
	program  *Program
	machine  *exec.Machine
	reusable bool // the machine is as the program's pool wants it
	began    time.Time
	thread   *value.Thread
	world    *walk.World
	profiler *profiler
	detach   func()
}

// Start runs the program's top level, which defines its types and globals. The run stops when ctx is done.
func (p *Program) Start(ctx context.Context, env Env) (*Run, error) {
	r := &Run{program: p, thread: newThread(ctx, env)}
	if env.Graph == nil {
		env.Graph = graph.NewScratch()
	}
	env.Graph.Thaw = thaw
	r.detach = env.Graph.Attach(r.thread)
	r.world = walk.Of(r.thread)
	r.world.Graph, r.world.Started = env.Graph, env.EchoReports
	lend(r.thread, env)
	p.lendPython(r.thread, env)
	if err := r.compile(env); err != nil {
		r.Close()
		return nil, err
	}
	r.began = time.Now()
	r.machine.Attach(r.thread)
	err := r.Do(func(t *value.Thread) {
		if prepare := p.syntax.Conventions.Prepare; prepare != nil {
			prepare(t)
		}
		r.machine.RunMain(env.Entry)
	})
	if err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// thaw knows the library values of both dialects, since either may meet what the other stored.
func thaw(t *value.Thread, maker string, state value.Value) value.Value {
	return classicrt.Thaw(maker, state).Or(modules.Thaw(t, maker, state))
}

func newThread(ctx context.Context, env Env) *value.Thread {
	if env.Host == nil {
		env.Host = host.Sealed{}
	}
	t := value.NewThread(ctx, env.Host, cmp.Or(env.Stdout, io.Discard), cmp.Or(env.Stderr, io.Discard))
	if env.Limits != nil {
		t.Limits = *env.Limits
	}
	return t
}

// compile takes a machine from the pool, unless the run needs one with hooks.
func (r *Run) compile(env Env) (err error) {
	var hooks exec.Hooks
	var observers observers
	if env.Profile {
		r.profiler = new(profiler)
		hooks.Call, observers = r.profiler.call, append(observers, r.profiler)
	}
	if env.Watcher != nil {
		watching := &watching{Watcher: env.Watcher, run: r}
		hooks.Statement, observers = watching.statementHook(), append(observers, watching)
	}
	if len(observers) > 0 {
		r.world.Observer = observers
	}
	if r.reusable = hooks.Call == nil && hooks.Statement == nil; r.reusable {
		r.machine, _ = r.program.machines.Get().(*exec.Machine)
	}
	if r.machine == nil {
		r.machine, err = exec.Compile(r.program.syntax, hooks)
	}
	return err
}

// longestPooledRun bounds what an idle machine keeps alive: its caches lead to the classes
// of its last run, and those to all of its graph. A longer run can afford to compile again.
const longestPooledRun = 50 * time.Millisecond

// Close ends the run. Its graph and values stay good, but its functions can no longer be called.
func (r *Run) Close() {
	r.detach()
	_ = r.thread.Try(r.thread.Close) // nothing is left to tell of a failure to tidy up
	if r.reusable && r.machine != nil && !r.machine.Extended() && time.Since(r.began) < longestPooledRun {
		r.program.machines.Put(r.machine)
	}
	r.machine = nil
}

// Graph returns the graph that the run works on.
func (r *Run) Graph() *graph.Graph { return r.world.Graph }

// Do runs body on the run's thread and returns what it raised.
// A program that exits with status 0 has not failed.
func (r *Run) Do(body func(t *value.Thread)) error {
	err := guard(r.thread, r.program.syntax.Conventions.Describe, func() { body(r.thread) })
	if stopped, ok := errors.AsType[*failure](err); ok && stopped.clean {
		return nil
	}
	return err
}

// Show gives a value as the dialect prints it at the prompt.
func (r *Run) Show(v value.Value) (text string, err error) {
	err = r.Do(func(t *value.Thread) { text = r.program.syntax.Conventions.Show(t, v) })
	return text, err
}

// File is a file that a walk answers with.
type File = walk.File
