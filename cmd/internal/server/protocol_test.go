package server

import (
	"bytes"
	"mime/multipart"
	"net/textproto"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/jsctl/jsctl/cmd/internal/wire"
	"github.com/jsctl/jsctl/session"
)

const echo = "walker echo { has word: any = \"none\"; can go with `root entry { print(\"heard\", self.word); report self.word; } }"

func TestArgumentsComeInEveryForm(t *testing.T) {
	s := newSite(t)
	user := s.user("una")
	user.register(echo)
	for _, c := range []struct{ path, mediaType, body, want string }{
		{"/js/walker_run", jsonType, `{"name": "echo", "ctx": {"word": "é"}}`, "é"},
		{"/jac/walker_run", jsonType + "; charset=utf-8", `{"name": "echo", "ctx": {"word": "a"}, "nd": null, "output": ""}`, "a"},
		{"/js/walker_run", jsonType, `{"name": "echo", "ctx": "{\"word\": \"b\"}", "_req_ctx": "{}", "profiling": false}`, "b"},
		{"/js/walker_run", jsonType, "\ufeff {\"name\": \"echo\", \"ctx\": \"\"}\r\n", "none"},
		{"/js/walker_run", jsonType, "{\"name\": \"echo\", \"ctx\": {\"word\": \"caf\xe9\"}}", "café"},
		{"/js/walker_run", formType, `name=echo&ctx=%7B%22word%22%3A%22c%22%7D&profiling=no`, "c"},
		{"/js/walker_run", formType, `{"name": "echo", "ctx": {"word": "d&e=f"}}`, "d&e=f"},
		{"/js/walker_run?name=echo", jsonType, `{"name": "other"}`, "none"},
		{"/js/wapi/echo?name=other", "", ``, "none"},
		{"/js/wapi", jsonType, `{"name": "echo"}`, "none"},
		{"/jac/walker/echo", "", `{"ctx": {"word": "g"}}`, "g"},
	} {
		if got := user.send(t.Context(), "POST", c.path, c.body, "Content-Type", c.mediaType).is(200).hasHeader("Content-Type", jsonType); got.text("report", 0) != c.want {
			t.Errorf("%s: %s", got.request, got.body)
		}
	}
	if log := s.log.String(); !strings.Contains(log, `path=/js/wapi/echo status=200`) || !strings.Contains(log, `account=2 printed="heard g\n"`) || strings.Contains(log, "other") {
		t.Errorf("the log is\n%s", log)
	}
}

func TestEveryAnswerIsJSON(t *testing.T) {
	s := newSite(t)
	user := s.user("una")
	user.register(echo + ` walker odd { can go with entry { report [float("nan"), -float("inf"), "NaN \" Infinity"]; } }`)
	for _, c := range []struct {
		method, path, body string
		status             int
		want               string
	}{
		{"GET", "/", "", 200, openAPIRoute},
		{"GET", "/js_public/health", "", 200, "true"},
		{"POST", "/js/nothing", "", 404, `{"detail":`},
		{"POST", "/js/graph_list/x", "", 404, `{"detail":`},
		{"GET", "/js/graph_list", "", 405, `{"detail":`},
		{"POST", "/js/graph_list", `{"a": `, 400, "not valid JSON"},
		{"POST", "/js/graph_list", `[1]`, 400, "must be a JSON object"},
		{"POST", "/js/graph_list", `null`, 400, "must be a JSON object"},
		{"POST", "/js/graph_list", "\x00\x01\x02", 400, "cannot be read"},
		{"POST", "/js/graph_list", `{"a":` + strings.Repeat("[", 20000), 400, "not valid JSON"},
		{"POST", "/js/graph_list?a=%zz", "", 400, "query"},
		{"POST", "/js/graph_list", `{"detailed": "perhaps"}`, 200, `{"success":false,"response":"-detailed must be true or false`},
		{"POST", "/js/walker_run", "", 200, `{"success":false,"response":"walker run needs -name`},
		{"POST", "/js/graph_get", `{"mode": "dot"}`, 200, `digraph root {\n`},
		{"POST", "/js/graph_export", "", 200, `"nodes"`},
		{"POST", "/js/wapi/odd", "", 200, `[[null,null,"NaN \" Infinity"]]`},
	} {
		user.send(t.Context(), c.method, c.path, c.body).is(c.status).hasHeader("Content-Type", jsonType).has(c.want).text()
	}
}

const classic = `
walker created { report:status = 201; report "made"; }
walker teapot { report:status = 418; report:custom = {"short": "stout"}; }
walker unheard { report:status = 101; }
walker broken { report 1; report 1 / 0; }
walker asked { report global.info["request_context"]; }
walker download {
    can fh.new, fh.open, fh.write, fh.close;
    id = fh.new('a "b".csv', "text/csv");
    fh.open(id, "w");
    fh.write(id, "x,y");
    fh.close(id);
    report:file = id;
}
walker upload { has note, docs; can fh.read; report note; for id in docs: report fh.read(id); }
walker hook: public { has word = "none"; report word; report global.info["request_context"]["body"]; }`

func TestWalkersShapeTheAnswer(t *testing.T) {
	user := newSite(t).user("una")
	user.register(classic)
	user.run("created").is(201).has(`"status_code":201`, `"report":["made"]`)
	if got := user.run("teapot").is(418); got.body != `{"short":"stout"}` {
		t.Errorf("the custom body is %s", got.body)
	}
	user.run("unheard").is(200)
	user.run("broken").is(200).has(`"success":false`, `"errors":[`)
	file := user.run("download").is(200).hasHeader("Content-Type", "text/csv").hasHeader("Content-Disposition", `attachment; filename="a \"b\".csv"`)
	if file.body != "x,y" {
		t.Errorf("the file holds %q", file.body)
	}
	user.send(t.Context(), "POST", "/js/wapi/asked?page=2", `{"z": 1, "a": [true], "_req_ctx": {"method": "forged"}}`, "X-Trace", "t1").
		has(`[{"method":"POST","headers":{`, `"X-Trace":"t1"`, `"query":{"page":"2"}`, `"body":{"z":1,"a":[true]`).lacks(user.token)
}

// postFiles sends a multipart form. Each part is a field, a file's name, its type and its content.
func (v visitor) postFiles(path string, parts ...[4]string) reply {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for _, p := range parts {
		header := textproto.MIMEHeader{"Content-Disposition": {multipart.FileContentDisposition(p[0], p[1])}, "Content-Type": {p[2]}}
		must(must(form.CreatePart(header)).Write([]byte(p[3])))
	}
	_ = form.Close()
	return v.send(v.Context(), "POST", path, body.String(), "Content-Type", form.FormDataContentType())
}

func TestUploads(t *testing.T) {
	user := newSite(t).user("una")
	user.postFiles("/js/sentinel_register", [4]string{"code", "broken.jac", "", "walker {"}).has(`"success":false`, "broken.jac:1:")
	user.postFiles("/js/sentinel_register", [4]string{"code", "app.jac", "", "\ufeff" + classic}).has(`"name":"app.jac"`)
	name, first, second := [4]string{"name", "", "", "upload"}, [4]string{"docs", "../a.txt", "text/plain", "one"}, [4]string{"docs", "b.txt", "", "two"}
	for _, ctx := range [][4]string{{"ctx", "ctx.json", jsonType, `{"note": "hi"}`}, {"ctx", "", "", `{"note": "hi"}`}} {
		user.postFiles("/js/walker_run", first, ctx, name, second).has(`"report":["hi","one","two"]`)
	}
	user.postFiles("/js/wapi/asked", first).has(`"body":{"docs":["`)
	user.postFiles("/js/walker_run", name, [4]string{"ctx", "ctx.json", jsonType, "[]"}).is(400).has("ctx.json")
	user.send(t.Context(), "POST", "/js/walker_run", "--x\r\nbroken", "Content-Type", "multipart/form-data; boundary=x").is(400)
}

func TestKeysOpenPublicWalkers(t *testing.T) {
	s := newSite(t)
	owner, anyone := s.user("una"), s.anonymous()
	root := owner.register(classic).text(1, "jid")
	walker := owner.post("/js/walker_spawn_create", object{"name": "hook"}).text("jid")
	key := owner.post("/js/walker_get", object{"wlk": walker, "mode": "keys"}).text("public")
	callback := "/js_public/walker_callback/" + root + "/" + walker + "?key="
	for _, v := range []visitor{anyone, s.user("vic")} {
		v.send(t.Context(), "GET", callback+key, "").has(`"report":["none",{}]`)
		v.post(callback+key, object{"event": "paid"}).has(`{"event":"paid"}`)
		v.post("/js_public/walker_callback", object{"nd": root, "wlk": walker, "key": key}).has(`"success":true`)
		v.post("/public/walker_summon", object{"nd": root, "wlk": walker, "key": key, "ctx": object{"word": "hi"}}).has(`"report":["hi"`)
		v.post(callback+strings.Repeat("0", 32), nil).has(`"success":false`, "not a key")
		v.post("/js_public/walker_summon", object{"nd": "active:graph", "wlk": "spawned:walker:hook", "key": key}).has(`"success":false`)
	}
	if strings.Contains(s.log.String(), key) {
		t.Error("the log has the key")
	}
}

func TestOnlyNamedOriginsMayCall(t *testing.T) {
	anyone := newSite(t, func(o *Options) { o.Origins = []string{"https://app.example.org"} }).anonymous()
	const allowed = "Access-Control-Allow-Origin"
	anyone.send(t.Context(), "OPTIONS", "/js/walker_run", "", "Origin", "https://app.example.org").is(204).
		hasHeader(allowed, "https://app.example.org").hasHeader("Access-Control-Allow-Headers", "Authorization, Content-Type")
	anyone.send(t.Context(), "POST", "/js/walker_run", "", "Origin", "https://app.example.org").is(401).hasHeader(allowed, "https://app.example.org")
	anyone.send(t.Context(), "GET", "/", "", "Origin", "https://app.example.org.example.net").hasHeader(allowed, "")
}

func TestOpenAPIIsValidAndComplete(t *testing.T) {
	served := newSite(t).anonymous().send(t.Context(), "GET", openAPIRoute, "").is(200)
	document := must(openapi3.NewLoader().LoadFromData([]byte(served.body)))
	if err := document.Validate(t.Context()); err != nil {
		t.Fatal(err)
	}
	for _, op := range session.Operations() {
		if op.Level == session.Local {
			continue
		}
		described := document.Paths.Value(wire.Route(op)).Post
		if (described.Security == nil) != (op.Level == session.Public) ||
			op.Params != nil && len(described.RequestBody.Value.Content[jsonType].Schema.Value.Properties) != len(op.Params) {
			t.Errorf("%s is described with other parameters or another level", op.Name)
		}
	}
	routes := new(server).newRouter()
	for path, item := range document.Paths.Map() {
		for method := range item.Operations() {
			if r, _ := routes.find(path); r == nil || !r.takes(method) {
				t.Errorf("%s %s is described but not served", method, path)
			}
		}
	}
}
