package vault

import (
	"errors"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/record"
)

func (p *pager) Edges(n *graph.Node, direction graph.Direction) []*graph.Edge {
	links := p.side(n.ID, direction)
	edges := make([]*graph.Edge, len(links))
	for i := range links {
		edges[i] = p.stub(links[i].Edge).Edge()
	}
	return edges
}

func (p *pager) Arcs(arcs []graph.Arc, n *graph.Node, direction graph.Direction) []graph.Arc {
	var class *value.Class
	for _, link := range p.side(n.ID, direction) {
		if class == nil || class.Label != link.Label {
			class = p.edgeClass(link.Label)
		}
		arcs = append(arcs, graph.Arc{Far: link.Far, Class: class, TwoWay: link.TwoWay})
	}
	return arcs
}

func (p *pager) Degree(n *graph.Node, direction graph.Direction) int {
	page := p.read(p.page(n.ID))
	if !page.Has(slotOf(n.ID)) {
		return 0
	}
	return int(page.Side(slotOf(n.ID), slices.Index(sides[:], direction)).Count)
}

func (p *pager) edgeClass(label string) *value.Class {
	class := p.edgeClasses[label]
	if class == nil {
		class = p.graph.Bind(value.EdgeClass, label, nil).Class
		p.edgeClasses[label] = class
	}
	return class
}

// end gives the node at which an edge ends.
func (p *pager) end(edge, node ID) *graph.Node {
	if KindOf(node) != Node {
		p.demand(pageKey(edge), errors.New("an edge ends at something that is no node"))
	}
	return p.stub(node).Node()
}

// side gives the links on one side of a stored node. They are good until the next call.
func (p *pager) side(node ID, direction graph.Direction) []record.Link {
	page, side := p.read(p.page(node)), slices.Index(sides[:], direction)
	if !page.Has(slotOf(node)) {
		return nil
	}
	stored := page.Side(slotOf(node), side)
	if p.links = p.links[:0]; stored.Chunks > 0 {
		p.tx.scan(sideKey(node, side), func(_ string, chunk []byte) { p.links = p.parseLinks(p.links, node, chunk) })
		p.check()
	}
	p.links = p.parseLinks(p.links, node, stored.Tail)
	if int64(len(p.links)) != stored.Count || slices.ContainsFunc(p.links, func(l record.Link) bool { return KindOf(l.Edge) != Edge || KindOf(l.Far) != Node }) {
		p.demand(pageKey(node), errors.New("some of a node's edges are missing"))
	}
	return p.links
}

func (p *pager) parseLinks(links []record.Link, node ID, data []byte) []record.Link {
	links, err := record.ParseLinks(links, baseLink(node), data)
	if err != nil {
		p.demand(pageKey(node), err)
	}
	return links
}

func packLinks(out []byte, node ID, links []record.Link) []byte {
	return record.AppendLinks(out, baseLink(node), links)
}

// baseLink is what the links of a node are told apart from.
func baseLink(node ID) record.Link {
	return record.Link{Edge: firstOf(Edge, node), Far: node, Label: genericLabel}
}

const genericLabel = "generic"

// linkTo is what the node at one end of a stored edge lists for it.
func linkTo(id ID, edge *record.Entry, end int) record.Link {
	return record.Link{Edge: id, Far: edge.Ends[1-end].Node, Label: record.LabelOf(edge.Layout), TwoWay: edge.Marks&record.TwoWay != 0}
}
