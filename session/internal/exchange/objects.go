package exchange

import (
	"slices"

	"github.com/jsctl/jsctl/lang/source"
)

const askForDetails = `print the graph with "graph get -detailed true"`

// readObjectList reads what "graph get" prints, here and in the Python jsctl: nodes, then edges.
func (r *reader) readObjectList(s *scanner) error {
	r.graph.Whole = true
	again, warned := *s, false
	if err := r.eachObject(s, r.addPrintedNode); err != nil {
		return err
	}
	if len(r.graph.Nodes) == 0 {
		return r.at(1).Errorf("the list holds no nodes")
	}
	return r.eachObject(&again, func(members []Field, line int) error {
		if member(members, "j_type") != "edge" {
			return nil
		}
		if find(members, "bidirected") == nil && !warned {
			warned = true
			r.warn(line, "the file does not say which edges are two-way, and leaves out private fields; to keep both, %s", askForDetails)
		}
		return r.addPrintedEdge(members, line)
	})
}

func member(members []Field, name string) string {
	if found := find(members, name); found != nil {
		return found.Text
	}
	return ""
}

func (r *reader) addPrintedNode(members []Field, line int) error {
	kind := member(members, "j_type")
	switch {
	case kind == "edge":
		return nil
	case kind != "node" && kind != "graph", member(members, "jid") == "":
		return r.at(line).Errorf(`this is not a node or an edge as "graph get" prints them; node-link JSON is an object with "nodes" and "links"`)
	}
	fields, err := r.context(members, line)
	if err != nil {
		return err
	}
	node, err := r.declare(member(members, "jid"), member(members, "name"), fields, line)
	if err != nil {
		return err
	}
	// A graph may lead to other users' roots; the first is its own.
	node.Root = kind == "graph" && !r.hasRoot
	r.hasRoot = r.hasRoot || node.Root
	return nil
}

func (r *reader) addPrintedEdge(members []Field, line int) (err error) {
	if find(members, "from_node_id") == nil {
		return r.at(line).Errorf("the edge does not say which nodes it joins, as in release 1.3's short form; %s", askForDetails)
	}
	edge := Edge{Type: typeName(member(members, "name")), TwoWay: member(members, "bidirected") == "true"}
	if edge.From, err = r.listedEnd(members, "from_node_id", line); err != nil {
		return err
	}
	if edge.To, err = r.listedEnd(members, "to_node_id", line); err != nil {
		return err
	}
	edge.Fields, err = r.context(members, line)
	r.graph.add(edge)
	return err
}

// context gives an object's fields, without the list of private names that the Python jsctl keeps among them.
func (r *reader) context(members []Field, line int) ([]Field, error) {
	object := member(members, "context")
	if object == "" || object == "{}" {
		return nil, nil
	}
	fields, err := (&scanner{file: source.NewFile("", object)}).fields(nil)
	if err != nil {
		return nil, r.at(line).Errorf(`the "context" is not an object of at most %d fields`, MaxFields)
	}
	return slices.DeleteFunc(fields, func(f Field) bool { return f.Name == "_private" }), nil
}
