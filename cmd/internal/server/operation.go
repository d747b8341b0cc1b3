package server

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"path"
	"strings"
	"time"

	"github.com/jsctl/jsctl/cmd/internal/wire"
	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/session"
)

// outcome is what came of an operation.
type outcome struct {
	result    *session.Result
	document  []byte // what the result's stream wrote
	printed   session.Passages
	variables *session.Variables
	err       error
}

// operate runs an operation of the table.
func (s *server) operate(r *request, op *session.Operation) answer {
	req := session.Request{
		Operation: op.Name, JSON: r.values, Paths: r.command.Paths, Output: r.command.Output, Files: r.files, HTTP: r.context,
		Caller: r.caller, Host: s.Host, Limits: &s.Limits, MaxOutput: s.OutputBytes,
	}
	if r.command.Variables != nil {
		req.Variables = new(session.Variables)
		if err := req.Variables.UnmarshalBinary(r.command.Variables); err != nil {
			return refuse(http.StatusBadRequest, "the variables cannot be read: %v", err)
		}
	}
	var o outcome
	s.memory.run(r.Context(), func(ctx context.Context) (repeatable bool) {
		o, repeatable = s.attempt(ctx, req)
		return repeatable || o.err != nil && !op.Writes
	})
	r.failure = o.err
	if a, refused := refusal(o.err); refused {
		return a
	}
	if strings.HasPrefix(r.Header.Get("Accept"), wire.ReportType) {
		return o.report()
	}
	r.printed = o.printed
	return o.plain()
}

// timeLimit is the cause for which an operation is stopped after so long.
type timeLimit time.Duration

func (t timeLimit) Error() string {
	return fmt.Sprintf("stopped at the server's time limit of %v", time.Duration(t))
}

// attempt calls the session once. It is repeatable if it changed nothing.
func (s *server) attempt(ctx context.Context, req session.Request) (o outcome, repeatable bool) {
	ctx, cancel := context.WithTimeoutCause(ctx, s.RunTime, timeLimit(s.RunTime))
	defer cancel()
	var printed session.Transcript
	req.Stdout, req.Stderr = printed.Writers()
	o.result, o.err = s.session.Call(ctx, req)
	o.printed, o.variables, repeatable = printed.Passages(), req.Variables, o.err != nil
	if o.result != nil && o.result.Stream != nil {
		document := boundedBuffer{limit: s.OutputBytes}
		if err := o.result.Stream(&document); err != nil {
			o.result, o.err = nil, cmp.Or(o.err, err)
		}
		o.document = document.text.Bytes()
	}
	if o.err != nil && ctx.Err() != nil && !errors.Is(o.err, context.Cause(ctx)) && !errors.Is(o.err, session.ErrUnavailable) {
		o.result, o.err = nil, context.Cause(ctx)
	}
	return o, repeatable && !errors.Is(o.err, session.ErrUnavailable)
}

type boundedBuffer struct {
	text  bytes.Buffer
	limit int
}

func (b *boundedBuffer) Write(p []byte) (int, error) {
	if b.text.Len()+len(p) > b.limit {
		return 0, fmt.Errorf("the result is larger than %d bytes", b.limit)
	}
	return b.text.Write(p)
}

// plain answers as the releases do: with the result alone, and with 200 even for a failure.
func (o outcome) plain() answer {
	result := o.result
	if result == nil {
		return encoded(http.StatusOK, struct {
			Success  bool     `json:"success"`
			Response string   `json:"response"`
			Errors   []string `json:"errors"`
		}{false, o.err.Error(), []string{o.err.Error()}})
	}
	status := http.StatusOK
	if result.Status >= 200 && result.Status <= 599 { // any other would not end the exchange
		status = result.Status
	}
	switch {
	case result.Custom != nil:
		return answer{status: status, body: strict(result.Custom)}
	case result.File != nil && o.err == nil:
		return attachment(status, result.File)
	case result.Stream == nil:
		return answer{status: status, body: strict(result.JSON)}
	case result.Binary:
		return answer{status: status, mediaType: result.MediaType, body: o.document}
	case result.MediaType == jsonType:
		return answer{status: status, body: strict(o.document)}
	}
	return encoded(status, string(o.document))
}

// attachment sends a walker's file in such a way that no browser runs it as a page of this server.
func attachment(status int, file *lang.File) answer {
	mediaType, params, _ := mime.ParseMediaType(cmp.Or(file.ContentType, mime.TypeByExtension(path.Ext(file.Name))))
	return answer{status: status, mediaType: cmp.Or(mime.FormatMediaType(mediaType, params), "application/octet-stream"), body: file.Content}.
		with("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": file.Name})).
		with("X-Content-Type-Options", "nosniff")
}

// report answers with all that a command line shows.
func (o outcome) report() answer {
	report := wire.Report{Printed: o.printed}
	if r := o.result; r != nil {
		report.Result = &wire.Result{JSON: r.JSON, Custom: r.Custom, Status: r.Status, Document: o.document, MediaType: r.MediaType, Binary: r.Binary, Bulky: r.Bulky}
	}
	if o.variables != nil && o.err == nil {
		report.Variables, o.err = o.variables.MarshalBinary()
	}
	if o.err != nil {
		_, report.Usage = errors.AsType[*session.UsageError](o.err)
		report.Error = o.err.Error()
	}
	a := encoded(http.StatusOK, report)
	a.mediaType = wire.ReportType
	return a
}
