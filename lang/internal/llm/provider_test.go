package llm

import (
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"
)

// Nothing here is sent: these are the only tests that see the providers' own addresses.
func TestTheNameChoosesTheAddressAndTheKey(t *testing.T) {
	const openAI, gemini, ollama = "https://api.openai.com/v1", "https://generativelanguage.googleapis.com/v1beta/openai", "http://localhost:11434/v1"
	for _, c := range []struct {
		maker string
		given options
		env   map[string]string
		want  endpoint
	}{
		{given: options{name: "gpt-4o"}, want: endpoint{url: openAI, model: "gpt-4o", keySource: "OPENAI_API_KEY"}},
		{given: options{name: "o3-mini", key: " k\n"}, want: endpoint{url: openAI, model: "o3-mini", key: "k", keySource: "api_key"}},
		{
			given: options{name: "openai/org/model"}, env: map[string]string{"OPENAI_API_KEY": "k\r\n", "OPENAI_BASE_URL": "http://proxy.test/v1/"},
			want: endpoint{url: "http://proxy.test/v1", model: "org/model", key: "k", keySource: "OPENAI_API_KEY"},
		},
		{given: options{name: "gemini/gemini-2.5-flash"}, want: endpoint{url: gemini, model: "gemini-2.5-flash", keySource: "GEMINI_API_KEY"}},
		{
			given: options{name: "gemini-2.5-pro"}, env: map[string]string{"GOOGLE_API_KEY": "g", "OPENAI_API_KEY": "k"},
			want: endpoint{url: gemini, model: "gemini-2.5-pro", key: "g", keySource: "GOOGLE_API_KEY"},
		},
		{
			given: options{name: "claude-sonnet-4"},
			want:  endpoint{url: "https://api.anthropic.com/v1", model: "claude-sonnet-4", keySource: "ANTHROPIC_API_KEY", ignoresSchema: true},
		},
		{
			given: options{name: "openrouter/openai/gpt-4o"},
			want:  endpoint{url: "https://openrouter.ai/api/v1", model: "openai/gpt-4o", keySource: "OPENROUTER_API_KEY"},
		},
		{given: options{name: "ollama/llama3.2:1b"}, want: endpoint{url: ollama, model: "llama3.2:1b", keySource: "api_key"}},
		{maker: "Ollama", given: options{name: "gpt-oss"}, want: endpoint{url: ollama, model: "gpt-oss", keySource: "api_key"}},
		{
			given: options{name: "ollama_chat/phi3"}, env: map[string]string{"OLLAMA_HOST": "box.test"},
			want: endpoint{url: "http://box.test:11434/v1", model: "phi3", keySource: "api_key"},
		},
		{
			maker: "Groq", given: options{name: "openai/gpt-oss-20b"},
			want: endpoint{url: "https://api.groq.com/openai/v1", model: "openai/gpt-oss-20b", keySource: "GROQ_API_KEY"},
		},
		{
			given: options{name: "gpt-4o", address: "http://own.test/chat/completions"}, env: map[string]string{"OPENAI_BASE_URL": "http://proxy.test"},
			want: endpoint{url: "http://own.test", model: "gpt-4o", keySource: "OPENAI_API_KEY"},
		},
		{
			given: options{name: "Qwen/Qwen3", address: "http://own.test/v1"}, env: map[string]string{"OPENAI_API_KEY": "not for it"},
			want: endpoint{url: "http://own.test/v1", model: "Qwen/Qwen3", keySource: "api_key"},
		},
	} {
		var chosen *provider
		if c.maker != "" {
			chosen = providers()[slices.IndexFunc(providers(), func(p *provider) bool { return p.maker == c.maker })]
		}
		c.want.url += "/chat/completions"
		if got, err := locate(chosen, &c.given, func(name string) string { return c.env[name] }); got != c.want || err != nil {
			t.Errorf("%s: got %+v, %v; want %+v", c.given.name, got, err, c.want)
		}
	}
}

func TestAModelThatCannotBeLocated(t *testing.T) {
	for want, given := range map[string]options{
		"give base_url":                           {name: "llama3"},
		"needs a model_name":                      {name: "ollama/"},
		`address "own.test" is not a web address`: {name: "gpt-4o", address: "own.test?key=secret"},
	} {
		if _, err := locate(nil, &given, func(string) string { return "" }); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", given.name, err, want)
		}
	}
}

func TestWaits(t *testing.T) {
	const fallback = 7 * time.Second
	now := time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	for header, want := range map[string]time.Duration{
		"2": 2 * time.Second, "0.25": time.Second / 4, "Tue, 01 Jan 2030 00:00:30 GMT": 30 * time.Second,
		"Inf": 1e9 * time.Second, "": fallback, "-1": fallback, "NaN": fallback, "soon": fallback,
	} {
		if got := retryAfter(http.Header{"Retry-After": {header}}, now, fallback); got != want {
			t.Errorf("Retry-After %q: got %v, want %v", header, got, want)
		}
	}
	for tries := 1; tries < 100; tries++ {
		if wait := backoff(tries); wait < firstWait/2 || wait > longestWait || tries < 6 && wait >= backoff(tries+1) {
			t.Errorf("after %d tries the wait is %v", tries, wait)
		}
	}
}
