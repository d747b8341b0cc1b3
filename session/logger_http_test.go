package session_test

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/session"
)

const chattyCode = `walker talk { std.log("a&b=", 1); std.log("é\n"); } walker fail { std.log("last"); report 1 / 0; }`

// connectLogger sends a log to a new web server.
func (c client) connectLogger(log string, handler http.HandlerFunc) *httptest.Server {
	server := httptest.NewServer(handler)
	c.Cleanup(server.Close)
	address, _ := url.Parse(server.URL)
	c.must("logger http connect", "host", address.Hostname(), "port", address.Port(), "url", "/in?key=secret", "log", log)
	return server
}

// collectLog returns a function that takes the records that have been posted, as "name levelno msg".
func (c client) collectLog(log string) func() []string {
	var mutex sync.Mutex
	var records []string
	c.connectLogger(log, func(_ http.ResponseWriter, r *http.Request) {
		mutex.Lock()
		defer mutex.Unlock()
		records = append(records, r.PostFormValue("name")+" "+r.PostFormValue("levelno")+" "+r.PostFormValue("msg"))
	})
	return func() (taken []string) {
		mutex.Lock()
		defer mutex.Unlock()
		taken, records = records, nil
		return taken
	}
}

func TestLogLinesReachTheServersThatAsked(t *testing.T) {
	c := open(t, session.Memory)
	c.must("sentinel register", "code", chattyCode)
	all, sys := c.collectLog("all"), c.collectLog("sys")

	c.must("walker run", "name", "talk")
	if got, want := all(), []string{"app 20 a&b=1", "app 20 é\n"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	_, _ = c.try("walker run", "name", "fail")
	if got := all(); len(got) != 2 || got[0] != "app 20 last" || !strings.HasPrefix(got[1], "core 40 ") {
		t.Errorf("a failed walk posted %q", got)
	}
	if got := sys(); len(got) != 1 || !strings.Contains(got[0], "division by zero") {
		t.Errorf("the server for the machine's log got %q", got)
	}
	c.must("logger http clear")
	c.must("walker run", "name", "talk")
	if got := all(); got != nil {
		t.Errorf("after clearing, got %q", got)
	}
}

func TestSealedCodeIsLoggedThroughTheServicesHost(t *testing.T) {
	c := open(t, session.Memory, session.WithServices(host.OS{}))
	c.must("sentinel register", "code", chattyCode)
	posted := c.collectLog("app")
	_, err := c.session.Call(t.Context(), session.Request{Operation: "walker run", Args: map[string]string{"name": "talk"}})
	if got := posted(); err != nil || len(got) != 2 {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestUndeliveredLogLinesAreAWarning(t *testing.T) {
	for cause, handler := range map[string]http.HandlerFunc{
		"refused": nil,
		"timed out after 3s": func(_ http.ResponseWriter, r *http.Request) {
			_ = r.ParseForm() // only then does the server notice that the caller has gone
			<-r.Context().Done()
		},
	} {
		t.Run(cause, func(t *testing.T) {
			t.Parallel()
			c := open(t, session.Memory)
			c.must("sentinel register", "code", chattyCode)
			server := c.connectLogger("all", handler)
			if handler == nil {
				server.Close()
			}
			c.must("walker run", "name", "talk")

			var warnings []struct{ Log string }
			err := json.Unmarshal([]byte(c.must("logger get", "level", "WARNING")), &warnings)
			if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0].Log, cause) ||
				!strings.Contains(warnings[0].Log, "2 of 2 log lines did not reach "+server.URL+"/in: ") {
				t.Errorf("got %v, %v", warnings, err)
			}
		})
	}
}
