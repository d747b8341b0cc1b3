package rt

import (
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/walk"
	"github.com/jsctl/jsctl/lang/value"
)

// Join makes one edge.
func Join(t *value.Thread, edge *graph.Edge, from, to *graph.Node, twoWay bool) {
	if from.Class() != to.Class() && !dimension(from).Same(dimension(to)) {
		value.Raise(value.ValueError, "cannot connect node %s of dimension %d to node %s of dimension %d",
			from.Class().Label, dimension(from).Int(), to.Class().Label, dimension(to).Int())
	}
	g := graph.Of(t)
	if err := g.Connect(edge, from, to, twoWay); err != nil {
		value.Raise(value.PermissionError, "cannot connect %s to %s: %v", g.Name(&from.Element), g.Name(&to.Element), err)
	}
}

// Disconnect deletes the edges in its second argument, and gives its first.
func Disconnect(t *value.Thread, args []value.Value) value.Value {
	g := graph.Of(t)
	for _, item := range args[1].List().Items {
		if err := g.Disconnect(graph.EdgeOf(item)); err != nil {
			value.Raise(value.PermissionError, "cannot remove %s: %v", g.Name(graph.ElementOf(item)), err)
		}
	}
	return args[0]
}

// Destroy marks an object, or the members of a set, to go when the running walker's queue runs out. It ignores other values.
func Destroy(t *value.Thread, v value.Value) {
	world, doomed := walk.Of(t), []value.Value{v}
	if set, ok := v.Object().(*Set); ok {
		doomed = set.members.Items
	}
	for _, item := range doomed {
		switch e := graph.ElementOf(item); {
		case e == nil || e.Walker() != nil:
		case e.Class() == world.Graph.RootClass:
			t.Warn(`the root is not destroyed; "graph delete" removes a whole graph`)
		case !world.Graph.Can(graph.Write, e):
			value.Raise(value.PermissionError, "cannot destroy %s: %v", world.Graph.Name(e), graph.ErrDenied)
		case world.Current == nil:
			world.Graph.Remove(e)
		default:
			world.Current.Walker.Doomed = append(world.Current.Walker.Doomed, e)
		}
	}
}

// GraphAnchor checks what the block of a graph left in its anchor.
func GraphAnchor(_ *value.Thread, args []value.Value) value.Value {
	if graph.NodeOf(args[0]) == nil {
		refuse("the anchor of a graph must be a node, not %s", args[0])
	}
	return args[0]
}
