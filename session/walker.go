package session

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/vault"
)

func walkerOperations() []Operation {
	return []Operation{{
		Name: "walker run", Aliases: []string{"wapi"}, Topic: TopicRun, Level: User, Writes: true,
		Summary: "Run a walker on the graph",
		Help:    "If a walker of that name has yielded, it goes on from where it stopped. Otherwise it starts with fresh fields.",
		Example: "walker run restock\nwalker run restock -ctx '{\"amount\": 5}' -trace true",
		Params: []Param{
			walkerNameParam(), ndParam(), ctxParam(), sntParam(), profilingParam(),
			optional(Bool, "is_async", "", "wrap the result as for an async walker; it still runs at once"),
			traceParam(),
		},
		run: onSentinel(graph.Read, walkerRun),
	}, debugOperation(), {
		Name: "walker yield list", Topic: TopicRun, Level: User,
		Summary: "List the walkers that wait to be resumed",
		Example: "walker yield list",
		Params:  []Param{detailedParam()},
		run:     yielded.listAll,
	}, {
		Name: "walker yield delete", Topic: TopicRun, Level: User, Writes: true,
		Summary: "Forget a walker that yielded, so that its next run starts over",
		Example: "walker yield delete restock",
		Params:  []Param{walkerNameParam()},
		run:     yielded.deleteNamed,
	}, {
		Name: "walker yield clear", Topic: TopicRun, Level: User, Writes: true,
		Summary: "Forget every walker that yielded",
		Example: "walker yield clear",
		run:     yielded.clear,
	}}
}

func walkerNameParam() Param {
	return required(Text, "name", "the walker's name").bare().completed(CompleteWalker)
}

func traceParam() Param {
	return optional(Bool, "trace", "false", "show on standard error each node visited, what fired there and what was queued")
}

func walkerRun(c *call, s *sentinel) (any, error) {
	at, err := c.nodeArg("nd", graph.Read)
	if err != nil {
		return nil, err
	}
	return c.walkFrom(s, c.text("name"), at, "ctx")
}

// walkFrom starts a sentinel's program and runs one of its walkers.
func (c *call) walkFrom(s *sentinel, name string, at *graph.Node, fieldsParam string) (*Result, error) {
	x, err := c.startFor(s, name, at)
	if err != nil {
		return nil, err
	}
	return c.runWalker(x, s.ID, name, at, fieldsParam)
}

// startFor starts a sentinel's program for a walker that it must define.
func (c *call) startFor(s *sentinel, walker string, at *graph.Node) (*execution, error) {
	code, err := s.code(c)
	if err != nil {
		return nil, err
	}
	if err := checkWalker(code.Program, walker, fmt.Sprintf("sentinel %q", s.Name)); err != nil {
		return nil, err
	}
	return c.start(code, c.homeRoot(at), nil)
}

func checkWalker(program *lang.Program, name, where string) error {
	var known []string
	for _, d := range program.Definitions() {
		if d.Kind == walkerKind {
			if d.Name == name {
				return nil
			}
			known = append(known, d.Name)
		}
	}
	hint := source.Suggest(name, known)
	if hint == "" && len(known) > 0 {
		hint = "; it has " + brief(strings.Join(known, ", "))
	}
	return fmt.Errorf("%s has no walker %q%s", where, name, hint)
}

// runWalker resumes the master's yielded walker of that name, or runs a new one.
func (c *call) runWalker(x *execution, snt vault.ID, name string, at *graph.Node, fieldsParam string) (*Result, error) {
	fields, err := c.dict(fieldsParam)
	if err != nil {
		return nil, err
	}
	c.warnOfMisspelling(x.Program, name, fields)
	w := yielded.get(c, name)
	resumed := w != nil
	if !resumed {
		if w, err = x.NewWalker(name, fields, at); err != nil {
			return nil, err
		}
		fields = nil
	}
	if err := x.Prime(w, at, fields); err != nil {
		return nil, err
	}
	result, err := c.execute(x, w)
	if err == nil && w.Yielded {
		yielded.put(c, w, snt)
	} else if err == nil && resumed {
		yielded.drop(c, name)
	}
	return result, err
}

// warnOfMisspelling points out a given field that is nearly one of the walker's. A classic walker takes any.
func (c *call) warnOfMisspelling(program *lang.Program, walker string, given *value.Dict) {
	if given.Len() == 0 || program.Dialect() != lang.Classic || c.req.Caller.Remote {
		return
	}
	d, _ := findDefinition(program, walkerKind, walker)
	for key := range given.All() {
		meant := source.Nearest(key.Str(), d.Fields)
		if meant != "" && !slices.Contains(d.Fields, key.Str()) && !given.GetStr(meant).IsSet() {
			c.warn("walker %s declares no field %q (did you mean %q?)", walker, brief(key.Str()), meant)
		}
	}
}

// execute runs a primed walker and gives the result of its walk, also when that fails.
func (c *call) execute(x *execution, w *graph.Walker) (*Result, error) {
	outcome, failure := x.Gather(func() error { return x.Execute(w) })
	if failure = cmp.Or(failure, reportedFailure(outcome)); !outcome.Report.IsSet() {
		return nil, failure
	}
	told := object{{"success", failure == nil}, {"report", outcome.Report}, {"final_node", c.placeOf(w)}, {"yielded", w.Yielded}}
	result := &Result{}
	if outcome.Status.Given() {
		if told = told.with("status_code", outcome.Status); outcome.Status.IsInt() {
			result.Status = int(outcome.Status.Int())
		}
	}
	if failure != nil {
		headline, _, _ := strings.Cut(failure.Error(), "\n")
		told = told.with("errors", []string{headline})
		c.log(coreLog, logError, w.Class().Label, headline)
	} else if outcome.Custom.Given() {
		result.Custom = c.appendJSON(nil, outcome.Custom)
	}
	if c.flag("profiling") {
		told = told.with("profile", profile(x))
	}
	if c.flag("is_async") || isAsync(w.Class()) {
		told = object{{"is_queued", false}, {"result", told}}
	}
	result.JSON, result.File = c.appendJSON(nil, told), outcome.File
	return result, failure
}

// reportedFailure is what report:error said, or nil.
func reportedFailure(outcome lang.Outcome) error {
	if len(outcome.Errors) == 0 {
		return nil
	}
	return errors.New(source.Printable(strings.Join(outcome.Errors, "\n")))
}

func isAsync(class *value.Class) bool { return class.Policy != nil && class.Policy.Async }

// placeOf gives the id of the place where a walker last stood, or null.
func (c *call) placeOf(w *graph.Walker) any {
	if w.Here == nil {
		return nil
	}
	return c.graph().UUID(w.Here).URN()
}

func profile(x *execution) (rows []object) {
	for _, t := range x.Profile() {
		rows = append(rows, object{{"kind", t.Kind}, {"name", t.Name}, {"count", t.Count}, {"seconds", seconds(t.Time)}})
	}
	return rows
}

func seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }
