// Package wire is what the server and its client agree on.
//
// The routes and plain answers are those of the Jaseci releases. A plain answer has only the
// result, so a client that is to print what a local command would asks for a [Report] instead.
package wire

import (
	"strings"

	"github.com/jsctl/jsctl/session"
)

// LoginRoute takes an email address and a password, and gives a token.
const LoginRoute = "/user/token/"

// Prefixes gives the starts of a level's routes: release 1.4's, then release 1.3's. The local level has none.
func Prefixes(level session.Level) []string {
	switch level {
	case session.Public:
		return []string{"/js_public/", "/public/"}
	case session.User:
		return []string{"/js/", "/jac/"}
	case session.Admin:
		return []string{"/js_admin/", "/admin/"}
	}
	return nil
}

// Word gives the last part of the route of an operation's name.
func Word(name string) string { return strings.ReplaceAll(name, " ", "_") }

// Route gives the path of an operation that is not local.
func Route(op session.Operation) string { return Prefixes(op.Level)[0] + Word(op.Name) }

// ReportType is the media type of a [Report], and the Accept header that asks for one.
const ReportType = "application/vnd.jsctl.report+json"

// CommandKey is the member of a request's body that holds a [Command].
const CommandKey = "_command"

// Command is what a command line knows beyond its arguments. The fields are those of [session.Request].
type Command struct {
	Paths     map[string]string `json:"paths,omitempty"`
	Output    string            `json:"output,omitempty"`
	Variables []byte            `json:"variables,omitempty"`
}

// Report is all that came of an operation. It holds bytes, since neither printing nor results need be valid JSON.
type Report struct {
	Printed   session.Passages `json:"printed,omitempty"`
	Result    *Result          `json:"result,omitempty"`
	Variables []byte           `json:"variables,omitempty"`
	Error     string           `json:"error,omitempty"`
	Usage     bool             `json:"usage,omitempty"` // the error is a [session.UsageError]
}

// Result is a [session.Result] whose stream has been written out.
type Result struct {
	JSON      []byte `json:"json,omitempty"`
	Custom    []byte `json:"custom,omitempty"`
	Status    int    `json:"status,omitempty"`
	Document  []byte `json:"document,omitempty"`
	MediaType string `json:"media_type,omitempty"` // set if there is a document, even an empty one
	Binary    bool   `json:"binary,omitempty"`
	Bulky     bool   `json:"bulky,omitempty"`
}

// Refusal is the body of an answer that no operation gave.
type Refusal struct {
	Detail string `json:"detail"`
}
