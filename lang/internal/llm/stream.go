package llm

import (
	"bufio"
	"bytes"
	"math"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/internal/web"
	"github.com/jsctl/jsctl/lang/value"
)

// textStream gives the pieces of an answer as they arrive. As a generator does, it starts at the first step.
type textStream struct {
	client  *client
	request *request
	body    *web.Stream
	lines   *bufio.Scanner

	reason, refusal string
	ended           bool
}

func (c *client) stream(r *request) Value {
	return value.NewIterator("generator", &textStream{client: c, request: r})
}

func (s *textStream) Next(t *Thread) Value {
	if s.ended {
		return value.Unset
	}
	var piece string
	err := t.Try(func() { piece = s.read(t) })
	if piece != "" {
		return value.Str(piece)
	}
	if s.close(); err != nil {
		panic(err)
	}
	s.client.checkEnd(s.request, s.reason, s.refusal)
	return value.Unset
}

func (s *textStream) close() {
	if s.body != nil {
		_ = s.body.Close() // all that is wanted has been read
	}
	s.body, s.lines, s.ended = nil, nil, true
}

// read gives the next piece, or "" at the end.
func (s *textStream) read(t *Thread) string {
	if s.body == nil {
		s.body = s.client.open(t, s.request)
		t.OnClose(s.close)
		s.lines = bufio.NewScanner(s.body)
		s.lines.Buffer(nil, math.MaxInt) // the body has its own limit
		if !strings.HasPrefix(s.body.Header.Get("Content-Type"), "text/event-stream") {
			return s.readWhole(t)
		}
	}
	kit.Flush(t.Stdout)
	for s.reason == "" {
		event := s.event(t)
		if string(event) == "[DONE]" {
			break
		}
		if choices := s.client.decode(event); len(choices) > 0 {
			s.reason, s.refusal = choices[0].FinishReason, s.refusal+choices[0].Delta.Refusal
			if piece := choices[0].Delta.text(); piece != "" {
				return piece
			}
		}
	}
	return ""
}

// readWhole serves a server that does not stream.
func (s *textStream) readWhole(t *Thread) string {
	answer := s.client.whole(t, s.body)
	if s.reason, s.refusal = answer.FinishReason, answer.Message.Refusal; s.reason == "" {
		s.reason = "stop"
	}
	return answer.Message.text()
}

// event gives the data of the next server-sent event that has any.
func (s *textStream) event(t *Thread) (data []byte) {
	for s.lines.Scan() {
		line := s.lines.Bytes()
		if more, isData := bytes.CutPrefix(line, []byte("data:")); isData {
			data = append(data, bytes.TrimSpace(more)...)
		} else if len(line) == 0 && len(data) > 0 {
			return data
		}
	}
	if s.client.checkExchange(t, s.lines.Err()); len(data) == 0 {
		s.client.raise(cutOffError, "was cut off in its answer to "+s.request.task.name+": the stream ended early", "")
	}
	return data
}
