package walk

import (
	"slices"

	"github.com/jsctl/jsctl/lang/value"
)

// firing is one ability to call, and whose it is.
type firing struct {
	ability  *value.Ability
	ofWalker bool
	body     Ability
}

// Ability is a [value.Body] that a walk can call with its three arguments in registers.
type Ability interface {
	Arity() int
	CallShort(owner, place, walker value.Value) value.Value
}

// bodyOf gives the quickest way to call an ability's function.
func bodyOf(t *value.Thread, fn value.Value) Ability {
	if f := fn.Function(); f != nil {
		if compiled, ok := f.Body.(Ability); ok && compiled.Arity() == 3 {
			return compiled
		}
	}
	return anyCallable{t, fn}
}

type anyCallable struct {
	thread *value.Thread
	fn     value.Value
}

func (anyCallable) Arity() int { return 3 }

func (c anyCallable) CallShort(owner, place, walker value.Value) value.Value {
	return value.Apply(c.thread, c.fn, owner, place, walker)
}

// table holds what fires when one class of walker stands on each class of place.
type table struct {
	walker *value.Class
	rows   map[*value.Class]*row
	last   *row
}

type row struct {
	place               *value.Class
	before, step, after []firing
}

func (world *World) table(walker *value.Class) *table {
	if world.recent != nil && world.recent.walker == walker {
		return world.recent
	}
	found := world.tables[walker]
	if found == nil {
		if world.tables == nil {
			world.tables = map[*value.Class]*table{}
		}
		found = &table{walker: walker, rows: map[*value.Class]*row{}, last: &row{}}
		world.tables[walker] = found
	}
	world.recent = found
	return found
}

func (tab *table) row(t *value.Thread, place *value.Class) *row {
	if tab.last.place != place {
		tab.last = tab.findRow(t, place)
	}
	return tab.last
}

func (tab *table) findRow(t *value.Thread, place *value.Class) *row {
	found := tab.rows[place]
	if found == nil {
		policy := policyOf(tab.walker)
		found = &row{
			place:  place,
			before: tab.firings(t, place, policy.Before),
			step:   tab.firings(t, place, policy.Step),
			after:  tab.firings(t, place, policy.After),
		}
		tab.rows[place] = found
	}
	return found
}

func (tab *table) firings(t *value.Thread, place *value.Class, phases []value.Phase) []firing {
	var list []firing
	for _, phase := range phases {
		owner, other := place, tab.walker
		if phase.OfWalker {
			owner, other = other, owner
		}
		for _, ability := range abilitiesOf(owner, phase.Event, policyOf(tab.walker).ChildFirst) {
			if ability.Trigger == nil && phase.Untyped ||
				ability.Trigger != nil && phase.Typed && Matches(other, ability.Trigger(t)) {
				list = append(list, firing{ability, phase.OfWalker, bodyOf(t, ability.Func)})
			}
		}
	}
	return list
}

// abilitiesOf lists a class's abilities for one event, its ancestors' too. One
// that has the name of an inherited one takes its place.
func abilitiesOf(class *value.Class, event value.Event, childFirst bool) []*value.Ability {
	lineage := slices.Clone(class.MRO())
	if !childFirst {
		slices.Reverse(lineage)
	}
	var list []*value.Ability
	for _, ancestor := range lineage {
		for i := range ancestor.Abilities {
			ability := &ancestor.Abilities[i]
			if ability.Event != event {
				continue
			}
			same := slices.IndexFunc(list, func(a *value.Ability) bool { return a.Name != "" && a.Name == ability.Name })
			if same < 0 {
				list = append(list, ability)
			} else if !childFirst {
				list[same] = ability
			}
		}
	}
	return list
}

// Matches reports whether class descends from types, which is a class or a tuple of them.
// None matches nothing, and an object with the method Admits decides for itself.
func Matches(class *value.Class, types value.Value) bool {
	switch {
	case types.Class() != nil:
		return class.IsSubclass(types.Class())
	case types.IsTuple():
		return slices.ContainsFunc(types.Tuple(), func(v value.Value) bool { return v.Class() != nil && class.IsSubclass(v.Class()) })
	case types.IsNone():
		return false
	}
	switch other := types.Object().(type) {
	case interface{ Classes() []value.Value }:
		return Matches(class, value.Tuple(other.Classes()...))
	case interface{ Admits(*value.Class) bool }:
		return other.Admits(class)
	}
	value.Raise(value.TypeError, "a type is needed here, not a value of type '%s'", value.ClassOf(types).Name)
	return false
}

// noPolicy is for a stored walker whose type the program does not define: nothing fires.
var noPolicy value.WalkPolicy

func policyOf(walker *value.Class) *value.WalkPolicy {
	if walker.Policy == nil {
		return &noPolicy
	}
	return walker.Policy
}
