package session_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/session"
)

func TestUsersCallRemoteActionsThatOnlyAdministratorsLoad(t *testing.T) {
	var spec atomic.Value
	spec.Store(`{"text.old": []}`)
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodGet {
			_, _ = io.WriteString(w, spec.Load().(string))
		} else {
			_, _ = io.WriteString(w, `"called `+r.URL.Path+`"`)
		}
	}))
	defer service.Close()

	admin := open(t, session.Memory, session.WithServices(host.OS{}))
	user := admin.remote("master create", "ann")
	user.must("sentinel register", "code", `walker load { std.actload_remote("`+service.URL+`"); } walker call { report text.new(); }`)
	if _, err := user.try("walker run", "name", "load"); err == nil || !strings.Contains(err.Error(), "not allowed") {
		t.Errorf("a user's code loaded actions: %v", err)
	}

	admin.must("actions load remote", "url", service.URL)
	spec.Store(`{"text.new": []}`)
	admin.must("actions load remote", "url", service.URL)
	if got := admin.must("actions list", "name", "text."); !strings.Contains(got, "text.new") || strings.Contains(got, "text.old") {
		t.Errorf("after loading again, the actions are %s", got)
	}
	if got := user.must("walker run", "name", "call"); !strings.Contains(got, "called /new") {
		t.Errorf("the user's call gave %s", got)
	}
}
