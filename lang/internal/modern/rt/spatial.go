package rt

import (
	"errors"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/internal/walk"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Root is "root".
func Root(t *Thread, _ []Value) Value {
	root := graph.Of(t).Root()
	if root == nil {
		value.Raise(value.RuntimeError, "there is no graph to work in; make one with \"graph create\"")
	}
	return root.Value()
}

// RootType is "`root".
func RootType(t *Thread, _ []Value) Value { return graph.Of(t).RootClass.Value() }

// SharedRoot is "root.shared".
func SharedRoot(t *Thread, args []Value) Value { return Root(t, args) }

// reportsByWalker holds what each walker's last walk reported, for those that reported anything.
type reportsByWalker map[*graph.Walker][]Value

// Spawn is "a spawn b". It runs the whole walk and gives the walker, which may be on either side.
func Spawn(t *Thread, args []Value) Value {
	walker, places := graph.WalkerOf(args[0]), args[1]
	if walker == nil {
		walker, places = graph.WalkerOf(args[1]), args[0]
	}
	if walker == nil {
		refuseSpawn(args)
	}
	world := walk.Of(t)
	before := len(world.Reports)
	world.Spawn(t, walker, places)
	if after := len(world.Reports); after > before {
		keepReports(t, walker, world.Reports[before:after:after])
	}
	return walker.Value()
}

// SpawnStandsBetween is the complaint about a walker that comes after a "spawn" with nothing before it.
const SpawnStandsBetween = "spawn stands between a place and a walker, as in: root spawn W()"

// SpawnAlone is "spawn f", which calls f.
func SpawnAlone(t *Thread, args []Value) Value {
	if graph.WalkerOf(args[0]) != nil {
		value.Raise(value.TypeError, SpawnStandsBetween)
	}
	return value.Apply(t, args[0])
}

func refuseSpawn(sides []Value) {
	for _, side := range sides {
		if class := side.Class(); class != nil && class.Kind == value.WalkerClass {
			value.Raise(value.TypeError, "spawn needs a walker, not its type: write %s()", class.Name)
		}
	}
	value.Raise(value.TypeError, "spawn needs a walker on one side, but has '%s' and '%s'", value.TypeName(sides[0]), value.TypeName(sides[1]))
}

// keepReports also fills a "has reports: list = []" that the walker has left empty, as later releases do.
func keepReports(t *Thread, walker *graph.Walker, reports []Value) {
	if declared := walker.Get("reports").List(); declared != nil {
		if len(declared.Items) == 0 {
			declared.Items = slices.Clone(reports)
		}
		return
	}
	kept := value.Local[reportsByWalker](t)
	if *kept == nil {
		*kept = reportsByWalker{}
	}
	(*kept)[walker] = reports
}

// Reports is the meaning of x.reports, which every walker has.
var Reports = tree.AttrRules{
	Get: func(t *Thread, x Value, name string) Value {
		if walker := graph.WalkerOf(x); walker != nil && !value.FindAttr(t, x, name).IsSet() {
			return value.NewList(slices.Clone((*value.Local[reportsByWalker](t))[walker]))
		}
		return value.GetAttr(t, x, name)
	},
	Set: func(t *Thread, x Value, name string, v Value) {
		if v.IsSet() {
			value.SetAttr(t, x, name, v)
		} else {
			value.DelAttr(t, x, name)
		}
	},
}

// Skip is called as an ability leaves by "skip".
func Skip(t *Thread, _ []Value) Value {
	if current := walk.Of(t).Current; current != nil {
		current.Skip()
	}
	return value.None
}

// Disengage ends the walk. The caller then returns.
func Disengage(t *Thread, _ []Value) Value {
	walk.Of(t).Running("disengage").Disengage()
	return value.None
}

// Ignore is the 0.7 "ignore x": the walker's visits leave those nodes out from now on.
func Ignore(t *Thread, args []Value) Value {
	walker := walk.Of(t).Running("ignore").Walker
	if walker.Ignored == nil {
		walker.Ignored = map[*graph.Node]bool{}
	}
	for _, v := range oneOrEach(t, args[0]) {
		if n := graph.NodeOf(v); n != nil {
			walker.Ignored[n] = true
		}
	}
	return value.None
}

// Unignored gives the places of a visit without those that the walker ignores.
func Unignored(t *Thread, args []Value) Value {
	ignored := walk.Of(t).Running("visit").Walker.Ignored
	return value.NewList(slices.DeleteFunc(oneOrEach(t, args[0]), func(v Value) bool { return ignored[graph.NodeOf(v)] }))
}

// Disconnect removes a list of edges, and gives whether it removed any.
func Disconnect(t *Thread, args []Value) Value {
	removed := false
	for _, v := range args[0].List().Items {
		removed = disconnect(t, graph.EdgeOf(v)) || removed
	}
	return value.Bool(removed)
}

func disconnect(t *Thread, edge *graph.Edge) bool {
	g := graph.Of(t)
	if g.Disconnect(edge) == nil {
		return true
	}
	locked := &edge.From.Element
	if g.Can(graph.Link, locked) {
		locked = &edge.To.Element
	}
	warnRefused(t, "disconnect", graph.Link, locked)
	return false
}

// Destroy takes what "del" has unbound out of the graph, if it is a node or an edge.
func Destroy(t *Thread, v Value) {
	e := graph.ElementOf(v)
	if e == nil || e.Walker() != nil {
		return
	}
	switch err := graph.Of(t).Delete(e); {
	case errors.Is(err, graph.ErrRoot):
		t.Warn("did not delete the root: %v", err)
	case err != nil:
		warnRefused(t, "delete", graph.Write, e)
	}
}

// DestroyAll is "del" of something that is no variable, such as an edge reference.
func DestroyAll(t *Thread, args []Value) Value {
	for _, v := range oneOrEach(t, args[0]) {
		Destroy(t, v)
	}
	return value.None
}

// EdgeWith is the "E:f=1" of a connect. It takes the edge or its type, and a value for each name.
func EdgeWith(names []string) value.BuiltinFunc {
	return func(t *Thread, args []Value) Value {
		edge := args[0]
		if class := edge.Class(); class != nil {
			if needsAny(class, names) {
				return value.Construct(t, class, args[1:], names)
			}
			edge = value.Construct(t, class, nil, nil)
		}
		for i, name := range names {
			if class := value.ClassOf(edge); class.Slot(name) < 0 {
				value.Raise(value.ValueError, "%s has no field %q%s", class.Name, name, source.Suggest(name, fieldNames(class)))
			}
			value.SetAttr(t, edge, name, args[1+i])
		}
		return edge
	}
}

// needsAny reports whether one of the names is a field that has no default.
func needsAny(class *value.Class, names []string) bool {
	for i := range class.Fields {
		if f := &class.Fields[i]; isRequired(f) && slices.Contains(names, f.Name) {
			return true
		}
	}
	return false
}

func isRequired(f *value.Field) bool { return f.Default == nil && !f.NoInit }

func fieldNames(class *value.Class) []string {
	names := make([]string, len(class.Fields))
	for i, f := range class.Fields {
		names[i] = f.Name
	}
	return names
}

// AssignAll is xs(=f=1). It takes xs and a value for each name, and gives xs.
func AssignAll(names []string) value.BuiltinFunc {
	return func(t *Thread, args []Value) Value {
		for _, item := range oneOrEach(t, args[0]) {
			for i, name := range names {
				value.SetAttr(t, item, name, args[1+i])
			}
		}
		return args[0]
	}
}
