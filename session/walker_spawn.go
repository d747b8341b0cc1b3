package session

import (
	"cmp"
	"crypto/subtle"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/vault"
)

func spawnOperations() []Operation {
	wlk := required(ID, "wlk", "the spawned walker").bare()
	summoning := []Param{
		wlk, required(Text, "key", `one of the keys that "walker get -mode keys" shows`).secret(),
		required(ID, "nd", "the node to start on"), ctxParam(),
		optional(Bool, "global_sync", "true", "use the global sentinel's code if the walker's owner follows it"),
	}
	return []Operation{{
		Name: "walker spawn create", Aliases: []string{"walker spawn"}, Topic: TopicRun, Level: User, Writes: true,
		Summary: "Make a walker and keep it, fields and all",
		Help:    "It takes the place of any other of its name, and gets the alias spawned:walker:NAME.",
		Example: "walker spawn create restock",
		Params:  []Param{walkerNameParam(), sntParam()},
		run:     onSentinel(graph.Read, walkerSpawn),
	}, {
		Name: "walker spawn list", Topic: TopicRun, Level: User,
		Summary: "List your spawned walkers",
		Example: "walker spawn list",
		Params:  []Param{detailedParam()},
		run:     spawned.listAll,
	}, {
		Name: "walker spawn delete", Topic: TopicRun, Level: User, Writes: true,
		Summary: "Destroy a spawned walker, by name",
		Example: "walker spawn delete restock",
		Params:  []Param{walkerNameParam()},
		run:     spawned.deleteNamed,
	}, {
		Name: "walker unspawn", Topic: TopicRun, Level: User, Writes: true,
		Summary: "Destroy a spawned walker, by id",
		Example: "walker unspawn spawned:walker:restock",
		Params:  []Param{wlk},
		run:     onWalker(toOwn, walkerUnspawn),
	}, {
		Name: "walker spawn clear", Topic: TopicRun, Level: User, Writes: true,
		Summary: "Destroy all your spawned walkers",
		Example: "walker spawn clear",
		run:     spawned.clear,
	}, {
		Name: "walker prime", Topic: TopicRun, Level: User, Writes: true,
		Summary: "Queue a start node for a spawned walker, and set its fields",
		Example: `walker prime spawned:walker:restock -ctx '{"amount": 5}'`,
		Params:  []Param{wlk, ndParam(), ctxParam()},
		run:     onWalker(graph.Write, walkerPrime),
	}, {
		Name: "walker execute", Topic: TopicRun, Level: User, Writes: true,
		Summary: "Run a spawned walker to its end",
		Help:    "Its fields stay as the walk leaves them.",
		Example: "walker execute spawned:walker:restock -prime active:graph",
		Params:  []Param{wlk, optional(ID, "prime", "", "a node to queue first"), ctxParam(), profilingParam(), traceParam()},
		run:     onWalker(graph.Write, walkerExecute),
	}, {
		Name: "walker step", Topic: TopicRun, Level: User, Writes: true,
		Summary: "Move a primed walker by one node",
		Example: "walker step spawned:walker:restock",
		Params:  []Param{wlk, detailedParam(), profilingParam()},
		run:     onWalker(graph.Write, walkerStep),
	}, {
		Name: "walker summon", Topic: TopicRun, Level: Public, Writes: true,
		Summary: "Run a copy of a spawned walker, with its owner's rights, by a key",
		Example: "walker summon spawned:walker:restock -key 0f8e3c1a9b7d4e52a6c0d1f2e3b4a596 -nd active:graph",
		Params:  summoning,
		run:     onWalker(toName, walkerSummon),
	}, {
		Name: "walker callback", Topic: TopicRun, Level: Public, Writes: true,
		Summary: `As "walker summon", for web hooks: a server takes the ids in the URL`,
		Example: "walker callback -wlk spawned:walker:restock -key 0f8e3c1a9b7d4e52a6c0d1f2e3b4a596 -nd active:graph",
		Params:  summoning,
		run:     onWalker(toName, walkerSummon),
	}}
}

// onWalker gives a handler the spawned walker that -wlk names.
func onWalker(level graph.Level, handler func(*call, *graph.Walker) (any, error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		w, err := argument(c, "wlk", level, `a spawned walker; "walker spawn create" makes one`, func(e element) bool { return e.Walker() != nil })
		if err != nil {
			return nil, err
		}
		return handler(c, w.Walker())
	}
}

func walkerSpawn(c *call, s *sentinel) (any, error) {
	root, _ := c.activeRoot()
	x, err := c.startFor(s, c.text("name"), root)
	if err != nil {
		return nil, err
	}
	w, err := x.NewWalker(c.text("name"), nil, root)
	if err != nil {
		return nil, err
	}
	spawned.put(c, w, s.ID)
	return element{&w.Element}.describe(c, false), nil
}

func walkerUnspawn(c *call, w *graph.Walker) (any, error) {
	defer c.asOwner(element{&w.Element})()
	name := w.Class().Label
	if spawned.get(c, name) != w {
		return nil, fmt.Errorf("%s is not a spawned walker", c.text("wlk"))
	}
	spawned.drop(c, name)
	return succeeded("Walker %s deleted!", name), nil
}

// wake starts the program of a kept walker, sets the call's -ctx on it, and queues at unless that is nil.
func (c *call) wake(w *graph.Walker, at *graph.Node) (*execution, error) {
	fields, err := c.dict("ctx")
	if err != nil {
		return nil, err
	}
	_, code, err := c.written(c.sentinelOf(w), walkerKind, w.Class().Label)
	if err != nil {
		return nil, err
	}
	x, err := c.start(code, c.homeRoot(at), nil)
	if err != nil {
		return nil, err
	}
	if err := x.Prime(w, at, fields); err != nil {
		return nil, err
	}
	if w.Queue.Len() == 0 {
		return nil, fmt.Errorf(`walker %q has no node to go to; give it one with "walker prime"`, w.Class().Label)
	}
	return x, nil
}

func walkerPrime(c *call, w *graph.Walker) (any, error) {
	at, err := c.nodeArg("nd", graph.Read)
	if err != nil {
		return nil, err
	}
	_, err = c.wake(w, at)
	return said("Walker primed on node %s", c.tx.UUID(at.ID)), err
}

func walkerExecute(c *call, w *graph.Walker) (_ any, err error) {
	var at *graph.Node
	if c.has("prime") {
		if at, err = c.nodeArg("prime", graph.Read); err != nil {
			return nil, err
		}
	}
	x, err := c.wake(w, at)
	if err != nil {
		return nil, err
	}
	return c.execute(x, w)
}

func walkerStep(c *call, w *graph.Walker) (any, error) {
	x, err := c.wake(w, nil)
	if err != nil {
		return nil, err
	}
	outcome, err := x.Gather(func() error { return x.Step(w) })
	if err = cmp.Or(err, reportedFailure(outcome)); err != nil {
		return nil, err
	}
	var here any
	if w.Here != nil {
		here = element{w.Here}.describe(c, c.flag("detailed"))
	}
	var next []string
	for place := range w.Queue.All() {
		next = append(next, c.graph().UUID(place).URN())
	}
	return object{
		{"current_node", here}, {"next_node_ids", next},
		{"walker_context", graph.Fields(&w.Element, c.flag("detailed")).Value()},
		{"walker_report", outcome.Report}, {"profile", profile(x)},
	}, nil
}

// walkerKey is the key of one of an owner's namespaces. Only the session's secret gives it.
func (c *call) walkerKey(owner vault.ID, namespace string) string {
	key := c.tx.Secret(fmt.Sprintf("walker key %d %s", owner, namespace))
	return hex.EncodeToString(key[:])
}

func walkerSummon(c *call, w *graph.Walker) (any, error) {
	owner, name := c.master(w.Meta.Owner), w.Class().Label
	snt := c.sentinelOf(w)
	if owner.FollowsGlobal && c.flag("global_sync") {
		if _, _, err := c.written(c.globalSentinelID(), walkerKind, name); err == nil {
			snt = c.globalSentinelID()
		}
	}
	written, code, err := c.written(snt, walkerKind, name)
	if err != nil || !c.opens(written, owner.ID) {
		return nil, fmt.Errorf("-key is not a key of the walker %s", c.text("wlk"))
	}
	at, err := c.nodeArg("nd", toName)
	if err != nil {
		return nil, err
	}
	defer c.as(owner)()
	if err := c.allow(graph.Read, element{&at.Element}); err != nil {
		return nil, err
	}
	x, err := c.start(code, c.homeRoot(at), nil)
	if err != nil {
		return nil, err
	}
	twin, err := c.copyWalker(x, w, at)
	if err != nil {
		return nil, err
	}
	return c.execute(x, twin)
}

// opens reports whether the call's -key is one of a walker's.
func (c *call) opens(walker lang.Definition, owner vault.ID) bool {
	return slices.ContainsFunc(walker.Namespaces, func(namespace string) bool {
		return subtle.ConstantTimeCompare([]byte(c.text("key")), []byte(c.walkerKey(owner, namespace))) == 1
	})
}

// copyWalker primes a new walker with w's fields and the call's -ctx. It shares no list or dictionary with w.
func (c *call) copyWalker(x *execution, w *graph.Walker, at *graph.Node) (*graph.Walker, error) {
	given, err := c.dict("ctx")
	if err != nil {
		return nil, err
	}
	fields := c.copyData(graph.Fields(&w.Element, true).Value()).Dict()
	for name, v := range given.All() {
		fields.SetStr(name.Str(), v)
	}
	twin, err := x.NewWalker(w.Class().Label, fields, at)
	if err != nil {
		return nil, err
	}
	return twin, x.Prime(twin, at, nil)
}

func (c *call) copyData(v value.Value) value.Value {
	c.thread.Descend()
	defer c.thread.Ascend()
	c.thread.Poll()
	if list := v.List(); list != nil {
		items := make([]value.Value, len(list.Items))
		for i, item := range list.Items {
			items[i] = c.copyData(item)
		}
		return value.NewList(items)
	}
	if dict := v.Dict(); dict != nil {
		copied := value.NewDict(dict.Len())
		for key, item := range dict.All() {
			copied.Set(c.thread, key, c.copyData(item))
		}
		return copied.Value()
	}
	return v
}
