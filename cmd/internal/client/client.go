// Package client sends operations to a server, for the commands that follow "login".
//
// A [Client] is called as a [session.Session] is, so the command line treats both alike. Files are
// read here, and what the program printed there is printed here. The Jaseci releases' servers
// give only the result, and work too.
package client

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/jsctl/jsctl/cmd/internal/wire"
	"github.com/jsctl/jsctl/session"
)

// largestAnswer bounds what a server can make this process hold.
const largestAnswer = 1 << 30

// Client is a connection to one server.
type Client struct {
	session.Connection
	web http.Client
}

// New returns a client that has sent nothing yet.
func New(to session.Connection) *Client {
	// A redirect would take the password or the token to a place that the user never named.
	return &Client{Connection: to, web: http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}}
}

// ParseURL checks the address of a server as a user typed it. Without a scheme it is http.
func ParseURL(typed string) (*url.URL, error) {
	if !strings.Contains(typed, "://") {
		typed = "http://" + typed
	}
	parsed, err := url.Parse(strings.TrimRight(typed, "/"))
	switch { // the text is not quoted, since it may hold a password
	case err != nil || parsed.Host == "" || parsed.Scheme != "http" && parsed.Scheme != "https":
		return nil, errors.New("a server's URL is http://HOST:PORT or https://HOST:PORT")
	case strings.ContainsAny(typed, "@?#"):
		return nil, errors.New("a server's URL takes no user, password or query")
	}
	return parsed, nil
}

// Host names the server without the scheme.
func (c *Client) Host() string {
	_, rest, _ := strings.Cut(c.URL, "://")
	return rest
}

// Close drops the connections that are kept open.
func (c *Client) Close() error {
	c.web.CloseIdleConnections()
	return nil
}

// Ping checks that the server answers.
func (c *Client) Ping(ctx context.Context) error {
	a, err := c.send(ctx, http.MethodGet, "/", nil)
	if err == nil && a.StatusCode != http.StatusOK {
		return c.refusal(a)
	}
	return err
}

// LogIn gets the token that later calls use.
func (c *Client) LogIn(ctx context.Context, email, password string) error {
	a, err := c.send(ctx, http.MethodPost, wire.LoginRoute, map[string]string{"email": email, "password": password})
	if err != nil {
		return err
	}
	var granted struct{ Token string }
	if json.Unmarshal(a.body, &granted) != nil || granted.Token == "" {
		return c.refusal(a)
	}
	c.Token = granted.Token
	return nil
}

// Call runs one operation on the server, as [session.Session.Call] does here.
func (c *Client) Call(ctx context.Context, req session.Request) (*session.Result, error) {
	req, err := req.Packed()
	if err != nil {
		return nil, err
	}
	op, _ := session.Lookup(req.Operation)
	switch {
	case op.Level == session.Local:
		return nil, fmt.Errorf("%s is %w through a server", op.Name, session.ErrLevel)
	case op.Level != session.Public && c.Token == "":
		return nil, fmt.Errorf(`%s is %w on %s without logging in; use "login", or "logout" to work locally`, op.Name, session.ErrLevel, c.URL)
	}
	command := wire.Command{Paths: req.Paths, Output: req.Output}
	if req.Variables != nil {
		if command.Variables, err = req.Variables.MarshalBinary(); err != nil {
			return nil, err
		}
	}
	if req.JSON[wire.CommandKey], err = json.Marshal(command); err != nil {
		return nil, err
	}
	a, err := c.send(ctx, http.MethodPost, wire.Route(op), req.JSON)
	switch {
	case err != nil:
		return nil, err
	case a.Header.Get("Content-Type") == wire.ReportType:
		return c.replay(a.body, req)
	case a.StatusCode > http.StatusResetContent || !json.Valid(a.body):
		return nil, c.refusal(a)
	}
	var told struct{ Success *bool }
	if json.Unmarshal(a.body, &told) == nil && told.Success != nil && !*told.Success {
		err = fmt.Errorf("%s failed on %s", op.Name, c.URL)
	}
	return &session.Result{JSON: bytes.TrimSpace(a.body)}, err
}

// replay does here what the report says that the operation did there.
func (c *Client) replay(body []byte, req session.Request) (result *session.Result, err error) {
	var report wire.Report
	if err = json.Unmarshal(body, &report); err == nil && report.Variables != nil && req.Variables != nil {
		err = req.Variables.UnmarshalBinary(report.Variables)
	}
	if err != nil {
		return nil, fmt.Errorf("the answer of %s cannot be read: %w", c.URL, err)
	}
	report.Printed.Replay(cmp.Or(req.Stdout, io.Discard), cmp.Or(req.Stderr, io.Discard))
	if r := report.Result; r != nil {
		result = &session.Result{JSON: r.JSON, Custom: r.Custom, Status: r.Status, MediaType: r.MediaType, Binary: r.Binary, Bulky: r.Bulky}
		if r.MediaType != "" {
			result.Stream = func(w io.Writer) error {
				_, err := w.Write(r.Document)
				return err
			}
		}
	}
	switch {
	case report.Usage:
		return result, &session.UsageError{Message: report.Error}
	case report.Error != "":
		return result, errors.New(report.Error)
	case result == nil:
		return nil, fmt.Errorf("the answer of %s has no result", c.URL)
	}
	return result, nil
}

// answer is a response that has been read.
type answer struct {
	*http.Response
	body []byte
}

func (c *Client) send(ctx context.Context, method, path string, body any) (a answer, err error) {
	var data []byte
	if body != nil {
		if data, err = json.Marshal(body); err != nil {
			return a, err
		}
	}
	request, err := http.NewRequestWithContext(ctx, method, c.URL+path, bytes.NewReader(data))
	if err != nil {
		return a, err
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("Accept", wire.ReportType+", application/json")
	request.Header.Set("User-Agent", "jsctl/"+session.Version())
	if c.Token != "" {
		request.Header.Set("Authorization", "token "+c.Token)
	}
	response, err := c.web.Do(request)
	if a.Response = response; err == nil {
		defer func() { _ = response.Body.Close() }()
		a.body, err = io.ReadAll(http.MaxBytesReader(nil, a.Body, largestAnswer))
	}
	if failed, ok := errors.AsType[*url.Error](err); ok {
		err = failed.Err
	}
	if err != nil {
		return a, &UnreachableError{c.URL, err}
	}
	return a, nil
}

// UnreachableError is a request that got no answer, or only part of one.
type UnreachableError struct {
	url   string
	cause error
}

func (e *UnreachableError) Error() string {
	return fmt.Sprintf("no answer from %s: %v", e.url, e.cause)
}
func (e *UnreachableError) Unwrap() error { return e.cause }

// refusal words an answer that is no result.
func (c *Client) refusal(a answer) error {
	var told struct {
		wire.Refusal
		Login []string `json:"non_field_errors"`
	}
	_ = json.Unmarshal(a.body, &told) // any other body leaves the status to speak
	switch why := cmp.Or(told.Detail, strings.Join(told.Login, "; ")); {
	case a.StatusCode == http.StatusUnauthorized:
		return fmt.Errorf(`%s no longer accepts your token; use "login" again, or "logout" to work locally`, c.URL)
	case a.StatusCode == http.StatusForbidden && why != "":
		return errors.New(why) // as a session would say it
	case why != "":
		return fmt.Errorf("%s answered: %s", c.URL, why)
	case a.Header.Get("Location") != "":
		return fmt.Errorf("%s redirects to %q, which jsctl does not follow", c.URL, a.Header.Get("Location"))
	}
	return fmt.Errorf("%s answered %s, and not as a Jaseci server does", c.URL, a.Status)
}
