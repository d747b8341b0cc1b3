package graph

import (
	"slices"

	"github.com/jsctl/jsctl/lang/value"
)

// Level is what a user may do with an object. Each includes those before it.
type Level int8

// The levels.
const (
	NoAccess Level = iota
	Read           // reach it and read its fields
	Link           // connect and disconnect it
	Write          // change its fields and delete it
)

// Actor is the user on whose behalf a command runs.
type Actor struct {
	ID    ID
	Admin bool
	// Default is what everyone may do with the objects that the user makes.
	Default Level
}

// Meta is who owns an object, when it was made and who else may use it.
// Many objects share one, so it is replaced and never changed.
type Meta struct {
	Owner    ID
	Root     ID    // of the graph that the owner was working in
	Created  int64 // microseconds since 1970
	Everyone Level
	Grants   []Grant
	// Spreads, on a root, extends Everyone and Grants to all that was made under that root.
	Spreads bool
}

// Grant is one user's access to an object.
type Grant struct {
	To    ID
	Level Level
}

// stubMeta has an owner that no user is, so a stub never passes for the user's own.
var stubMeta = Meta{Owner: ^ID(0)}

// LevelOf returns what a user may do with an object that has this Meta. It is
// the one rule of access, for the graph and for the machine's other objects alike.
func (m *Meta) LevelOf(actor Actor) Level {
	if actor.Admin || m.Owner == actor.ID {
		return Write
	}
	level := m.Everyone
	for _, grant := range m.Grants {
		if grant.To == actor.ID {
			level = max(level, grant.Level)
		}
	}
	return level
}

// WithGrant returns a copy of m in which one user has the given level. NoAccess revokes.
func (m *Meta) WithGrant(to ID, level Level) *Meta {
	changed := *m
	changed.Grants = slices.DeleteFunc(slices.Clone(m.Grants), func(g Grant) bool { return g.To == to })
	if level != NoAccess {
		changed.Grants = append(changed.Grants, Grant{To: to, Level: level})
	}
	return &changed
}

// SetMeta replaces who may use e. The caller has checked the right to.
func (e *Element) SetMeta(meta *Meta) {
	e.Load()
	e.Meta = meta
	e.Flags |= Regranted
}

// Actor returns the user whose view this is.
func (g *Graph) Actor() Actor { return g.actor }

// Act makes this the view of another user, who owns what is made from now on.
func (g *Graph) Act(actor Actor) {
	another := actor.ID != g.actor.ID || actor.Admin != g.actor.Admin
	if another {
		g.Unveiled(g.backend.Handover)
	}
	g.actor = actor
	g.fresh = &Meta{Owner: actor.ID, Root: g.fresh.Root, Created: g.fresh.Created, Everyone: actor.Default}
	if another && !actor.Admin {
		g.backend.EachLoaded(func(e *Element) { g.Can(Read, e) })
	}
}

// Can reports whether the user has at least the given level on e.
func (g *Graph) Can(level Level, e *Element) bool {
	return e.Meta.Owner == g.actor.ID || g.Level(e) >= level
}

// Level returns what the user may do with e, which it loads, or veils if that is nothing.
func (g *Graph) Level(e *Element) Level {
	if g.expose(e); g.actor.Admin || e.Meta.Owner == g.actor.ID {
		return Write
	}
	level, decided := g.askArchetype(e)
	if !decided {
		level = g.granted(e)
	}
	if level == NoAccess && !g.deciding && !g.joinsReadable(e) {
		g.hide(e)
	}
	return level
}

// granted returns what the Meta of e, and that of its root, allow the user.
func (g *Graph) granted(e *Element) Level {
	level := e.Meta.LevelOf(g.actor)
	if level < Write && e.Meta.Root != 0 && e.Meta.Root != e.ID {
		if root := g.ByID(e.Meta.Root); root != nil && root.Meta.Spreads && root.Meta.Owner == e.Meta.Owner {
			level = max(level, root.Meta.LevelOf(g.actor))
		}
	}
	return level
}

// OtherRoots returns the roots that other users work in, as far as this one may read them.
func (g *Graph) OtherRoots() (roots []*Node) {
	if g.Homes == nil {
		return nil
	}
	seen := map[*Node]bool{g.Root(): true}
	for _, id := range g.Homes() {
		if e := g.ByID(id); e != nil && !seen[e.Node()] && g.Can(Read, e) {
			roots, seen[e.Node()] = append(roots, e.Node()), true
		}
	}
	return roots
}

// ruleOf returns the __jac_access__ method of a class, which may be nil, or Unset. Only the
// code that an object's owner or an administrator wrote may decide, or any user
// could let themselves in by registering a type of the same name.
func (g *Graph) ruleOf(class *value.Class, meta *Meta) value.Value {
	if class == nil || g.thread == nil || g.Trusts == nil || !g.Trusts(meta.Owner) {
		return value.Unset
	}
	return class.Lookup("__jac_access__")
}

// askArchetype runs the access rule of e's class, if it has one.
func (g *Graph) askArchetype(e *Element) (Level, bool) {
	key := verdictKey{e, g.actor.ID}
	if g.thread == nil {
		level, decided := g.verdicts[key]
		return level, decided
	}
	method := g.ruleOf(e.HeldClass(), e.Meta)
	if g.deciding || !method.IsSet() {
		return NoAccess, false
	}
	g.deciding = true
	g.veils.glimpsed = append(g.veils.glimpsed, e) // if the rule raises, it has let nobody in
	defer func() {
		g.deciding = false
		g.hideGlimpsed()
	}()
	level, decided := ParseLevel(value.Apply(g.thread, method, e.Value()))
	g.veils.glimpsed = slices.DeleteFunc(g.veils.glimpsed, func(seen *Element) bool { return seen == e })
	if _, asked := g.verdicts[key]; decided && !asked {
		if g.verdicts == nil {
			g.verdicts = map[verdictKey]Level{}
		}
		g.verdicts[key] = level
	}
	return level, decided
}

type verdictKey struct {
	element *Element
	user    ID
}

// ParseLevel reads a level as programs write it: a name such as "READ", or a number from -1 to 2.
func ParseLevel(v value.Value) (Level, bool) {
	if v = value.Unwrap(v); v.IsInt() && v.Int() >= -1 && v.Int() <= 2 {
		return Level(v.Int() + 1), true
	}
	if v.IsStr() {
		if i := slices.Index(levelNames[:], v.Str()); i >= 0 {
			return Level(i), true
		}
	}
	return NoAccess, false
}

var levelNames = [...]string{"NO_ACCESS", "READ", "CONNECT", "WRITE"}

func (l Level) String() string { return levelNames[l] }

// OwnerOf returns who owns the object with that public id, whether or not the user may read it.
func (g *Graph) OwnerOf(u UUID) (ID, bool) {
	if id, ok := g.backend.ID(u); ok {
		if e := g.ByID(id); e != nil {
			return e.Meta.Owner, true
		}
	}
	return 0, false
}
