package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
)

// joins are the queries that sessions/joins.py has in SQL under the same names.
var joins = [...]struct{ name, query string }{
	{"two-hop", "a Knows b, b Knows c"},
	{"triangles", "a Knows b, b Knows c, c Knows a"},
}

const edgesPerNode = 8

func queryBenchmarks(l *lab) (list []benchmark) {
	whole, tenth := randomGraph{l, 100_000}, randomGraph{l, 10_000}
	for _, join := range joins {
		list = append(list, benchmark{"query-" + join.name, "SQLite", goal{speedUp: 1}, func(l *lab) (ours, sqlite sample, err error) {
			if ours, sqlite, err = l.alternate(l.runs, whole.count(join.query), whole.countInSQL(join.name)); err != nil {
				return ours, sqlite, err
			}
			return ours, sqlite, ours.expect(firstLine(sqlite.output))
		}})
	}
	for _, join := range joins {
		list = append(list, benchmark{"query-scale-" + join.name, aTenth, linear, inTurn(1, whole.count(join.query), tenth.count(join.query))})
	}
	const nodes = 1_000_000 / edgesPerNode
	return append(list, benchmark{"scale-import", aTenth, linear, inTurn(1, randomGraph{l, nodes}.load, randomGraph{l, nodes / 10}.load)})
}

// randomGraph has edges between nodes picked at random, in no order, so that nothing is stored near its neighbours.
type randomGraph struct {
	*lab
	nodes int
}

func (g randomGraph) name(ending string) string { return fmt.Sprintf("random%d.%s", g.nodes, ending) }

func (g randomGraph) edgeList() (string, error) {
	return g.provide(g.name("csv"), func(path string) error {
		file, err := os.Create(path)
		if err != nil {
			return err
		}
		out, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2))
		fmt.Fprintln(out, "source,target,type")
		for range g.nodes * edgesPerNode {
			fmt.Fprintf(out, "%d,%d,Knows\n", random.IntN(g.nodes), random.IntN(g.nodes))
		}
		return errors.Join(out.Flush(), file.Close())
	})
}

func (g randomGraph) load() (sample, error) { return g.loadInto(g.path(g.name("new.session"))) }

func (g randomGraph) loadInto(path string) (sample, error) {
	edges, err := g.edgeList()
	if err != nil {
		return sample{}, err
	}
	_ = os.Remove(path) // the last run's
	return g.once(g.inSession(path, "graph", "import", edges)...)
}

func (g randomGraph) count(query string) trial {
	return func() (sample, error) {
		path, err := g.provide(g.name("session"), func(path string) error {
			_, err := g.loadInto(path)
			return err
		})
		if err != nil {
			return sample{}, err
		}
		return g.once(g.inSession(path, "graph", "query", query, "-mode", "count")...)
	}
}

func (g randomGraph) countInSQL(join string) trial {
	script := g.workload("sessions/joins.py")
	return func() (sample, error) {
		if g.python == "" {
			return sample{}, errNoPython
		}
		path, err := g.provide(g.name("sqlite"), func(path string) error {
			edges, err := g.edgeList()
			if err == nil {
				_, err = g.once(g.python, script, path, "load", edges)
			}
			return err
		})
		if err != nil {
			return sample{}, err
		}
		return g.once(g.python, script, path, join)
	}
}
