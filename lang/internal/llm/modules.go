package llm

import (
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// The exceptions. A failure of the network is a TimeoutError or a ConnectionError, as everywhere.
var (
	modelError          = kit.NewClass("byllm.exceptions.ByLLMError", nil, value.RuntimeError)
	configurationError  = kit.NewClass("byllm.exceptions.ConfigurationError", nil, modelError)
	authenticationError = kit.NewClass("byllm.exceptions.AuthenticationError", nil, modelError)
	notFoundError       = kit.NewClass("byllm.exceptions.ModelNotFoundError", nil, modelError)
	rateLimitError      = kit.NewClass("byllm.exceptions.RateLimitError", nil, modelError)
	cutOffError         = kit.NewClass("byllm.exceptions.CutOffError", nil, modelError)
	refusalError        = kit.NewClass("byllm.exceptions.RefusalError", nil, modelError)
	conversionError     = kit.NewClass("byllm.exceptions.OutputConversionError", nil, modelError, value.ValueError)
)

// Modules gives byllm, and mtllm as it was called before. Names moved between
// their inner modules from release to release, so each of those has them all.
func Modules() map[string]kit.Builder {
	all := map[string]kit.Builder{}
	for _, name := range []string{"byllm", "mtllm"} {
		for _, inner := range []string{"", ".lib", ".llm", ".llms", ".types", ".exceptions"} {
			all[name+inner] = build
		}
	}
	return all
}

func build(_ *Thread, m *value.Module) {
	kit.Export(m, modelClass, imageClass, toolCallClass,
		modelError, configurationError, authenticationError, notFoundError, rateLimitError, cutOffError, refusalError, conversionError)
	m.Func("MockLLM(model_name?, **options)", func(t *Thread, a []Value) Value {
		return newModel(t, nil, value.Str(mockName), a[1])
	})
	for _, p := range providers() {
		if p.maker != "" {
			m.Func(p.maker+"(model_name?, **options)", func(t *Thread, a []Value) Value {
				return newModel(t, p, a[0].Or(value.Str(p.usualModel)), a[1])
			})
		}
	}
	m.Func("Video(*args, **options)", func(*Thread, []Value) Value {
		value.Raise(value.NotImplementedError, "jsctl cannot send a video to a model; send its frames as a list of Image")
		return value.None
	})
}
