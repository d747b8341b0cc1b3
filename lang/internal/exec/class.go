package exec

import (
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

func (c *compiler) class(e *tree.Class) expr {
	defer c.reaching(nowhere)()
	m, globals, at := c.machine, c.module.globals, c.place(e)
	bases, outer, inner := c.bases(e), c.scope, c.scope.inner[e]
	c.scope = inner
	begin, body, fields, abilities := freshen(inner), c.block(e.Body), c.fields(e), c.abilities(e)
	c.scope = outer
	setClass := storeVariable(inner.names[classVariable])

	return func(fr *frame) value.Value {
		class := &value.Class{Name: e.Name, Label: e.Label, Kind: e.Kind, Bases: bases(fr), Flat: e.Flat, Module: globals, Policy: e.Policy, Doc: e.Doc, Sem: e.Sem}
		begin(fr)
		body(fr)
		class.Fields, class.Abilities = fields(fr), abilities(fr)
		defineMembers(fr, class, inner)
		fr.at = at
		class.Finish()
		checkLineage(class)
		setClass(fr, class.Value())
		class.Created(fr.thread)
		m.world.Graph.Define(class)
		return class.Value()
	}
}

func defineMembers(fr *frame, class *value.Class, body *scope) {
	for _, v := range body.own {
		if member := rawVariable(v)(fr); member.IsSet() && !isTemporary(v.name) {
			class.Define(v.name, member)
		}
	}
	for _, ability := range class.Abilities {
		if ability.Name != "" {
			class.Define(ability.Name, ability.Func)
		}
	}
}

// checkLineage refuses a class that is two of node, edge and walker, since each has its own struct.
func checkLineage(class *value.Class) {
	for _, base := range class.Bases {
		if base.Kind >= value.NodeClass && base.Kind != class.Kind {
			value.Raise(value.TypeError, "%s %s cannot inherit from %s %s", class.Kind, class.Name, base.Kind, base.Name)
		}
	}
}

func (c *compiler) bases(e *tree.Class) func(*frame) []*value.Class {
	xs, places := c.exprs(e.Bases), make([]place, len(e.Bases))
	for i, base := range e.Bases {
		places[i] = c.place(base)
	}
	return func(fr *frame) (bases []*value.Class) {
		for i, x := range xs {
			v := x(fr)
			if fr.at = places[i]; v.Class() == nil {
				value.Raise(value.TypeError, "%s cannot inherit from a value of type '%s'", e.Name, value.ClassOf(v).Name)
			}
			if v.Class() != value.ObjectClass {
				bases = append(bases, v.Class())
			}
		}
		return bases
	}
}

func (c *compiler) fields(e *tree.Class) func(*frame) []value.Field {
	thunks, varies := make([]expr, len(e.Fields)), make([]bool, len(e.Fields))
	for i, field := range e.Fields {
		if _, isConst := field.Default.(*tree.Const); field.Default != nil && !isConst {
			thunks[i], varies[i] = c.function(c.thunks[field.Default]), calls(field.Default)
		}
	}
	return func(fr *frame) []value.Field {
		fields := make([]value.Field, len(e.Fields))
		for i, field := range e.Fields {
			fields[i] = field.Field
			fields[i].Varies = varies[i]
			if k, isConst := field.Default.(*tree.Const); isConst {
				fields[i].Default = func(*value.Thread, *value.Instance) value.Value { return k.Value }
			} else if thunks[i] != nil {
				thunk := thunks[i](fr)
				fields[i].Default = func(t *value.Thread, self *value.Instance) value.Value {
					return value.Apply(t, thunk, self.Value())
				}
			}
		}
		return fields
	}
}

// calls reports whether there is a call anywhere in n.
func calls(n tree.Node) (found bool) {
	switch n.(type) {
	case *tree.Call, *tree.Native:
		return true
	}
	tree.Children(n, func(part tree.Node) { found = found || calls(part) })
	return found
}

func (c *compiler) abilities(e *tree.Class) func(*frame) []value.Ability {
	funcs, triggers := make([]expr, len(e.Abilities)), make([]expr, len(e.Abilities))
	for i, ability := range e.Abilities {
		funcs[i] = c.function(ability.Func)
		if ability.Trigger != nil {
			triggers[i] = c.function(c.thunks[ability.Trigger])
		}
	}
	return func(fr *frame) []value.Ability {
		abilities := make([]value.Ability, len(e.Abilities))
		for i, ability := range e.Abilities {
			abilities[i] = value.Ability{Name: ability.Name, Event: ability.Event, Func: funcs[i](fr)}
			if triggers[i] != nil {
				thunk := triggers[i](fr)
				abilities[i].Trigger = func(t *value.Thread) value.Value { return value.Apply(t, thunk) }
			}
		}
		return abilities
	}
}
