package session

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"sync/atomic"

	"github.com/jsctl/jsctl/dot"
	"github.com/jsctl/jsctl/lang/query"
	"github.com/jsctl/jsctl/lang/source"
)

func queryOperations() []Operation {
	mode := choice("mode", "the form of the result", "json", "table", "text", "log", "csv", "count", "dot", "png", "svg")
	mode.OnTerminal = "table"
	mode.implied = func(output string) (string, bool) {
		if format, ok := dot.FormatOf(output); ok {
			return string(format), true
		}
		return "csv", strings.EqualFold(filepath.Ext(output), ".csv")
	}
	return []Operation{{
		Name: "graph query", Topic: TopicGraphs, Level: User, Writes: true, writesIf: "commit",
		Summary: "Find the parts of a graph that match a pattern",
		Help: "A query is a list of clauses such as \"x Parent y\". Words in lower case are variables, and capitalised ones name nodes. " +
			"On a terminal the default mode is table. In the shell, definitions last from line to line.",
		Example: "graph query 'x Parent y, y Parent z'\n" +
			"graph query 'x : person, [x Friend y] Empty' -mode csv\n" +
			"graph query '[a Parent b, b ~Child a] Merge' -commit true",
		Params: []Param{
			required(Text, "query", "definitions, if any, and then the construction to evaluate").bare().completed(CompleteRelation),
			mode,
			optional(Code, "defs", "", "a file of definitions"),
			optional(Bool, "commit", "false", "add the asserted nodes and edges to the graph; the result must be one blob"),
			optional(Int, "limit", "0", "stop after this many blobs; 0 is no limit"),
			optional(Int, "max_memory", fmt.Sprint(query.DefaultMemoryLimit>>20), "the MiB that the results held at one time may take"),
			optional(ID, "gph", "", "the graph, if not the active one"),
		},
		run: graphQuery,
	}, {
		Name: "graph relations", Topic: TopicGraphs, Level: User,
		Summary: "List the edge types that a query can name",
		Example: "graph relations",
		Params:  []Param{optional(ID, "gph", "", "the graph, if not the active one")},
		run: func(c *call) (any, error) {
			if err := c.prepareForQuery(); err != nil {
				return nil, err
			}
			return query.Relations(c.thread, c.graph()), nil
		},
	}}
}

// queryDefinitions is what earlier queries of this process have defined. A server keeps none.
type queryDefinitions = atomic.Pointer[query.Query]

func (c *call) parseQuery() (q *query.Query, err error) {
	if !c.req.Caller.Remote {
		q = c.session.queries.Load()
	}
	if c.has("defs") {
		name := cmp.Or(c.paths["defs"], "defs")
		if q, err = query.Parse(source.NewFile(name, c.text("defs")), q); err != nil {
			return nil, err
		} else if q.HasMain() {
			return nil, fmt.Errorf(`%s may hold only definitions, each of the form "name params := clauses."`, name)
		}
	}
	if q, err = query.Parse(source.NewFile("query", c.text("query")), q); err == nil && !c.req.Caller.Remote {
		c.session.queries.Store(q)
	}
	return q, err
}

// prepareForQuery picks the graph, and defines the active sentinel's types so that subtypes and defaults count.
func (c *call) prepareForQuery() error {
	root, err := c.chosenRoot()
	if err != nil {
		return err
	}
	if active, ok := c.load(c.activeSentinelID(c.me)).(*sentinel); ok {
		c.bindTypesOf(active)
	}
	c.graph().SetRoot(root)
	return nil
}

func graphQuery(c *call) (any, error) {
	megabytes := c.number("max_memory")
	if c.number("limit") < 0 || megabytes < 1 || megabytes > 1<<20 {
		return nil, usagef("-limit cannot be negative, and -max_memory must be from 1 to %d", 1<<20)
	}
	if c.req.Caller.Remote && !c.me.Super {
		megabytes = min(megabytes, mostRemoteQueryMegabytes)
	}
	q, err := c.parseQuery()
	if err != nil {
		return nil, err
	}
	if !q.HasMain() {
		return response("there is no construction to evaluate; %d defined so far", q.Defined()), nil
	}
	if err := c.prepareForQuery(); err != nil {
		return nil, err
	}
	a := &answer{call: c, Search: q.On(c.thread, c.graph()), variables: q.Variables(), limit: c.number("limit")}
	a.MemoryLimit = megabytes << 20
	for _, warning := range a.Warnings {
		c.warn("%s", warning)
	}
	if c.flag("commit") {
		if err := a.commit(); err != nil {
			return nil, err
		}
	}
	return a.result(c.text("mode"))
}

const mostRemoteQueryMegabytes = 128

func (a *answer) commit() error {
	a.limit = 2
	switch blobs := a.all(); len(blobs) {
	case 0:
		return errors.New("nothing was committed: the query has no result")
	case 2:
		return errors.New("nothing was committed: the query has several results; to commit the edges of all, write [ ... ] Merge")
	}
	nodes, edges := a.Commit(a.blobs[0])
	_, _ = fmt.Fprintf(a.stderr, "committed %d new nodes and %d new edges\n", nodes, edges)
	return nil
}

// picture draws the matched part of the graph.
func (a *answer) picture(format dot.Format) (any, error) {
	r := new(region)
	if r.nodes, r.edges = a.Matched(a.all()); len(r.nodes) == 0 {
		return nil, errors.New("the query matches no node, so there is nothing to draw")
	}
	if err := format.Check(len(r.nodes), len(r.edges)); err != nil {
		return nil, fmt.Errorf("the query matches %d nodes and %d edges, too many to draw; narrow it or use -limit", len(r.nodes), len(r.edges))
	}
	for _, n := range r.nodes {
		r.index.Add(n.ID)
	}
	return a.drawRegion(r, format), nil
}
