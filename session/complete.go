package session

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

func jacNames(c *call) (any, error) {
	_, code, err := c.typedContext()
	if err != nil {
		return nil, err
	}
	// A key must neither print nor reach outside, whatever the program's top level does.
	c.stdout, c.stderr = orDiscard(nil), orDiscard(nil)
	code.sealed = true
	dialects := []lang.Dialect{lang.Classic, lang.Modern}
	if code.Program != nil {
		dialects = []lang.Dialect{code.Dialect()}
	}
	if variables := c.req.Variables; variables != nil {
		request, copied := *c.req, *variables
		request.Variables, c.req = &copied, &request
	}
	var names []string
	for _, dialect := range dialects {
		x, at, err := c.startTyped(code, dialect)
		if err != nil {
			return nil, err
		}
		if _, err := c.enterScope(x, at); err != nil {
			return nil, err
		}
		names = append(names, completions(x.Run, x.Program, map[string]value.Value{"here": at.Value()}, c.text("prefix"))...)
	}
	slices.Sort(names)
	return slices.Compact(names), nil
}

// completions lists the names that start with prefix, which may be qualified as "node::" or "x.y." are.
// The names in extra stand beside the run's globals.
func completions(run *lang.Run, program *lang.Program, extra map[string]value.Value, prefix string) []string {
	names, known := program.Vocabulary(), map[string]value.Value{}
	for name, v := range run.Globals() {
		known[name] = v
	}
	for name, v := range extra {
		known[name] = v
	}
	for name := range known {
		names = append(names, name)
	}
	if program.Dialect() == lang.Classic {
		names = append(names, lang.ActionNames()...)
		for _, d := range program.Definitions() {
			names = append(names, d.Kind+"::"+d.Name)
		}
	}
	if dot := strings.LastIndexByte(prefix, '.'); dot > 0 {
		path := strings.Split(prefix[:dot], ".")
		v := known[path[0]]
		for _, name := range path[1:] {
			v = membersOf(v)[name]
		}
		for name := range membersOf(v) {
			names = append(names, prefix[:dot+1]+name)
		}
	}
	return slices.DeleteFunc(names, func(name string) bool {
		rest, ok := strings.CutPrefix(name, prefix)
		return !ok || strings.HasPrefix(rest, "_") && strings.HasSuffix(cmp.Or(prefix, "."), ".") || strings.ContainsAny(name, "%<")
	})
}

// membersOf gives the fields of an object or the names in a module, without running Jac code.
func membersOf(v value.Value) map[string]value.Value {
	members := map[string]value.Value{}
	if e := graph.ElementOf(v); e != nil {
		e.Load()
	}
	if instance := v.Instance(); instance != nil {
		for name, member := range instance.Attrs() {
			members[name] = member
		}
	}
	if module, ok := v.Object().(*value.Module); ok {
		for _, name := range module.Names() {
			members[name] = value.None
		}
	}
	return members
}
