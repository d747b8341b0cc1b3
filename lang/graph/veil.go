package graph

import (
	"unsafe"

	"github.com/jsctl/jsctl/lang/value"
)

// A program can come to hold an object that its user may not read: a field of a readable node
// may refer to it. Reading a field checks nothing, so the check is made when the object is loaded.
// One that fails is veiled: it keeps its id, its Meta and its edges, and so the references to it
// stay good, but it has a class with no fields. That class, like a stub's, has the graph look
// again at each use, so a veil lifts by itself when the user changes or is let in.

// A veil keeps what it took from an object that had been loaded. Otherwise it is empty.
type veil struct {
	class *value.Class
	slots []value.Value
}

// veils is the state of a graph's veiled objects.
type veils struct {
	over     map[*Element]veil
	classes  map[typeKey]*value.Class
	lifted   bool       // the backend is at work, and sees everything
	glimpsed []*Element // shown only to the access rule that is running
}

// Withhold is asked by the backend before it decodes an object's fields, which may run the
// user's code on them. If it reports true, it has dealt with e and the backend must do no more.
func (g *Graph) Withhold(e *Element, b *Binding, meta *Meta) bool {
	if g.seesAllOf(meta) || len(b.slots) == 0 && e.Kind() != value.WalkerClass {
		return false
	}
	e.Meta = meta
	admitted := g.admits(e, b.Class)
	switch {
	case !e.IsStub(): // deciding has come back to it
		return true
	case !admitted:
		g.cover(e, b.Class, veil{})
	}
	return !admitted
}

// seesAllOf is the quick part of the decision. While no user acts, no user's code runs.
func (g *Graph) seesAllOf(meta *Meta) bool {
	return g.actor.Admin || meta.Owner == g.actor.ID || g.actor.ID == 0 || g.veils.lifted
}

// admits reports whether e may have its fields, if only for the access rule of its class to judge.
func (g *Graph) admits(e *Element, class *value.Class) bool {
	ruled := g.ruleOf(class, e.Meta).IsSet()
	switch {
	case g.seesAllOf(e.Meta), !ruled && (g.granted(e) >= Read || g.joinsReadable(e)):
		return true
	case g.deciding && g.Trusts(e.Meta.Owner): // a rule may consult its owner's other objects
		g.veils.glimpsed = append(g.veils.glimpsed, e)
		return true
	}
	return ruled
}

// joinsReadable reports whether e is an edge that [Graph.Follow] would show from either end.
func (g *Graph) joinsReadable(e *Element) bool {
	edge := e.Edge()
	return edge != nil && edge.From != nil && g.Can(Read, &edge.From.Element) && g.Can(Read, &edge.To.Element)
}

// load fills in a stub, or looks again at a veiled object.
func (g *Graph) load(i *value.Instance) {
	e := (*Element)(unsafe.Pointer(i))
	if g.expose(e); !g.seesAllOf(e.Meta) && !e.Has(Veiled) && g.ruleOf(e.HeldClass(), e.Meta).IsSet() {
		g.Level(e)
	}
}

// expose gives e its fields if it is admitted.
func (g *Graph) expose(e *Element) {
	if e.Has(Veiled) {
		kept := g.veils.over[e]
		class := g.Type(e.Kind(), e.HeldClass().Label)
		if !g.admits(e, class) || !e.Has(Veiled) {
			return
		}
		if g.uncover(e); kept.class != nil && class != nil && class != kept.class {
			g.backend.Defined(class) // it was veiled when that happened
		}
	}
	if e.IsStub() {
		g.backend.Load(e)
	}
}

// hide veils a stored object that has been loaded.
func (g *Graph) hide(e *Element) {
	if e.Has(Stored) && !e.Has(Veiled) && !e.IsStub() && len(e.Slots()) > 0 && !g.seesAllOf(e.Meta) {
		g.cover(e, e.HeldClass(), veil{e.HeldClass(), e.Slots()})
	}
}

// hideGlimpsed veils again what an access rule has consulted.
func (g *Graph) hideGlimpsed() {
	for _, e := range g.veils.glimpsed {
		g.hide(e)
	}
	g.veils.glimpsed = nil
}

func (g *Graph) cover(e *Element, class *value.Class, v veil) {
	if g.veils.over == nil {
		g.veils.over, g.veils.classes = map[*Element]veil{}, map[typeKey]*value.Class{}
	}
	key := typeKey{class.Kind, class.Label}
	if g.veils.classes[key] == nil {
		g.veils.classes[key] = g.veilClass(key)
	}
	e.Init(g.veils.classes[key], nil)
	e.Flags |= Veiled
	g.veils.over[e] = v
}

// uncover gives e back what its veil kept, or makes it a stub again.
func (g *Graph) uncover(e *Element) {
	if kept := g.veils.over[e]; kept.class != nil {
		e.Init(kept.class, kept.slots)
	} else {
		e.Init(g.stubs[e.Kind()], nil)
		e.Flags &^= value.Changed
	}
	e.Flags &^= Veiled
	delete(g.veils.over, e)
}

func (g *Graph) veilClass(key typeKey) *value.Class {
	class := &value.Class{Name: key.label, Kind: key.kind}
	class.Method("__getattr__(self, name)", func(_ *value.Thread, a []value.Value) value.Value {
		g.RefuseVeiled(a[0], "read")
		return value.None
	})
	class.Method("__setattr__(self, name, value)", func(_ *value.Thread, a []value.Value) value.Value {
		g.RefuseVeiled(a[0], "change")
		return value.None
	})
	class.Finish()
	class.Load = g.load
	return class
}

// RefuseVeiled raises PermissionError if v is an object whose fields the user may not see.
func (g *Graph) RefuseVeiled(v value.Value, verb string) {
	if e := ElementOf(v); e != nil {
		if e.Load(); e.Has(Veiled) {
			value.Raise(value.PermissionError, "no permission to %s %s", verb, g.Name(e))
		}
	}
}

// Unveiled runs the backend's work of judging or saving changes, for which it needs
// each object that it has loaded, and each that is deleted, as it really is.
func (g *Graph) Unveiled(work func()) {
	defer func(before bool) { g.veils.lifted = before }(g.veils.lifted)
	g.veils.lifted = true
	for e, kept := range g.veils.over {
		if kept.class != nil || e.Has(Deleted) {
			g.uncover(e)
			e.Load()
		} else {
			e.Init(e.HeldClass(), nil)
			e.Flags &^= value.Changed
		}
	}
	work()
}
