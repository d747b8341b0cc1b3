package session

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// operationPrefix starts the name of the action that calls an operation.
const operationPrefix = "jaseci."

// deepestCall bounds how many times a program may call the machine to run a program that does so again.
const deepestCall = 50

// operationActions is every operation that a server could offer, as jaseci.graph_list and so on.
func (l lender) operationActions() actionSet {
	byAction := func() map[string]*Operation {
		all := map[string]*Operation{}
		for name, op := range table().byName {
			if op.Level != Local {
				all[operationPrefix+joinedName(name)] = op
			}
		}
		return all
	}
	return actionSet{
		names: func() []string { return slices.Collect(maps.Keys(byAction())) },
		find: func(name string) *value.Builtin {
			if !strings.HasPrefix(name, operationPrefix) || byAction()[name] == nil {
				return nil
			}
			return l.operationAction(name, byAction()[name])
		},
	}
}

func (l lender) operationAction(action string, op *Operation) *value.Builtin {
	var params, spellings []string
	for _, p := range op.Params {
		params, spellings = append(params, p.Name), append(spellings, p.Spellings...)
	}
	params = append(params, spellings...)
	signature := action + "()"
	if params != nil {
		signature = action + "(" + strings.Join(params, "?, ") + "?)"
	}
	return value.NewBuiltin(signature, func(_ *value.Thread, args []value.Value) value.Value {
		var given object
		for i, arg := range args {
			given = given.with(params[i], arg)
		}
		return l.invoke(action, op.Name, given)
	})
}

// standardActions is the part of std that needs the machine. Each is an operation in another shape.
func (l lender) standardActions() actionSet {
	actions := map[string]value.BuiltinFunc{
		"std.set_global(name, value)": func(t *value.Thread, args []value.Value) value.Value {
			data := parseResult("std.set_global", l.appendValue(nil, args[1]))
			l.invoke("std.set_global", "global set", object{{"name", args[0]}, {"value", string(value.AppendJSON(t, nil, data, value.JSONStyle{}))}})
			return data
		},
		"std.get_global(name)": func(_ *value.Thread, args []value.Value) value.Value {
			text, ok, err := l.readGlobal(value.AsStr(args[0], "name"))
			if raiseIf("std.get_global", err); !ok {
				return value.None
			}
			if parsed, err := value.ParseJSON(text); err == nil {
				return parsed
			}
			return value.Str(text)
		},
		"std.destroy_global(name)": func(_ *value.Thread, args []value.Value) value.Value {
			if _, ok := l.global(value.AsStr(args[0], "name")); !ok {
				return value.False
			}
			return l.invoke("std.destroy_global", "global delete", object{{"name", args[0]}})
		},
		"std.actload_local(filename)":            l.memberAction("std.actload_local", "actions load local", "success", "file"),
		"std.actload_module(module)":             l.memberAction("std.actload_module", "actions load module", "success", "mod"),
		"std.actload_remote(url)":                l.memberAction("std.actload_remote", "actions load remote", "success", "url"),
		"std.get_perms(obj)":                     l.memberAction("std.get_perms", "object perms get", "access", "obj"),
		"std.set_perms(obj, mode)":               l.memberAction("std.set_perms", "object perms set", "success", "obj", "mode"),
		"std.grant_perms(obj, mast, read_only?)": l.memberAction("std.grant_perms", "object perms grant", "success", "obj", "mast", "read_only"),
		"std.revoke_perms(obj, mast)":            l.memberAction("std.revoke_perms", "object perms revoke", "success", "obj", "mast"),
	}
	return actionSet{
		names: func() (names []string) {
			for signature := range actions {
				names = append(names, signature[:strings.Index(signature, "(")])
			}
			return names
		},
		find: func(name string) *value.Builtin {
			for signature, fn := range actions {
				if strings.HasPrefix(signature, name+"(") {
					return value.NewBuiltin(signature, fn)
				}
			}
			return nil
		},
	}
}

// memberAction calls an operation and gives one member of its result.
func (l lender) memberAction(action, operation, member string, params ...string) value.BuiltinFunc {
	return func(_ *value.Thread, args []value.Value) value.Value {
		var given object
		for i, arg := range args {
			given = given.with(params[i], arg)
		}
		return l.invoke(action, operation, given).Dict().GetStr(member)
	}
}

// invoke runs an operation for the program, in the transaction that is under way.
func (l lender) invoke(action, operation string, given object) value.Value {
	req := *l.req
	req.Args, req.Paths, req.JSON, req.Output, req.Host = nil, nil, map[string]json.RawMessage{}, "", l.hostFor(l.x.runnable)
	for _, m := range given {
		if v, ok := m.value.(value.Value); ok && graph.ElementOf(v) != nil {
			m.value = l.graph().UUID(graph.ElementOf(v)).URN()
		}
		req.JSON[m.key] = l.appendJSON(nil, m.value)
	}
	result, err := l.nested(table().byName[operation], &req)
	if l.ctx.Err() != nil {
		value.Abort(context.Cause(l.ctx))
	}
	raiseIf(action, err)
	if result.Stream != nil {
		var text strings.Builder
		raiseIf(action, result.Stream(&text))
		return value.Str(strings.ToValidUTF8(text.String(), "\uFFFD"))
	}
	return parseResult(action, result.JSON)
}

// nested runs an operation within the running program, and then puts back what that program relies on.
func (l lender) nested(op *Operation, req *Request) (*Result, error) {
	x, g := l.x, l.graph()
	switch {
	case x.sealed && op.Level == Admin:
		return nil, fmt.Errorf("%s is %w in code that an ordinary user registered", op.Name, ErrLevel)
	case x.depth >= deepestCall:
		return nil, fmt.Errorf("programs and operations call each other more than %d deep", deepestCall)
	}
	args, err := bind(op, req)
	if err != nil {
		return nil, err
	}
	inner := *l.call
	inner.arguments, inner.req, inner.within = args, req, x
	inner.login = l.me // a program has the rights of the master it runs for, and no more

	root, trusts, strict, keep := g.Root(), g.Trusts, g.StrictWrites, g.KeepNamed
	restoreTypes, started := l.keepTypes(), len(l.started)
	x.depth++
	defer func() {
		x.depth--
		l.stopFrom(started)
		restoreTypes()
		g.SetRoot(root)
		g.Trusts, g.StrictWrites, g.KeepNamed = trusts, strict, keep
	}()
	return inner.dispatch()
}
