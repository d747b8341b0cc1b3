package shell

import (
	"context"
	"errors"
	"io"
)

// converse is the loop at a terminal.
func (s *Shell) converse(ctx context.Context) error {
	editor, err := newEditor(s.console, nil)
	if err != nil {
		return err
	}
	defer editor.close()
	s.console.lines, s.console.paging = editor, true
	s.depth++
	past := findHistory()
	for _, line := range past.load() {
		editor.remember(line)
	}
	for {
		s.console.freshLine()
		e, err := s.readEntry(ctx, editor, "jaseci > ")
		if err == nil {
			if !s.holdsSecret(e.text) {
				editor.remember(e.text)
				past.add(e.text)
			}
			if err = s.runEntry(ctx, e); err != nil && !errors.Is(err, errExit) {
				s.console.Report(err)
			}
		}
		if err == io.EOF || errors.Is(err, errExit) {
			return nil
		}
	}
}
