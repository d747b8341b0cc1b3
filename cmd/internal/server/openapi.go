package server

import (
	"encoding/json"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/jsctl/jsctl/cmd/internal/wire"
	"github.com/jsctl/jsctl/session"
)

const openAPIRoute = "/openapi.json"

// object is a JSON object of the OpenAPI document.
type object = map[string]any

// endpoint is what the document says of one path.
type endpoint struct {
	path, tag, summary, help string
	methods, parts           []string
	level                    session.Level
	params                   []session.Param
	success                  int
}

// describeAPI gives the OpenAPI 3 document of the routes, under release 1.4's prefixes.
func describeAPI() []byte {
	paths := object{}
	for _, op := range session.Operations() {
		if op.Level == session.Local {
			continue
		}
		for _, f := range formsOf(op) {
			endpoint{
				path: wire.Prefixes(op.Level)[0] + f.word, tag: string(op.Topic), summary: op.Summary, help: op.Help,
				methods: methodsOf(op), parts: f.parts, level: op.Level, params: op.Params, success: http.StatusOK,
			}.addTo(paths)
		}
	}
	for _, a := range accountRoutes() {
		endpoint{
			path: a.path, tag: "Accounts", summary: a.summary,
			methods: a.methods, parts: a.parts, level: a.level, params: a.params, success: a.success,
		}.addTo(paths)
	}
	return encoded(http.StatusOK, object{
		"openapi": "3.0.3",
		"info": object{
			"title": "jsctl", "version": session.Version(),
			"description": "The operations of the Jaseci machine. Release 1.3's prefixes /public/, /jac/ and /admin/ work too. " +
				`An operation that fails answers 200 with "success": false.`,
		},
		"paths": paths,
		"components": object{
			"securitySchemes": object{"token": object{
				"type": "apiKey", "in": "header", "name": "Authorization", "description": `"token ", and then what ` + wire.LoginRoute + " gives",
			}},
			"responses": object{"Refusal": object{
				"description": "The request was refused, or the walker set a status of its own",
				"content":     object{jsonType: object{"schema": object{"properties": object{"detail": object{"type": "string"}}}}},
			}},
		},
	}).body
}

func (e endpoint) addTo(paths object) {
	for _, part := range e.parts {
		e.path = strings.TrimSuffix(e.path, "/") + "/{" + part + "}"
	}
	item := object{}
	for _, method := range e.methods {
		item[strings.ToLower(method)] = e.operation(method)
	}
	paths[e.path] = item
}

func (e endpoint) operation(method string) object {
	success := object{"description": http.StatusText(e.success)}
	if e.success != http.StatusNoContent {
		success["content"] = object{jsonType: object{"schema": object{"nullable": true}}}
	}
	words := strings.FieldsFunc(method+e.path, func(r rune) bool { return strings.ContainsRune("/{}", r) })
	operation := object{
		"operationId": strings.ToLower(strings.Join(words, "_")), "summary": e.summary, "tags": []string{e.tag},
		"responses": object{strconv.Itoa(e.success): success, "default": object{"$ref": "#/components/responses/Refusal"}},
	}
	if e.help != "" {
		operation["description"] = e.help
	}
	if e.level != session.Public {
		operation["security"] = []object{{"token": []string{}}}
	}
	var parameters []object
	var inBody []session.Param
	for _, p := range e.params {
		switch {
		case slices.Contains(e.parts, p.Name):
			parameters = append(parameters, object{"name": p.Name, "in": "path", "required": true, "schema": schemaOf(p)})
		case method != http.MethodGet:
			inBody = append(inBody, p)
		case e.level == session.Public && p.Type != session.Dict:
			parameters = append(parameters, object{"name": p.Name, "in": "query", "required": p.Required, "schema": schemaOf(p)})
		}
	}
	if parameters != nil {
		operation["parameters"] = parameters
	}
	if inBody != nil {
		operation["requestBody"] = bodyOf(inBody)
	}
	return operation
}

func bodyOf(params []session.Param) object {
	properties := object{}
	var required []string
	for _, p := range params {
		if properties[p.Name] = schemaOf(p); p.Required {
			required = append(required, p.Name)
		}
	}
	schema := object{"type": "object", "properties": properties}
	if required != nil {
		schema["required"] = required
	}
	return object{"required": required != nil, "content": object{jsonType: object{"schema": schema}}}
}

func schemaOf(p session.Param) object {
	schema := object{"type": "string", "description": p.Help}
	var fallback any = json.RawMessage(p.Default)
	switch p.Type {
	case session.Bool:
		schema["type"] = "boolean"
	case session.Int:
		schema["type"] = "integer"
	case session.Dict:
		schema["type"] = "object"
	case session.List:
		schema["type"], schema["items"] = "array", object{}
	case session.Code:
		schema["description"], fallback = p.Help+" (the text itself, not a path)", p.Default
	default:
		if fallback = p.Default; p.Secret {
			schema["format"] = "password"
		}
	}
	if p.Default != "" {
		schema["default"] = fallback
	}
	if p.Choices != nil {
		schema["enum"] = p.Choices
	}
	return schema
}
