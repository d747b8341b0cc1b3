package session

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/dot"
	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// jacOperations work on a file, and leave the session as it is.
func jacOperations() []Operation {
	file := required(Code, "file", "a .jac or .jir file").bare()
	walk := optional(Text, "walk", "init", "the walker to run")
	fields := optional(Dict, "ctx", "{}", "values for the walker's fields")
	return []Operation{{
		Name: "jac run", Topic: TopicRun, Level: Local, scratch: true,
		Summary: "Run a file on a scratch graph",
		Help: `Classic Jac starts at the walker init, and modern Jac at its "with entry" blocks, unless -walk names a walker. ` +
			"The program sees a copy of the session's globals, and nothing is saved.",
		Example: "jac run shop.jac\njac run shop.jac -walk restock -ctx '{\"amount\": 5}'",
		Params:  []Param{file, walk, fields, profilingParam(), traceParam(), dialectParam()},
		run:     onFile(func(c *call, code runnable) (any, error) { return c.runFile(code) }),
	}, {
		Name: "jac dot", Topic: TopicRun, Level: Local, scratch: true,
		Summary: "Run a file on a scratch graph, and draw that graph",
		Example: "jac dot shop.jac\njac dot shop.jac -o shop.png",
		Params: []Param{
			file, walk, fields, optional(Bool, "detailed", "false", "add the fields to the drawing"),
			drawingParam("dot"), dialectParam(),
		},
		run: onFile(jacDot),
	}, {
		Name: "jac test", Topic: TopicRun, Level: Local, scratch: true,
		Summary: "Run a file's tests",
		Example: "jac test shop.jac",
		Params:  append(append([]Param{file}, testParams()...), dialectParam()),
		run:     onFile(runTests),
	}, {
		Name: "jac check", Topic: TopicCode, Level: Local, scratch: true,
		Summary: "Look for mistakes in a file, without running it",
		Help:    "It also says which dialect the file is read in, and why.",
		Example: "jac check shop.jac",
		Params:  []Param{required(Code, "file", "a .jac file").bare(), dialectParam()},
		run:     jacCheck,
	}, {
		Name: "jac build", Topic: TopicCode, Level: Local, scratch: true,
		Summary: "Pack a program and its imports into one .jir file",
		Example: "jac build shop.jac",
		Params: []Param{
			file, optional(Text, "out", "", "the file to write, if not the one beside the source").completed(CompleteFile),
			optLevelParam(), dialectParam(),
		},
		run: onFile(jacBuild),
	}, {
		Name: "jac disas", Topic: TopicCode, Level: Local, scratch: true,
		Summary: "Show a program as the executor sees it",
		Example: "jac disas shop.jac",
		Params:  []Param{file, dialectParam()},
		run:     onFile(func(_ *call, code runnable) (any, error) { return code.Listing(), nil }),
	}}
}

// onFile gives a handler the program in -file.
func onFile(handler func(*call, runnable) (any, error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		program, err := c.compile("file", "-file")
		if err != nil {
			return nil, err
		}
		return handler(c, runnable{Program: program, author: c.me, folder: c.codeFolder()})
	}
}

// runFile runs a program on a new graph, which becomes the active one.
func (c *call) runFile(code runnable) (*Result, error) {
	root, walker := c.newGraph(true).Node(), c.text("walk")
	if code.StartsAtEntry() && !c.has("walk") {
		if c.has("ctx") {
			c.warn(`-ctx is not used: the program starts at its "with entry" blocks, unless -walk names a walker`)
		}
		x, err := c.start(code, root, func(env *lang.Env) { env.Entry, env.EchoReports = true, true })
		if err != nil {
			return nil, err
		}
		if c.flag("profiling") {
			return &Result{JSON: c.appendJSON(nil, object{{"profile", profile(x)}})}, nil
		}
		return &Result{Stream: func(io.Writer) error { return nil }, MediaType: "text/plain"}, nil
	}
	if err := checkWalker(code.Program, walker, c.codeFile); err != nil {
		return nil, err
	}
	s := &sentinel{identity: c.newIdentity(vault.Sentinel, "generic", c.codeFile), Folder: code.folder}
	c.activateSentinel(s.ID, false)
	s.setCode(c, code.Program, false) // for the jaseci actions to find
	return c.walkFrom(s, walker, root, "ctx")
}

func jacDot(c *call, code runnable) (any, error) {
	if err := c.checkPictureName(); err != nil {
		return nil, err
	}
	format := dot.Format(c.text("mode"))
	if _, err := c.runFile(code); err != nil {
		return nil, err
	}
	return c.draw(c.graph().Root(), 0, format)
}

func jacCheck(c *call) (any, error) {
	report := lang.Check(c.codeFile, c.text("file"), c.compileOptions())
	var findings []string
	for _, finding := range report.Findings {
		findings = append(findings, finding.Place()+": "+finding.Message)
	}
	told := object{{"success", len(findings) == 0}, {"dialect", string(report.Dialect)}, {"why", report.Why}, {"findings", findings}}
	if len(findings) > 0 {
		return &Result{JSON: c.appendJSON(nil, told)}, report.Findings
	}
	return told, nil
}

func jacBuild(c *call, code runnable) (any, error) {
	out := cmp.Or(c.text("out"), strings.TrimSuffix(c.codeFile, filepath.Ext(c.codeFile))+builtExtension)
	if c.wouldOverwriteSource(out, code.Bundle()) {
		return nil, fmt.Errorf("%s is part of the program; choose another -out", out)
	}
	var document bytes.Buffer
	if err := (&Result{JSON: c.appendJSON(nil, builtJSON(code.Bundle()))}).Print(&document); err != nil {
		return nil, err
	}
	if err := host.WriteFile(c.req.host(), out, document.Bytes()); err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", out, withoutPath(err))
	}
	return fmt.Sprintf("Build of %s complete!", out), nil
}

func (c *call) wouldOverwriteSource(path string, bundle lang.Bundle) bool {
	target, err := c.req.host().Stat(path)
	return err == nil && slices.ContainsFunc(bundle.Files, func(file lang.Source) bool {
		info, err := c.req.host().Stat(file.Name)
		return err == nil && os.SameFile(info, target)
	})
}
