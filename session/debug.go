package session

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Debugger is called by "walker debug" as a walker arrives at each place, and before each
// statement of a walk. The walk waits for it to return, and fails with any error that it gives.
type Debugger func(*Stop) error

// Stop is a walk that stands still. It is good until the [Debugger] returns.
type Stop struct {
	call    *call
	program *lang.Program
	run     *lang.Run
	walker  *graph.Walker
	at      source.Span // the statement that is next; none on arrival
	before  source.Span // the statement that ran last at this place
}

func debugOperation() Operation {
	return Operation{
		Name: "walker debug", Topic: TopicRun, Level: Local, Writes: true,
		Summary: "Run a walker step by step",
		Help: `It stops before each node, with the prompt "(debug)"; "help" there lists what you can do. ` +
			"The walk is one transaction, so other commands on the session wait until it ends.",
		Example: "walker debug restock",
		Params:  []Param{walkerNameParam(), ndParam(), ctxParam(), sntParam()},
		run:     onSentinel(graph.Read, walkerDebug),
	}
}

func walkerDebug(c *call, s *sentinel) (any, error) {
	if c.req.Debugger == nil {
		return nil, errors.New("walker debug needs a debugger in the request")
	}
	var abandoned error
	debugger, request := c.req.Debugger, *c.req
	request.Debugger = func(stop *Stop) error {
		abandoned = debugger(stop)
		return abandoned
	}
	c.req = &request
	result, err := walkerRun(c, s)
	if abandoned != nil {
		return nil, abandoned
	}
	return result, err
}

// debugWatcher reports the walks of a program to the request's debugger.
func (c *call) debugWatcher(program *lang.Program) *lang.Watcher {
	stop := &Stop{call: c, program: program}
	tell := func(run *lang.Run, walker *graph.Walker, at source.Span) error {
		if walker == nil || walker.Here == nil {
			return nil
		}
		stop.run, stop.walker, stop.before, stop.at = run, walker, stop.at, at
		return c.req.Debugger(stop)
	}
	return &lang.Watcher{
		Arrive: func(run *lang.Run, walker *graph.Walker) error { return tell(run, walker, source.Span{}) },
		Statement: func(run *lang.Run, walker *graph.Walker, at source.Span) error {
			if at.File == nil {
				return nil
			}
			return tell(run, walker, at)
		},
	}
}

// Arriving reports whether the walker has just come to its place, where nothing has fired yet.
func (s *Stop) Arriving() bool { return s.at.File == nil }

// StandsOn reports whether the walker's place is of the named type or a descendant.
func (s *Stop) StandsOn(typeName string) bool { return s.call.isOfType(s.walker.Here, typeName) }

// Line gives the place of the next statement, or 0 on arrival.
func (s *Stop) Line() (file string, line int) {
	if s.Arriving() {
		return "", 0
	}
	line, _ = s.at.Position()
	return s.at.File.Name, line
}

// StartsLine reports whether the next statement begins a pass over its line, rather than follows another on it.
func (s *Stop) StartsLine() bool {
	if s.before.File != s.at.File || s.before.Start >= s.at.Start {
		return true
	}
	return strings.Contains(s.at.File.Text[s.before.Start:s.at.Start], "\n")
}

// Depth counts the calls in progress.
func (s *Stop) Depth() int { return s.run.CallDepth() }

// Calls describes the calls in progress, innermost first.
func (s *Stop) Calls() (calls []string) {
	for _, call := range s.run.Calls() {
		line, _ := call.At.Position()
		calls = append(calls, fmt.Sprintf("%s, at %s:%d", call.Name, call.At.File.Name, line))
	}
	return calls
}

// Source gives a line of the file that the next statement is in.
func (s *Stop) Source(line int) (text string, ok bool) {
	if s.Arriving() || line < 1 || line > lineCount(s.at.File.Text) {
		return "", false
	}
	return s.at.File.Line(line), true
}

func lineCount(text string) int { return strings.Count(strings.TrimSuffix(text, "\n"), "\n") + 1 }

// Heading says in one line who stands where.
func (s *Stop) Heading() string {
	heading := fmt.Sprintf("%s at %s", s.walker.Class().Label, sketch(s.walker.Here))
	if file, line := s.Line(); line > 0 {
		return fmt.Sprintf("%s, %s:%d", heading, file, line)
	}
	return fmt.Sprintf("%s, step %d, %d queued", heading, s.walker.Steps, s.walker.Queue.Len())
}

// FindLine checks that a file of the program has code on a line, and gives the file's full name.
// The file may be named by its last part, and is by default the one that the walk is in, or the main one.
func (s *Stop) FindLine(file string, line int) (string, error) {
	if file == "" {
		file, _ = s.Line()
	}
	var known []string
	for _, f := range s.program.Bundle().Files {
		if known = append(known, f.Name); file != "" && file != f.Name && file != path.Base(f.Name) {
			continue
		}
		if line < 1 || line > lineCount(f.Text) {
			return "", fmt.Errorf("%s has no line %d", f.Name, line)
		}
		text := strings.Trim(source.NewFile(f.Name, f.Text).Line(line), " \t{}")
		if text == "" || text[0] == '#' || strings.HasPrefix(text, "//") {
			return "", fmt.Errorf("%s has no statement on line %d", f.Name, line)
		}
		return f.Name, nil
	}
	return "", fmt.Errorf("the program has no file %q; it has %s", file, brief(strings.Join(known, ", ")))
}

// FindType checks that the program has a type of node or edge with that name.
func (s *Stop) FindType(name string) error {
	g := s.run.Graph()
	known := slices.Concat(g.TypeNames(value.NodeClass), g.TypeNames(value.EdgeClass))
	if slices.Contains(known, name) {
		return nil
	}
	return fmt.Errorf("%q is neither a line nor a type of node or edge%s", name, source.Suggest(name, known))
}

// Queue names the first places that the walker has yet to visit, and counts them all.
func (s *Stop) Queue(limit int) (first []string, length int) {
	queue := &s.walker.Queue
	for i := range min(limit, queue.Len()) {
		first = append(first, s.call.glimpseElement(queue.At(i)))
	}
	return first, queue.Len()
}

// Look describes the walker's place, with at most limit edges.
func (s *Stop) Look(limit int) *View {
	return s.call.look(s.walker.Here, 1, limit, func(*graph.Element) {})
}

// Variables lists the walker's fields, and then the local variables.
func (s *Stop) Variables() []Field {
	fields, locals := s.call.fieldsOf(&s.walker.Element), s.locals()
	for _, name := range slices.Sorted(maps.Keys(locals)) {
		if !slices.Contains([]string{"self", "here", "visitor"}, name) {
			fields = append(fields, Field{name, s.call.glimpse(locals[name])})
		}
	}
	return fields
}

func (s *Stop) locals() map[string]value.Value {
	locals := map[string]value.Value{}
	if !s.Arriving() {
		maps.Insert(locals, s.run.Locals())
	}
	maps.DeleteFunc(locals, func(name string, v value.Value) bool { return !v.IsSet() || strings.ContainsAny(name, "%<:") })
	return locals
}

// visible gives the names that code at this stop can use beside the globals.
func (s *Stop) visible() map[string]value.Value {
	names := map[string]value.Value{"self": s.walker.Value(), "visitor": s.walker.Value(), "here": s.walker.Here.Value()}
	maps.Insert(names, s.walker.Attrs())
	maps.Copy(names, s.locals())
	return names
}

// Names lists the ways to finish a name in code for [Stop.Eval].
func (s *Stop) Names(prefix string) []string {
	return completions(s.run, s.program, s.visible(), prefix)
}

// Eval runs Jac where the walker stands, and gives the value of a last expression.
// It can change the graph and the walker's fields; local variables it can only read.
func (s *Stop) Eval(code string) (string, error) {
	snippet, err := lang.ParseSnippet(typedName, code, lang.Options{Dialect: s.program.Dialect()})
	if err != nil {
		return "", err
	}
	if snippet.Defines {
		return "", errors.New("nothing can be defined during a walk")
	}
	takeBack := s.lendNames()
	result, err := s.run.Eval(snippet, s.walker.Here, s.walker)
	if err = errors.Join(err, takeBack()); err != nil || !result.Given() {
		return "", err
	}
	return s.run.Show(result)
}

// lendNames makes the visible names globals, until takeBack is called, which passes assignments on.
func (s *Stop) lendNames() (takeBack func() error) {
	hidden, lent, locals := maps.Collect(s.run.Globals()), s.visible(), s.locals()
	for name, v := range lent {
		s.run.SetGlobal(name, v)
	}
	return func() (err error) {
		now := maps.Collect(s.run.Globals())
		for name, v := range lent {
			s.run.SetGlobal(name, hidden[name])
			switch {
			case now[name].Same(v):
			case locals[name].IsSet() || s.walker.Class().Slot(name) < 0:
				err = fmt.Errorf("%s cannot be assigned from the debugger", name)
			default:
				err = errors.Join(err, s.run.Do(func(*value.Thread) { s.walker.Set(name, now[name]) }))
			}
		}
		return err
	}
}
