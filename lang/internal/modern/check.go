package modern

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Check reads a program as [Parse] does, and looks for mistakes that would show only when it runs, or never.
// Why says which rules the main module follows, and on what evidence.
// The executor must have accepted any program that parses, since that bounds the height of its tree.
func Check(file *source.File, files tree.Files, spelling Spelling) (why string, findings source.Errors) {
	prog := newProgram(file, files, spelling)
	err := prog.readFrom(0)
	if why = prog.main().why(spelling != Detect); errors.As(err, &findings) {
		return why, findings
	}
	for _, u := range prog.units {
		u.checkNames()
		u.checkImports()
		u.checkFields()
		u.checkReferences()
		u.checkAbilities()
		findings = append(findings, u.doubts...)
	}
	return why, inOrder(findings)
}

func (s sign) String() string {
	line, _ := s.Position()
	return fmt.Sprintf("%s on line %d", s.what, line)
}

func (u *unit) why(chosen bool) string {
	rules := "walks follow the rules of 0.8"
	if u.spelling == Paper {
		rules = "walks follow the paper's rules"
	}
	old, current := u.evidence[Paper], u.evidence[Modern]
	switch {
	case chosen:
		return "the dialect was chosen, so " + rules
	case old.File != nil && current.File != nil:
		return fmt.Sprintf("it mixes 0.7 spelling (%s) with 0.8 spelling (%s), so %s", old, current, rules)
	case old.File != nil:
		return fmt.Sprintf("it has 0.7 spelling (%s) and none of 0.8, so %s", old, rules)
	case current.File != nil:
		return fmt.Sprintf("it has 0.8 spelling (%s), so %s", current, rules)
	}
	return "it has no spelling that only 0.7 uses, so " + rules
}

func (u *unit) checkImports() {
	known := map[*unit]*scope{} // nil for a module that may have any name
	for _, imported := range u.imports {
		if imported.from == nil {
			continue
		}
		globals, asked := known[imported.from]
		if !asked {
			if all, openEnded := imported.from.globals(); !openEnded {
				globals = all
			}
			known[imported.from] = globals
		}
		if globals != nil && !globals.names[imported.name] {
			u.doubt(imported.Span, "%s does not define %q%s", imported.from.module.File.Name, imported.name,
				source.Suggest(imported.name, slices.Collect(maps.Keys(globals.names))))
		}
	}
}

// checkFields finds a field in a filter or a connect that neither the type nor any that descends from it has.
func (u *unit) checkFields() {
	for _, use := range u.fieldUses {
		of := use.of
		if made, ok := of.(*tree.Call); ok {
			of = made.Func
		}
		a, _ := u.resolve(of)
		if a == nil {
			continue
		}
		if names, complete := u.program.possibleMembers(a); complete && !slices.Contains(names, use.name) {
			u.doubt(use.Span, "%s %s has no field %q%s", a.keyword, a.Name, use.name, source.Suggest(use.name, names))
		}
	}
}

// checkReferences finds the references that confuse the edges of a hop with its nodes.
func (u *unit) checkReferences() {
	for _, ref := range u.refs {
		for _, hop := range ref.Hops {
			for _, filter := range hop.Edge {
				u.checkKind(filter.Type, value.EdgeClass, "an arrow names a type of edge; nodes are chosen after it, as in [-->](`?%s)")
			}
			for _, filter := range hop.Node {
				u.checkKind(filter.Type, value.NodeClass, "this filter tests nodes; edges are chosen in the arrow, as in [->:%s:->]")
				if filter.Type == nil && filter.Where != nil && len(hop.Edge) > 0 {
					u.checkNotOfEdge(filter.Where, hop.Edge[0].Type)
				}
			}
		}
	}
}

func (u *unit) checkKind(types tree.Expr, wanted value.ClassKind, advice string) {
	for _, x := range alternatives(types) {
		if a, _ := u.resolve(x); a != nil && a.Kind >= value.NodeClass && a.Kind != wanted {
			u.doubt(x.At(), "the %s %s can never match: "+advice, a.keyword, a.Name, a.Name)
		}
	}
}

// checkNotOfEdge finds a condition on the nodes of a hop whose field belongs to the hop's edge and to no node.
func (u *unit) checkNotOfEdge(conditions, edgeType tree.Expr) {
	edge, _ := u.resolve(edgeType)
	for conditions != nil && edge != nil {
		last := conditions
		if both, ok := conditions.(*tree.Logical); ok {
			conditions, last = both.X, both.Y
		} else {
			conditions = nil
		}
		field := last.(*tree.Binary).X.(*tree.Attr)
		if slices.Contains(edge.memberNames(), field.Name) && !u.program.anyNodeHas(field.Name) {
			u.doubt(field.Span, "this filter tests nodes, but %q is a field of the edge; write [->:%s:%s:->]", field.Name, edge.Name, last.At().Text())
		}
	}
}

func (prog *program) anyNodeHas(name string) bool {
	for _, u := range prog.units {
		for _, a := range u.archetypes {
			if a.Kind != value.EdgeClass && slices.Contains(a.memberNames(), name) {
				return true
			}
		}
	}
	return false
}

// possibleMembers lists what an instance of a may have, and reports whether the source shows it all.
func (prog *program) possibleMembers(a *archetype) (names []string, complete bool) {
	for _, u := range prog.units {
		for _, other := range u.archetypes {
			lineage, whole := u.lineage(other)
			if !slices.Contains(lineage, a) {
				continue
			}
			for _, ancestor := range lineage {
				names = append(names, ancestor.memberNames()...)
				whole = whole && !ancestor.setsOwnAttributes()
			}
			if !whole {
				return nil, false
			}
		}
	}
	return names, true
}

func (a *archetype) setsOwnAttributes() bool {
	return slices.ContainsFunc(a.methods, func(f *function) bool {
		return slices.Contains([]string{"__init__", "__post_init__", "__getattr__"}, memberName(f.name))
	})
}

func (u *unit) checkAbilities() {
	owned := map[*function]bool{}
	for _, a := range u.archetypes {
		for _, f := range a.methods {
			if owned[f] = true; f.ability == nil {
				continue
			}
			if why := u.whyNeverFires(a, f); why != "" {
				u.doubt(f.Span, "%s can never fire: %s", f.Name, why)
			}
		}
	}
	for _, f := range u.functions {
		if f.ability != nil && !owned[f] {
			u.doubt(f.Span, "%s can never fire: it is not in a node, an edge or a walker", cmp.Or(f.Name, "this ability"))
		}
	}
}

func (u *unit) whyNeverFires(owner *archetype, f *function) string {
	replaced := slices.ContainsFunc(owner.methods, func(later *function) bool {
		return later.ability != nil && later.name.start > f.name.start && later.File == f.File &&
			f.ability.Name != "" && later.ability.Name == f.ability.Name && later.ability.Event == f.ability.Event
	})
	switch {
	case replaced:
		return "a later ability of the same name replaces it"
	case owner.Kind < value.NodeClass:
		if len(owner.Bases) > 0 || u.program.isInherited(owner) {
			return ""
		}
		return fmt.Sprintf("%s is declared with %q, and only nodes, edges and walkers take part in walks", owner.Name, owner.keyword)
	case f.ability.Trigger == nil:
		return ""
	}
	why := ""
	for _, trigger := range alternatives(f.ability.Trigger) {
		if why = u.whyNeverMet(owner, trigger); why == "" {
			break
		}
	}
	return why
}

// whyNeverMet says why the owner of an ability is never at one place with an instance of trigger, or gives "".
func (u *unit) whyNeverMet(owner *archetype, trigger tree.Expr) string {
	other, _ := u.resolve(trigger)
	if n, ok := trigger.(*tree.Native); ok && n.Name == "Root" {
		other = &archetype{Class: &tree.Class{Name: "root", Kind: value.NodeClass}, keyword: "node"}
	}
	switch {
	case other == nil || other.Kind < value.NodeClass && (len(other.Bases) > 0 || u.program.isInherited(other)):
		return ""
	case owner.isPlace() && other.Kind != value.WalkerClass:
		return fmt.Sprintf("only a walker sets it off, not the %s %s", other.keyword, other.Name)
	case owner.isPlace():
		return ""
	case !other.isPlace():
		return fmt.Sprintf("a walker stands on nodes and edges, not on the %s %s", other.keyword, other.Name)
	case other.Kind == value.EdgeClass && u.spelling == Paper:
		return "under the paper's rules a walker does not stop on an edge"
	}
	return ""
}

func (prog *program) isInherited(a *archetype) bool {
	for _, u := range prog.units {
		for _, other := range u.archetypes {
			if slices.ContainsFunc(other.Bases, func(base tree.Expr) bool { found, _ := u.resolve(base); return found == a }) {
				return true
			}
		}
	}
	return false
}
