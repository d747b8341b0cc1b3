package value

// Event is the moment at which an ability fires.
type Event uint8

// The events.
const (
	OnEntry Event = iota
	OnExit
)

// Ability is a function that a walk calls. It takes three arguments: its
// owner, the place where the walker stands, and the walker.
type Ability struct {
	Name  string
	Event Event
	Func  Value
	// Trigger gives the class, or the tuple of classes, that the other party
	// must be of. It is called at first need, and is nil if any will do.
	Trigger func(t *Thread) Value
}

// Phase picks some of the abilities of a walker, or of the place where it stands.
type Phase struct {
	OfWalker bool
	Event    Event
	// Typed and Untyped pick the abilities with a trigger and without one.
	Typed, Untyped bool
}

// WalkPolicy is the order of a walk. It is all that the dialects' walkers differ in.
type WalkPolicy struct {
	Before []Phase // once, at the first place
	Step   []Phase // at each place
	After  []Phase // once, at the last place, unless the walker disengaged

	// ChildFirst fires a class's abilities before those it inherits, rather than after.
	ChildFirst bool
	// SkipEndsStep makes a skip drop the abilities that are left at this place.
	SkipEndsStep bool
	// DisengageEndsStep drops the abilities that are left at this place after a disengage.
	DisengageEndsStep bool
	// EdgesArePlaces lets the walker stand on an edge. Otherwise it goes to the edge's head.
	EdgesArePlaces bool
	// RefuseDeleted stops a walker whose node is deleted, and refuses to start one on such a node.
	RefuseDeleted bool
	// RefuseActive refuses to spawn a walker that is walking.
	RefuseActive bool
	// Async marks a walker whose result is wrapped as a task's would be. It still runs at once.
	Async bool
}
