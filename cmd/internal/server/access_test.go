package server

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/jsctl/jsctl/cmd/internal/wire"
	"github.com/jsctl/jsctl/session"
)

func TestEveryRouteKeepsItsLevel(t *testing.T) {
	s := newSite(t)
	user, boss := s.user("una"), s.administrator()
	forger := visitor{s, boss.token[:8] + user.token[8:]}
	for p, r := range new(server).newRouter() {
		path := p.path + strings.Repeat("/1", p.parts)
		for _, method := range r.methods {
			if r.level == session.Public {
				if got := s.anonymous().do(method, path, object{}); got.status != 200 && got.status != 400 {
					t.Errorf("%s: %d %s", got.request, got.status, got.body)
				}
				continue
			}
			s.anonymous().do(method, path, object{}).is(401).hasHeader("WWW-Authenticate", "Token").has(`{"detail":`)
			forger.do(method, path, object{}).is(401).has(`{"detail":`)
			if r.level == session.Admin {
				user.do(method, path, object{}).is(403).has("not an administrator")
			}
			if r.level == session.Admin && r.op != nil { // and with arguments that would do
				user.do(method, path, sampleArguments(*r.op, "x")).is(403)
			}
		}
	}
	for _, op := range session.Operations() {
		for _, level := range []session.Level{session.Public, session.User, session.Admin} {
			for _, prefix := range wire.Prefixes(level) {
				if found := s.anonymous().post(prefix+wire.Word(op.Name), nil).status != 404; found != (level == op.Level) {
					t.Errorf("%s, of level %s, is under %s: %v", op.Name, op.Level, prefix, found)
				}
			}
		}
	}
}

// sampleArguments gives each required parameter a value of its type.
func sampleArguments(op session.Operation, id string) object {
	args := object{}
	for _, p := range op.Params {
		switch {
		case !p.Required:
		case p.Choices != nil:
			args[p.Name] = p.Choices[len(p.Choices)-1]
		case p.Name == "query":
			args[p.Name] = "x Next y"
		case p.Name == "file":
			args[p.Name] = "Ann Knows Bob"
		case p.Name == "name":
			args[p.Name] = "keep"
		default:
			args[p.Name] = map[session.Type]any{
				session.Text: "1", session.Bool: true, session.Int: 1, session.Dict: object{"text": "defaced"},
				session.List: []string{id}, session.ID: id, session.Code: "walker keep { has defaced: int = 1; }",
			}[p.Type]
		}
	}
	return args
}

const diary = `
node Page { has text: str; }
edge Next { has text: str; }
walker keep {
    has text: str = "for her alone";
    can go with ` + "`root" + ` entry { here +>:Next(text=self.text):+> Page(text=self.text); }
}`

// possessions gives a visitor one object of each kind, and their ids by kind.
func (v visitor) possessions(code string) map[string]string {
	made := v.register(code)
	v.run("keep").has(`"success":true`)
	graph := v.post("/js/graph_get", nil)
	return map[string]string{
		"sentinel": made.text(0, "jid"), "root": made.text(1, "jid"), "node": graph.text(1, "jid"), "edge": graph.text(2, "jid"),
		"definition": v.post("/js/walker_list", nil).text(0, "jid"),
		"walker":     v.post("/js/walker_spawn_create", object{"name": "keep"}).text("jid"),
		"master":     v.post("/js/master_self", nil).text("jid"),
	}
}

func TestNoRouteReachesAnotherUsersObject(t *testing.T) {
	s := newSite(t)
	ann, bob := s.user("ann"), s.user("bob")
	hers, his := ann.possessions(diary), bob.possessions(strings.Replace(diary, "her alone", "him", 1))
	everything := func() string {
		return ann.post("/js/object_get", object{"obj": hers["master"], "detailed": true, "depth": 4}).has("her alone").body
	}
	before, tried := everything(), 0
	for _, op := range session.Operations() {
		for _, p := range op.Params {
			if op.Level > session.User || p.Type != session.ID && p.Name != "objs" {
				continue
			} else if p.Name == "mast" || p.Name == "receiver" {
				continue // to give her access to his own, he need only name her
			}
			var answers string
			for _, id := range hers {
				answers += bob.post(wire.Route(op), argumentsWith(op, p, id, his)).is(200).has(`"success":false`).lacks("her alone").body
				tried++
			}
			// Most kinds are wrong for any one parameter, but one must have failed for being hers.
			if !slices.ContainsFunc([]string{"belongs to another master", "is not in the sentinel", "no notice", "not a key"}, func(why string) bool { return strings.Contains(answers, why) }) {
				t.Errorf("%s never came to check -%s: %s", op.Name, p.Name, answers)
			}
		}
	}
	if after := everything(); after != before || tried < 300 {
		t.Errorf("after %d calls her objects went from\n%s\nto\n%s", tried, before, after)
	}
}

// argumentsWith puts id in one parameter. The other ids are the caller's own, so that the call gets as far as that one.
func argumentsWith(op session.Operation, p session.Param, id string, own map[string]string) object {
	kinds := map[string]string{"snt": "sentinel", "wlk": "walker", "arch": "definition", "mast": "master", "receiver": "master"}
	if op.Name == "walker delete" {
		kinds["wlk"] = "definition"
	}
	args := sampleArguments(op, own["node"])
	for name := range args {
		if kind, ok := kinds[name]; ok {
			args[name] = own[kind]
		}
	}
	if args[p.Name] = id; p.Type == session.List {
		args[p.Name] = []string{id}
	}
	return args
}

// outside is what only an administrator's code may reach. All of it is the test's own.
type outside struct {
	folder, url string
	visits      atomic.Int32
}

func newOutside(t *testing.T) *outside {
	o := &outside{folder: filepath.ToSlash(t.TempDir())}
	for name, text := range map[string]string{
		"secret.txt": "sesame", "hidden.jac": `glob word = "sesame";`, "old.jac": `walker told { report "sesame"; }`, "snake.py": `word = "sesame"`,
	} {
		if err := os.WriteFile(filepath.Join(o.folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	web := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		o.visits.Add(1)
		_, _ = fmt.Fprint(w, `{"word": "sesame"}`)
	}))
	t.Cleanup(web.Close)
	o.url = web.URL
	return o
}

func (o *outside) fill(code string) string {
	return strings.NewReplacer("DIR", o.folder, "URL", o.url).Replace(code)
}

func modern(imports, expression string) string {
	return imports + " walker probe { can go with `root entry { report " + expression + "; } }"
}

func TestOnlyAnAdministratorsCodeLeavesTheProcess(t *testing.T) {
	s := newSite(t)
	o, user, boss := newOutside(t), s.user("una"), s.administrator()
	for _, c := range []struct{ code, reached string }{
		{modern("", `open("DIR/secret.txt").read()`), "sesame"},
		{modern("import from pathlib { Path }", `Path("DIR/secret.txt").read_text()`), "sesame"},
		{modern("import os;", `os.listdir("DIR")`), "snake.py"},
		{modern("import os;", `[name.lower() for name in os.environ]`), `"path"`},
		{modern("import from hidden { word }", "word"), "sesame"},
		{`walker probe { can file.load_str; report file.load_str("DIR/secret.txt"); }`, "sesame"},
		{`walker probe { can request.get; report request.get("URL", {}, {}); }`, "sesame"},
		{`import {*} with "./old.jac"; walker probe { spawn here walker::told; }`, "sesame"},
		{`import {*} with "DIR/old.jac"; walker probe { spawn here walker::told; }`, "sesame"},
		{`walker probe { can jaseci.config_index; report jaseci.config_index(); }`, "ACTION_SETS"},
	} {
		try := func(v visitor) reply {
			args := object{"code": o.fill(c.code), "code_dir": o.folder, "name": "probe", wire.CommandKey: object{"paths": object{"code": o.folder + "/main.jac"}}}
			if got := v.post("/js/sentinel_register", args); strings.Contains(got.body, `"success":false`) {
				return got
			}
			return v.run("probe")
		}
		visits := o.visits.Load()
		if try(user).is(200).lacks(c.reached); o.visits.Load() != visits {
			t.Errorf("%s reached the network", c.code)
		}
		try(boss).has(`"success":true`, c.reached)
	}
}

func TestAUsersCodeStaysSealedWhoeverRunsIt(t *testing.T) {
	s := newSite(t)
	o, user, boss := newOutside(t), s.user("una"), s.administrator()
	boss.post("/js/graph_create", nil)
	for _, code := range []string{
		modern("", `open("DIR/secret.txt").read()`), modern("", `open("DIR/made.txt", "w")`), modern("", "input()"),
		modern("import snake;", "snake.word"), modern("import fractions;", "str(fractions.Fraction(1, 2))"),
		"::py::\nword = 'ses' + 'ame'\n::py::\n" + modern("", "word"),
		`walker probe { report std.input(""); }`,
		`walker probe { report std.actload_local("DIR/snake.py") or 1 / 0; }`,
		`walker probe { can jaseci.global_set; jaseci.global_set("a", "b"); }`,
	} {
		made := user.post("/js/sentinel_register", object{"code": o.fill(code), "code_dir": o.folder, "auto_run": ""})
		if strings.Contains(made.body, `"success":false`) {
			made.has("not allowed")
			continue
		}
		for _, v := range []visitor{user, boss} {
			v.post("/js/walker_run", object{"name": "probe", "snt": made.text(0, "jid")}).has(`"success":false`, "not allowed").lacks("sesame")
		}
	}
	if _, err := os.Stat(o.folder + "/made.txt"); err == nil {
		t.Error("a file was made")
	}
}

func TestUsersCannotAddToTrustedCode(t *testing.T) {
	s := newSite(t)
	o, user, boss := newOutside(t), s.user("una"), s.administrator()
	reading := o.fill(modern("", `open("DIR/secret.txt").read()`))
	boss.register(reading)
	boss.post("/js_admin/global_sentinel_set", nil).is(200)
	user.post("/js/sentinel_active_global", object{"auto_create_graph": true}).is(200)
	user.run("probe").has("sesame") // what the administrator offers, with the administrator's powers
	user.post("/js/jac_eval", object{"code": o.fill(`open("DIR/secret.txt").read()`)}).has("not allowed").lacks("sesame")
	for _, route := range []string{"/js/walker_register", "/js/architype_register", "/js/sentinel_set", "/js/jac_eval"} {
		user.post("/js/sentinel_pull", object{"on_demand": false}).has(`"success":true`)
		user.post(route, object{"code": strings.Replace(reading, "probe", "mine", 1)}).lacks(`"success":false`)
		user.run("mine").has("not allowed").lacks("sesame")
	}
}

func TestVariablesComeBackOnlyFromTheirOwner(t *testing.T) {
	s := newSite(t)
	ann, bob := s.user("ann"), s.user("bob")
	ann.possessions(diary)
	bob.possessions(diary)
	eval := func(v visitor, code string, variables any) reply {
		body := string(must(json.Marshal(object{"code": code, wire.CommandKey: object{"variables": variables}})))
		return v.send(t.Context(), "POST", "/js/jac_eval", body, "Accept", wire.ReportType).hasHeader("Content-Type", wire.ReportType)
	}
	carried := eval(ann, "page = [-->][0];", must(new(session.Variables).MarshalBinary())).text("variables")
	eval(ann, "page.text", carried).lacks(`"error"`)
	eval(bob, "page.text", carried).has(`"error"`, "page")
	bob.post("/js/jac_eval", object{"code": "1", wire.CommandKey: object{"variables": "3f////8="}}).is(400)
}
