package server

import (
	"net/http"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/cmd/internal/wire"
	"github.com/jsctl/jsctl/session"
)

// route is what the server does with one path.
type route struct {
	methods   []string
	level     session.Level
	tokenless bool               // it ignores a token, so a stale one does no harm
	op        *session.Operation // if it runs one
	parts     []string           // the parameters that follow its path, as in /js/wapi/NAME
	handle    func(*request) answer
}

func (r *route) allowed() string { return strings.Join(r.methods, ", ") }

func (r *route) takes(method string) bool {
	return slices.Contains(r.methods, method) || method == http.MethodHead && r.op == nil && slices.Contains(r.methods, http.MethodGet)
}

// router holds routes by their paths, without a final slash, and by how many parameters follow.
// http.ServeMux would answer for itself in plain text, which the releases' clients cannot read.
type router map[pattern]*route

type pattern struct {
	path  string
	parts int
}

const mostParts = 2

func (rt router) add(path string, r route) {
	rt[pattern{strings.TrimSuffix(path, "/"), len(r.parts)}] = &r
}

// find gives the route of a path, or nil, and the values of its parts.
func (rt router) find(path string) (*route, []string) {
	path = strings.TrimSuffix(path, "/")
	for parts := []string(nil); len(parts) <= mostParts; {
		if r := rt[pattern{path, len(parts)}]; r != nil {
			return r, parts
		}
		last := strings.LastIndexByte(path, '/')
		if last < 0 {
			break
		}
		path, parts = path[:last], slices.Insert(parts, 0, path[last+1:])
	}
	return nil, nil
}

// form is one way to reach an operation, under each prefix of its level.
type form struct {
	word  string
	parts []string
}

func formsOf(op session.Operation) []form {
	forms := []form{{word: wire.Word(op.Name)}}
	for _, alias := range op.Aliases {
		forms = append(forms, form{word: wire.Word(alias)})
	}
	switch op.Name {
	case "walker run":
		return append(forms, form{"wapi", []string{"name"}}, form{"walker", []string{"name"}})
	case "walker callback":
		return append(forms, form{"walker_callback", []string{"nd", "wlk"}})
	}
	return forms
}

func methodsOf(op session.Operation) []string {
	if op.Level == session.Public && (!op.Writes || op.Name == "walker callback") {
		return []string{http.MethodGet, http.MethodPost}
	}
	return []string{http.MethodPost}
}

func (s *server) newRouter() router {
	rt := router{}
	for _, op := range session.Operations() {
		for _, prefix := range wire.Prefixes(op.Level) {
			for _, f := range formsOf(op) {
				rt.add(prefix+f.word, route{
					methods: methodsOf(op), level: op.Level, op: &op, parts: f.parts,
					handle: func(r *request) answer { return s.operate(r, &op) },
				})
			}
		}
	}
	for _, a := range accountRoutes() {
		rt.add(a.path, route{
			methods: a.methods, level: a.level, parts: a.parts, tokenless: a.path == wire.LoginRoute,
			handle: func(r *request) answer { return a.handle(s, r) },
		})
	}
	get := []string{http.MethodGet}
	rt.add("/", route{methods: get, handle: func(*request) answer {
		return encoded(http.StatusOK, map[string]string{"name": "jsctl", "openapi": openAPIRoute})
	}})
	rt.add(openAPIRoute, route{methods: get, handle: func(*request) answer { return answer{status: http.StatusOK, body: s.openAPI()} }})
	return rt
}

// tokenOf gives the token in an Authorization header, if it has one.
func tokenOf(authorization string) string {
	if scheme, token, _ := strings.Cut(authorization, " "); strings.EqualFold(scheme, "token") {
		return strings.TrimSpace(token)
	}
	return ""
}
