package session

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// architypeOperations work on one definition at a time. A walker's definition has commands under both names.
func architypeOperations() []Operation {
	code := required(Code, "code", "the definition")
	arch, wlk := required(ID, "arch", "the definition"), required(ID, "wlk", "the walker's definition").bare()
	kind := optional(Text, "kind", "", "only those of this kind, such as node, edge, graph or walker")
	setMode := choice("mode", "what the file holds: source (default or code), or a .jir document (ir)", "default", "code", "ir")
	holder := optional(ID, "snt", "", "the sentinel that must hold it, if that is to be checked")
	return []Operation{{
		Name: "architype register", Topic: TopicCode, Level: User, Writes: true,
		Summary: "Add or replace one node, edge, graph or walker in a sentinel",
		Example: "architype register shelf.jac",
		Params:  []Param{code.bare(), encodedParam(), sntParam()},
		run: onSentinel(graph.Write, func(c *call, s *sentinel) (any, error) {
			d, err := c.define(s, "", "")
			if err != nil {
				return nil, err
			}
			return append(object{{"architype", d.describe(c, false)}}, succeeded("Successfully created %s architype", d.Name)...), nil
		}),
	}, {
		Name: "architype get", Topic: TopicCode, Level: User,
		Summary: "Show a definition, its source or its .jir document",
		Example: "architype get shop:architype:item -mode code",
		Params:  []Param{arch.bare(), choice("mode", "what to show", "default", "code", "ir"), detailedParam()},
		run:     architypeGet,
	}, {
		Name: "architype set", Topic: TopicCode, Level: User, Writes: true,
		Summary: "Replace one definition; existing nodes keep their values",
		Example: "architype set item.jac -arch shop:architype:item",
		Params:  []Param{arch, code.bare(), setMode},
		run:     onDefinition("arch", "", redefine),
	}, {
		Name: "architype list", Topic: TopicCode, Level: User,
		Summary: "List a sentinel's definitions in the order of the source",
		Example: "architype list -kind node",
		Params:  []Param{sntParam(), kind, detailedParam()},
		run:     listDefinitions(""),
	}, {
		Name: "architype count", Topic: TopicCode, Level: User,
		Summary: "Count a sentinel's definitions",
		Example: "architype count -kind walker",
		Params:  []Param{sntParam(), kind},
		run:     countDefinitions(""),
	}, {
		Name: "architype delete", Topic: TopicCode, Level: User, Writes: true,
		Summary: "Remove one definition and its alias",
		Example: "architype delete shop:architype:item",
		Params:  []Param{arch.bare(), holder},
		run: onDefinition("arch", "", func(c *call, s *sentinel, d *definition) (any, error) {
			return succeeded("Architype %s successfully deleted", c.jid(d.ID)), c.undefine(s, d)
		}),
	}, {
		Name: "walker register", Topic: TopicCode, Level: User, Writes: true,
		Summary: "Add or replace one walker in a sentinel",
		Example: "walker register restock.jac",
		Params:  []Param{sntParam(), code.bare(), encodedParam()},
		run: onSentinel(graph.Write, func(c *call, s *sentinel) (any, error) {
			d, err := c.define(s, walkerKind, "")
			if err != nil {
				return nil, err
			}
			return d.describe(c, false), nil
		}),
	}, {
		Name: "walker get", Topic: TopicCode, Level: User,
		Summary: "Show a walker, its source, its .jir document or its keys",
		Help:    `A walker has a key for each namespace that it declares. Whoever holds one may use "walker summon".`,
		Example: "walker get shop:walker:restock -mode code",
		Params: []Param{
			required(ID, "wlk", "a walker's definition, or a spawned walker").bare(),
			choice("mode", "what to show", "default", "code", "ir", "keys"), detailedParam(),
		},
		run: walkerGet,
	}, {
		Name: "walker set", Topic: TopicCode, Level: User, Writes: true,
		Summary: "Replace one walker's code",
		Example: "walker set shop:walker:restock -code restock.jac",
		Params:  []Param{wlk, code, setMode},
		run:     onDefinition("wlk", walkerKind, redefine),
	}, {
		Name: "walker list", Topic: TopicCode, Level: User,
		Summary: "List a sentinel's walkers",
		Example: "walker list",
		Params:  []Param{sntParam(), detailedParam()},
		run:     listDefinitions(walkerKind),
	}, {
		Name: "walker total", Topic: TopicCode, Level: User,
		Summary: "Count a sentinel's walkers",
		Example: "walker total",
		Params:  []Param{sntParam(), optional(Bool, "detailed", "false", "accepted for old scripts, and ignored")},
		run:     countDefinitions(walkerKind),
	}, {
		Name: "walker delete", Topic: TopicCode, Level: User, Writes: true,
		Summary: "Remove one walker's definition and its alias",
		Example: "walker delete shop:walker:restock",
		Params:  []Param{wlk, holder},
		run: onDefinition("wlk", walkerKind, func(c *call, s *sentinel, d *definition) (any, error) {
			return said("Walker %s successfully deleted", c.tx.UUID(d.ID)), c.undefine(s, d)
		}),
	}}
}

// definitionsOfKind lists a sentinel's definitions of the kind, or else of the call's -kind, or else all.
func (c *call) definitionsOfKind(s *sentinel, kind string) []*definition {
	kind = cmp.Or(kind, c.text("kind"))
	return slices.DeleteFunc(s.definitions(c), func(d *definition) bool { return kind != "" && d.Kind != kind })
}

func listDefinitions(kind string) func(*call) (any, error) {
	return onSentinel(graph.Read, func(c *call, s *sentinel) (any, error) {
		return describeAll(c, c.definitionsOfKind(s, kind)), nil
	})
}

func countDefinitions(kind string) func(*call) (any, error) {
	return onSentinel(graph.Read, func(c *call, s *sentinel) (any, error) { return len(c.definitionsOfKind(s, kind)), nil })
}

// onDefinition gives a handler the definition that it is to change, of the kind if there is one.
// That changes the sentinel's source, so it takes the right to change the sentinel.
func onDefinition(param, kind string, handler func(*call, *sentinel, *definition) (any, error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		what := "the definition of a " + cmp.Or(kind, "node, edge, graph or walker")
		d, err := argument(c, param, toName, what, func(d *definition) bool { return kind == "" || d.Kind == kind })
		if err != nil {
			return nil, err
		}
		s, ok := c.load(d.Sentinel).(*sentinel)
		if !ok {
			return nil, fmt.Errorf("the sentinel of %s has been deleted", c.text(param))
		}
		if err := c.allow(graph.Write, s); err != nil {
			return nil, err
		}
		if c.has("snt") && c.parseID(c.expandAlias(c.text("snt"))) != s.ID {
			return nil, fmt.Errorf("%s is not in the sentinel %s", c.text(param), c.text("snt"))
		}
		return handler(c, s, d)
	}
}

func redefine(c *call, s *sentinel, d *definition) (any, error) {
	_, err := c.define(s, d.Kind, d.Name)
	return registered(c, d), err
}

// define adds the call's code to a sentinel, and returns its first definition with the kind and name, if those are given.
func (c *call) define(s *sentinel, kind, name string) (*definition, error) {
	file := cmp.Or(c.codeFile, "-code")
	text, err := c.definitionSource(file)
	if err != nil {
		return nil, err
	}
	code, err := s.code(c)
	if err != nil {
		return nil, err
	}
	program, added, err := code.Define(file, text)
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(added, func(d lang.Definition) bool { return (kind == "" || d.Kind == kind) && (name == "" || d.Name == name) })
	switch {
	case i < 0 && name != "":
		return nil, fmt.Errorf("%s does not define %s %q", file, kind, name)
	case i < 0:
		return nil, fmt.Errorf("%s defines no %s", file, cmp.Or(kind, "node, edge, graph or walker"))
	}
	s.setCode(c, program, s.Sealed || c.distrusted())
	list := s.definitions(c)
	return list[slices.IndexFunc(list, func(d *definition) bool { return d.Kind == added[i].Kind && d.Name == added[i].Name })], nil
}

func (c *call) definitionSource(file string) (string, error) {
	text, err := c.code("code")
	if err != nil || !c.isBuilt() {
		return text, err
	}
	bundle, err := readBuilt(file, text)
	if err != nil {
		return "", err
	}
	return bundle.Files[0].Text, nil
}

func (c *call) undefine(s *sentinel, d *definition) error {
	code, err := s.code(c)
	if err != nil {
		return err
	}
	program, err := code.Remove(d.Kind, d.Name)
	if err != nil {
		return fmt.Errorf("the rest of sentinel %q needs %s %q:\n%w", s.Name, d.Kind, d.Name, err)
	}
	s.setCode(c, program, s.Sealed || c.distrusted())
	return nil
}

func architypeGet(c *call) (any, error) {
	d, err := argument[*definition](c, "arch", graph.Read, "a definition", nil)
	if err != nil {
		return nil, err
	}
	if c.text("mode") == "default" {
		return object{{"architype", d.describe(c, c.flag("detailed"))}}, nil
	}
	shown, err := c.showSource(d.Sentinel, d.Kind, d.Name)
	return object{{c.text("mode"), shown}}, err
}

// showSource gives a definition in the call's -mode, code or ir.
func (c *call) showSource(snt vault.ID, kind, name string) (any, error) {
	written, code, err := c.written(snt, kind, name)
	if err != nil || c.text("mode") == "code" {
		return written.Source, err
	}
	return builtJSON(lang.Bundle{Dialect: code.Dialect(), Files: []lang.Source{{Name: name + ".jac", Text: written.Source}}}), nil
}

func walkerGet(c *call) (any, error) {
	mode, level := c.text("mode"), graph.Read
	if mode == "keys" {
		level = toOwn
	}
	e, err := argument(c, "wlk", level, "a walker", func(e entity) bool {
		d, _ := e.(*definition)
		return d != nil && d.Kind == walkerKind || vault.KindOf(e.id()) == vault.Walker
	})
	if err != nil {
		return nil, err
	}
	if mode == "default" {
		return e.describe(c, c.flag("detailed")), nil
	}
	var snt vault.ID
	var name string
	switch e := e.(type) {
	case *definition:
		snt, name = e.Sentinel, e.Name
	case element:
		snt, name = c.sentinelOf(e.Walker()), e.Class().Label
	}
	if mode != "keys" {
		return c.showSource(snt, walkerKind, name)
	}
	written, _, err := c.written(snt, walkerKind, name)
	var keys object
	for _, namespace := range written.Namespaces {
		keys = keys.with(namespace, c.walkerKey(e.meta().Owner, namespace))
	}
	return keys, err
}
