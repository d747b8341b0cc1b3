package llm

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"sync"

	"github.com/jsctl/jsctl/lang/internal/web"
)

// provider is a service that speaks the chat protocol.
type provider struct {
	// prefixes choose it in a name such as "ollama/llama3", and families in a name with no prefix.
	prefixes, families []string
	address            string
	// addressVariables may move it, and keyVariables hold its key. The first that is set counts.
	addressVariables, keyVariables []string
	// maker is the name under which mtllm offers it, and usualModel what that takes if no model is named.
	maker, usualModel string
	// local marks Ollama, whose address is given as a host alone.
	local bool
	// ignoresSchema says that it must be told of a schema in words.
	ignoresSchema bool
}

var providers = sync.OnceValue(func() []*provider {
	list := strings.Fields
	return []*provider{
		{
			prefixes: list("openai"), families: list("gpt- chatgpt- ft:gpt- o1 o3 o4"), address: "https://api.openai.com/v1",
			addressVariables: list("OPENAI_BASE_URL OPENAI_API_BASE"), keyVariables: list("OPENAI_API_KEY"),
			maker: "OpenAI", usualModel: "gpt-4o-mini",
		},
		{
			prefixes: list("gemini google"), families: list("gemini-"), address: "https://generativelanguage.googleapis.com/v1beta/openai",
			keyVariables: list("GEMINI_API_KEY GOOGLE_API_KEY"), maker: "Gemini", usualModel: "gemini-1.5-flash",
		},
		{
			prefixes: list("ollama ollama_chat"), address: "http://localhost:11434",
			addressVariables: list("OLLAMA_API_BASE OLLAMA_HOST"), maker: "Ollama", usualModel: "phi3", local: true,
		},
		{
			prefixes: list("anthropic"), families: list("claude-"), address: "https://api.anthropic.com/v1",
			keyVariables: list("ANTHROPIC_API_KEY"), maker: "Anthropic", ignoresSchema: true,
		},
		{prefixes: list("groq"), address: "https://api.groq.com/openai/v1", keyVariables: list("GROQ_API_KEY"), maker: "Groq"},
		{
			prefixes: list("together_ai"), address: "https://api.together.xyz/v1",
			keyVariables: list("TOGETHER_API_KEY TOGETHERAI_API_KEY"), maker: "TogetherAI",
		},
		{prefixes: list("mistral"), address: "https://api.mistral.ai/v1", keyVariables: list("MISTRAL_API_KEY")},
		{prefixes: list("deepseek"), address: "https://api.deepseek.com/v1", keyVariables: list("DEEPSEEK_API_KEY"), ignoresSchema: true},
		{prefixes: list("openrouter"), address: "https://openrouter.ai/api/v1", keyVariables: list("OPENROUTER_API_KEY")},
	}
})

// providerOf gives the provider that a model's name tells of, or nil, and the name as that provider knows it.
func providerOf(name string) (*provider, string) {
	prefix, rest, prefixed := strings.Cut(name, "/")
	for _, p := range providers() {
		if prefixed && slices.Contains(p.prefixes, prefix) {
			return p, rest
		}
		if !prefixed && slices.ContainsFunc(p.families, func(family string) bool { return strings.HasPrefix(name, family) }) {
			return p, name
		}
	}
	return nil, name
}

// endpoint is where a model is asked, and under what name.
type endpoint struct {
	url, model string
	// key may be empty. keySource is the variable or the option that gives it, or should.
	key, keySource string
	ignoresSchema  bool
}

// locate works out the endpoint from the options and the environment. P is nil unless the program chose the provider.
func locate(p *provider, o *options, getenv func(name string) string) (endpoint, error) {
	named, name := providerOf(o.name)
	if p == nil {
		p = named
	} else if named != p {
		name = o.name
	}
	switch {
	case name == "":
		return endpoint{}, errors.New("the model needs a model_name")
	case p == nil && o.address == "":
		return endpoint{}, fmt.Errorf("the name %q does not tell where the model is: give base_url, or start the name with its provider, as in \"ollama/%s\"", name, name)
	case p == nil:
		p = new(provider) // whatever server this is, no provider's key is meant for it
	}
	e := endpoint{model: name, key: strings.TrimSpace(o.key), keySource: "api_key", ignoresSchema: p.ignoresSchema}
	if e.key == "" && len(p.keyVariables) > 0 {
		e.keySource, e.key = firstSet(p.keyVariables, getenv)
	}
	_, moved := firstSet(p.addressVariables, getenv)
	var err error
	e.url, err = p.chatURL(cmp.Or(strings.TrimSpace(o.address), moved, p.address))
	return e, err
}

func (e endpoint) lacksKey() bool { return e.key == "" && e.keySource != "api_key" }

// firstSet gives the first of the variables that has a value, or else the first of them all.
func firstSet(variables []string, getenv func(string) string) (variable, text string) {
	for _, name := range variables {
		if text := strings.TrimSpace(getenv(name)); text != "" {
			return name, text
		}
	}
	return cmp.Or(variables...), ""
}

func (p *provider) chatURL(base string) (string, error) {
	const chatPath, ollamaPort = "/chat/completions", ":11434"
	hostAlone := p.local && !strings.Contains(base, "://")
	if hostAlone {
		base = "http://" + base
	}
	if err := web.CheckURL(base); err != nil {
		return "", fmt.Errorf("the model's address %q is %w", web.Address(base), err)
	}
	address, _ := url.Parse(base) // it has just been checked
	if hostAlone && address.Port() == "" {
		address.Host += ollamaPort
	}
	path := strings.TrimSuffix(strings.TrimRight(address.Path, "/"), chatPath)
	if p.local && !strings.HasSuffix(path, "/v1") {
		path += "/v1"
	}
	address.Path = path + chatPath
	return address.String(), nil
}
