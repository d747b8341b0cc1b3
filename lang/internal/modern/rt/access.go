package rt

import (
	"context"
	"crypto/rand"
	"io"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/value"
)

func elementOf(v Value, function string) *graph.Element {
	e := graph.ElementOf(v)
	if e == nil {
		hint := ""
		if v.List() != nil {
			hint = " (a connect or an edge reference gives a list: take its first item with [0])"
		}
		value.Raise(value.TypeError, "%s() needs a node, an edge or a walker, not '%s'%s", function, value.TypeName(v), hint)
	}
	return e
}

// objectIDs names the plain objects that jid was asked about. They are stored within fields, so an id lasts for one run.
type objectIDs struct {
	byObject map[*value.Instance]graph.UUID
	byID     map[graph.UUID]Value
}

func objectID(t *Thread, args []Value) Value {
	object := args[0].Instance()
	if object == nil || object.HeldClass().Kind != value.ObjClass {
		return value.Str(graph.Of(t).UUID(elementOf(args[0], "jid")).Hex())
	}
	ids := value.Local[objectIDs](t)
	id, named := ids.byObject[object]
	if !named {
		if ids.byID == nil {
			*ids = objectIDs{map[*value.Instance]graph.UUID{}, map[graph.UUID]Value{}}
		}
		_, _ = rand.Read(id[:]) // it never fails
		ids.byObject[object], ids.byID[id] = id, args[0]
	}
	return value.Str(id.Hex())
}

// Object is jobj(id) and &id. It gives None if there is no such object, or the user may not read it.
func Object(t *Thread, args []Value) Value {
	text := value.ToStr(t, args[0])
	if text == "root" {
		return Root(t, nil)
	}
	id, ok := graph.ParseUUID(text)
	if !ok {
		value.Raise(value.ValueError, "%s is not an id: one has 32 hex digits", value.Repr(t, args[0]))
	}
	if e := graph.Of(t).Find(id); e != nil {
		return e.Value()
	}
	return value.Local[objectIDs](t).byID[id].Or(value.None)
}

// save keeps a node or an edge even if no root reaches it.
func save(t *Thread, args []Value) Value {
	if e := graph.ElementOf(args[0]); e != nil {
		graph.Of(t).UUID(e)
		graph.Of(t).KeepNamed = true
	}
	return value.None
}

func allRoots(t *Thread, _ []Value) Value {
	roots := []Value{Root(t, nil)}
	for _, other := range graph.Of(t).OtherRoots() {
		roots = append(roots, other.Value())
	}
	return value.NewList(roots)
}

// defineLevels adds the enum AccessLevel, and a short name for each of its members.
func defineLevels(names map[string]Value) {
	t := value.NewThread(context.Background(), host.Sealed{}, io.Discard, io.Discard)
	defer t.Close()
	levels := &value.Class{Name: "AccessLevel", Bases: []*value.Class{value.IntEnumClass}}
	for level := graph.NoAccess; level <= graph.Write; level++ {
		levels.Define(level.String(), value.Int(int(level)-1))
	}
	levels.Finish()
	levels.Created(t)
	names[levels.Name] = levels.Value()
	for level, name := range []string{"NoPerm", "ReadPerm", "ConnectPerm", "WritePerm"} {
		names[name] = levels.Member(graph.Level(level).String())
	}
}

func levelOf(t *Thread, v Value) graph.Level {
	if !v.IsSet() {
		return graph.Read
	}
	level, ok := graph.ParseLevel(v)
	if !ok {
		value.Raise(value.ValueError, "%s is not a level of access; choose NoPerm, ReadPerm, ConnectPerm or WritePerm", value.Repr(t, v))
	}
	return level
}

func grant(t *Thread, args []Value) Value {
	return grantToAll(t, elementOf(args[0], "grant"), levelOf(t, args[1]))
}

func revoke(t *Thread, args []Value) Value {
	return grantToAll(t, elementOf(args[0], "revoke"), graph.NoAccess)
}

func grantToAll(t *Thread, e *graph.Element, level graph.Level) Value {
	return regrant(t, e, func(meta graph.Meta) *graph.Meta {
		meta.Everyone = level
		return &meta
	})
}

// grantToRoot gives a level to the one user who owns a root, which is given by its id.
func grantToRoot(t *Thread, archetype, rootID Value, level graph.Level) Value {
	e := elementOf(archetype, "allow_root")
	owner, ok := graph.ID(0), false
	if id, valid := graph.ParseUUID(value.ToStr(t, rootID)); valid {
		owner, ok = graph.Of(t).OwnerOf(id)
	}
	if !ok {
		value.Raise(value.ValueError, "there is no root with the id %s", value.Repr(t, rootID))
	}
	return regrant(t, e, func(meta graph.Meta) *graph.Meta { return meta.WithGrant(owner, level) })
}

// regrant changes who may use e. A grant on a root covers all that its owner makes under it.
func regrant(t *Thread, e *graph.Element, change func(graph.Meta) *graph.Meta) Value {
	g := graph.Of(t)
	if e.Load(); !g.Can(graph.Write, e) {
		warnRefused(t, "change the access to", graph.Write, e)
		return value.None
	}
	meta := change(*e.Meta)
	meta.Spreads = e.Class() == g.RootClass
	e.SetMeta(meta)
	return value.None
}
