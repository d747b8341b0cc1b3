package exchange

import (
	"strconv"
	"strings"
)

func (r *reader) readJSON() error {
	s := &scanner{file: r.file, line: 1}
	read := r.readNodeLink
	if s.peek() == '[' {
		read = r.readObjectList
	}
	if err := read(s); err != nil {
		return err
	}
	if s.peek() != 0 {
		return s.errorf("there is more text after the JSON; a file holds one graph")
	}
	return nil
}

// nodeLink is the outer object of NetworkX's node-link format.
type nodeLink struct {
	nodes, links *scanner // where those lists start
	undirected   bool
	multigraph   bool
	root         *Field // the id of the root, in a file that jsctl wrote
}

func (r *reader) readNodeLink(s *scanner) error {
	doc, err := readOutline(s)
	if err != nil {
		return err
	}
	if doc.nodes == nil {
		return r.at(1).Errorf(`this JSON is not a graph: it has no "nodes", as node-link JSON does, and is not the list that "graph get" prints`)
	}
	r.graph.Whole = doc.root != nil
	count := 0
	err = r.eachObject(doc.nodes, func(members []Field, line int) error {
		count++
		return r.addListedNode(doc, members, count-1, line)
	})
	if err != nil || doc.links == nil {
		return err
	}
	return r.eachObject(doc.links, func(members []Field, line int) error { return r.addLink(doc, members, line) })
}

// readOutline checks the whole document first, since its members come in any order.
func readOutline(s *scanner) (doc nodeLink, err error) {
	doc.multigraph = true // as NetworkX assumes
	err = s.object(func(key string) error {
		start := *s
		switch key {
		case "nodes":
			doc.nodes = &start
		case "links", "edges":
			if doc.links != nil {
				return s.errorf(`there are two lists of edges; keep "links" or "edges"`)
			}
			doc.links = &start
		case "adjacency":
			return s.errorf("this is NetworkX's adjacency format; write the graph with node_link_data")
		case "directed":
			doc.undirected = s.peek() == 'f'
		case "multigraph":
			doc.multigraph = s.peek() == 't'
		case "graph":
			if s.peek() == '{' {
				members, err := s.fields(nil)
				doc.root = find(members, rootMember)
				return err
			}
		}
		return s.skip()
	})
	return doc, err
}

// rootMember is the attribute of the graph that holds the id of its root.
const rootMember = "jsctl_root"

// eachObject visits a list of objects. It uses the slice of members again.
func (r *reader) eachObject(s *scanner, visit func(members []Field, line int) error) error {
	var members []Field
	return s.array(func() (err error) {
		line := s.line
		if members, err = s.fields(members); err != nil {
			return err
		}
		if err := visit(members, line); err != nil {
			return err
		}
		return r.step(s.pos, len(r.file.Text))
	})
}

func (r *reader) addListedNode(doc nodeLink, members []Field, index, line int) error {
	key, written := strconv.Itoa(index), "" // links count the nodes that have no ids
	var fields []Field
	for _, member := range members {
		switch {
		case member.Name == "id":
			if key = member.Text; !r.graph.Whole && find(members, "name") != nil {
				fields = put(fields, member)
			}
		case member.Name == "type" && member.isNull():
		case member.Name == "type" && member.IsString:
			written = member.Text
		default:
			fields = put(fields, unprefixed(member))
		}
	}
	node, err := r.declare(key, written, fields, line)
	if err == nil {
		named := doc.root != nil && (doc.root.IsString || doc.root.Text != "null")
		node.Root = named && doc.root.Text == key
	}
	return err
}

func (r *reader) addLink(doc nodeLink, members []Field, line int) (err error) {
	edge := Edge{TwoWay: doc.undirected}
	if edge.From, err = r.listedEnd(members, "source", line); err != nil {
		return err
	}
	if edge.To, err = r.listedEnd(members, "target", line); err != nil {
		return err
	}
	for _, member := range members {
		switch {
		case member.Name == "source", member.Name == "target", member.Name == "key" && doc.multigraph:
		case member.Name == "type" && member.isNull():
		case member.Name == "type" && member.IsString:
			edge.Type = typeName(member.Text)
		case member.Name == "two_way" && (member.Text == "true" || member.Text == "false"):
			edge.TwoWay = edge.TwoWay || member.Text == "true"
		default:
			edge.Fields = put(edge.Fields, unprefixed(member))
		}
	}
	r.graph.add(edge)
	return nil
}

// listedEnd gives the node that a member of an edge names.
func (r *reader) listedEnd(members []Field, name string, line int) (int, error) {
	end := find(members, name)
	if end == nil {
		return 0, r.at(line).Errorf("the edge has no %q", name)
	}
	index, known := r.byKey[end.Text]
	if !known {
		return 0, r.at(line).Errorf("the edge's %s is %s, which is not the id of any node in the file", name, quote(end.Text))
	}
	return index, nil
}

func unprefixed(field Field) Field {
	field.Name = strings.TrimPrefix(field.Name, fieldPrefix)
	return field
}
