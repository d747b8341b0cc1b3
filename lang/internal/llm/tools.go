package llm

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/value"
)

const (
	finishTool  = "finish_tool"
	finalOutput = "final_output"
	toolAdvice  = "Use the tools where they help. When you have the result, call " + finishTool + " with it."
)

// tool is a function that a model may call.
type tool struct {
	name, description string
	function          Value
	params            *record
}

func newTool(t *Thread, function Value) tool {
	declared, owner := function, (*value.Class)(nil)
	if method, ok := declared.Object().(*value.Method); ok {
		declared, owner = method.Func, value.ClassOf(method.Self)
	}
	f := value.FindAttr(t, declared, "__wrapped__").Or(declared).Function()
	if f == nil {
		value.Raise(configurationError, "a tool must be a function written in Jac, whose parameters have types; call %s from one", excerpt(value.Repr(t, function)))
	}
	types := newReader(t)
	types.loose = true
	params := types.shaped(parametersOf(f, owner), f.Name+"'s parameter ")
	return tool{protocolName(f.Name), descriptionOf(f), function, &record{fields: params, isCall: true}}
}

// protocolName makes a name of the letters that the protocol allows.
func protocolName(name string) string {
	const longest = 64
	name = strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' {
			return r
		}
		return '_'
	}, shortName(name))
	return name[:min(len(name), longest)]
}

// toolbox is the tools of one call. The last is the one that ends it.
type toolbox []tool

func newToolbox(t *Thread, functions []Value, result shape) (box toolbox) {
	for _, function := range functions {
		next := newTool(t, function)
		for n, name := 2, next.name; next.name == finishTool || box.find(next.name) != nil; n++ {
			next.name = fmt.Sprintf("%.56s_%d", name, n)
		}
		box = append(box, next)
	}
	params := &record{fields: []field{{name: finalOutput, shape: result}}, isCall: true}
	return append(box, tool{name: finishTool, description: "Gives the result, and ends the task.", params: params})
}

func (box toolbox) find(name string) *tool {
	if i := slices.IndexFunc(box, func(x tool) bool { return x.name == name }); i >= 0 {
		return &box[i]
	}
	return nil
}

func (box toolbox) offer(t *Thread) Value {
	offers := make([]Value, len(box))
	for i, x := range box {
		function := object(entry{"name", value.Str(x.name)}, entry{"description", value.Str(cmp.Or(x.description, x.name))}, entry{"parameters", answerSchema(t, x.params)})
		offers[i] = object(entry{"type", value.Str("function")}, entry{"function", function})
	}
	return value.NewList(offers)
}

// withTools talks with the model until it calls the finishing tool, or none.
func (k *task) withTools(t *Thread, c *client, r *request, result shape) Value {
	final := cmp.Or[shape](result, text)
	box := newToolbox(t, r.options.tools, final)
	r.messages, r.tools = k.prompt(t, r.options, toolAdvice), box.offer(t)
	for range r.options.rounds {
		answer := c.complete(t, r)
		if len(answer.ToolCalls) == 0 {
			return k.fromText(t, answer.text(), result)
		}
		answer.Role = "assistant"
		r.messages = append(r.messages, answer)
		for _, raw := range answer.ToolCalls {
			var call functionCall
			if json.Unmarshal(raw, &call) != nil {
				c.raise(modelError, "did not call a tool as the chat protocol has it", string(raw))
			}
			if call.Function.Name == finishTool {
				return k.fromData(t, k.finalOutput(t, call.arguments()), final)
			}
			outcome := attempt(t, func() Value { return box.call(t, &call) })
			r.messages = append(r.messages, message{Role: "tool", ToolCallID: call.ID, Content: &content{text: outcome}})
		}
	}
	c.raise(modelError, fmt.Sprintf("has not finished %s after %d rounds of tools (raise max_react_iterations)", k.name, r.options.rounds), "")
	return value.None
}

func (k *task) finalOutput(t *Thread, arguments string) Value {
	data, err := value.ParseJSONWithin(arguments, t.Limits)
	if err != nil || data.Dict() == nil || !data.Dict().GetStr(finalOutput).IsSet() {
		value.Raise(conversionError, "the model finished %s with no %s: %s", k.name, finalOutput, excerpt(arguments))
	}
	return data.Dict().GetStr(finalOutput)
}

func (box toolbox) call(t *Thread, call *functionCall) Value {
	x := box.find(call.Function.Name)
	if x == nil {
		value.Raise(value.NameError, "there is no tool named %q", call.Function.Name)
	}
	data, err := value.ParseJSONWithin(call.arguments(), t.Limits)
	if err != nil {
		value.Raise(value.ValueError, "the arguments are not JSON: %v", err)
	}
	named, wrong := builder{t: t}.build(x.params, data)
	if wrong != nil {
		value.Raise(value.TypeError, "%s", wrong.describe(t, "arguments"))
	}
	return value.Forward(t, x.function, value.Tuple(), named)
}

// attempt gives what a tool returns or raises as text for the model, which may then do better.
func attempt(t *Thread, run func() Value) (outcome string) {
	err := t.Try(func() { outcome = value.ToStr(t, run()) })
	switch {
	case err == nil:
		return outcome
	case err.Fatal != nil || !err.Is(value.Exception):
		panic(err)
	}
	return value.TypeName(err.Exception) + ": " + value.ToStr(t, err.Exception)
}
