// Package server offers a session over HTTP, in the protocol of the Jaseci releases.
//
// The routes are derived from the operations table. A request passes these stages:
//
//	route ─> token present ─> room in flight ─> body ─> caller's turn ─> one transaction ─> answer
//
// The server decides nothing about access. It marks each caller as remote, and the session checks
// the token, the level and the objects within the transaction. So a server holds no state that
// matters, and any number of them can share a database. What it adds is the sharing of one
// process: turns (admission.go), memory (memory.go) and the pace of logins (throttle.go).
package server

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session"
)

// Options says how to serve. Start from [DefaultOptions].
type Options struct {
	Log      *slog.Logger
	TLS      *tls.Config // nil for plain HTTP
	Origins  []string    // the web pages that may call, or "*"
	NoSignUp bool        // only administrators make accounts
	Host     host.Host   // what administrators' code may reach

	BodyBytes   int           // of a request
	OutputBytes int           // of a result, and of what a program prints
	HeapBytes   int           // of the whole process
	RunTime     time.Duration // of an operation
	InFlight    int           // requests in all, of which one caller may have a quarter
	Parallel    int           // requests that run at once for one caller
	Limits      value.Limits  // of programs
}

// DefaultOptions gives the limits that docs/server.md states, no log, and no host.
func DefaultOptions() Options {
	limits := value.DefaultLimits()
	limits.StringBytes, limits.ListItems, limits.QueueItems = 32<<20, 4_000_000, 4_000_000
	return Options{
		Log:       slog.New(slog.DiscardHandler),
		BodyBytes: 10 << 20, OutputBytes: 16 << 20, HeapBytes: 1 << 30,
		RunTime: 30 * time.Second, InFlight: 512, Parallel: 8, Limits: limits,
	}
}

const (
	// transferTime bounds the reading of a request, and the writing of an answer.
	transferTime = time.Minute
	// grace is how long running requests may take once the server is told to stop.
	grace = 10 * time.Second
)

var errStopping = errors.New("the server is stopping")

type server struct {
	Options
	session   *session.Session
	routes    router
	admission *admission
	memory    *memoryGuard
	logins    *throttle
	hashing   chan struct{} // holds a mark for each request that is hashing a password
	openAPI   func() []byte
}

// Serve answers requests until ctx is done, and then lets those in progress finish. It closes the listener.
func Serve(ctx context.Context, listener net.Listener, machine *session.Session, options Options) error {
	s := &server{
		Options: options, session: machine,
		admission: newAdmission(options.InFlight, options.Parallel),
		memory:    newMemoryGuard(options.HeapBytes),
		logins:    newThrottle(),
		hashing:   make(chan struct{}, hashesAtOnce),
		openAPI:   sync.OnceValue(describeAPI),
	}
	s.routes = s.newRouter()
	requests, abandon := context.WithCancelCause(context.WithoutCancel(ctx))
	defer abandon(errStopping)
	go s.memory.watch(requests)

	web := &http.Server{
		Handler: s, TLSConfig: options.TLS,
		BaseContext:       func(net.Listener) context.Context { return requests },
		ErrorLog:          slog.NewLogLogger(s.Log.Handler(), slog.LevelWarn),
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: transferTime, IdleTimeout: 2 * time.Minute, MaxHeaderBytes: 64 << 10,
	}
	failed := make(chan error, 1)
	go func() {
		if options.TLS != nil {
			failed <- web.ServeTLS(listener, "", "")
		} else {
			failed <- web.Serve(listener)
		}
	}()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	s.Log.Info("stopping")
	defer time.AfterFunc(grace, func() { abandon(errStopping) }).Stop()
	last, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace+2*time.Second)
	defer cancel()
	if web.Shutdown(last) != nil {
		return web.Close()
	}
	return nil
}

// request is one HTTP request on its way through the server.
type request struct {
	*http.Request
	caller  session.Caller
	address string // of the client, without the port
	arguments

	// For the log.
	failure error
	printed session.Passages
}

func (s *server) ServeHTTP(w http.ResponseWriter, incoming *http.Request) {
	started := time.Now()
	r := &request{Request: incoming, caller: session.Caller{Remote: true, NoSignUp: s.NoSignUp}}
	r.address, _, _ = net.SplitHostPort(r.RemoteAddr)
	a := s.answer(w, r)
	s.allowOrigin(w.Header(), r)
	a.send(w)
	s.record(r, a.status, time.Since(started))
}

func (s *server) answer(w http.ResponseWriter, r *request) (a answer) {
	defer func() {
		if fault := recover(); fault != nil {
			s.Log.Error("internal error", "fault", fault, "stack", string(debug.Stack()))
			a = refuse(http.StatusInternalServerError, "internal error; the server's log has the details")
		}
	}()
	route, parts := s.routes.find(r.URL.Path)
	switch {
	case route == nil:
		return refuse(http.StatusNotFound, "there is no route %q; /openapi.json lists them", r.URL.Path)
	case r.Method == http.MethodOptions:
		return answer{status: http.StatusNoContent}.with("Allow", route.allowed())
	case !route.takes(r.Method):
		return refuse(http.StatusMethodNotAllowed, "this route takes %s, not %s", route.allowed(), r.Method).with("Allow", route.allowed())
	}
	if !route.tokenless {
		r.caller.Token = tokenOf(r.Header.Get("Authorization"))
	}
	if r.caller.Token == "" && route.level != session.Public {
		return unauthorized(`this route needs the header "Authorization: token TOKEN"`)
	}
	if !s.admission.enter() {
		return busy(http.StatusServiceUnavailable, fmt.Errorf("the server has %d requests in flight already", s.InFlight))
	}
	defer s.admission.leave()
	if err := r.read(http.MaxBytesReader(w, r.Body, int64(s.BodyBytes)), route, parts); err != nil {
		return unreadable(err)
	}
	done, err := s.admission.awaitTurn(r.Context(), r.identity(), s.RunTime)
	if err != nil {
		return busy(http.StatusTooManyRequests, err)
	}
	defer done()
	return route.handle(r)
}

// allowOrigin lets the web pages that the options name read the answer.
func (s *server) allowOrigin(header http.Header, r *request) {
	if len(s.Origins) == 0 {
		return
	}
	header.Set("Vary", "Origin")
	if origin := r.Header.Get("Origin"); origin != "" && (slices.Contains(s.Origins, origin) || slices.Contains(s.Origins, "*")) {
		header.Set("Access-Control-Allow-Origin", origin)
		header.Set("Access-Control-Expose-Headers", "Content-Disposition, Retry-After")
		if r.Method == http.MethodOptions {
			header.Set("Access-Control-Allow-Methods", "GET, POST, PUT, PATCH")
			header.Set("Access-Control-Allow-Headers", "Authorization, Content-Type")
		}
	}
}

// record logs a request. It leaves out the query and the body, which may hold keys and passwords.
func (s *server) record(r *request, status int, took time.Duration) {
	const longest = 2000
	level := slog.LevelInfo
	if status >= http.StatusInternalServerError {
		level = slog.LevelError
	}
	if !s.Log.Enabled(r.Context(), level) {
		return
	}
	text := func(key, value string) slog.Attr { return slog.String(key, value[:min(len(value), longest)]) }
	attrs := append(make([]slog.Attr, 0, 8),
		text("method", r.Method), text("path", r.URL.Path), slog.Int("status", status),
		slog.Int64("micros", took.Microseconds()), slog.String("from", r.address))
	if account := session.AccountNumber(r.caller.Token); account != 0 && status != http.StatusUnauthorized {
		attrs = append(attrs, slog.Int("account", account))
	}
	if r.failure != nil {
		attrs = append(attrs, text("error", r.failure.Error()))
	}
	var printed []byte
	for _, passage := range r.printed {
		printed = append(printed, passage.Text[:min(len(passage.Text), longest-len(printed))]...)
	}
	if len(printed) > 0 {
		attrs = append(attrs, text("printed", string(printed)))
	}
	// Logger.Log would walk the stack to find the caller, which takes longer than all the rest.
	entry := slog.NewRecord(time.Now(), level, "request", 0)
	entry.AddAttrs(attrs...)
	_ = s.Log.Handler().Handle(r.Context(), entry)
}
