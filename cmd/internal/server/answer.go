package server

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/jsctl/jsctl/cmd/internal/wire"
	"github.com/jsctl/jsctl/session"
)

const jsonType = "application/json"

// answer is a whole response. It is sent after the request's turn has ended, so a slow reader delays nobody.
type answer struct {
	status    int
	mediaType string // JSON if empty
	headers   [][2]string
	body      []byte
}

func (a answer) with(header, value string) answer {
	a.headers = append(a.headers, [2]string{header, value})
	return a
}

func (a answer) send(w http.ResponseWriter) {
	header := w.Header()
	for _, h := range a.headers {
		header.Set(h[0], h[1])
	}
	header["Content-Type"] = []string{cmp.Or(a.mediaType, jsonType)}
	header["Content-Length"] = []string{strconv.Itoa(len(a.body))}
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(transferTime))
	w.WriteHeader(a.status)
	_, _ = w.Write(a.body) // the client has gone, or the status allows no body
}

func encoded(status int, body any) answer {
	data, err := json.Marshal(body)
	if err != nil {
		panic(err) // the bodies are the server's own plain types
	}
	return answer{status: status, body: data}
}

func refuse(status int, format string, args ...any) answer {
	return encoded(status, wire.Refusal{Detail: fmt.Sprintf(format, args...)})
}

func unauthorized(why string) answer {
	return refuse(http.StatusUnauthorized, "%s", why).with("WWW-Authenticate", "Token")
}

func busy(status int, why error) answer { return refuse(status, "%v", why).with("Retry-After", "1") }

func unreadable(err error) answer {
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return refuse(http.StatusRequestEntityTooLarge, "the body is larger than %d bytes", tooLarge.Limit)
	}
	return refuse(http.StatusBadRequest, "%v", err)
}

// refusal gives the answer to an error that is not the operation's own failure, if err is one.
func refusal(err error) (answer, bool) {
	switch {
	case err == nil:
	case errors.Is(err, session.ErrToken):
		return unauthorized(err.Error()), true
	case errors.Is(err, session.ErrLevel):
		return refuse(http.StatusForbidden, "%v", err), true
	case errors.Is(err, session.ErrUnavailable): // where the database is, only the log says
		return busy(http.StatusServiceUnavailable, errors.New("the server cannot use its database; a change that was being committed may or may not have been saved")), true
	case errors.Is(err, errStopping):
		return busy(http.StatusServiceUnavailable, errStopping), true
	}
	return answer{}, false
}

// strict turns the NaN and Infinity that results may hold, as Python's do, into null.
func strict(text []byte) []byte {
	if !bytes.Contains(text, []byte("NaN")) && !bytes.Contains(text, []byte("Infinity")) {
		return text
	}
	out, quoted := make([]byte, 0, len(text)), false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quoted && c == '\\' && i+1 < len(text):
			i++
			out = append(out, c, text[i])
		case !quoted && c == 'N':
			out, i = append(out, "null"...), i+len("NaN")-1
		case !quoted && c == 'I':
			out, i = append(bytes.TrimSuffix(out, []byte("-")), "null"...), i+len("Infinity")-1
		default:
			out, quoted = append(out, c), quoted != (c == '"')
		}
	}
	return out
}
