package server

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/session"
)

const password = "long-enough"

// site is a server on a session in memory.
type site struct {
	*testing.T
	url     string
	session *session.Session
	log     *logBuffer
}

func newSite(t *testing.T, adjust ...func(*Options)) site {
	t.Parallel()
	s := site{T: t, session: must(session.Open(session.Memory)), log: new(logBuffer)}
	options := DefaultOptions()
	options.Host, options.Log = host.OS{}, slog.New(slog.NewTextHandler(s.log, nil))
	for _, change := range adjust {
		change(&options)
	}
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	s.url = "http://" + listener.Addr().String()
	stopped := make(chan error)
	go func() { stopped <- Serve(t.Context(), listener, s.session, options) }()
	t.Cleanup(func() {
		http.DefaultClient.CloseIdleConnections()
		if err := <-stopped; err != nil {
			t.Error(err)
		}
		_ = s.session.Close()
	})
	return s
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

type logBuffer struct {
	sync.Mutex
	text bytes.Buffer
}

func (b *logBuffer) Write(p []byte) (int, error) {
	b.Lock()
	defer b.Unlock()
	return b.text.Write(p)
}

func (b *logBuffer) String() string {
	b.Lock()
	defer b.Unlock()
	return b.text.String()
}

// visitor is a caller of a site.
type visitor struct {
	site
	token string
}

func (s site) anonymous() visitor { return visitor{site: s} }

// user makes an account where the session is, and logs in.
func (s site) user(name string) visitor { return s.enrol("user create", name) }

func (s site) administrator() visitor { return s.enrol("master createsuper", "boss") }

func (s site) enrol(operation, name string) visitor {
	must(s.session.Call(s.Context(), session.Request{Operation: operation, Args: map[string]string{"name": name + "@example.org", "password": password}}))
	return s.logIn(name+"@example.org", password)
}

func (s site) logIn(email, password string) visitor {
	s.Helper()
	return visitor{s, s.anonymous().post("/user/token/", object{"email": email, "password": password}).is(200).text("token")}
}

// reply is a response that has been read.
type reply struct {
	*testing.T
	request string
	status  int
	header  http.Header
	body    string
}

// send makes a request. The headers are names and values in turn.
func (v visitor) send(ctx context.Context, method, path, body string, headers ...string) reply {
	request := must(http.NewRequestWithContext(ctx, method, v.url+path, strings.NewReader(body)))
	if v.token != "" {
		request.Header.Set("Authorization", "Token "+v.token)
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	r := reply{T: v.T, request: method + " " + path + " " + body[:min(len(body), 300)]}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		r.body = err.Error()
		return r
	}
	defer func() { _ = response.Body.Close() }()
	r.status, r.header, r.body = response.StatusCode, response.Header, string(must(io.ReadAll(response.Body)))
	return r
}

func (v visitor) do(method, path string, body any) reply {
	return v.send(v.Context(), method, path, string(must(json.Marshal(body))), "Content-Type", jsonType)
}

func (v visitor) post(path string, body object) reply {
	if body == nil {
		body = object{}
	}
	return v.do(http.MethodPost, path, body)
}

func (v visitor) register(code string) reply {
	v.Helper()
	return v.post("/js/sentinel_register", object{"code": code}).has(`"j_type":"sentinel"`)
}

func (v visitor) run(walker string) reply { return v.post("/js/walker_run", object{"name": walker}) }

func (r reply) is(status int) reply {
	r.Helper()
	if r.status != status {
		r.Errorf("%s: status %d, not %d: %s", r.request, r.status, status, r.body)
	}
	return r
}

func (r reply) has(texts ...string) reply {
	r.Helper()
	for _, text := range texts {
		if !strings.Contains(r.body, text) {
			r.Errorf("%s: %q is missing from %.1000s", r.request, text, r.body)
		}
	}
	return r
}

func (r reply) lacks(text string) reply {
	r.Helper()
	if strings.Contains(r.body, text) {
		r.Errorf("%s: %q should not be in %.1000s", r.request, text, r.body)
	}
	return r
}

func (r reply) hasHeader(name, want string) reply {
	r.Helper()
	if got := r.header.Get(name); got != want {
		r.Errorf("%s: %s is %q, not %q", r.request, name, got, want)
	}
	return r
}

// text gives the value that keys and indexes lead to: a string as it is, anything else as JSON.
func (r reply) text(path ...any) string {
	r.Helper()
	var v any
	if err := json.Unmarshal([]byte(r.body), &v); err != nil {
		r.Fatalf("%s: %v: %s", r.request, err, r.body)
	}
	for _, step := range path {
		members, _ := v.(object)
		items, _ := v.([]any)
		if i, isIndex := step.(int); isIndex && i < len(items) {
			v = items[i]
		} else if key, _ := step.(string); members[key] != nil {
			v = members[key]
		} else {
			r.Fatalf("%s: no %v in %s", r.request, path, r.body)
		}
	}
	if text, ok := v.(string); ok {
		return text
	}
	return string(must(json.Marshal(v)))
}
