package shell

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jsctl/jsctl/session"
)

// edgesShown is how many edges of a hub one look lists.
const edgesShown = 20

// trail is where the user stands in the graph, and the way there.
type trail struct {
	root  string          // the id of the active graph when the way began
	steps []session.Place // none at the root

	looked     *session.View // the last look, whose numbers cd takes
	lookedFrom string        // the id of the active graph at that time
}

func (s *Shell) placeCommands() []Command {
	return []Command{{
		Operation: session.Operation{
			Name: "look", Topic: session.TopicSession, Level: session.Local,
			Summary: "Show the fields and the numbered edges of the node you stand on",
			Example: "look\nlook -from 21\nlook home",
			Params: []session.Param{
				{Name: "nd", Type: session.ID, Bare: true, Complete: session.CompleteAlias, Help: "another node to look at"},
				{Name: "from", Type: session.Int, Default: "1", Help: "the number of the first edge to list"},
				{Name: "limit", Type: session.Int, Default: strconv.Itoa(edgesShown), Help: "the most edges to list"},
			},
		},
		Run: s.look,
	}, {
		Operation: session.Operation{
			Name: "cd", Topic: session.TopicSession, Level: session.Local,
			Summary: "Move to a node, where Jac and walkers then start",
			Help:    `The place is a number from the last look, an id, an alias, ".." for the step before, or "/" for the root. Numbers and ".." can be joined by "/".`,
			Example: "cd 2\ncd ../1\ncd home\ncd /",
			Params:  []session.Param{{Name: "place", Bare: true, Default: "/", Complete: session.CompleteAlias, Help: "where to go"}},
		},
		ShellOnly: true,
		Run:       s.cd,
	}, {
		Operation: session.Operation{
			Name: "pwd", Topic: session.TopicSession, Level: session.Local,
			Summary: "Show the way from the root to the node you stand on",
			Example: "pwd",
		},
		ShellOnly: true,
		Run:       s.pwd,
	}}
}

// query calls an operation, with names and values in turn as its arguments, and decodes the result.
func (s *Shell) query(ctx context.Context, into any, operation string, args ...string) error {
	req := session.Request{Operation: operation, Args: map[string]string{}, Variables: &s.variables}
	for pair := range slices.Chunk(args, 2) {
		if pair[1] != "" {
			req.Args[pair[0]] = pair[1]
		}
	}
	result, err := s.service.Call(ctx, req)
	if err != nil {
		return err
	}
	return json.Unmarshal(result.JSON, into)
}

// view looks at a node, or at the root of the active graph if nd is empty.
func (s *Shell) view(ctx context.Context, nd, from, limit string) (*session.View, error) {
	view := &session.View{}
	return view, s.query(ctx, view, "graph node look", "nd", nd, "from", from, "limit", limit)
}

// here gives the id of the node that the user stands on, or "" for the root. Other commands and
// other processes may have changed the active graph, which leads back to its root, or deleted the
// node. That is an error, once, so that nothing meant for one node is done to another.
func (s *Shell) here(ctx context.Context) (string, error) {
	t := &s.trail
	if len(t.steps) == 0 {
		return "", nil
	}
	root, err := s.activeRoot(ctx)
	if err != nil {
		return "", err
	}
	if root != t.root {
		*t = trail{}
		return "", nil
	}
	last := t.steps[len(t.steps)-1]
	view, err := s.view(ctx, last.JID, "", "0")
	switch {
	case ctx.Err() != nil:
		return "", context.Cause(ctx)
	case err != nil:
		t.steps = t.steps[:len(t.steps)-1]
		return "", fmt.Errorf("%s, where you stood, is gone; you are now one step back, at %s", last.Title, t.title())
	}
	t.steps[len(t.steps)-1] = view.Place
	return last.JID, nil
}

// followGraph leaves the trail if another graph has been made active, so that the prompt tells the truth.
func (s *Shell) followGraph(ctx context.Context) {
	if len(s.trail.steps) == 0 {
		return
	}
	const patience = 200 * time.Millisecond // a busy session must not hold up the prompt
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if root, err := s.activeRoot(ctx); err == nil && ctx.Err() == nil && root != s.trail.root {
		s.trail = trail{}
	}
}

// activeRoot gives the id of the active graph, or "" if there is none.
func (s *Shell) activeRoot(ctx context.Context) (string, error) {
	var aliases map[string]string
	if err := s.query(ctx, &aliases, "alias list"); err != nil {
		return "", err
	}
	if root, set := aliases["active:graph"]; set {
		return root, nil
	}
	var root struct{ JID string }
	_ = s.query(ctx, &root, "graph active get") // a graph stays active when the aliases are cleared
	return root.JID, nil
}

func (t *trail) title() string {
	if len(t.steps) == 0 {
		return "the root"
	}
	return t.steps[len(t.steps)-1].Title
}

func (s *Shell) look(ctx context.Context, req session.Request) (_ *session.Result, err error) {
	nd, given := req.Args["nd"]
	if _, notNumber := strconv.Atoi(nd); notNumber == nil {
		nd, err = s.neighbour(ctx, nd)
	} else if !given {
		nd, err = s.here(ctx)
	}
	if err != nil {
		return nil, err
	}
	view, err := s.view(ctx, nd, req.Args["from"], req.Args["limit"])
	if err != nil {
		return nil, err
	}
	s.trail.looked = view
	if s.trail.lookedFrom, err = s.activeRoot(ctx); err != nil {
		return nil, err
	}
	return Text(describeView(view, true)), nil
}

func describeView(view *session.View, canPage bool) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s  %s\n", view.Type, view.JID)
	describeFields(&text, view.Fields)
	last := 0
	for _, edge := range view.Edges {
		fmt.Fprintf(&text, "%4d  %s %s\n", edge.Number, edge.Arrow, edge.Title)
		last = edge.Number
	}
	switch more := view.Degree - last; {
	case view.Degree == 0:
		text.WriteString("  no edges\n")
	case last == 0:
		fmt.Fprintf(&text, "  its edges end at number %d\n", view.Degree)
	case more > 0 && canPage:
		fmt.Fprintf(&text, "      and %d more (look -from %d)\n", more, last+1)
	case more > 0:
		fmt.Fprintf(&text, "      and %d more\n", more)
	}
	return text.String()
}

func describeFields(text *strings.Builder, fields []session.Field) {
	for _, field := range fields {
		fmt.Fprintf(text, "  %s = %s\n", field.Name, field.Value)
	}
}

// neighbour gives the node at the end of an edge by its number: in the last look, or else at this node.
func (s *Shell) neighbour(ctx context.Context, number string) (string, error) {
	from, err := s.here(ctx)
	if err != nil {
		return "", err
	}
	root, err := s.activeRoot(ctx)
	if err != nil {
		return "", err
	}
	if looked := s.trail.looked; looked != nil && s.trail.lookedFrom == root {
		for _, edge := range looked.Edges {
			if strconv.Itoa(edge.Number) == number {
				return edge.JID, nil
			}
		}
		from = looked.JID
	}
	view, err := s.view(ctx, from, number, "1")
	if err != nil {
		return "", err
	}
	if len(view.Edges) == 0 {
		return "", fmt.Errorf("%s has no edge number %s; it has %d", view.Title, number, view.Degree)
	}
	return view.Edges[0].JID, nil
}

func (s *Shell) cd(ctx context.Context, req session.Request) (*session.Result, error) {
	before := s.trail
	before.steps = slices.Clone(before.steps)
	for _, hop := range hops(req.Args["place"]) {
		if err := s.move(ctx, hop); err != nil {
			if len(hops(req.Args["place"])) > 1 {
				s.trail = before
			}
			return nil, err
		}
		s.trail.looked = nil
	}
	return nil, nil
}

// hops splits a path of numbers and "..". Anything else is one id or alias, which may hold slashes.
func hops(place string) []string {
	if strings.Trim(place, "0123456789./") != "" {
		return []string{place}
	}
	list := strings.FieldsFunc(place, func(r rune) bool { return r == '/' })
	if strings.HasPrefix(place, "/") {
		list = slices.Insert(list, 0, "/")
	}
	return list
}

func (s *Shell) move(ctx context.Context, hop string) (err error) {
	t := &s.trail
	switch _, notNumber := strconv.Atoi(hop); {
	case hop == "/":
		*t = trail{}
		return nil
	case hop == ".":
		return nil
	case hop == "..":
		t.steps = t.steps[:max(len(t.steps)-1, 0)]
		return nil
	case notNumber == nil:
		if hop, err = s.neighbour(ctx, hop); err != nil {
			return err
		}
	}
	view, err := s.view(ctx, hop, "", "0")
	if err != nil && t.looked != nil && slices.ContainsFunc(t.looked.Edges, func(e session.Way) bool { return e.JID == hop }) {
		return fmt.Errorf(`%w; the numbers are those of the last "look", so look again`, err)
	} else if err != nil {
		return err
	}
	root, err := s.activeRoot(ctx)
	if err != nil {
		return err
	}
	if root != t.root || view.JID == root {
		*t = trail{root: root}
	}
	if again := slices.IndexFunc(t.steps, func(p session.Place) bool { return p.JID == view.JID }); again >= 0 {
		t.steps = t.steps[:again] // a way that comes back on itself is cut short
	}
	if view.JID != root {
		t.steps = append(t.steps, view.Place)
	}
	return nil
}

func (s *Shell) pwd(ctx context.Context, _ session.Request) (*session.Result, error) {
	if _, err := s.here(ctx); err != nil {
		return nil, err
	}
	way := "root"
	for _, step := range s.trail.steps {
		way += " / " + step.Title
	}
	return Text(way + "\n"), nil
}
