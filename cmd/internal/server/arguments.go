package server

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/jsctl/jsctl/cmd/internal/wire"
	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/session"
)

// mostFormParts bounds the fields and files of a multipart body.
const mostFormParts = 1000

// arguments is what a request says in its body, its query and its path.
type arguments struct {
	values  map[string]json.RawMessage
	files   map[string]lang.Upload
	command wire.Command
	query   url.Values
	body    json.RawMessage // as a walker sees it
}

// read gathers the arguments. The query overrides the body, and the path both.
func (r *request) read(body io.Reader, to *route, parts []string) error {
	data, err := io.ReadAll(body)
	if err == nil {
		err = r.parseBody(data, to.op)
	}
	if err != nil {
		return fmt.Errorf("the body cannot be read: %w", err)
	}
	if r.URL.RawQuery != "" {
		if r.query, err = url.ParseQuery(r.URL.RawQuery); err != nil {
			return fmt.Errorf("the query cannot be read: %w", err)
		}
		r.setAll(r.query)
	}
	for i, name := range to.parts {
		r.values[name] = quoted(parts[i])
	}
	return nil
}

func (r *request) parseBody(data []byte, op *session.Operation) (err error) {
	r.values = map[string]json.RawMessage{}
	mediaType, params := r.Header.Get("Content-Type"), map[string]string(nil)
	if mediaType != jsonType {
		mediaType, params, _ = mime.ParseMediaType(mediaType)
	}
	switch text := bytes.TrimSpace(data); {
	case len(text) == 0:
	case mediaType == "multipart/form-data":
		err = r.parseMultipart(multipart.NewReader(bytes.NewReader(data), params["boundary"]), op)
	case mediaType == "application/x-www-form-urlencoded" && text[0] != '{': // curl -d calls JSON a form
		var form url.Values
		form, err = url.ParseQuery(string(text))
		r.setAll(form)
	default:
		r.body, err = parseObject(data, &r.values)
	}
	if command, ok := r.values[wire.CommandKey]; ok && err == nil {
		delete(r.values, wire.CommandKey)
		r.body, err = nil, json.Unmarshal(command, &r.command)
	}
	if r.body == nil && err == nil {
		r.body, err = json.Marshal(r.values)
	}
	return err
}

// parseObject reads a JSON object as editors save it, and gives it in UTF-8.
func parseObject(data []byte, members *map[string]json.RawMessage) (json.RawMessage, error) {
	if !bytes.HasPrefix(data, []byte(`{"`)) || !utf8.Valid(data) {
		text, err := source.Decode(data)
		if err != nil {
			return nil, err
		}
		data = []byte(strings.TrimSpace(text))
	}
	if !bytes.HasPrefix(data, []byte("{")) {
		return nil, errors.New("it must be a JSON object, a URL-encoded form or a multipart form")
	}
	err := json.Unmarshal(data, members)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		err = fmt.Errorf("it is not valid JSON: %w, at byte %d", err, syntax.Offset)
	}
	return data, err
}

func (a *arguments) setAll(form url.Values) {
	for name, values := range form {
		a.values[name] = quoted(values[len(values)-1])
	}
}

func (a *arguments) parseMultipart(form *multipart.Reader, op *session.Operation) error {
	ids := map[string][]string{} // by field
	for range mostFormParts + 1 {
		part, err := form.NextPart()
		if err == io.EOF {
			return a.listUploads(ids)
		} else if err != nil {
			return err
		}
		content, err := io.ReadAll(part)
		if err != nil {
			return err
		}
		upload := lang.Upload{Name: part.FileName(), ContentType: part.Header.Get("Content-Type"), Field: part.FormName(), Content: content}
		switch {
		case upload.Name == "":
			a.values[upload.Field] = quoted(string(content))
		case upload.Field == "ctx" && strings.HasPrefix(upload.ContentType, jsonType):
			a.values["ctx"], err = parseObject(content, new(map[string]json.RawMessage))
		case takesCode(op, upload.Field):
			err = a.setCode(upload)
		default:
			ids[upload.Field] = append(ids[upload.Field], a.addUpload(upload))
		}
		if err != nil {
			return fmt.Errorf("the file %q: %w", upload.Name, err)
		}
	}
	return fmt.Errorf("it has more than %d parts", mostFormParts)
}

func takesCode(op *session.Operation, name string) bool {
	if op == nil {
		return false
	}
	p, ok := op.Param(name)
	return ok && p.Type == session.Code
}

func (a *arguments) setCode(upload lang.Upload) error {
	text, err := source.Decode(upload.Content)
	if a.command.Paths == nil {
		a.command.Paths = map[string]string{}
	}
	a.values[upload.Field], a.command.Paths[upload.Field] = quoted(text), upload.Name
	return err
}

func (a *arguments) addUpload(upload lang.Upload) string {
	var id graph.UUID
	_, _ = rand.Read(id[:]) // never fails
	id[6], id[8] = id[6]&0x0f|0x40, id[8]&0x3f|0x80
	if a.files == nil {
		a.files = map[string]lang.Upload{}
	}
	a.files[id.String()] = upload
	return id.String()
}

// listUploads puts each field's ids in ctx, if there is one, and else among the arguments.
func (a *arguments) listUploads(ids map[string][]string) (err error) {
	if len(ids) == 0 {
		return nil
	}
	into, ctx := a.values, a.text("ctx")
	if ctx != "" {
		into = map[string]json.RawMessage{}
		if _, err := parseObject([]byte(ctx), &into); err != nil {
			return fmt.Errorf("ctx: %w", err)
		}
	}
	for field, list := range ids {
		into[field], _ = json.Marshal(list) // strings always encode
	}
	if ctx != "" {
		a.values["ctx"], err = json.Marshal(into)
	}
	return err
}

// text gives an argument that is a string as it is, any other as JSON, and "" for none.
func (a *arguments) text(name string) (text string) {
	if raw := a.values[name]; raw != nil && json.Unmarshal(raw, &text) != nil {
		return string(raw)
	}
	return text
}

func quoted(text string) json.RawMessage {
	data, _ := json.Marshal(text) // a string always encodes
	return data
}

// context gives the request as a walker sees it. The token is left out, since the walker may be another user's.
func (r *request) context() json.RawMessage {
	headers := map[string]string{"Host": r.Host}
	for name, values := range r.Header {
		if name != "Authorization" || r.caller.Token == "" {
			headers[name] = strings.Join(values, ",")
		}
	}
	query := map[string]string{}
	for name, values := range r.query {
		query[name] = values[len(values)-1]
	}
	data, _ := json.Marshal(struct { // the body has been parsed, so it encodes
		Method  string            `json:"method"`
		Headers map[string]string `json:"headers"`
		Query   map[string]string `json:"query"`
		Body    json.RawMessage   `json:"body"`
	}{r.Method, headers, query, r.body})
	return data
}
