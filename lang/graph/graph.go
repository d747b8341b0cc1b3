// Package graph holds the nodes, edges and walkers that one command works on.
//
// A [Graph] is a view of a machine's objects for one user. Objects are linked
// by pointers. One that is stored but has not been touched yet is a stub: it
// has an ID and a stand-in class, and the [Backend] fills it in at first need.
// A node's edges are fetched apart from its fields, so adding an edge to a hub
// reads none of the others. The graph itself writes nothing: it marks what
// changed, and the backend saves that when the command succeeds.
//
// An object that the user may not read is loaded without its fields (veil.go), so
// reading a field needs no check.
//
// A graph belongs to no program. A stored object carries the name of its type
// and of its fields, and is bound to the class of that name in whichever
// program is running; see [Graph.Define].
//
// Failures are raised as in package value. Call from within [value.Thread.Try].
package graph

import (
	"time"

	"github.com/jsctl/jsctl/lang/value"
)

// Backend is where stored objects come from. It reports a failure with [value.Abort].
type Backend interface {
	// NewID gives an unused id. The ids of one kind rise with time.
	NewID(kind value.ClassKind) ID
	// Find gives the stored object with that id, perhaps as a stub, or nil.
	Find(id ID) *Element
	// Load fills in a stub through [Graph.Restore], and marks it Deleted if it is gone.
	Load(e *Element)
	// Edges gives the stored edges that leave (Out) or reach (In) a node, oldest first, perhaps as stubs.
	Edges(n *Node, side Direction) []*Edge
	// Arcs appends the same edges as arcs, without making objects of them.
	Arcs(arcs []Arc, n *Node, side Direction) []Arc
	// Degree counts them, without reading them.
	Degree(n *Node, side Direction) int
	// Defined is told of each class given to [Graph.Define], and moves what it has loaded to it through [Graph.Rebind].
	Defined(class *value.Class)
	// Handover is called before another user takes over, so that each answers for their own changes.
	Handover()
	// EachLoaded visits the stored objects that are no longer stubs.
	EachLoaded(visit func(*Element))
	// UUID gives the public form of an id, and ID takes it back.
	UUID(id ID) UUID
	ID(u UUID) (ID, bool)
}

// Graph is one user's view of a machine's objects.
type Graph struct {
	// The built-in types.
	RootClass, GenericNode, GenericEdge *value.Class
	// KeepNamed asks the backend to save each new object whose id was shown, even if nothing reaches it.
	KeepNamed bool
	// StrictWrites makes a change that the user may not make fail the command, rather than warn.
	StrictWrites bool
	// Trusts reports whether the running program may decide who has access to the objects of an owner.
	Trusts func(owner ID) bool
	// Homes lists the root that each user of the machine works in.
	Homes func() []ID
	// Thaw makes a [value.Storable] again from what it froze to, or gives Unset.
	Thaw func(t *value.Thread, maker string, state value.Value) value.Value

	backend Backend
	actor   Actor
	fresh   *Meta // of the objects made now
	root    *Node
	thread  *value.Thread // of the running program, if any

	types    map[typeKey]*value.Class
	unknown  map[typeKey][]*value.Class // stand-ins for stored types that no program defines
	stubs    [value.WalkerClass + 1]*value.Class
	named    map[ID]*Element
	veils    veils
	deciding bool                 // an archetype's own access rule is running
	verdicts map[verdictKey]Level // what such rules first said, for when the program has ended
}

// New returns the view that actor has of what backend holds.
func New(backend Backend, actor Actor) *Graph {
	g := &Graph{backend: backend, types: map[typeKey]*value.Class{}}
	g.fresh = &Meta{Created: time.Now().UnixMicro()}
	g.Act(actor)
	g.RootClass = g.builtinType(value.NodeClass, "Root", "root")
	g.GenericNode = g.builtinType(value.NodeClass, "GenericNode", "generic")
	g.GenericEdge = g.builtinType(value.EdgeClass, "GenericEdge", "generic")
	return g
}

// Of returns the graph that a thread runs on.
func Of(t *value.Thread) *Graph { return value.Local[Graph](t) }

// Attach makes g the graph that t runs on, and t the thread that evaluates
// the defaults of fields that stored objects lack. It returns a function that undoes the latter.
func (g *Graph) Attach(t *value.Thread) (detach func()) {
	value.SetLocal(t, g)
	outer := g.thread
	g.thread = t
	return func() { g.thread = outer }
}

// Thread returns the thread of the running program, or nil.
func (g *Graph) Thread() *value.Thread { return g.thread }

// Root returns the root of the graph that the user works in, or nil.
func (g *Graph) Root() *Node { return g.root }

// SetRoot says which graph the user works in.
func (g *Graph) SetRoot(root *Node) {
	meta := *g.fresh
	meta.Root = root.ID
	g.root, g.fresh = root, &meta
}

// NewRoot makes the root of a new graph.
func (g *Graph) NewRoot() *Node { return g.NewNode(g.RootClass) }

// NewNode makes a node with no edges and no fields set.
func (g *Graph) NewNode(class *value.Class) *Node {
	n, slots := value.WithSlots[Node](len(class.Fields))
	g.begin(&n.Element, class, slots)
	return n
}

// NewEdge makes an edge with no ends and no fields set.
func (g *Graph) NewEdge(class *value.Class) *Edge {
	e, slots := value.WithSlots[Edge](len(class.Fields))
	g.begin(&e.Element, class, slots)
	return e
}

// NewWalker makes a walker with no fields set.
func (g *Graph) NewWalker(class *value.Class) *Walker {
	w, slots := value.WithSlots[Walker](len(class.Fields))
	g.begin(&w.Element, class, slots)
	return w
}

func (g *Graph) begin(e *Element, class *value.Class, slots []value.Value) {
	e.Init(class, slots)
	e.ID, e.Meta = g.backend.NewID(class.Kind), g.fresh
}

func (g *Graph) alloc(class *value.Class) *value.Instance {
	switch class.Kind {
	case value.NodeClass:
		return &g.NewNode(class).Instance
	case value.EdgeClass:
		return &g.NewEdge(class).Instance
	}
	return &g.NewWalker(class).Instance
}

// UUID returns the public id of e. From then on [Graph.Find] finds it, even if it is not stored.
func (g *Graph) UUID(e *Element) UUID {
	if !e.Has(Stored) {
		if g.named == nil {
			g.named = map[ID]*Element{}
		}
		g.named[e.ID] = e
	}
	return g.backend.UUID(e.ID)
}

// PublicID returns the public form of any id, such as an owner's.
func (g *Graph) PublicID(id ID) UUID { return g.backend.UUID(id) }

// Named returns the new objects whose ids were shown.
func (g *Graph) Named() map[ID]*Element { return g.named }

// Find returns the object with that public id, or nil if there is none or the user may not read it.
func (g *Graph) Find(u UUID) *Element {
	id, ok := g.backend.ID(u)
	if !ok {
		return nil
	}
	if e := g.ByID(id); e != nil && g.Can(Read, e) {
		return e
	}
	return nil
}

// ByID returns the object with that id, loaded, or nil. It does not check access.
func (g *Graph) ByID(id ID) *Element {
	e := g.named[id]
	if g.root != nil && g.root.ID == id {
		e = &g.root.Element
	}
	if e == nil {
		e = g.backend.Find(id)
	}
	if e == nil {
		return nil
	}
	if e.Load(); e.Has(Deleted) {
		return nil
	}
	return e
}
