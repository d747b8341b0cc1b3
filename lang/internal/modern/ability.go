package modern

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// placeOfItself hides the place in an ability of a node or an edge, where that is self.
const placeOfItself = "%place"

// decoratedAbility gives the statement that applies an ability's decorators, if it has any.
func (u *unit) decoratedAbility(f *function) []tree.Stmt {
	if len(f.decorators) == 0 {
		return nil
	}
	f.wrapper = u.temporary()
	return []tree.Stmt{assign(f.Span, tree.Variable(f.Span, f.wrapper), decorated(f.Func, f.decorators))}
}

// settleAbility names an ability's three arguments: its owner, the place and the walker.
func (a *archetype) settleAbility(f *function) {
	self, place, walker := plainParameter("self"), plainParameter("here"), plainParameter("visitor")
	walker.Default = tree.Constant(f.Span, value.None) // so that a program may call it as a method of one argument
	other := place
	if at := f.usesHere; a.isPlace() {
		place.Name, other = placeOfItself, plainParameter("visitor")
		if at.File != nil {
			f.Body = slices.Insert(f.Body, 0, assign(source.Span{}, tree.Variable(at, "here"), tree.Variable(at, "visitor")))
		}
	}
	f.Params = []tree.Param{self, place, walker}
	for _, s := range f.skips {
		s.X = tree.Invoke(s.Span, "skip", rt.Skip)
	}
	ability := *f.ability
	if at := f.Span; f.wrapper != "" {
		// A decorator sees a function of two arguments, the owner and the other party, so the walk calls it through one of three.
		call := tree.CallOf(at, tree.Variable(at, f.wrapper), tree.Variable(at, self.Name), tree.Variable(at, other.Name))
		ability.Func = &tree.Func{Span: at, Name: f.Name, Params: f.Params, Doc: f.Doc, Body: []tree.Stmt{&tree.Return{X: call}}}
		f.Params = []tree.Param{self, other}
	}
	a.Abilities = append(a.Abilities, ability)
}
