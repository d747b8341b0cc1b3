package lang

import "github.com/jsctl/jsctl/lang/value"

// lend makes the caller's actions, log and request known to the libraries.
func lend(t *value.Thread, env Env) {}

// FindAction returns the built-in action with a full name such as "std.out", or nil.
func FindAction(name string) *value.Builtin { return nil }

// ActionNames lists the built-in actions.
func ActionNames() []string { return nil }
