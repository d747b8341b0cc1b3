package shell

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/jsctl/jsctl/session"
)

// converse is the loop at a terminal.
func (s *Shell) converse(ctx context.Context) error {
	editor, err := newEditor(s.console, tabKey{ctx, s})
	if err != nil {
		return err
	}
	defer editor.close()
	s.console.lines, s.console.paging = editor, true
	s.depth++
	defer func() { s.depth-- }()

	past := findHistory()
	for _, line := range past.load() {
		editor.remember(line)
	}
	s.greet(ctx)
	for {
		s.followGraph(ctx)
		s.console.freshLine()
		e, err := s.readEntry(ctx, editor, s.prompt())
		switch {
		case errors.Is(err, ErrInterrupted):
			continue
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		}
		if line := strings.ReplaceAll(e.text, "\n", foldedNewline); s.worthKeeping(line) {
			editor.remember(line)
			past.add(line)
		}
		switch err := s.runEntry(ctx, e); {
		case errors.Is(err, errExit):
			return nil
		case errors.Is(err, errTerminated):
			return err
		case err != nil:
			s.console.Report(err)
		}
	}
}

// worthKeeping leaves out of history what may be secret, and as in bash what starts with a space.
func (s *Shell) worthKeeping(line string) bool {
	return line != "" && line[0] != ' ' && len(line) <= longestRemembered && !s.holdsSecret(line)
}

func (s *Shell) prompt() string {
	prompt := "jaseci > "
	if target := s.service.Target(); target.Remote {
		prompt = "@" + harmless(target.Name) + " " + prompt
	}
	if steps := s.trail.steps; len(steps) > 0 {
		prompt = "(" + harmless(steps[len(steps)-1].Type) + ") " + prompt
	}
	return s.console.paint(bold, prompt)
}

// greet prints the banner: where the session is, and what is active in it.
func (s *Shell) greet(ctx context.Context) {
	c := s.console
	c.Printf("%s jsctl %s\n", c.paint(bold, "Starting Jaseci Shell..."), session.Version())
	ctx, cancel := context.WithTimeout(ctx, lookUpTime)
	defer cancel()
	var graphs []struct{}
	target := s.service.Target()
	place := "session " + target.Name
	if target.Remote {
		place = "server " + target.Name
	}
	if err := s.query(ctx, &graphs, "graph list"); err != nil {
		c.Printf("%s\n", harmless(place))
		if ctx.Err() == nil {
			c.Report(err)
		}
		return
	}
	var master, sentinel, root struct{ Name, JID string }
	parts := []string{place}
	if s.query(ctx, &master, "master self") == nil {
		parts = append(parts, "master "+master.Name)
	}
	if s.query(ctx, &sentinel, "sentinel active get") == nil {
		parts = append(parts, "sentinel "+sentinel.Name)
	} else {
		parts = append(parts, "no active sentinel")
	}
	if s.query(ctx, &root, "graph active get") == nil {
		parts = append(parts, "graph "+firstPart(root.JID))
	} else {
		parts = append(parts, "no active graph")
	}
	c.Printf("%s\n", harmless(strings.Join(parts, ", ")))
	c.Printf("%s\n", c.paint(faint, `Type a command or Jac. "help" lists the commands, Tab completes, Ctrl-D leaves.`))
}

// firstPart shortens an id to what tells it from others at a glance.
func firstPart(jid string) string {
	part, _, _ := strings.Cut(strings.TrimPrefix(jid, "urn:uuid:"), "-")
	return part
}
