package rt

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Conventions is how classic Jac meets the commands that run it.
var Conventions = tree.Conventions{
	Prepare: func(t *value.Thread) {
		g := graph.Of(t)
		g.KeepNamed, g.StrictWrites = true, true
	},
	NewWalker: walkerWith,
	Export:    Export,
	Show:      show,
	Describe:  describe,
}

// Key gives the name of the global that holds a definition, such as "node::person".
func Key(kind, name string) string { return kind + "::" + name }

// BuiltinTypes are the keys of the types that every program has.
var BuiltinTypes = [...]string{"node::root", "node::generic", "edge::generic"}

// Unbound gives the value of a name that has none in the program: a type of the graph, or else an error.
func Unbound(t *value.Thread, name string, known func() []string) value.Value {
	kind, _, _ := strings.Cut(name, "::")
	if _, isType := classKind(kind); isType && kind != name {
		return FindType(t, []value.Value{value.Str(name)})
	}
	if advice := variableAdvice(t, name, known()); advice != "" {
		value.Raise(value.NameError, "variable %q is not defined%s", name, advice)
	}
	value.Raise(value.NameError, "%s", NotDefined(name, known()))
	return value.Unset
}

// NotDefined says that a key or a variable is not defined, and suggests one of the known ones.
func NotDefined(key string, known []string) string {
	kind, name, isKey := strings.Cut(key, "::")
	var alike []string
	for _, other := range known {
		if label, ok := strings.CutPrefix(other, kind+"::"); isKey && ok || !isKey && !strings.ContainsAny(other, ":<") {
			alike = append(alike, label)
		}
	}
	switch {
	case !isKey:
		kind, name = "variable", key
	case kind == "node" || kind == "edge":
		kind += " type"
	}
	return fmt.Sprintf("%s %q is not defined%s", kind, name, source.Suggest(name, slices.DeleteFunc(alike, func(s string) bool { return s == name })))
}

func classKind(word string) (value.ClassKind, bool) {
	for kind := value.NodeClass; kind <= value.WalkerClass; kind++ {
		if kind.String() == word {
			return kind, true
		}
	}
	return 0, false
}

// undefined stands for a type that the program does not define. Nothing can be made
// of it, but a filter finds the stored objects that bear its name.
type undefined struct {
	kind  value.ClassKind
	label string
}

// Class implements [value.Object].
func (undefined) Class() *value.Class { return typeClass }

// Admits is how a type test asks.
func (u undefined) Admits(class *value.Class) bool {
	return class.Kind == u.kind && class.Label == u.label
}

// FindType gives the class for the key in its argument, or a stand-in.
func FindType(t *value.Thread, args []value.Value) value.Value {
	word, label, _ := strings.Cut(args[0].Str(), "::")
	kind, _ := classKind(word)
	if class := graph.Of(t).Type(kind, label); class != nil {
		return class.Value()
	}
	return value.Wrap(undefined{kind, label})
}

// classIn gives the class that [FindType] found, and raises if it found none.
func classIn(t *value.Thread, v value.Value) *value.Class {
	if class := v.Class(); class != nil {
		return class
	}
	missing := v.Object().(undefined)
	return TypeNamed(t, missing.kind, missing.label)
}

// TypeNamed returns the class of a node, edge or walker type, and raises if there is none.
func TypeNamed(t *value.Thread, kind value.ClassKind, name string) *value.Class {
	g := graph.Of(t)
	class := g.Type(kind, name)
	if class == nil {
		known := g.TypeNames(kind)
		for i, label := range known {
			known[i] = Key(kind.String(), label)
		}
		value.Raise(value.NameError, "%s", NotDefined(Key(kind.String(), name), known))
	}
	return class
}

// ReplaceBuiltin makes a program's own root or generic type the one that the graph uses.
func ReplaceBuiltin(t *value.Thread, args []value.Value) value.Value {
	g := graph.Of(t)
	switch class := args[0].Class(); {
	case class.Kind == value.EdgeClass:
		g.GenericEdge = class
	case class.Label == g.GenericNode.Label:
		g.GenericNode = class
	default:
		if g.RootClass = class; g.Root() != nil && g.Rebind(&g.Root().Instance) {
			g.Complete(&g.Root().Instance)
		}
	}
	return args[0]
}
