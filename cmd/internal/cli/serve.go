package cli

import (
	"context"
	"crypto/tls"
	"fmt"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/jsctl/jsctl/cmd/internal/heap"
	"github.com/jsctl/jsctl/cmd/internal/server"
	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/session"
	"github.com/jsctl/jsctl/shell"
)

// linger is how long a server keeps the session file after a request, in case another follows.
const linger = 20 * time.Millisecond

// serverLimit is a parameter of "serve" that sets a number in its options.
type serverLimit struct {
	name, help string
	value      *int
	unit       int
}

func serverLimits(o *server.Options) []serverLimit {
	const megabyte = 1 << 20
	return []serverLimit{
		{"max_body", "the megabytes of one request", &o.BodyBytes, megabyte},
		{"max_output", "the megabytes of one result, and of what its program prints", &o.OutputBytes, megabyte},
		{"max_memory", "the megabytes in use at which the request that took them is stopped", &o.HeapBytes, megabyte},
		{"max_requests", "the requests in flight; one caller may have a quarter", &o.InFlight, 1},
		{"max_parallel", "the requests of one caller that run at once; the others wait", &o.Parallel, 1},
	}
}

func (a *app) serveCommands() []shell.Command {
	defaults := server.DefaultOptions()
	params := []session.Param{
		{Name: "addr", Default: "127.0.0.1:8000", Help: "the host and port to listen on; port 0 is any that is free"},
		{Name: "signup", Type: session.Bool, Default: "true", Help: "let anyone make an account"},
		{Name: "cert", Complete: session.CompleteFile, Help: "a PEM certificate, to serve HTTPS"},
		{Name: "key", Complete: session.CompleteFile, Help: "its private key"},
		{Name: "cors", Help: "the origins of the web pages that may call, between commas, or *"},
		{Name: "log", Default: "text", Choices: []string{"text", "json", "errors"}, Help: "the form of the log on standard error, or only its errors"},
		{Name: "max_time", Default: defaults.RunTime.String(), Help: "how long one operation may run"},
	}
	for _, limit := range serverLimits(&defaults) {
		params = append(params, session.Param{Name: limit.name, Type: session.Int, Default: strconv.Itoa(*limit.value / limit.unit), Help: limit.help})
	}
	return []shell.Command{{
		Operation: session.Operation{
			Name: "serve", Topic: session.TopicMachine, Level: session.Local,
			Summary: "Offer the session as a REST API",
			Help: "It runs until Ctrl-C or SIGTERM, and other commands can use the session meanwhile. " +
				`Make an administrator with "master createsuper NAME -password P". /openapi.json describes the routes.`,
			Example: "serve\nserve -addr :8443 -cert cert.pem -key key.pem -signup false",
			Params:  params,
		},
		Run: a.serve,
	}}
}

func (a *app) serve(ctx context.Context, req session.Request) (*session.Result, error) {
	options, err := serverOptions(req)
	if err != nil {
		return nil, err
	}
	machine := a.local
	if a.address != session.Memory {
		if machine, err = session.Open(a.address, session.WithLinger(linger), session.WithServices(host.OS{})); err != nil {
			return nil, err
		}
		defer func() { _ = machine.Close() }() // each request has committed or failed by itself
	}
	if _, err := machine.Call(ctx, session.Request{Operation: "health"}); err != nil {
		return nil, err
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", req.Args["addr"])
	if err != nil {
		return nil, fmt.Errorf("cannot serve on %s: %w", req.Args["addr"], err)
	}
	scheme := "https"
	if options.TLS == nil {
		if scheme = "http"; !listener.Addr().(*net.TCPAddr).IP.IsLoopback() {
			a.console.Notef("warning: without -cert and -key, passwords and tokens cross the network unencrypted")
		}
	}
	a.console.Printf("Serving %s on %s://%s\n", machine.Location(), scheme, listener.Addr())
	_ = a.console.Flush() // a server whose output is closed can still serve
	log := newServerLog(a.console.Stderr())
	defer log.flush()
	options.Log = log.logger(req.Args["log"])
	heap.Widen()
	return nil, server.Serve(ctx, listener, machine, options)
}

func serverOptions(req session.Request) (o server.Options, err error) {
	o, args := server.DefaultOptions(), req.Args
	o.Host = host.OS{}
	o.Origins = strings.FieldsFunc(args["cors"], func(r rune) bool { return r == ',' || r == ' ' })
	if req.Limits != nil {
		adoptChanged(&o.Limits, req.Limits)
	}
	open, err := session.ParseBool(args["signup"])
	if o.NoSignUp = !open; err != nil {
		return o, usagef("-signup %v", err)
	}
	if o.RunTime, err = parseTime(args["max_time"]); err != nil || o.RunTime == 0 {
		return o, usagef("-max_time takes a time such as 30s or 2m, not %q", args["max_time"])
	}
	for _, limit := range serverLimits(&o) {
		n, err := strconv.ParseUint(args[limit.name], 10, 30)
		if err != nil || n == 0 {
			return o, usagef("-%s takes a whole number above 0, not %q", limit.name, args[limit.name])
		}
		*limit.value = int(n) * limit.unit
	}
	switch cert, key := args["cert"], args["key"]; {
	case (cert == "") != (key == ""):
		return o, usagef("-cert and -key go together")
	case cert != "":
		pair, err := tls.LoadX509KeyPair(cert, key)
		if err != nil {
			return o, fmt.Errorf("cannot use the certificate %s with the key %s: %w", cert, key, err)
		}
		o.TLS = &tls.Config{Certificates: []tls.Certificate{pair}}
	}
	return o, nil
}
