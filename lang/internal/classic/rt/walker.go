package rt

import (
	"io"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/walk"
	"github.com/jsctl/jsctl/lang/value"
)

// Policy returns the order of a classic walk. A walker has one ability, its whole body, between those of the node.
func Policy(async bool) *value.WalkPolicy {
	return &value.WalkPolicy{
		Step: []value.Phase{
			{Event: value.OnEntry, Typed: true, Untyped: true},
			{Event: value.OnEntry, Untyped: true, OfWalker: true},
			{Event: value.OnExit, Typed: true, Untyped: true},
		},
		ChildFirst: true,
		Async:      async,
	}
}

// walkerWith makes a walker for a command. It takes fields that it does not declare, too.
func walkerWith(t *value.Thread, class *value.Class, fields *value.Dict, at *graph.Node) *graph.Walker {
	var names []string
	var values []value.Value
	if fields != nil {
		for name, v := range fields.All() {
			names, values = append(names, value.AsStr(name, "the name of a field")), append(values, v)
		}
	}
	if at == nil {
		at = graph.Of(t).Root()
	}
	return newWalker(t, class, names, values, at)
}

func newWalker(t *value.Thread, class *value.Class, names []string, values []value.Value, at *graph.Node) *graph.Walker {
	w := graph.Of(t).NewWalker(class)
	setFields(&w.Instance, names, values)
	w.Here = &at.Element // for its defaults
	w.FillDefaults(t)
	w.Here = nil
	return w
}

// Visitor gives the walker that a field's default sees: the one being made, or else the running one.
func Visitor(t *value.Thread, args []value.Value) value.Value {
	if graph.WalkerOf(args[0]) != nil {
		return args[0]
	}
	if current := walk.Of(t).Current; current != nil {
		return current.Walker.Value()
	}
	return value.None
}

// Here gives the node on which [Visitor] stands, or else the root.
func Here(t *value.Thread, args []value.Value) value.Value {
	if w := graph.WalkerOf(Visitor(t, args)); w != nil && w.Here != nil {
		return w.Here.Value()
	}
	return graph.Of(t).Root().Value()
}

// Starts gives the nodes that a spawn's place stands for, as a tuple.
func Starts(_ *value.Thread, args []value.Value) value.Value {
	if graph.ElementOf(args[0]) != nil {
		return value.Tuple(args[0])
	}
	return value.Tuple(slices.Clone(membersOf(args[0], "a walker is spawned on a node or a set, not on %s"))...)
}

// NoResults gives what [AddResult] begins with, for those [Starts]. The one result of a spawn is bare, and any other number are a list.
func NoResults(_ *value.Thread, args []value.Value) value.Value {
	if len(args[0].Tuple()) == 1 {
		return value.None
	}
	return value.NewList(nil)
}

// AddResult gives the results so far, in its first argument, with its second added.
func AddResult(t *value.Thread, args []value.Value) value.Value {
	if args[0].IsNone() {
		return args[1]
	}
	args[0].List().Append(t, args[1])
	return args[0]
}

// Spawn returns the function that runs a walker on one node. Its arguments are the node, the class and the named fields.
func Spawn(names []string, sync bool) value.BuiltinFunc {
	return func(t *value.Thread, args []value.Value) value.Value {
		w := run(t, args[0], classIn(t, args[1]), names, args[2:])
		if sync || !w.Class().Policy.Async {
			return Anchor(w.Value())
		}
		ticket := value.NewDict(2)
		ticket.SetStr("is_queued", value.False)
		ticket.SetStr("result", Anchor(w.Value()))
		return ticket.Value()
	}
}

// run resumes the walker of that name that yielded to the running one, or else starts a new one.
func run(t *value.Thread, place value.Value, class *value.Class, names []string, values []value.Value) *graph.Walker {
	world, at := walk.Of(t), graph.NodeOf(place)
	if at == nil {
		refuse("a walker is spawned on a node, not on %s", place)
	}
	if !world.Graph.Can(graph.Read, &at.Element) {
		value.Raise(value.PermissionError, "cannot spawn a walker on %s: %v", world.Graph.UUID(&at.Element).URN(), graph.ErrDenied)
	}
	var parent *graph.Walker
	if world.Current != nil {
		parent = world.Current.Walker
	} else {
		parent = new(graph.Walker) // at the prompt, nobody keeps a walker that yields
	}
	w := parent.Children[class.Label]
	if w != nil {
		delete(parent.Children, class.Label)
		setFields(&w.Instance, names, values)
	} else {
		w = newWalker(t, class, names, values, at)
	}
	if w.Load(); w.Queue.Len() == 0 {
		world.Enqueue(w, &at.Element)
	}
	own := value.Local[ownReports](t)
	defer func(outer int) { own.first = outer }(own.first)
	own.first = len(world.Reports)
	if world.Run(t, w); w.Yielded {
		if parent.Children == nil {
			parent.Children = map[string]*graph.Walker{}
		}
		parent.Children[class.Label] = w
	}
	return w
}

// Sync gives the result in what an async spawn gave.
func Sync(_ *value.Thread, args []value.Value) value.Value {
	ticket := args[0].Dict()
	if ticket == nil || !ticket.GetStr("result").IsSet() {
		refuse("sync needs what the spawn of an async walker gave, not %s", args[0])
	}
	return ticket.GetStr("result")
}

// IsFirstStep tells whether the walker in its argument is on the first node of its walk.
func IsFirstStep(_ *value.Thread, args []value.Value) value.Value {
	return value.Bool(graph.WalkerOf(args[0]).Steps == 1)
}

// IsLastStep fires the node's exit abilities, and then tells whether the walk is over.
func IsLastStep(t *value.Thread, _ []value.Value) value.Value {
	w := walk.Of(t).Running("with exit")
	w.FinishStep()
	return value.Bool(!w.Walker.Yielded && w.Drained())
}

// Takeable gives what "take" queues: whatever is false stands for nothing, as in "take ready and next".
func Takeable(t *value.Thread, args []value.Value) value.Value {
	v := args[0]
	if graph.ElementOf(v) != nil || typeOf(v) == "list" {
		return v
	}
	if value.Truth(t, v) {
		refuse("take needs a node or a set, not %s", v)
	}
	return value.Tuple()
}

// Ignore hides nodes from the running walker's references.
func Ignore(t *value.Thread, args []value.Value) value.Value {
	w := walk.Of(t).Running("ignore").Walker
	if w.Ignored == nil {
		w.Ignored = map[*graph.Node]bool{}
	}
	for _, member := range membersOf(args[0], "ignore needs a node or a set, not %s") {
		n := graph.NodeOf(member)
		if n == nil {
			refuse("ignore needs nodes, not %s", member)
		}
		w.Ignored[n] = true
	}
	return value.None
}

// Disengage empties the running walker's queue.
func Disengage(t *value.Thread, _ []value.Value) value.Value {
	walk.Of(t).Running("disengage").Disengage()
	return value.None
}

// Yield makes the running walker pause after this step.
func Yield(t *value.Thread, _ []value.Value) value.Value {
	walk.Of(t).Running("yield").Walker.Yielded = true
	return value.None
}

// Test returns the function that runs a test. Its arguments are the function that
// builds the graph, the function of the test's block, the walker's class and the named fields.
func Test(names []string) value.BuiltinFunc {
	return func(t *value.Thread, args []value.Value) value.Value {
		var w *graph.Walker
		func() {
			defer func(shown io.Writer) { t.Stdout = shown }(t.Stdout)
			t.Stdout = io.Discard
			start := value.Apply(t, args[0], value.None, graph.Of(t).Root().Value(), value.None)
			w = run(t, start, classIn(t, args[2]), names, args[3:])
		}()
		value.Apply(t, args[1], w.Value(), w.Here.Value(), w.Value())
		if failures := walk.Of(t).Errors; len(failures) > 0 {
			value.Raise(value.RuntimeError, "%s", failures[0])
		}
		return value.None
	}
}
