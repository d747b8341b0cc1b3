package session

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

func objectOperations() []Operation {
	obj := required(ID, "obj", "the object").bare()
	depth := optional(Int, "depth", "0", "with -detailed, how many levels of id lists to replace by the objects")
	mode := required(Text, "mode", "what every master may do").oneOf("private", "read_only", "public")
	mast := required(ID, "mast", "the other master; one that you made may be given by name")
	return []Operation{{
		Name: "object get", Topic: TopicGraphs, Level: User,
		Summary: "Show any object",
		Example: "object get active:graph -detailed true",
		Params:  []Param{obj, depth, detailedParam()},
		run:     onObject(graph.Read, objectGet),
	}, {
		Name: "object set", Topic: TopicGraphs, Level: User, Writes: true,
		Summary: "Change an object's name, kind or context",
		Help: "Nodes, edges and walkers take a context; their name and kind are those of their type. " +
			"Sentinels take a name and a kind. Ids, owners and access are never changed this way.",
		Example: `object set sentinel:app -ctx '{"name": "shop"}'`,
		Params:  []Param{obj, required(Dict, "ctx", `new values of "name", "kind" or "context"`), depth, detailedParam()},
		run:     onObject(graph.Write, objectSet),
	}, {
		Name: "object perms get", Topic: TopicUsers, Level: User,
		Summary: "Show what every master may do with an object",
		Example: "object perms get active:graph",
		Params:  []Param{obj},
		run: onObject(graph.Read, func(_ *call, e entity) (any, error) {
			return object{{"access", e.meta().Everyone.Mode()}}, nil
		}),
	}, {
		Name: "object perms set", Topic: TopicUsers, Level: User, Writes: true,
		Summary: "Set what every master may do with an object",
		Help:    "Permissions are per object, and do not spread along edges. Only the owner or an administrator changes them.",
		Example: "object perms set active:graph -mode read_only",
		Params:  []Param{obj, mode},
		run: onObject(toOwn, func(c *call, e entity) (any, error) {
			c.setEveryone(e, levelOfMode(c.text("mode")))
			return succeeded("%s set to %s", e.title(c), c.text("mode")), nil
		}),
	}, {
		Name: "object perms grant", Topic: TopicUsers, Level: User, Writes: true,
		Summary: "Give one master access to an object",
		Example: "object perms grant active:graph -mast ada -read_only true",
		Params:  []Param{obj, mast, optional(Bool, "read_only", "false", "let it read but not write")},
		run:     onObject(toOwn, objectPermsGrant),
	}, {
		Name: "object perms revoke", Topic: TopicUsers, Level: User, Writes: true,
		Summary: "Take back one master's access to an object",
		Example: "object perms revoke active:graph -mast ada",
		Params:  []Param{obj, mast},
		run:     onObject(toOwn, objectPermsRevoke),
	}, {
		Name: "object perms default", Topic: TopicUsers, Level: User, Writes: true,
		Summary: "Set what every master may do with your future objects",
		Example: "object perms default read_only",
		Params:  []Param{mode.bare()},
		run: func(c *call) (any, error) {
			c.me.Default = levelOfMode(c.text("mode"))
			c.me.save(c)
			c.actAs(c.me)
			return succeeded("Default access for future objects set to %s", c.text("mode")), nil
		},
	}}
}

// onObject gives a handler the object that -obj names.
func onObject(level graph.Level, handler func(*call, entity) (any, error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		e, err := c.objectArg("obj", level)
		if err != nil {
			return nil, err
		}
		return handler(c, e)
	}
}

func objectGet(c *call, e entity) (any, error) {
	if !c.flag("detailed") {
		return e.describe(c, false), nil
	}
	return c.expand(e, c.number("depth"), map[graph.ID]bool{}), nil
}

// expand describes e with the objects in place of its lists of ids. Each object
// is expanded once, and one that the caller may not read stays an id.
func (c *call) expand(e entity, depth int, seen map[graph.ID]bool) object {
	o := e.describe(c, true)
	if seen[e.id()] = true; depth <= 0 {
		return o
	}
	for i, m := range o {
		if !strings.HasSuffix(m.key, "_ids") {
			continue
		}
		var items []any
		for _, jid := range idList(m.value) {
			if inner := c.load(c.parseID(jid)); inner != nil && !seen[inner.id()] && c.allow(graph.Read, inner) == nil {
				items = append(items, c.expand(inner, depth-1, seen))
			} else {
				items = append(items, jid)
			}
		}
		o[i].value = items
	}
	return o
}

func idList(v any) []string {
	ids, _ := v.([]string)
	if list, ok := v.(value.Value); ok && list.List() != nil {
		for _, item := range list.List().Items {
			ids = append(ids, item.Str())
		}
	}
	return ids
}

func objectSet(c *call, e entity) (any, error) {
	changes, err := c.dict("ctx")
	if err != nil {
		return nil, err
	}
	current := e.describe(c, false)
	for key, v := range changes.All() {
		var err error
		switch key := key.Str(); key {
		case "context":
			err = c.setContext(e, v)
		case "name", "kind":
			if !v.IsStr() || v.Str() == "" {
				err = fmt.Errorf("the %s must be a string, and not an empty one", key)
			} else if !slices.ContainsFunc(current, func(m member) bool { return m.key == key && textOf(m.value) == v.Str() }) {
				err = c.relabel(e, key, v.Str())
			}
		}
		if err != nil {
			return nil, err
		}
	}
	return objectGet(c, e)
}

func textOf(v any) string {
	if v, ok := v.(value.Value); ok && v.IsStr() {
		return v.Str()
	}
	text, _ := v.(string)
	return text
}

func (c *call) setContext(e entity, fields value.Value) error {
	target, ok := e.(element)
	if !ok {
		return fmt.Errorf("%s has no context", e.title(c))
	}
	if fields.Dict() == nil {
		return usagef(`-ctx: "context" must be a JSON object`)
	}
	c.setFields(target.Element, fields.Dict())
	return nil
}

// relabel changes the "name" or the "kind" of an object.
func (c *call) relabel(e entity, key, text string) error {
	s, ok := e.(*sentinel)
	switch {
	case !ok:
		return fmt.Errorf("the %s of %s cannot be changed", key, e.title(c))
	case key == "name":
		return s.rename(c, text)
	}
	s.Kind = text
	s.save(c)
	return nil
}

func objectPermsGrant(c *call, e entity) (any, error) {
	m, err := c.masterArg("mast")
	if err != nil {
		return nil, err
	}
	c.grant(e, m, c.flag("read_only"))
	return succeeded("Access to %s granted to %s", e.title(c), m.title(c)), nil
}

func objectPermsRevoke(c *call, e entity) (any, error) {
	m, err := c.masterArg("mast")
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(e.meta().Grants, func(g graph.Grant) bool { return g.To == m.ID }) {
		return nil, fmt.Errorf("%s was never granted access to %s", m.Name, e.title(c))
	}
	e.setMeta(c, e.meta().WithGrant(m.ID, graph.NoAccess))
	return succeeded("Access to %s revoked from %s", e.title(c), m.title(c)), nil
}

func levelOfMode(mode string) graph.Level {
	return map[string]graph.Level{"read_only": graph.Read, "public": graph.Write}[mode]
}

func (c *call) setEveryone(e entity, level graph.Level) {
	meta := *e.meta()
	meta.Everyone = level
	e.setMeta(c, &meta)
}

func (c *call) grant(e entity, to *master, readOnly bool) {
	level := graph.Write
	if readOnly {
		level = graph.Read
	}
	e.setMeta(c, e.meta().WithGrant(to.ID, level))
}
