package shell

import (
	"context"
	"io"

	"github.com/jsctl/jsctl/session"
)

// entry is what the user gives the shell at one time: a command line or Jac, on one line or several.
type entry struct {
	text string
}

func (s *Shell) readEntry(ctx context.Context, lines lineReader, prompt string) (entry, error) {
	text, err := lines.readLine(ctx, prompt)
	for err == nil {
		if _, unfinished := split(text); unfinished == nil {
			break
		}
		more, err := lines.readLine(ctx, "   ... > ")
		if err == io.EOF {
			break
		} else if err != nil {
			return entry{}, err
		}
		text += "\n" + more
	}
	return entry{text: text}, err
}

func (s *Shell) runEntry(ctx context.Context, e entry) error {
	words, err := split(e.text)
	if err != nil {
		return &session.UsageError{Message: err.Error()}
	}
	if len(words) == 0 {
		return nil
	}
	return s.service.Execute(ctx, words)
}
