package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
)

const manyNodes = 1_000_000

func sessionBenchmarks(l *lab) []benchmark {
	few, tenth, tree, hub := storedGraph{l, "tree", 10}, storedGraph{l, "tree", manyNodes / 10}, storedGraph{l, "tree", manyNodes}, storedGraph{l, "hub", manyNodes}
	const quick = 10 // a command of milliseconds is run this many times as often
	return []benchmark{
		{"session-add", "a session of 10", goal{cost: 1.5}, inTurn(quick, tree.add, few.add)},
		{"session-add-start", "python3 -c pass", goal{cost: 1.5}, inTurn(quick, tree.add, l.startPython)},
		{"session-add-hub", "a session of 10", goal{cost: 2}, inTurn(quick, hub.add, few.add)},
		{"session-save", "building, unsaved", goal{cost: 3, stored: 120}, inTurn(1, tree.save, tree.build)},
		{"session-walk", "building, unsaved", goal{cost: 3}, inTurn(1, tree.walk, tree.build)},
		{"session-scale-save", aTenth, linear, inTurn(1, tree.save, tenth.save)},
		{"session-scale-walk", aTenth, linear, inTurn(1, tree.walk, tenth.walk)},
		{"session-scale-delete", aTenth, linear, inTurn(1, tree.remove, tenth.remove)},
		{"session-scale-dot", aTenth, linear, inTurn(1, tree.draw, tenth.draw)},
	}
}

// inTurn measures two trials, each for some multiple of the usual number of runs.
func inTurn(multiple int, ours, baseline trial) func(*lab) (sample, sample, error) {
	return func(l *lab) (sample, sample, error) { return l.alternate(multiple*l.runs, ours, baseline) }
}

func (l *lab) startPython() (sample, error) {
	if l.python == "" {
		return sample{}, errNoPython
	}
	return l.once(l.python, "-c", "pass")
}

// answering times a command that must print the given number.
func (l *lab) answering(answer int, command ...string) (sample, error) {
	s, err := l.once(command...)
	if err != nil {
		return s, err
	}
	return s, s.expect(strconv.Itoa(answer))
}

// inSession is the jsctl command with these arguments on a session file.
func (l *lab) inSession(file string, args ...string) []string {
	return append([]string{l.jsctl, "-f", file}, args...)
}

// provide makes a file in the scratch folder, unless an earlier benchmark has.
func (l *lab) provide(name string, create func(path string) error) (string, error) {
	path := l.path(name)
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	return path, create(path)
}

// storedGraph is what the walker of that name in graphs.jac builds. Its methods are trials.
type storedGraph struct {
	*lab
	walker string
	nodes  int
}

func (g storedGraph) program() string { return g.workload("sessions/graphs.jac") }

func (g storedGraph) context() string { return fmt.Sprintf(`{"size": %d}`, g.nodes) }

func (g storedGraph) name(use string) string {
	return fmt.Sprintf("%s%d.%s.session", g.walker, g.nodes, use)
}

func (g storedGraph) build() (sample, error) {
	return g.answering(g.nodes, append(g.jacRun(g.program()), "-walk", g.walker, "-ctx", g.context())...)
}

func (g storedGraph) save() (sample, error) { return g.saveAs(g.path(g.name("new"))) }

func (g storedGraph) saveAs(path string) (sample, error) {
	_ = os.Remove(path) // the last run's
	if _, err := g.once(g.inSession(path, "sentinel", "register", g.program())...); err != nil {
		return sample{}, err
	}
	s, err := g.answering(g.nodes, g.inSession(path, "walker", "run", g.walker, "-ctx", g.context())...)
	if err != nil {
		return s, err
	}
	info, err := os.Stat(path)
	if err == nil {
		s.stored = int(info.Size()) / g.nodes
	}
	return s, err
}

// saved gives a session that holds the graph, and that no trial changes.
func (g storedGraph) saved() (string, error) {
	return g.provide(g.name("saved"), func(path string) error {
		_, err := g.saveAs(path)
		return err
	})
}

func (g storedGraph) copyTo(path string) error {
	saved, err := g.saved()
	if err != nil {
		return err
	}
	from, err := os.Open(saved)
	if err != nil {
		return err
	}
	to, err := os.Create(path)
	if err == nil {
		_, err = io.Copy(to, from)
		err = errors.Join(err, to.Sync(), to.Close()) // or the next commit would wait for the copy
	}
	return errors.Join(err, from.Close())
}

func (g storedGraph) add() (sample, error) {
	path, err := g.provide(g.name("growing"), g.copyTo)
	if err != nil {
		return sample{}, err
	}
	return g.answering(1, g.inSession(path, "walker", "run", "add")...)
}

func (g storedGraph) walk() (sample, error) {
	path, err := g.saved()
	if err != nil {
		return sample{}, err
	}
	return g.answering(g.nodes, g.inSession(path, "walker", "run", "count")...)
}

func (g storedGraph) draw() (sample, error) {
	path, err := g.saved()
	if err != nil {
		return sample{}, err
	}
	return g.once(g.inSession(path, "graph", "get", "-mode", "dot")...)
}

func (g storedGraph) remove() (sample, error) {
	path := g.path(g.name("doomed"))
	if err := g.copyTo(path); err != nil {
		return sample{}, err
	}
	return g.once(g.inSession(path, "graph", "delete", "active:graph")...)
}
