package lang

import (
	"github.com/jsctl/jsctl/lang/internal/actions"
	"github.com/jsctl/jsctl/lang/value"
)

// Upload is a file that came with a request: its Name, ContentType, form Field and Content.
type Upload = actions.Upload

// Service is a web server that offers actions. Describe lists them, and Action gives one to lend to a run.
type Service = actions.Service

// lend makes the caller's actions, log, request and files known to the libraries.
func lend(t *value.Thread, env Env) {
	value.SetLocal(t, &actions.Lent{Actions: env.Actions, Log: env.Log, Request: env.Request, Files: env.Files})
}

// FindAction returns the built-in action with a full name such as "std.out", or nil.
func FindAction(name string) *value.Builtin { return actions.Find(name) }

// ActionOutOfScope says why an action of Jaseci's is not built in. It gives nil for any other name.
func ActionOutOfScope(name string) error { return actions.OutOfScope(name) }

// ActionNames lists the built-in actions.
func ActionNames() []string { return actions.Names() }
