package session

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/session/internal/vault"
)

var errNoSentinel = errors.New(`no sentinel is active; load code with "sentinel register FILE", or choose one with "sentinel active set"`)

func sentinelOperations() []Operation {
	snt := required(ID, "snt", "the sentinel").bare()
	mode := choice("mode", "what the file holds: source (default or code), or a .jir document (ir)", "default", "code", "ir")
	codeDir := optional(Text, "code_dir", "./", "the folder of the imports; if it is not given, the file's own is tried next").completed(CompleteFile)
	return []Operation{{
		Name: "sentinel register", Topic: TopicRun, Level: User, Writes: true,
		Summary: "Load a program into the session",
		Help: "A new name makes a sentinel and a graph. A known name keeps its graphs and replaces all its code. " +
			`Then the walker init runs, if there is one; in modern Jac, the top-level "with entry" blocks.`,
		Example: "sentinel register shop.jac -name shop",
		Params: []Param{
			optional(Text, "name", "default", "the sentinel's name; by default the file's path"),
			optional(Code, "code", "", "the program").bare(),
			codeDir, optLevelParam(), encodedParam(),
			optional(Text, "auto_run", "init", "the walker to run afterwards; '' runs nothing"),
			optional(Dict, "auto_run_ctx", "{}", "values for that walker's fields").spelled("ctx"),
			optional(Bool, "auto_create_graph", "true", "make a graph for a new sentinel").spelled("auto_gen_graph"),
			optional(Bool, "set_active", "true", "make the sentinel and its new graph active"),
			mode, dialectParam(),
		},
		run: sentinelRegister,
	}, {
		Name: "sentinel test", Topic: TopicRun, Level: User,
		Summary: "Run a sentinel's tests",
		Help:    "The tests run away from your graphs, and change nothing.",
		Example: "sentinel test",
		Params:  append([]Param{sntParam()}, testParams()...),
		run:     onCode(runTests),
	}, {
		Name: "sentinel set", Topic: TopicCode, Level: User, Writes: true,
		Summary: "Replace all of a sentinel's code, and run nothing",
		Example: "sentinel set shop.jac",
		Params:  []Param{required(Code, "code", "the program").bare(), codeDir, optLevelParam(), encodedParam(), sntParam(), mode, dialectParam()},
		run:     onSentinel(graph.Write, sentinelSet),
	}, {
		Name: "sentinel get", Topic: TopicCode, Level: User,
		Summary: "Show a sentinel, its source or its .jir document",
		Example: "sentinel get -mode code",
		Params:  []Param{sntParam(), choice("mode", "what to show", "default", "code", "ir"), detailedParam()},
		run:     onSentinel(graph.Read, sentinelGet),
	}, {
		Name: "sentinel list", Topic: TopicCode, Level: User,
		Summary: "List your sentinels",
		Example: "sentinel list",
		Params:  []Param{detailedParam()},
		run:     func(c *call) (any, error) { return describeAll(c, records(c, sentinels, c.me.ID)), nil },
	}, {
		Name: "sentinel delete", Topic: TopicCode, Level: User, Writes: true,
		Summary: "Delete a sentinel and its aliases; graphs stay",
		Example: "sentinel delete sentinel:shop",
		Params:  []Param{snt},
		run: onSentinel(toOwn, func(c *call, s *sentinel) (any, error) {
			s.delete(c)
			return said("Sentinel %s successfully deleted", c.tx.UUID(s.ID)), nil
		}),
	}, {
		Name: "sentinel pull", Topic: TopicCode, Level: User, Writes: true,
		Summary: "Make your own copy of the global sentinel",
		Example: "sentinel pull -on_demand false",
		Params: []Param{
			optional(Bool, "set_active", "true", "make the copy active"),
			optional(Bool, "on_demand", "true", "keep a copy that you already have"),
		},
		run: sentinelPull,
	}, {
		Name: "sentinel active set", Topic: TopicCode, Level: User, Writes: true,
		Summary: "Choose the sentinel that commands use by default",
		Example: "sentinel active set sentinel:shop",
		Params:  []Param{snt},
		run: onSentinel(graph.Read, func(c *call, s *sentinel) (any, error) {
			c.activateSentinel(s.ID, false)
			return said("Sentinel %s set as default", c.tx.UUID(s.ID)), nil
		}),
	}, {
		Name: "sentinel active unset", Topic: TopicCode, Level: User, Writes: true,
		Summary: "Leave no sentinel active",
		Example: "sentinel active unset",
		run: func(c *call) (any, error) {
			c.activateSentinel(0, false)
			return said("Default sentinel unset"), nil
		},
	}, {
		Name: "sentinel active get", Topic: TopicCode, Level: User,
		Summary: "Show the active sentinel",
		Example: "sentinel active get",
		Params:  []Param{detailedParam()},
		run:     onSentinel(graph.Read, sentinelGet),
	}, {
		Name: "sentinel active global", Topic: TopicCode, Level: User, Writes: true,
		Summary: "Use whichever sentinel is global, from now on",
		Example: "sentinel active global -auto_create_graph true",
		Params: []Param{
			optional(Text, "auto_run", "", "a walker to run afterwards"),
			optional(Dict, "auto_run_ctx", "{}", "values for that walker's fields"),
			optional(Bool, "auto_create_graph", "false", "also make a graph, and make it active"),
			detailedParam(),
		},
		run: func(c *call) (any, error) {
			return c.followGlobal(c.flag("auto_create_graph"), c.text("auto_run"), "auto_run_ctx")
		},
	}}
}

// sentinelArg returns the sentinel that -snt names, or else the active one.
func (c *call) sentinelArg(level graph.Level) (*sentinel, error) {
	if c.has("snt") {
		return argument[*sentinel](c, "snt", level, "a sentinel", nil)
	}
	s, ok := c.load(c.activeSentinelID(c.me)).(*sentinel)
	if !ok {
		return nil, errNoSentinel
	}
	return s, c.allow(level, s)
}

// onSentinel gives a handler the sentinel of sentinelArg.
func onSentinel(level graph.Level, handler func(*call, *sentinel) (any, error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		s, err := c.sentinelArg(level)
		if err != nil {
			return nil, err
		}
		return handler(c, s)
	}
}

// onCode gives a handler that sentinel's program.
func onCode(handler func(*call, runnable) (any, error)) func(*call) (any, error) {
	return onSentinel(graph.Read, func(c *call, s *sentinel) (any, error) {
		code, err := s.code(c)
		if err != nil {
			return nil, err
		}
		return handler(c, code)
	})
}

func (c *call) activeSentinelID(m *master) vault.ID {
	if m.FollowsGlobal {
		return c.globalSentinelID()
	}
	return m.ActiveSentinel
}

// activateSentinel makes a sentinel the acting master's default, or none if id is zero.
func (c *call) activateSentinel(id vault.ID, asGlobal bool) {
	c.me.ActiveSentinel, c.me.FollowsGlobal = id, asGlobal
	c.me.save(c)
	c.pointAlias(activeSentinelAlias, id)
}

// sentinelName is the name that "sentinel register" gives.
func (a *arguments) sentinelName() string {
	// "./shop.jac", as a shell may complete it, is the same sentinel as "shop.jac".
	return cmp.Or(a.given["name"], strings.TrimPrefix(a.codeFile, "./"), "default")
}

func sentinelRegister(c *call) (any, error) {
	name := c.sentinelName()
	s := c.sentinelNamed(c.me, name)
	isNew := s == nil
	var program *lang.Program
	if isNew || c.text("code") != "" || c.codeFile != "" {
		var err error
		if program, err = c.compile("code", name); err != nil {
			return nil, err
		}
	}
	var made []object
	var root *graph.Node
	if isNew {
		s = &sentinel{identity: c.newIdentity(vault.Sentinel, "generic", name)}
		if c.flag("auto_create_graph") {
			c.warnOfNewGraph(name)
			created := c.newGraph(c.flag("set_active"))
			root, made = created.Node(), []object{created.describe(c, false)}
		}
	}
	if c.flag("set_active") {
		c.activateSentinel(s.ID, false)
	}
	if program != nil {
		s.replaceCode(c, program, c.codeFolder(), c.distrusted())
	}
	return append([]object{s.describe(c, false)}, made...), c.autoRun(s, root)
}

// warnOfNewGraph speaks up for one who meant to load new code for the active graph, and would think it lost.
func (c *call) warnOfNewGraph(name string) {
	if c.me.ActiveGraph != 0 && c.flag("set_active") && !c.has("auto_create_graph") {
		c.warn(`the sentinel %q is new, so it starts a new graph; "graph active set %s" goes back to the one before`, name, c.jid(c.me.ActiveGraph))
	}
}

// autoRun runs what "sentinel register" runs, on root or else the active graph.
func (c *call) autoRun(s *sentinel, root *graph.Node) error {
	code, err := s.code(c)
	if err != nil {
		return err
	}
	walker := c.text("auto_run")
	entry, walks := code.StartsAtEntry() && walker == "init", defines(code.Program, walkerKind, walker)
	if !entry && !walks {
		if walker != "" && walker != "init" {
			c.warn("nothing was run: %v", checkWalker(code.Program, walker, fmt.Sprintf("sentinel %q", s.Name)))
		}
		return nil
	}
	if root == nil {
		if root, err = c.activeRoot(); err != nil {
			c.warn("nothing was run, since no graph is active")
			return nil
		}
	}
	x, err := c.start(code, root, func(env *lang.Env) { env.Entry = entry })
	if err == nil && walks {
		_, err = c.runWalker(x, s.ID, walker, root, "auto_run_ctx")
	}
	return err
}

func sentinelSet(c *call, s *sentinel) (any, error) {
	program, err := c.compile("code", s.Name)
	if err != nil {
		return nil, err
	}
	s.replaceCode(c, program, c.codeFolder(), c.distrusted())
	return registered(c, s), nil
}

func registered(c *call, e entity) object { return succeeded("%s registered and active!", e.title(c)) }

func sentinelGet(c *call, s *sentinel) (any, error) {
	switch c.text("mode") {
	case "code":
		if files := s.bundle(c).Files; len(files) > 0 {
			return files[0].Text, nil
		}
		return "", nil
	case "ir":
		return builtJSON(s.bundle(c)), nil
	}
	return s.describe(c, c.flag("detailed")), nil
}

func sentinelPull(c *call) (any, error) {
	original, err := c.globalSentinel()
	if err != nil {
		return nil, err
	}
	code, err := original.code(c)
	if err != nil {
		return nil, err
	}
	s := c.sentinelNamed(c.me, original.Name)
	keep := s != nil && c.flag("on_demand")
	if s == nil {
		s = &sentinel{identity: c.newIdentity(vault.Sentinel, "generic", original.Name)}
	}
	if c.flag("set_active") {
		c.activateSentinel(s.ID, false)
	}
	if keep {
		return succeeded("%s already active!", s.title(c)), nil
	}
	s.replaceCode(c, code.Program, original.Folder, original.Sealed)
	return registered(c, s), nil
}

// followGlobal is "sentinel active global". The walker's fields are in the named parameter.
func (c *call) followGlobal(newGraph bool, walker, fieldsParam string) (object, error) {
	s, err := c.globalSentinel()
	if err != nil {
		return nil, err
	}
	result := object{{"success", true}, {"sentinel", s.describe(c, c.flag("detailed"))}}
	if newGraph {
		result = result.with("graph_created", c.newGraph(true).describe(c, false))
	}
	c.activateSentinel(s.ID, true)
	if walker != "" {
		root, err := c.activeRoot()
		if err != nil {
			return nil, err
		}
		walked, err := c.walkFrom(s, walker, root, fieldsParam)
		if err != nil {
			return nil, err
		}
		result = result.with("auto_run_result", walked)
	}
	return result.with("response", fmt.Sprintf("Global sentinel %s set as default", c.jid(s.ID))), nil
}
