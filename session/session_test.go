package session_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/session"
)

// client calls a session as one caller, with JSON arguments.
type client struct {
	*testing.T
	session *session.Session
	caller  session.Caller
}

func open(t *testing.T, address string, options ...session.Option) client {
	s, err := session.Open(address, options...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := s.Close(); err != nil {
			t.Error(err)
		}
	})
	return client{T: t, session: s}
}

// try takes names and values in turn.
func (c client) try(operation string, args ...string) (string, error) {
	req := session.Request{Operation: operation, Caller: c.caller, Host: host.OS{}, JSON: map[string]json.RawMessage{}}
	for pair := range slices.Chunk(args, 2) {
		req.JSON[pair[0]], _ = json.Marshal(pair[1])
	}
	result, err := c.session.Call(c.Context(), req)
	if result == nil {
		return "", err
	}
	return string(result.JSON), err
}

func (c client) must(operation string, args ...string) string {
	c.Helper()
	out, err := c.try(operation, args...)
	if err != nil {
		c.Fatalf("%s: %v", operation, err)
	}
	return out
}

// remote makes a master, and returns a client that reaches the session as it through a server.
func (c client) remote(operation, name string) client {
	var made struct{ Jid string }
	if err := json.Unmarshal([]byte(c.must(operation, "name", name)), &made); err != nil {
		c.Fatal(err)
	}
	c.caller = session.Caller{Remote: true, Master: made.Jid}
	return c
}

func TestEveryRowIsComplete(t *testing.T) {
	for _, op := range session.Operations() {
		if op.Summary == "" || !slices.Contains(session.Topics(), op.Topic) || !strings.HasPrefix(op.Example, op.Name) {
			t.Errorf("%s lacks a summary, a topic or an example of itself", op.Name)
		}
		bare := 0
		for _, p := range op.Params {
			if p.Bare {
				bare++
			}
			if p.Help == "" || p.Required && p.Default != "" || bare > 1 {
				t.Errorf("%s -%s lacks help, is both required and optional, or is a second bare parameter", op.Name, p.Name)
			}
		}
	}
}

func TestEveryRowKeepsItsLevel(t *testing.T) {
	local := open(t, session.Memory)
	anonymous := local
	anonymous.caller.Remote = true
	callers := map[session.Level]client{
		session.Public: anonymous,
		session.User:   local.remote("master create", "ada"),
		session.Admin:  local.remote("master createsuper", "boss"),
	}
	for _, op := range session.Operations() {
		var args []string
		for _, p := range op.Params {
			if p.Required {
				args = append(args, p.Name, sample(p))
			}
		}
		for level, caller := range callers {
			if op.Level <= level {
				continue
			}
			if _, err := caller.try(op.Name, args...); !errors.Is(err, session.ErrLevel) {
				t.Errorf("%s, called at level %s: %v", op.Name, level, err)
			}
		}
	}
}

func sample(p session.Param) string {
	if p.Choices != nil {
		return p.Choices[0]
	}
	if p.Type == session.Dict {
		return "{}"
	}
	return "1"
}

func TestAnOrdinaryUsersCodeStaysOffTheDisk(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("private.jac", []byte(`walker hidden { report "on disk"; }`), 0o600); err != nil {
		t.Fatal(err)
	}
	const (
		imports = `import {*} with "./private.jac"; walker init {}`
		reads   = `walker read { report file.load_str("private.jac"); } walker set { jaseci.global_set("a", "b"); }`
	)
	local := open(t, session.Memory)
	user, admin := local.remote("master create", "ada"), local.remote("master createsuper", "boss")
	admin.must("sentinel register", "code", imports)
	if _, err := user.try("sentinel register", "code", imports, "code_dir", "."); err == nil {
		t.Error("a user's import read the disk")
	}

	var made []struct{ Jid string }
	if err := json.Unmarshal([]byte(user.must("sentinel register", "code", reads)), &made); err != nil {
		t.Fatal(err)
	}
	for _, runner := range []client{user, admin, local} {
		for _, walker := range []string{"read", "set"} {
			if out, err := runner.try("walker run", "name", walker, "snt", made[0].Jid, "nd", made[1].Jid); err == nil || !strings.Contains(err.Error(), "not allowed") {
				t.Errorf("a user's walker %s, run by %+v: %s, %v", walker, runner.caller, out, err)
			}
		}
	}

	admin.must("sentinel set", "code", reads)
	admin.must("global sentinel set")
	user.must("sentinel active global")
	if out := user.must("walker run", "name", "read"); !strings.Contains(out, "on disk") {
		t.Errorf("an administrator's code, run by a user: %s", out)
	}
}

func TestConcurrentCallsAllTakeEffect(t *testing.T) {
	const workers, rounds = 6, 5
	user := open(t, filepath.Join(t.TempDir(), "busy.session")).remote("master create", "ada")
	user.must("sentinel register", "code", `node n; walker add { spawn here ++> node::n; } walker count { report (-->).length; }`)
	var group sync.WaitGroup
	for range workers {
		group.Go(func() {
			for range rounds {
				if _, err := user.try("walker run", "name", "add"); err != nil {
					t.Error(err)
				}
			}
		})
	}
	group.Wait()
	if out := user.must("walker run", "name", "count"); !strings.Contains(out, fmt.Sprintf(`"report":[%d]`, workers*rounds)) {
		t.Errorf("after %d additions: %s", workers*rounds, out)
	}
}

func TestPackedRequestHasWhatTheFilesHeld(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("a.jac", []byte("\ufeffwalker init {}\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	args := map[string]string{"code": "a.jac", "auto_gen_graph": "no", "ctx": `{"n": 1}`}
	packed, err := session.Request{Operation: "sentinel register", Args: args, Host: host.OS{}}.Packed()
	got, _ := json.Marshal(packed.JSON)
	if want := `{"auto_create_graph":false,"auto_run_ctx":{"n":1},"code":"walker init {}\n","name":"a.jac"}`; err != nil || string(got) != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func ExampleWithActions() {
	shout := session.Action{
		Name: "text.shout", Params: []string{"words"},
		Run: func(_ context.Context, args json.RawMessage) (any, error) {
			var given struct{ Words string }
			err := json.Unmarshal(args, &given)
			return strings.ToUpper(given.Words), err
		},
	}
	s, err := session.Open(session.Memory, session.WithActions(shout))
	if err != nil {
		panic(err)
	}
	defer func() { _ = s.Close() }()

	code, _ := json.Marshal(`walker init { can text.shout; std.out(text.shout("hello")); }`)
	_, err = s.Call(context.Background(), session.Request{
		Operation: "sentinel register", JSON: map[string]json.RawMessage{"code": code}, Stdout: os.Stdout,
	})
	if err != nil {
		panic(err)
	}
	// Output: HELLO
}
