package session

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"strings"
	"unicode"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/vault"
)

const (
	// typedName is what errors call code that came from no file.
	typedName = "<input>"
	// promptSentinel is the sentinel that typed definitions go to when none is active.
	promptSentinel = "prompt"
)

func promptOperations() []Operation {
	return []Operation{{
		Name: "jac eval", Topic: TopicRun, Level: User, Writes: true, Quiet: true,
		Summary: "Run a piece of Jac on the graph, as the shell does with a line that is no command",
		Help: "The code is in the sentinel's dialect and sees its definitions. The value of a last expression without a semicolon " +
			"is printed. Definitions are added to the sentinel. A sentinel and a graph are made if they are needed and none is active.",
		Example: "jac eval '6 * 7'\njac eval 'spawn here ++> node::item(weight=70);'\njac eval 'walker hello { std.out(\"hi\"); }'",
		Params:  []Param{required(Text, "code", "statements, an expression, or definitions").bare(), ndParam(), sntParam(), dialectParam(), traceParam()},
		run:     jacEval,
	}, {
		Name: "jac names", Topic: TopicRun, Level: User,
		Summary: "List the ways to finish a name in Jac code, as Tab does",
		Example: "jac names std.o\njac names node::",
		Params:  []Param{optional(Text, "prefix", "", "the start of the name").bare(), ndParam(), sntParam()},
		run:     jacNames,
	}}
}

// typedContext gives the sentinel that typed code belongs to and its program. With none, or
// an empty one, the program is nil, and the code may be in any dialect.
func (c *call) typedContext() (s *sentinel, code runnable, err error) {
	if !c.has("snt") && c.load(c.activeSentinelID(c.me)) == nil {
		return nil, code, nil
	}
	if s, err = c.sentinelArg(graph.Read); err != nil {
		return nil, code, err
	}
	if code, err = s.code(c); err == nil && strings.TrimSpace(code.Bundle().Files[0].Text) == "" {
		code.Program = nil
	}
	return s, code, err
}

func jacEval(c *call) (any, error) {
	s, code, err := c.typedContext()
	if err != nil {
		return nil, err
	}
	dialect := lang.Dialect(c.text("dialect"))
	if code.Program == nil {
		return c.runTyped(s, code, cmp.Or(dialect, c.req.Variables.dialect()))
	}
	if s.Name == promptSentinel {
		code.Program = inDialect(code.Program, cmp.Or(dialect, c.req.Variables.dialect(), c.guessDialect()))
	}
	if dialect != "" && dialect != code.Dialect() {
		return nil, fmt.Errorf("sentinel %q is in the %s dialect, not %s", s.Name, code.Dialect(), dialect)
	}
	result, err := c.runTyped(s, code, code.Dialect())
	if err != nil {
		return nil, c.withDialectHint(err, s, code.Dialect())
	}
	return result, nil
}

// guessDialect gives the dialect that the call's code has by itself, or "" if none accepts it.
func (c *call) guessDialect() lang.Dialect {
	snippet, err := lang.ParseSnippet(typedName, c.text("code"), lang.Options{Actions: lender{call: c}})
	if err != nil {
		return ""
	}
	return snippet.Dialect
}

func conflicting(a, b lang.Dialect) bool {
	return a != "" && (a == lang.Classic) != (b == lang.Classic)
}

// inDialect reads a program again in another dialect, if it fits that too, as a first typed "node city;" does.
func inDialect(program *lang.Program, dialect lang.Dialect) *lang.Program {
	if bundle := program.Bundle(); conflicting(dialect, bundle.Dialect) {
		bundle.Dialect = dialect
		if again, err := lang.Load(bundle); err == nil {
			return again
		}
	}
	return program
}

// runTyped runs the call's code, or adds it to the sentinel if it is definitions.
func (c *call) runTyped(s *sentinel, code runnable, dialect lang.Dialect) (any, error) {
	snippet, err := lang.ParseSnippet(typedName, c.text("code"), lang.Options{Dialect: dialect, Actions: lender{call: c}})
	if err != nil {
		return nil, err
	}
	if snippet.Defines {
		return c.defineTyped(s, code.Program, dialect)
	}
	x, at, err := c.startTyped(code, snippet.Dialect)
	if err != nil {
		return nil, err
	}
	return c.evaluate(x, snippet, at)
}

// startTyped starts the program in which typed code runs, and finds the node that it stands on.
func (c *call) startTyped(code runnable, dialect lang.Dialect) (x *execution, at *graph.Node, err error) {
	if code.Program == nil {
		if code.Program, err = lang.Compile(typedName, "", lang.Options{Dialect: dialect}); err != nil {
			return nil, nil, err
		}
	}
	// Typed code must not borrow the rights of the sentinel's author.
	code.author, code.sealed = c.me, code.sealed || c.distrusted()
	if c.has("nd") {
		if at, err = c.nodeArg("nd", graph.Read); err != nil {
			return nil, nil, err
		}
	}
	root := c.homeRoot(at)
	x, err = c.start(code, root, func(*lang.Env) {})
	return x, cmp.Or(at, root), err
}

// evaluate runs a snippet, and gives what it reported and its value, one a line.
func (c *call) evaluate(x *execution, snippet *lang.Snippet, at *graph.Node) (any, error) {
	scope, err := c.enterScope(x, at)
	if err != nil {
		return nil, err
	}
	var result value.Value
	outcome, err := x.Gather(func() (err error) {
		result, err = x.Eval(snippet, &at.Element, nil)
		return err
	})
	if err = cmp.Or(err, reportedFailure(outcome)); err != nil {
		return nil, err
	}
	var lines []string
	for _, reported := range outcome.Report.List().Items {
		lines = append(lines, string(indent(c.appendJSON(nil, reported))))
	}
	if result.Given() {
		text, err := x.Show(result)
		if err != nil {
			return nil, err
		}
		lines = append(lines, text)
	}
	if err := scope.leave(c.text("code")); err != nil {
		return nil, err
	}
	if root := c.graph().Root(); !root.Has(graph.Stored) && (root.Has(graph.Relinked) || c.graph().Named()[root.ID] != nil) {
		c.keepGraph(root, true)
	}
	if lines == nil {
		return nil, nil
	}
	return strings.Join(lines, "\n"), nil
}

// defineTyped adds the call's code to a sentinel, which is made if s is nil.
func (c *call) defineTyped(s *sentinel, program *lang.Program, dialect lang.Dialect) (_ any, err error) {
	if s == nil {
		if s = c.sentinelNamed(c.me, promptSentinel); s == nil {
			s = &sentinel{identity: c.newIdentity(vault.Sentinel, "generic", promptSentinel)}
		} else if program, err = lang.Load(s.bundle(c)); err != nil {
			return nil, err
		}
		c.activateSentinel(s.ID, false)
	}
	if err := c.allow(graph.Write, s); err != nil {
		return nil, err
	}
	var added []lang.Definition
	if text := c.text("code"); program != nil {
		program, added, err = program.Define(typedName, text)
	} else if program, err = lang.Compile(s.Name, text+"\n", lang.Options{Dialect: dialect}); err == nil {
		added = program.Definitions()
	}
	if err != nil {
		return nil, err
	}
	s.setCode(c, program, s.Sealed || c.distrusted())
	if c.load(c.me.ActiveGraph) == nil {
		c.newGraph(true)
	}
	// A top level that fails would fail every later command on this sentinel.
	quiet := func(env *lang.Env) { env.Stdout = nil }
	x, err := c.start(runnable{Program: program, author: c.me, sealed: s.Sealed, folder: s.Folder}, c.homeRoot(nil), quiet)
	if err != nil {
		return nil, err
	}
	names, titles := definedBy(c.text("code"), added, x.Run)
	s.resetGlobals(c, names)
	if c.req.Variables != nil && c.within == nil {
		c.variables = c.req.Variables.without(names)
	}
	if titles == nil {
		return "added to sentinel " + s.Name, nil
	}
	return fmt.Sprintf("defined %s in sentinel %s", strings.Join(titles, ", "), s.Name), nil
}

// definedBy names the archetypes in code, or else the function or the globals that it starts with.
func definedBy(code string, archetypes []lang.Definition, run *lang.Run) (names, titles []string) {
	for _, d := range archetypes {
		names, titles = append(names, d.Name), append(titles, d.Kind+" "+d.Name)
	}
	if names != nil {
		return names, titles
	}
	globals, lasting := maps.Collect(run.Globals()), run.LastingGlobals()
	heading, _, _ := strings.Cut(code, "{")
	words := strings.FieldsFunc(heading, func(r rune) bool { return r != '_' && r != '.' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	for _, word := range words {
		if lasting[word].IsSet() && words[0] == "global" {
			names, titles = append(names, word), append(titles, "global "+word)
		} else if globals[word].IsSet() && names == nil {
			return []string{word}, []string{word}
		}
	}
	return names, titles
}

// withDialectHint adds to the failure of typed code that it seems to be in the sentinel's other dialect.
func (c *call) withDialectHint(failure error, s *sentinel, dialect lang.Dialect) error {
	guess := c.guessDialect()
	_, malformed := errors.AsType[*source.Error](failure)
	if !conflicting(guess, dialect) || guess == lang.Classic && !malformed { // classic is also the guess for what fits both
		return failure
	}
	return fmt.Errorf("%w\n  this reads as %s Jac, but sentinel %q is %s", failure, guess, s.Name, dialect)
}
