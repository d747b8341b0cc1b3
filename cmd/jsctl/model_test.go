package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// fakeModel is a server of the chat protocol on loopback, which gives scripted replies in turn.
type fakeModel struct {
	sync.Mutex
	replies []modelReply
	asked   []modelRequest
	last    time.Time
}

// modelReply is one value of a file of replies.
type modelReply struct {
	Say     json.RawMessage // the text, or JSON that is sent as text
	Refusal string
	Finish  string
	Calls   []struct {
		Name string
		With json.RawMessage
	}
	// Pieces are streamed. Broken leaves out the end of the stream.
	Pieces []string
	Broken bool
	// Status, Header and Body are an answer written out. Hang answers nothing more until the client leaves.
	Status int
	Header map[string]string
	Body   json.RawMessage
	Hang   bool
}

type modelRequest struct {
	Path          string          `json:"path"`
	Authorization string          `json:"authorization"`
	Seconds       int             `json:"seconds"` // whole ones, since the request before
	Body          json.RawMessage `json:"body"`
}

type fakeModelKey struct{}

// modelCommand is "model FILE", which serves the replies in that file at $MODEL_URL,
// and "model asked", which prints the requests that have come since.
func modelCommand(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 1 {
		ts.Fatalf("usage: model FILE | model asked")
	}
	m := ts.Value(fakeModelKey{}).(*fakeModel)
	m.Lock()
	defer m.Unlock()
	if args[0] == "asked" {
		ts.Check(json.NewEncoder(ts.Stdout()).Encode(m.asked))
		return
	}
	m.replies, m.asked = nil, []modelRequest{}
	replies := json.NewDecoder(strings.NewReader(ts.ReadFile(args[0])))
	for replies.DisallowUnknownFields(); replies.More(); {
		m.replies = append(m.replies, modelReply{})
		ts.Check(replies.Decode(&m.replies[len(m.replies)-1]))
	}
	if ts.Getenv("MODEL_URL") == "" {
		server := httptest.NewServer(m)
		ts.Defer(server.Close)
		ts.Setenv("MODEL_URL", server.URL)
	}
}

func (m *fakeModel) next(r *http.Request) modelReply {
	m.Lock()
	defer m.Unlock()
	request := modelRequest{Path: r.URL.Path, Authorization: r.Header.Get("Authorization"), Seconds: int(time.Since(m.last).Seconds())}
	err := json.NewDecoder(r.Body).Decode(&request.Body)
	if m.asked, m.last = append(m.asked, request), time.Now(); err != nil || len(m.asked) > len(m.replies) {
		return modelReply{Status: http.StatusTeapot, Body: json.RawMessage(`"the script did not expect this request"`)}
	}
	return m.replies[len(m.asked)-1]
}

type members = map[string]any

func (m *fakeModel) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	reply := m.next(r)
	for name, text := range reply.Header {
		w.Header().Set(name, text)
	}
	switch {
	case reply.Pieces != nil:
		reply.stream(w)
	case reply.Status != 0:
		w.WriteHeader(reply.Status)
		fmt.Fprint(w, unquoted(reply.Body))
	case !reply.Hang:
		fmt.Fprint(w, oneChoice(members{"message": reply.message(), "finish_reason": cmp.Or(reply.Finish, "stop")}))
	}
	if reply.Hang {
		<-r.Context().Done()
	}
}

func (reply modelReply) message() members {
	message := members{"role": "assistant", "content": nil, "refusal": reply.Refusal}
	if reply.Say != nil {
		message["content"] = unquoted(reply.Say)
	}
	var calls []members
	for i, call := range reply.Calls {
		function := members{"name": call.Name, "arguments": unquoted(call.With)}
		calls = append(calls, members{"id": fmt.Sprint("call_", i), "type": "function", "function": function, "signature": "kept"})
	}
	message["tool_calls"] = calls
	return message
}

func (reply modelReply) stream(w http.ResponseWriter) {
	w.Header().Set("Content-Type", "text/event-stream; charset=utf-8")
	fmt.Fprint(w, ": a comment\r\n\r\ndata: {\"choices\": []}\r\n\r\n")
	for _, piece := range reply.Pieces {
		fmt.Fprintf(w, "data: %s\n\n", oneChoice(members{"delta": members{"content": piece}, "finish_reason": nil}))
		w.(http.Flusher).Flush()
	}
	if reply.Body != nil {
		fmt.Fprintf(w, "data: %s\n\n", reply.Body)
	}
	if !reply.Broken && !reply.Hang {
		end := members{"delta": members{"refusal": reply.Refusal}, "finish_reason": cmp.Or(reply.Finish, "stop")}
		fmt.Fprintf(w, "data: %s\n\ndata: [DONE]\n\n", oneChoice(end))
	}
}

func oneChoice(choice members) string {
	text, _ := json.Marshal(members{"choices": []members{choice}}) // it holds only plain data
	return string(text)
}

// unquoted gives the text of a JSON string, and any other JSON as it is.
func unquoted(raw json.RawMessage) (text string) {
	if json.Unmarshal(raw, &text) != nil {
		return string(raw)
	}
	return text
}
