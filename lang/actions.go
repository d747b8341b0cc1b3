package lang

import (
	"github.com/jsctl/jsctl/lang/internal/actions"
	"github.com/jsctl/jsctl/lang/value"
)

// lend makes the caller's actions, log and request known to the libraries.
func lend(t *value.Thread, env Env) {
	value.SetLocal(t, &actions.Lent{Actions: env.Actions, Log: env.Log, Request: env.Request})
}

// FindAction returns the built-in action with a full name such as "std.out", or nil.
func FindAction(name string) *value.Builtin { return actions.Find(name) }

// ActionNames lists the built-in actions.
func ActionNames() []string { return actions.Names() }
