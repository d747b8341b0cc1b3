// Package web makes one bounded HTTP exchange through a host.
//
// An exchange has a time limit, which runs from connecting to the last byte of
// the answer and covers any redirects, and a limit on the size of the answer
// once it is decompressed. A failure is an [*Error], which names the address
// without the parts that may hold a credential. An answer of any status is no
// failure; see [Answer.Check].
package web

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"

	"github.com/jsctl/jsctl/lang/host"
)

// Request is what to send, and the bounds on the exchange. Both bounds must be set.
type Request struct {
	Method string // GET if empty
	URL    string
	Header http.Header
	Body   []byte

	Timeout  time.Duration
	MaxBytes int64
}

// Answer is a whole answer.
type Answer struct {
	Status int
	Header http.Header
	Body   []byte

	request *Request
}

// Stream is an answer whose body is still arriving. It must be closed.
type Stream struct {
	Status int
	Header http.Header

	request *Request
	body    io.ReadCloser
	size    int64
	ctx     context.Context
	cancel  context.CancelFunc
}

// Send makes the exchange and reads the whole answer.
func Send(ctx context.Context, h host.Host, r Request) (*Answer, error) {
	stream, err := Open(ctx, h, r)
	if err != nil {
		return nil, err
	}
	return stream.Answer()
}

// Open makes the exchange as far as the answer's header.
func Open(ctx context.Context, h host.Host, r Request) (*Stream, error) {
	r.Method = cmp.Or(r.Method, http.MethodGet)
	if err := CheckURL(r.URL); err != nil {
		return nil, r.failure(err)
	}
	s := &Stream{request: &r}
	s.ctx, s.cancel = context.WithTimeoutCause(ctx, r.Timeout, fmt.Errorf("%w after %v", ErrTimeout, r.Timeout))
	response, err := r.send(s.ctx, h) //nolint:bodyclose // Stream.Close does
	if err != nil {
		defer s.cancel()
		return nil, s.failure(err)
	}
	s.Status, s.Header, s.body = response.StatusCode, response.Header, response.Body
	if r.Method != http.MethodHead && response.ContentLength > r.MaxBytes {
		_ = s.Close()
		return nil, s.tooLarge()
	}
	return s, nil
}

// CheckURL says why a text is not an address that can be asked, or gives nil.
func CheckURL(address string) error {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.Hostname() == "" {
		return ErrAddress
	}
	return nil
}

func (r *Request) send(ctx context.Context, h host.Host) (*http.Response, error) {
	request, err := http.NewRequestWithContext(ctx, r.Method, r.URL, bytes.NewReader(r.Body))
	if err != nil {
		return nil, err
	}
	if r.Header != nil {
		request.Header = r.Header.Clone()
	}
	request.Host = cmp.Or(request.Header.Get("Host"), request.Host)
	request.Header.Set("User-Agent", cmp.Or(request.Header.Get("User-Agent"), "jsctl"))
	request.Header.Del("Accept-Encoding") // the transport decompresses only what it asked for itself
	return (&http.Client{Transport: h, CheckRedirect: followRedirect}).Do(request)
}

const maxRedirects = 10

// followRedirect keeps the caller's headers from any other server, since a key may be in any of them.
func followRedirect(next *http.Request, earlier []*http.Request) error {
	if next.Method == http.MethodHead {
		return http.ErrUseLastResponse // a HEAD asks about that very address
	}
	if len(earlier) > maxRedirects {
		return fmt.Errorf("more than %d redirects", maxRedirects)
	}
	next.Header.Del("Referer") // it would hold the query
	if !sameServer(earlier[0].URL, next.URL) {
		for name := range next.Header {
			if name != "Content-Type" && name != "Accept" && name != "User-Agent" {
				next.Header.Del(name)
			}
		}
	}
	return nil
}

// sameServer also accepts a move from http to https on the usual ports.
func sameServer(from, to *url.URL) bool {
	return from.Host == to.Host && (from.Scheme == to.Scheme || to.Scheme == "https")
}

// Read reads the body. Any error but io.EOF is an [*Error].
func (s *Stream) Read(p []byte) (int, error) {
	n, err := s.body.Read(p)
	if s.size += int64(n); s.size > s.request.MaxBytes {
		return 0, s.tooLarge()
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = s.failure(err)
	}
	return n, err
}

// Close ends the exchange.
func (s *Stream) Close() error {
	defer s.cancel()
	return s.body.Close()
}

// Answer reads the rest of the body, and closes the stream.
func (s *Stream) Answer() (*Answer, error) {
	defer func() { _ = s.Close() }()
	body, err := io.ReadAll(s)
	if err != nil {
		return nil, err
	}
	return &Answer{Status: s.Status, Header: s.Header, Body: body, request: s.request}, nil
}
