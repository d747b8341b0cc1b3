package session

import (
	"fmt"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// notices holds, under a receiver and by an object's bare UUID, who shared it.
const notices vault.Table[notice] = "notice"

type notice struct {
	From vault.ID `msgpack:"from"`
	Name string   `msgpack:"name"`
}

func shareOperations() []Operation {
	return []Operation{{
		Name: "share object", Topic: TopicUsers, Level: User, Writes: true,
		Summary: "Give a master access to objects, and leave it a notice",
		Example: `share object -receiver ada -objs '["active:graph"]'`,
		Params: []Param{
			required(ID, "receiver", "the master; one that you made may be given by name"),
			optional(List, "objs", "[]", "the objects' ids or aliases"),
			optional(Bool, "read_only", "true", "let it read but not write"),
		},
		run: shareObject,
	}, {
		Name: "share incoming list", Topic: TopicUsers, Level: User,
		Summary: "List the notices of what was shared with you",
		Example: "share incoming list",
		run: func(c *call) (any, error) {
			var all object
			for _, entry := range notices.Scan(c.tx, c.me.ID, "") {
				all = all.with(entry.Name, entry.Record.describe(c))
			}
			return all, nil
		},
	}, {
		Name: "share incoming pop", Topic: TopicUsers, Level: User, Writes: true,
		Summary: "Drop a notice; the access stays",
		Example: "share incoming pop -obj_id 6f1c0c0e-8d0b-4a55-9d57-3c1f4b7a2e90",
		Params:  []Param{required(ID, "obj_id", "the object that the notice is about").bare()},
		run:     shareIncomingPop,
	}}
}

func shareObject(c *call) (any, error) {
	receiver, err := c.masterArg("receiver")
	if err != nil {
		return nil, err
	}
	ids, err := c.texts("objs")
	if err != nil {
		return nil, err
	}
	var titles []string
	for _, id := range ids {
		e, err := c.find(id, toOwn)
		if err != nil {
			return nil, fmt.Errorf("-objs: %w", err)
		}
		c.grant(e, receiver, c.flag("read_only"))
		notices.Put(c.tx, receiver.ID, c.tx.UUID(e.id()).String(), notice{From: c.me.ID, Name: c.me.Name})
		titles = append(titles, e.title(c))
	}
	return object{{"objects", titles}, {"sharer", c.me.title(c)}, {"receiver", receiver.title(c)}}, nil
}

func shareIncomingPop(c *call) (any, error) {
	u, _ := graph.ParseUUID(c.expandAlias(c.text("obj_id")))
	n, ok := notices.Get(c.tx, c.me.ID, u.String())
	if !ok {
		return nil, fmt.Errorf("there is no notice about %q", c.text("obj_id"))
	}
	notices.Delete(c.tx, c.me.ID, u.String())
	return n.describe(c), nil
}

func (n notice) describe(c *call) object { return object{{"jid", c.jid(n.From)}, {"name", n.Name}} }
