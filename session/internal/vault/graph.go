package vault

import (
	"io"
	"iter"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/record"
	"github.com/jsctl/jsctl/session/internal/store"
)

// Graph returns the acting master's view of the nodes, edges and walkers. It
// reads them as they are reached, and what changes in it is saved on commit.
// A new object is saved if a stored one leads to it, or if it is given to [Tx.Keep].
func (tx *Tx) Graph() *graph.Graph {
	if tx.pager == nil {
		tx.pager = newPager(tx)
	}
	return tx.pager.graph
}

// Element gives the node, edge or walker with an id, perhaps as a stub that turns out to be deleted.
func (tx *Tx) Element(id ID) *graph.Element {
	tx.Graph()
	return tx.pager.Find(id)
}

// Keep saves a new object, such as a root or a walker, that nothing may lead to.
func (tx *Tx) Keep(e *graph.Element) {
	if tx.Graph(); !e.Has(graph.Stored) {
		tx.pager.kept[e.ID] = e
	}
}

// DeleteGraph deletes a root and its owner's nodes that are joined to it by
// edges of either direction, save those that belong to another root's graph.
func (tx *Tx) DeleteGraph(root *graph.Node) {
	g := tx.Graph()
	root.Load()
	var otherRoots []*graph.Node
	doomed := tx.flood([]*graph.Node{root}, func(n *graph.Node) bool {
		if n.Class() == g.RootClass {
			otherRoots = append(otherRoots, n)
			return false
		}
		return n.Meta.Owner == root.Meta.Owner
	})
	spared := map[*graph.Node]bool{}
	for _, n := range tx.flood(otherRoots, func(n *graph.Node) bool { return n != root && n.Meta.Root != root.ID }) {
		spared[n] = true
	}
	for _, n := range doomed {
		if !spared[n] {
			g.Remove(&n.Element)
		}
	}
}

// flood adds to nodes all that edges lead to, through the nodes that admit lets in.
func (tx *Tx) flood(nodes []*graph.Node, admit func(*graph.Node) bool) []*graph.Node {
	g, t := tx.Graph(), tx.thread()
	for _, n := range nodes {
		n.Flags |= graph.Found
	}
	for i := 0; i < len(nodes); i++ {
		t.Poll()
		for _, side := range sides {
			for _, e := range g.Side(nodes[i], side) {
				e.Load()
				if far := e.Other(nodes[i]); far != nil && !far.Has(graph.Found) {
					if far.Load(); admit(far) {
						far.Flags |= graph.Found
						nodes = append(nodes, far)
					}
				}
			}
		}
	}
	for _, n := range nodes {
		n.Flags &^= graph.Found
	}
	return nodes
}

// DeleteMaster deletes everything that is filed under a master: its records
// in every table, its undo history, and the objects that it made.
func (tx *Tx) DeleteMaster(master ID) {
	for e := range tx.madeBy(master) {
		tx.Graph().Remove(e)
	}
	if master == tx.actor {
		tx.label = "" // nobody is left to undo it
	}
	for _, table := range tx.tables() {
		// The graph's records go when it is saved, and the counters stay so that undo can bring the master back.
		if !isOwn(table) || isHistory(table) {
			tx.scan(store.Key(table, makerOf(master), ""), func(key string, _ []byte) { tx.put(key, nil) })
		}
	}
}

// madeBy goes through the stored nodes, edges and walkers that a master made.
func (tx *Tx) madeBy(master ID) iter.Seq[*graph.Element] {
	return func(yield func(*graph.Element) bool) {
		g := tx.Graph()
		var firsts []ID
		for _, table := range pageTables[Node:] {
			tx.scan(store.Key(table, makerOf(master), ""), func(key string, _ []byte) { firsts = append(firsts, idInKey(key)) })
		}
		for _, first := range firsts {
			for slot := range ID(record.PageLen) {
				if e := g.ByID(first + slot); e != nil && !yield(e) {
					return
				}
			}
		}
	}
}

// thread returns the running program's thread, or else one of the transaction's own.
func (tx *Tx) thread() *value.Thread {
	if t := tx.Graph().Thread(); t != nil {
		return t
	}
	p := tx.pager
	if p.ownThread == nil {
		p.ownThread = value.NewThread(tx.ctx, host.Sealed{}, io.Discard, io.Discard)
		value.SetLocal(p.ownThread, p.graph)
	}
	if tx.Nesting != 0 {
		p.ownThread.Limits.Nesting = tx.Nesting
	}
	return p.ownThread
}

// saveGraph turns the graph's changes into records, and lets go of it.
func (tx *Tx) saveGraph() {
	if tx.pager != nil {
		tx.pager.graph.Unveiled((&saver{pager: tx.pager}).save)
		tx.dropGraph()
	}
}

func (tx *Tx) dropGraph() {
	if tx.pager != nil && tx.pager.ownThread != nil {
		tx.pager.ownThread.Close()
	}
	tx.pager = nil
}
