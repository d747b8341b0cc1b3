package modern

import "github.com/jsctl/jsctl/lang/value"

// label gives the types of a program the names under which their instances are
// stored, so that each comes back as the type that it was. A type keeps its own
// name unless that may be another's: one inside a type is "Outer.Inner", and one
// whose name a module read earlier has taken is "module.Name".
func (prog *program) label() {
	type typeName struct {
		kind value.ClassKind
		name string
	}
	taken := map[typeName]bool{}
	for _, u := range prog.units {
		for name, a := range u.topArchetypes {
			if a.Label = name; taken[typeName{a.Kind, name}] && a.Kind != value.WalkerClass {
				a.Label = u.module.Name + "." + name
			}
			taken[typeName{a.Kind, name}] = true
			a.labelNested()
		}
	}
}

func (a *archetype) labelNested() {
	for _, inner := range a.nested {
		inner.Label = a.Label + "." + inner.Name
		inner.labelNested()
	}
}
