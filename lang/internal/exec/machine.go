// Package exec compiles the shared tree to Go closures and runs them.
//
// Each expression becomes a func(*frame) value.Value and each statement a
// func(*frame) flow. Compiling settles all that the text can: a variable
// becomes a slot in the frame or a pointer to a global's cell, and an operator
// becomes the closure for the shape of its operands. What only running can
// tell, such as the slot of a field or the method of a class, is remembered
// in an inline cache at the place that asked. A variable or a constant that
// is an [operand] is read in place, with no closure.
//
// A closure tries the common case itself (two ints, a list and an index) and
// otherwise calls the general operation in package value. Before anything that
// may raise it notes its place in the frame, which is all that a trace needs:
// frames are not popped by a panic, so whoever recovers reads them off.
//
// A small function that returns a closure is marked go:noinline. Otherwise Go
// copies the closure into the caller, and inlines nothing within the copy.
//
// Because caches and globals live in the closures, a [Machine] serves one
// thread at a time. It can be used again for a later run.
package exec

import (
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/internal/walk"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Machine is a compiled program with its globals and its stack.
type Machine struct {
	program *tree.Program
	hooks   Hooks
	main    *module
	modules map[*tree.Module]*module
	queued  []*module              // imported, and yet to be compiled
	spans   []source.Span          // by place
	texts   map[string]value.Value // see [compiler.literal]

	extended bool

	thread *value.Thread
	world  *walk.World
	stack
	entries    bool // the main module's Entry blocks are to run
	generators generators
	searches   *search       // spare ones
	bound      []value.Value // see closure.bind
}

// Hooks watch a program run. Code is compiled with only the hooks that are set, so the others cost nothing.
type Hooks struct {
	// Statement is called before each statement.
	Statement func(at source.Span)
	// Call is called as a function begins, and its result as that ends.
	Call func(name string) (done func())
}

type module struct {
	syntax  *tree.Module
	globals *value.Module
	code    *code
	begun   bool
}

// Compile prepares a program and all that it imports.
func Compile(program *tree.Program, hooks Hooks) (*Machine, error) {
	m := &Machine{program: program, hooks: hooks, modules: map[*tree.Module]*module{}, spans: make([]source.Span, 1), texts: map[string]value.Value{}}
	m.main = m.module(program.Main)
	if err := m.compiling(func() {}); err != nil {
		return nil, err
	}
	return m, nil
}

// compiling runs compile, and then compiles the modules that have been met.
func (m *Machine) compiling(compile func()) (err error) {
	defer func() {
		if raised := recover(); raised != nil {
			fault, ok := raised.(*source.Error)
			if !ok {
				panic(raised)
			}
			err = source.Errors{fault}
		}
	}()
	compile()
	for ; len(m.queued) > 0; m.queued = m.queued[1:] {
		next := m.queued[0]
		next.code = m.compileTop(next, next.syntax.Body)
	}
	return nil
}

func (m *Machine) module(syntax *tree.Module) *module {
	found := m.modules[syntax]
	if found == nil {
		found = &module{syntax: syntax, globals: value.NewModule(syntax.Name)}
		if syntax.File != nil {
			found.globals.File = syntax.File.Name
		}
		m.modules[syntax], m.queued = found, append(m.queued, found)
	}
	return found
}

// Attach gives the machine to a thread, with nothing run yet. It is the thread's until that is closed.
func (m *Machine) Attach(t *value.Thread) {
	m.thread, m.world, t.Calls = t, walk.Of(t), m
	m.stack = stack{frames: []*frame{{thread: t}}}
	t.OnClose(func() {
		m.generators.stopAll()
		for _, mod := range m.modules {
			mod.begun = false
			mod.globals.Clear()
		}
		m.thread, m.world, m.stack, m.searches = nil, nil, stack{}, nil
	})
}

// RunMain runs the main module: its definitions, and its Entry blocks if entries is set.
func (m *Machine) RunMain(entries bool) {
	m.entries = entries
	m.load(m.main)
}

func (m *Machine) load(mod *module) value.Value {
	if !mod.begun {
		mod.begun = true
		(&closure{machine: m, code: mod.code}).call(nil)
	}
	return mod.globals.Value()
}

// Globals returns the variables of the main module.
func (m *Machine) Globals() *value.Module { return m.main.globals }

// Extend compiles statements for the top of the main module. The result runs them and gives what they return.
func (m *Machine) Extend(body []tree.Stmt) (func() value.Value, error) {
	return m.ExtendModule(m.main.syntax, body)
}

// GlobalsOf returns the variables of one of the program's modules.
func (m *Machine) GlobalsOf(syntax *tree.Module) *value.Module { return m.module(syntax).globals }

// Extended reports whether the machine holds more code than its program's, and so should not be kept for another run.
func (m *Machine) Extended() bool { return m.extended }

// ExtendModule is Extend for any of the program's modules.
func (m *Machine) ExtendModule(syntax *tree.Module, body []tree.Stmt) (func() value.Value, error) {
	top := &closure{machine: m}
	m.extended = true
	if err := m.compiling(func() { top.code = m.compileTop(m.module(syntax), body) }); err != nil {
		return nil, err
	}
	return func() value.Value { return top.call(nil) }, nil
}
