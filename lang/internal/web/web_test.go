package web_test

import (
	"compress/gzip"
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/internal/web"
)

const maxBytes = 1000

func serve(t *testing.T, handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func request(address string) web.Request {
	return web.Request{URL: address, Timeout: time.Minute, MaxBytes: maxBytes}
}

func TestSizeLimit(t *testing.T) {
	for name, write := range map[string]func(http.ResponseWriter, []byte){
		"with a length": func(w http.ResponseWriter, body []byte) { _, _ = w.Write(body) },
		"in chunks": func(w http.ResponseWriter, body []byte) {
			w.(http.Flusher).Flush()
			_, _ = w.Write(body)
		},
		"compressed": func(w http.ResponseWriter, body []byte) {
			w.Header().Set("Content-Encoding", "gzip")
			packed := gzip.NewWriter(w)
			_, _ = packed.Write(body)
			_ = packed.Close()
		},
	} {
		for size, want := range map[int]error{maxBytes: nil, maxBytes + 1: web.ErrTooLarge} {
			address := serve(t, func(w http.ResponseWriter, _ *http.Request) { write(w, make([]byte, size)) })
			answer, err := web.Send(t.Context(), host.OS{}, request(address))
			if !errors.Is(err, want) || err == nil && len(answer.Body) != size {
				t.Errorf("%d bytes %s: got error %v, want %v", size, name, err, want)
			}
		}
	}
}

func TestTimeLimitCoversTheBody(t *testing.T) {
	for _, sendsHeader := range []bool{false, true} {
		r := request(serve(t, func(w http.ResponseWriter, r *http.Request) {
			if sendsHeader {
				w.(http.Flusher).Flush()
			}
			<-r.Context().Done()
		}))
		r.Timeout = 50 * time.Millisecond
		_, err := web.Send(t.Context(), host.OS{}, r)
		if !errors.Is(err, web.ErrTimeout) || err.Error() != "GET "+r.URL+": timed out after 50ms" {
			t.Errorf("with header sent: %v, got %v", sendsHeader, err)
		}
	}
}

func TestInterruptIsNoTimeout(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	address := serve(t, func(_ http.ResponseWriter, r *http.Request) {
		cancel()
		<-r.Context().Done()
	})
	if _, err := web.Send(ctx, host.OS{}, request(address)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestFailuresNameTheAddressAndNoSecret(t *testing.T) {
	answering := func(handler http.HandlerFunc) string { return strings.TrimPrefix(serve(t, handler), "http://") }
	for cause, server := range map[string]string{
		"closed the connection": answering(func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Content-Length", "9") }),
		"more than 10 redirects": answering(func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, r.URL.String(), http.StatusFound)
		}),
		"answered 418 I'm a teapot: no \uFFFD[2Jcoffee": answering(func(w http.ResponseWriter, _ *http.Request) {
			http.Error(w, "no\n\x1b[2Jcoffee", http.StatusTeapot)
		}),
	} {
		answer, err := web.Send(t.Context(), host.OS{}, request("http://ann:secret@"+server+"/a?key=secret#secret"))
		if err == nil {
			err = answer.Check()
		}
		if err == nil || !strings.HasPrefix(err.Error(), "GET http://"+server+"/a: ") ||
			!strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), "secret") {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
}

func TestAddress(t *testing.T) {
	for given, want := range map[string]string{
		"https://ann:pw@example.test:8/a@b?key=k": "https://example.test:8/a@b",
		"http://example.test?next=http://x@y":     "http://example.test",
		"http://ann:p/w@example.test/a":           "http://example.test/a",
		"ann:pw@example.test/a?key=k":             "example.test/a",
		"":                                        "",
	} {
		if got := web.Address(given); got != want {
			t.Errorf("Address(%q) = %q, want %q", given, got, want)
		}
	}
}

func TestOnlyWebAddressesReachTheHost(t *testing.T) {
	for address, want := range map[string]error{
		"http://example.test": host.ErrWithheld,
		"example.test/a":      web.ErrAddress,
		"file:///notes.txt":   web.ErrAddress,
		"http://":             web.ErrAddress,
		"http://a b/":         web.ErrAddress,
	} {
		if _, err := web.Send(t.Context(), host.Sealed{}, request(address)); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", address, err, want)
		}
	}
}

func TestRedirectKeepsTheBodyAndOnlyAtHomeTheKey(t *testing.T) {
	echo := func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.WriteString(w, r.Header.Get("X-Api-Key")+r.Referer()+"|")
		_, _ = io.Copy(w, r.Body)
	}
	other := serve(t, echo)
	home := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if to := r.URL.Query().Get("to"); to != "" {
			http.Redirect(w, r, to, http.StatusTemporaryRedirect)
		} else {
			echo(w, r)
		}
	})
	for to, want := range map[string]string{home: "key|body", other: "|body"} {
		r := request(home + "?to=" + to)
		r.Method, r.Header, r.Body = http.MethodPost, http.Header{"X-Api-Key": {"key"}}, []byte("body")
		answer, err := web.Send(t.Context(), host.OS{}, r)
		if err != nil || string(answer.Body) != want {
			t.Errorf("got %v, %v; want %q", answer, err, want)
		}
	}
}
