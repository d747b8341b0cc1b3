package session

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/exchange"
)

func graphImport(c *call) (any, error) {
	plain, err := c.readGraphFiles()
	if err != nil {
		return nil, err
	}
	root, err := c.chosenRoot()
	if errors.Is(err, errNoGraph) {
		root, err = c.newGraph(true).Node(), nil
	}
	if err != nil {
		return nil, err
	}
	if err := c.allow(graph.Link, element{&root.Element}); err != nil {
		return nil, err
	}
	if plain.Whole && c.has("merge") && c.flag("merge") {
		c.warn("nothing is merged: the file is the dump of a whole graph, so all its nodes are new")
	}
	c.graph().SetRoot(root)
	im := &importer{call: c, plain: plain, root: root, nodes: make([]*graph.Node, len(plain.Nodes))}
	if err := im.match(); err != nil {
		return nil, err
	}
	entries := plain.Unreached(func(node int) bool { return im.nodes[node] != nil })
	if err := im.addNodes(); err != nil {
		return nil, err
	}
	if err := im.addEdges(entries); err != nil {
		return nil, err
	}
	for _, warning := range plain.Warnings {
		c.warn("%s", warning)
	}
	c.progress("saving")
	return object{
		{"graph", c.jid(root.ID)}, {"nodes", im.made}, {"edges", len(plain.Edges)},
		{"merged_nodes", im.merged}, {"root_edges", len(entries)}, {"success", true},
	}, nil
}

func (c *call) readGraphFiles() (*exchange.Graph, error) {
	var files []*source.File
	for _, param := range []string{"file", "edges"} {
		if !c.has(param) {
			continue
		}
		// Text that came through a server has no file's name, and is not yet decoded.
		name, text := c.paths[param], c.text(param)
		file := source.NewFile(name, text)
		if name == "" {
			var err error
			if file, err = source.Load(param, []byte(text)); err != nil {
				return nil, err
			}
		}
		files = append(files, file)
	}
	return exchange.Read(c.ctx, exchange.ReadOptions{
		Format:   exchange.Format(c.text("format")),
		Decimal:  map[string]byte{"point": '.', "comma": ','}[c.text("decimal")],
		Progress: func(file string, part float64) { c.progress("reading %s, %.0f%%", file, 100*part) },
	}, files...)
}

// importer adds the content of a file to a graph. It needs no program: a field
// is stored as an attribute, and takes its place once a type declares it.
type importer struct {
	*call
	plain        *exchange.Graph
	root         *graph.Node
	nodes        []*graph.Node          // for each node of the file
	byKey        map[string]*graph.Node // made when a field first names a node
	made, merged int
}

// match finds the nodes of the file that the graph has already: by id, or else by name.
func (im *importer) match() error {
	var byID, byName map[string][]*graph.Node
	claimed := map[*graph.Node]bool{}
	if im.flag("merge") && !im.plain.Whole {
		existing, err := im.explore(im.root, 0, nil)
		if err != nil {
			return err
		}
		byID, byName = groupByField(existing.nodes[1:], "id"), groupByField(existing.nodes[1:], "name")
	}
	for i := range im.plain.Nodes {
		node := &im.plain.Nodes[i]
		found := byID[node.Key]
		if found == nil {
			found = namesakes(byName, node)
		}
		switch {
		case node.Root:
			im.nodes[i] = im.root
		case len(found) > 1:
			return node.At.Errorf("%q could be any of %d nodes in the graph; give them ids, or make a new node with -merge false", brief(node.Key), len(found))
		case len(found) == 1 && node.HasID() && claimed[found[0]]:
			return node.At.Errorf("two nodes here could be the %q that is in the graph; make new nodes with -merge false", brief(node.Name()))
		case len(found) == 1:
			im.nodes[i], claimed[found[0]] = found[0], node.HasID()
			im.merged++
		}
	}
	return nil
}

// namesakes gives the nodes that are named as a node of the file is, or after its id.
func namesakes(byName map[string][]*graph.Node, node *exchange.Node) []*graph.Node {
	found := byName[node.Key]
	if !node.HasID() {
		return found
	}
	if found == nil {
		found = byName[node.Name()]
	}
	// A node with another id is another node.
	return slices.DeleteFunc(slices.Clone(found), func(n *graph.Node) bool { return n.Get("id").IsSet() })
}

func groupByField(nodes []*graph.Node, field string) map[string][]*graph.Node {
	groups := map[string][]*graph.Node{}
	for _, n := range nodes {
		if v := n.Get(field); v.IsStr() {
			groups[v.Str()] = append(groups[v.Str()], n)
		} else if v.IsInt() {
			key := strconv.FormatInt(v.Int(), 10)
			groups[key] = append(groups[key], n)
		}
	}
	return groups
}

func (im *importer) class(kind value.ClassKind, label string) *value.Class {
	return im.graph().Bind(kind, cmp.Or(label, genericLabel), nil).Class
}

func (im *importer) addNodes() error {
	for i := range im.plain.Nodes {
		if im.nodes[i] == nil {
			im.nodes[i] = im.graph().NewNode(im.class(value.NodeClass, im.plain.Nodes[i].Type))
			im.made++
		} else if err := im.prepareUpdate(im.nodes[i], &im.plain.Nodes[i]); err != nil {
			return err
		}
	}
	for i := range im.plain.Nodes { // after all are made, since a field may hold one
		im.count("nodes", i, len(im.nodes))
		if err := im.setFields(&im.nodes[i].Element, im.plain.Nodes[i].Fields); err != nil {
			return im.plain.Nodes[i].At.Errorf("%v", err)
		}
	}
	return nil
}

// prepareUpdate gives an existing node the type that the file describes, if it has none.
func (im *importer) prepareUpdate(n *graph.Node, described *exchange.Node) error {
	if n.Get("name").IsSet() { // it is not renamed for being called by its id
		described.Fields = slices.DeleteFunc(described.Fields, func(f exchange.Field) bool { return f.Name == "name" && f.Text == described.Key })
	}
	label := typeLabel(&n.Element)
	retyped := described.Type != "" && described.Type != label
	if !retyped && len(described.Fields) == 0 {
		return nil
	}
	if retyped && label != "" {
		return described.At.Errorf("%q has the type %s here, but %s in the graph; make a new node with -merge false", brief(described.Key), described.Type, label)
	}
	if err := im.allow(graph.Write, element{&n.Element}); err != nil {
		return described.At.Errorf("%v", err)
	}
	if retyped {
		names := graph.StoredNames(n.Class())
		slots := make([]value.Value, len(names))
		copy(slots, n.Slots())
		im.graph().Bind(value.NodeClass, described.Type, names).Fill(&n.Instance, slots)
		n.Flags |= value.Changed | graph.Retyped
	}
	return nil
}

// addEdges adds the file's edges, and then one from the root to each entry.
func (im *importer) addEdges(entries []int) error {
	g := im.graph()
	class := g.GenericEdge
	for i := range im.plain.Edges {
		im.count("edges", i, len(im.plain.Edges))
		edge := &im.plain.Edges[i]
		if class.Label != cmp.Or(edge.Type, genericLabel) {
			class = im.class(value.EdgeClass, edge.Type)
		}
		e := g.NewEdge(class)
		err := im.setFields(&e.Element, edge.Fields)
		if err == nil {
			err = g.Connect(e, im.nodes[edge.From], im.nodes[edge.To], edge.TwoWay)
		}
		if from, to := &im.plain.Nodes[edge.From], &im.plain.Nodes[edge.To]; err != nil {
			return fmt.Errorf("%s: the edge from %q to %q cannot be made: %w", from.At.File, brief(from.Key), brief(to.Key), err)
		}
	}
	for _, entry := range entries {
		if err := g.Connect(g.NewEdge(g.GenericEdge), im.root, im.nodes[entry], false); err != nil {
			return err
		}
	}
	return nil
}

func (im *importer) count(what string, done, total int) {
	const stride = 1 << 14
	if im.thread.Poll(); done%stride == stride-1 {
		im.progress("adding %s, %d of %d", what, done+1, total)
	}
}

func (im *importer) setFields(e *graph.Element, fields []exchange.Field) error {
	for _, field := range fields {
		v := value.Str(field.Text)
		if !field.IsString {
			var err error
			if v, err = value.ParseJSON(field.Text); err != nil {
				return fmt.Errorf("the field %q: %w", brief(field.Name), err)
			}
		}
		if im.plain.Whole && (strings.Contains(field.Text, ":uuid:") || strings.Contains(field.Text, heldByKey)) {
			v = im.relink(v)
		}
		if e.Set(field.Name, v); len(e.Class().SlotNames()) > exchange.MaxFields {
			return fmt.Errorf("the type %s has more than %d different fields", e.Class().Label, exchange.MaxFields)
		}
	}
	return nil
}

// relink points the references within a value at the new nodes. The Python jsctl
// also writes a node under "__mem_id__", and a node's id as "urn:uuid:...".
func (im *importer) relink(v value.Value) value.Value {
	switch dict := v.Dict(); {
	case v.IsStr() && strings.HasPrefix(v.Str(), heldByKey):
		return im.nodeOr(strings.TrimPrefix(v.Str(), heldByKey), v)
	case v.IsStr() && strings.HasPrefix(v.Str(), heldByID):
		return im.nodeOr("urn"+strings.TrimPrefix(v.Str(), "jac"), v)
	case v.IsStr() && strings.HasPrefix(v.Str(), "urn:uuid:"):
		if n := graph.NodeOf(im.nodeOr(v.Str(), v)); n != nil {
			return value.Str(im.jid(n.ID))
		}
	case v.List() != nil:
		for i, item := range v.List().Items {
			v.List().Items[i] = im.relink(item)
		}
	case dict != nil:
		if key := dict.GetStr("__mem_id__"); dict.Len() == 1 && key.IsStr() {
			return im.nodeOr(key.Str(), v)
		}
		for key, item := range dict.Clone().All() {
			dict.SetStr(key.Str(), im.relink(item))
		}
	}
	return v
}

// nodeOr gives the node that has a key in the file, or else the fallback.
func (im *importer) nodeOr(key string, fallback value.Value) value.Value {
	if im.byKey == nil {
		im.byKey = make(map[string]*graph.Node, len(im.nodes))
		for i, n := range im.nodes {
			im.byKey[im.plain.Nodes[i].Key] = n
		}
	}
	if n := im.byKey[key]; n != nil {
		return n.Value()
	}
	return fallback
}
