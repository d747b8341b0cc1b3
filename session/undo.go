package session

import (
	"fmt"

	"github.com/jsctl/jsctl/session/internal/vault"
)

func undoOperations() []Operation {
	return []Operation{{
		Name: "undo", Topic: TopicSession, Level: User, Writes: true, permanent: true,
		Summary: "Revert your last command that changed the session",
		Help: fmt.Sprintf("Each master can go back %d commands, or as many as fit in %d MB. "+
			"Undo refuses if another user has since changed the same data. "+
			"It does not touch files, accounts made with \"user create\", or which master you act as.",
			vault.HistorySteps, vault.HistoryBytes>>20),
		Example: "undo",
		run:     travel((*vault.Tx).Undo, "Undid"),
	}, {
		Name: "redo", Topic: TopicSession, Level: User, Writes: true, permanent: true,
		Summary: "Bring back what the last undo reverted",
		Help:    "It restores the data and runs nothing. Any other command that changes the session ends the chance.",
		Example: "redo",
		run:     travel((*vault.Tx).Redo, "Redid"),
	}}
}

// travel makes the handler that takes one step through the history.
func travel(step func(*vault.Tx) (string, error), verb string) func(*call) (any, error) {
	return func(c *call) (any, error) {
		if c.within != nil {
			return nil, fmt.Errorf("%s cannot be called while a program runs", c.op.Name)
		}
		command, err := step(c.tx)
		undo, redo := c.tx.History()
		return succeeded("%s: %s", verb, command).with("undo_left", undo).with("redo_left", redo), err
	}
}
