package llm

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/jsctl/jsctl/lang/internal/modules/clock"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/internal/modules/system"
	"github.com/jsctl/jsctl/lang/internal/web"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// client talks to one endpoint.
type client struct{ endpoint }

// request is a conversation so far.
type request struct {
	task     *task
	options  *options
	messages []message
	// schema and tools are the JSON of the protocol, or Unset.
	schema, tools Value
	shown         int // how many messages the option verbose has shown
}

func newClient(t *Thread, p *provider, o *options) *client {
	e, err := locate(p, o, func(name string) string { return kit.StrOr(system.Environ(t).GetStr(name), name, "") })
	if err != nil {
		value.Raise(configurationError, "%v", err)
	}
	if e.lacksKey() {
		value.Raise(authenticationError, "there is no key for the model %s: set the environment variable %s, or give api_key", o.name, e.keySource)
	}
	return &client{e}
}

func (c *client) body(t *Thread, r *request) []byte {
	messages, err := json.Marshal(r.messages)
	kit.Must(err)
	fields := maps.Clone(r.options.forServer)
	fields["model"], fields["messages"] = encode(t, value.Str(c.model)), messages
	if r.options.stream {
		fields["stream"] = encode(t, value.True)
	}
	if r.tools.IsSet() {
		fields["tools"] = encode(t, r.tools)
	}
	if r.schema.IsSet() {
		format := object(entry{"name", value.Str(protocolName(r.task.name))}, entry{"strict", value.True}, entry{"schema", r.schema})
		fields["response_format"] = encode(t, object(entry{"type", value.Str("json_schema")}, entry{"json_schema", format}))
	}
	body, err := json.Marshal(fields)
	kit.Must(err)
	return body
}

// complete gives the model's next message.
func (c *client) complete(t *Thread, r *request) message {
	answer := c.whole(t, c.open(t, r))
	if r.options.verbose {
		show(t, answer.Message)
		r.shown++
	}
	c.checkEnd(r, answer.FinishReason, answer.Message.Refusal)
	return answer.Message
}

// whole reads an answer that is not streamed.
func (c *client) whole(t *Thread, stream *web.Stream) choice {
	answer, err := stream.Answer()
	c.checkExchange(t, err)
	choices := c.decode(answer.Body)
	if len(choices) == 0 {
		c.raise(modelError, "gave no answer", string(answer.Body))
	}
	return choices[0]
}

func (c *client) decode(data []byte) []choice {
	var r reply
	if json.Unmarshal(data, &r) != nil {
		c.raise(modelError, "did not answer in the chat protocol", string(data))
	}
	if r.Error != nil {
		c.raise(modelError, "failed", r.Error.message)
	}
	return r.Choices
}

// checkEnd raises unless the model ended its answer of its own will.
func (c *client) checkEnd(r *request, reason, refusal string) {
	switch {
	case refusal != "":
		c.raise(refusalError, "refused to answer "+r.task.name, refusal)
	case strings.HasPrefix(reason, "content_filter"):
		c.raise(refusalError, "refused to answer "+r.task.name+": a content filter stopped it", "")
	case reason == "length":
		c.raise(cutOffError, "was cut off in its answer to "+r.task.name+" by the limit on tokens (raise max_tokens, or send less)", "")
	}
}

// open sends the request, and again while the server is busy, until it starts a successful answer.
func (c *client) open(t *Thread, r *request) *web.Stream {
	if r.options.verbose {
		show(t, r.messages[r.shown:]...)
		r.shown = len(r.messages)
	}
	post := web.Request{Method: http.MethodPost, URL: c.url, Body: c.body(t, r)}.Within(t.Limits)
	post.Timeout, post.Header = r.options.timeout, http.Header{"Content-Type": {"application/json"}}
	if c.key != "" {
		post.Header.Set("Authorization", "Bearer "+c.key)
	}
	kit.Flush(t.Stdout)
	for tries := 1; ; tries++ {
		stream, err := web.Open(t.Context, t.Host, post)
		c.checkExchange(t, err)
		if stream.Status/100 == 2 {
			return stream
		}
		answer, err := stream.Answer()
		c.checkExchange(t, err)
		clock.Sleep(t, c.waitOrRaise(answer, tries, r.options.retries).Seconds())
	}
}

const (
	firstWait   = 500 * time.Millisecond
	longestWait = time.Minute
)

// waitOrRaise says how long to wait before asking again, or raises if that would be no use.
func (c *client) waitOrRaise(answer *web.Answer, tries, retries int) time.Duration {
	said := failureIn(answer.Body)
	class, what := modelError, strings.TrimSpace(fmt.Sprintf("answered %d %s", answer.Status, http.StatusText(answer.Status)))
	passing := answer.Status >= 500 || answer.Status == http.StatusRequestTimeout
	switch answer.Status {
	case http.StatusUnauthorized, http.StatusForbidden:
		class, what = authenticationError, what+" (check "+c.keySource+")"
	case http.StatusNotFound:
		class, what = notFoundError, what+" (check model_name and base_url)"
	case http.StatusTooManyRequests:
		class, passing = rateLimitError, !said.outOfQuota
	}
	wait := retryAfter(answer.Header, time.Now(), backoff(tries))
	switch {
	case passing && wait > longestWait:
		what += fmt.Sprintf(" and asks for a wait of %v", wait.Round(time.Second))
	case passing && tries <= retries:
		return wait
	case tries > 1:
		what += fmt.Sprintf(" at the last of %d tries", tries)
	}
	c.raise(class, what, said.message)
	return 0
}

// backoff doubles with each try, and varies so that programs that failed together do not return together.
func backoff(tries int) time.Duration {
	wait := firstWait << min(tries-1, 5)
	return wait - rand.N(wait/4)
}

// retryAfter reads the wait that a server asks for, in milliseconds, in seconds or as a date.
func retryAfter(header http.Header, now time.Time, fallback time.Duration) time.Duration {
	for _, form := range []struct {
		name string
		unit time.Duration
	}{{"Retry-After-Ms", time.Millisecond}, {"Retry-After", time.Second}} {
		if n, err := strconv.ParseFloat(header.Get(form.name), 64); err == nil && n >= 0 {
			return time.Duration(min(n, 1e9) * float64(form.unit))
		}
	}
	if date, err := http.ParseTime(header.Get("Retry-After")); err == nil {
		return max(date.Sub(now), 0)
	}
	return fallback
}

func (c *client) checkExchange(t *Thread, err error) {
	if errors.Is(err, web.ErrTimeout) && t.Context.Err() == nil {
		value.Raise(value.TimeoutError, "%v (give the model a longer timeout)", err)
	} else if err != nil {
		web.Raise(t, err)
	}
}

// raise tells what the model did, and what its server said of that, if anything.
func (c *client) raise(class *value.Class, what, said string) {
	const placeholder = 3 // bytes, as in the "x" that a server with no keys is given
	if len(c.key) > placeholder {
		said = strings.ReplaceAll(said, c.key, "[key]")
	}
	if said = excerpt(said); said != "" {
		what += ": " + said
	}
	value.Raise(class, "the model %s at %s %s", c.model, web.Address(c.url), what)
}

// excerpt is the start of a text from outside, on one line.
func excerpt(text string) string {
	const longest = 400
	start := strings.ToValidUTF8(text[:min(len(text), longest)], "")
	if start = source.Printable(strings.Join(strings.Fields(start), " ")); len(text) > longest {
		start += "..."
	}
	return start
}

// show writes messages to standard error, for the option verbose.
func show(t *Thread, messages ...message) {
	kit.Flush(t.Stdout)
	for _, m := range messages {
		lines := []string{m.text()}
		for _, call := range m.ToolCalls {
			lines = append(lines, string(call))
		}
		fmt.Fprintf(t.Stderr, "[%s] %s\n", source.Printable(cmp.Or(m.Role, "assistant")), source.Printable(strings.TrimSpace(strings.Join(lines, "\n"))))
	}
}
