package rt

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/walk"
	"github.com/jsctl/jsctl/lang/query"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Lookup gives the value of a built-in name, Jac's or Python's, or Unset.
func Lookup(name string) Value { return spatialNames()[name].Or(builtins.Lookup(name)) }

// Names lists the built-in names.
func Names() []string {
	return slices.AppendSeq(append(builtins.Names(), "root", "Root", "GenericEdge"), maps.Keys(spatialNames()))
}

// IsGraphType reports whether name is one of the types that each graph has its own of.
func IsGraphType(name string) bool { return name == "Root" || name == "GenericEdge" }

var spatialNames = sync.OnceValue(func() map[string]Value {
	names := map[string]Value{}
	define := func(signature string, fn value.BuiltinFunc) {
		b := value.NewBuiltin(signature, fn)
		names[b.Name] = b.Value()
	}
	define("jid(obj)", objectID)
	define("jobj(id)", Object)
	define("grant(archetype, level?)", grant)
	define("revoke(archetype)", revoke)
	define("graph_query(text)", func(t *Thread, args []Value) Value { return query.Bindings(t, value.AsStr(args[0], "text")) })
	define("allroots()", allRoots)
	define("save(obj)", save)
	define("commit(anchor?)", func(*Thread, []Value) Value { return value.None }) // a command commits as it ends
	define("destroy(objs)", DestroyAll)
	define("printgraph("+graphParameters+")", printGraph)
	define("dotgen("+graphParameters+")", printGraph)
	define("override(method)", func(_ *Thread, args []Value) Value { return args[0] })
	define("abstractmethod(method)", func(_ *Thread, args []Value) Value {
		if f := args[0].Function(); f != nil {
			f.Abstract = true
		}
		return args[0]
	})
	define("almostEqual(a, b, places?)", almostEqual)
	defineLevels(names)
	names["Jac"] = machineClass(names).Value()
	return names
})

// machineClass is "Jac", through which 0.7 reaches what later became built-in functions.
func machineClass(names map[string]Value) *value.Class {
	class := value.NewBuiltinClass("Jac", nil)
	for member, name := range map[string]string{
		"unrestrict": "grant", "restrict": "revoke", "perm_grant": "grant", "perm_revoke": "revoke", "object_ref": "jid",
		"get_object": "jobj", "get_all_root": "allroots", "destroy": "destroy", "save": "save", "commit": "commit",
	} {
		class.Define(member, names[name])
	}
	class.Method("root()", Root)
	class.Method("get_root()", Root)
	class.Method("allow_root(archetype, root_id, level?)", func(t *Thread, args []Value) Value {
		return grantToRoot(t, args[0], args[1], levelOf(t, args[2]))
	})
	class.Method("disallow_root(archetype, root_id, level?)", func(t *Thread, args []Value) Value {
		return grantToRoot(t, args[0], args[1], graph.NoAccess)
	})
	return class
}

func almostEqual(t *Thread, args []Value) Value {
	difference := value.Binary(t, value.OpSub, args[0], args[1])
	rounded := value.Apply(t, builtins.Lookup("round"), difference, args[2].Or(value.Int(7)))
	return value.Bool(!value.Truth(t, rounded))
}

// Unbound gives the names whose values belong to one run or one walk, and raises NameError for any other.
// Why gives the cause, if the source shows one.
func Unbound(t *Thread, name string, known func() []string, why func() string) Value {
	current := walk.Of(t).Current
	switch {
	case name == "Root":
		return graph.Of(t).RootClass.Value()
	case name == "GenericEdge":
		return graph.Of(t).GenericEdge.Value()
	case name == "here" && current != nil:
		return current.Walker.Here.Value()
	case name == "visitor" && current != nil:
		return current.Walker.Value()
	case name == "here" || name == "visitor":
		value.Raise(value.NameError, "%s", NeedsWalk(t.Where().Text(), name))
	}
	err := &value.Error{Exception: value.NewException(value.NameError, value.Str("name '"+name+"' is not defined"))}
	if cause := why(); cause != "" {
		err.Notes = append(err.Notes, cause)
	} else if near := cmp.Or(ownField(t, name), Nearest(name, known())); near != "" {
		err.Notes = append(err.Notes, fmt.Sprintf("did you mean %q?", near))
	}
	panic(err)
}

// ownField gives "self.name" if the running method's object has such a field, or else "".
func ownField(t *Thread, name string) string {
	for variable, v := range t.Calls.Locals() {
		if variable == "self" && v.Instance() != nil && v.Instance().Get(name).IsSet() {
			return "self." + name
		}
	}
	return ""
}

// Nearest gives the known or built-in name that an undefined one may be a slip for, or "". It knows other languages' words.
func Nearest(name string, known []string) string {
	foreign := map[string]string{"true": "True", "false": "False", "null": "None", "nil": "None", "undefined": "None", "this": "self"}
	return cmp.Or(foreign[name], source.Nearest(name, append(known, Names()...)))
}

// NeedsWalk is the complaint about "here" or "visitor" outside a walk. Written is the source that implies the name.
func NeedsWalk(written, name string) string {
	if strings.HasPrefix(written, "[") {
		return "outside a walk, an edge reference must name its start, as in [root -->]"
	}
	return fmt.Sprintf("name '%s' is not defined outside a walk", name)
}
