package llm

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// model is a value of Model. Calling it gives another, with more options.
// It shows none of them but its name, and cannot be stored, since one may be a key.
type model struct {
	provider *provider // nil if the name decides
	given    *value.Dict
	mock     *mock
}

var modelClass = kit.NewClass("byllm.llm.Model", nil)

func init() {
	modelClass.Populate(func(c *value.Class) {
		kit.Constructor(c, "model_name, **options", func(t *Thread, a []Value) Value { return newModel(t, nil, a[0], a[1]) })
		kit.Members[*model]{Class: c}.Get("model_name", (*model).name)
	})
}

func newModel(t *Thread, p *provider, name, named Value) Value {
	m := &model{provider: p, given: new(value.Dict)}
	m.given.SetStr("model_name", name)
	for key, v := range kit.Named(named).All() {
		m.set(t, key.Str(), v)
	}
	if value.AsStr(name, "model_name") == mockName {
		m.mock = new(mock)
	}
	return value.Wrap(m)
}

func asModel(v Value) *model {
	m, ok := v.Object().(*model)
	if !ok {
		value.Raise(value.TypeError, `what follows "by" must be a Model from byllm, not '%s'`, value.TypeName(v))
	}
	return m
}

func (m *model) name() Value { return m.given.GetStr("model_name") }

func (m *model) Class() *value.Class { return modelClass }

func (m *model) Repr(t *Thread) string { return "Model(model_name=" + value.Repr(t, m.name()) + ")" }

func (m *model) Call(t *Thread, args []Value, names []string) Value {
	if len(args) > len(names) {
		value.Raise(value.TypeError, "a model takes its options by name, as in llm(temperature=0.2)")
	}
	with := &model{m.provider, m.given.Clone(), m.mock}
	for i, name := range names {
		with.set(t, name, args[i])
	}
	return value.Wrap(with)
}

var (
	// ownOptions are read here.
	ownOptions = []string{
		"model_name", "api_key", "base_url", "timeout", "max_retries", "verbose", "outputs",
		"stream", "tools", "max_react_iterations", "incl_info", "context",
	}
	// serverOptions go to the server as they are.
	serverOptions = []string{
		"temperature", "max_tokens", "max_completion_tokens", "top_p", "stop", "seed",
		"frequency_penalty", "presence_penalty", "reasoning_effort",
	}
	// idleOptions chose among the ways in which mtllm wrote a prompt and read an answer.
	idleOptions = []string{"method", "reason", "excl_info", "max_tries", "type_check"}
)

func (m *model) set(t *Thread, name string, v Value) {
	switch {
	case name == "host" || name == "api_base" || name == "proxy_url":
		if v.Given() {
			m.given.SetStr("base_url", v)
		}
	case name == "config":
		t.Descend()
		for key, inner := range value.AsDict(v, name).Clone().All() {
			m.set(t, value.AsStr(key, "the name of an option"), inner)
		}
		t.Ascend()
	case slices.Contains(ownOptions, name) || slices.Contains(serverOptions, name):
		m.given.SetStr(name, v)
	case !slices.Contains(idleOptions, name):
		if warned := value.Local[warnedOptions](t); !slices.Contains(*warned, name) {
			*warned = append(*warned, name)
			t.Warn("a model has no option %q, so it is left out%s", name, source.Suggest(name, slices.Concat(ownOptions, serverOptions)))
		}
	}
}

// warnedOptions is the unknown options that a run has been told of.
type warnedOptions []string

// options is what a model was given, checked and with the defaults filled in.
type options struct {
	name, key, address string
	timeout            time.Duration
	retries, rounds    int
	stream, verbose    bool
	tools              []Value
	outputs            Value
	info               []input
	context            []string
	forServer          map[string]json.RawMessage
}

const (
	defaultTemperature = 0.7
	defaultSeconds     = 600
	defaultRetries     = 3
	defaultRounds      = 50
)

func (m *model) settle(t *Thread) *options {
	get := m.given.GetStr
	seconds := kit.FloatOr(t, get("timeout"), defaultSeconds)
	kit.Require(seconds > 0, "a model's timeout must be above zero")
	o := &options{
		name:    value.AsStr(m.name(), "model_name"),
		key:     kit.StrOr(get("api_key"), "api_key", ""),
		address: kit.StrOr(get("base_url"), "base_url", ""),
		timeout: time.Duration(min(seconds, 1e9) * float64(time.Second)),
		retries: kit.IntOr(t, get("max_retries"), defaultRetries),
		rounds:  kit.IntOr(t, get("max_react_iterations"), defaultRounds),
		stream:  kit.Flag(t, get("stream"), false),
		verbose: kit.Flag(t, get("verbose"), false),
		outputs: get("outputs"),
	}
	if tools := get("tools"); tools.Given() {
		o.tools = value.Collect(t, tools)
	}
	if info := get("incl_info"); info.Given() {
		for name, v := range value.AsDict(info, "incl_info").Clone().All() {
			o.info = append(o.info, input{name: value.ToStr(t, name), value: v})
		}
	}
	if context := get("context"); context.IsStr() {
		o.context = []string{context.Str()}
	} else if context.Given() {
		for line := range value.Each(t, context) {
			o.context = append(o.context, value.ToStr(t, line))
		}
	}
	o.forServer = map[string]json.RawMessage{}
	for _, name := range serverOptions {
		v := get(name)
		if name == "temperature" {
			v = v.Or(value.Float(defaultTemperature))
		}
		if v.Given() {
			o.forServer[name] = encode(t, v)
		}
	}
	return o
}

func encode(t *Thread, v Value) json.RawMessage {
	return value.AppendJSON(t, nil, v, value.JSONStyle{Unicode: true, RefuseNaN: true, ItemSep: ",", KeySep: ":"})
}
