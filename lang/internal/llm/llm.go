// Package llm carries out the functions that have a language model for a body:
//
//	def f(a: T) -> R by llm(options);
//
// A call becomes a [task]: a prompt made of the function's description and its
// arguments, and a [shape], which is R read from its annotation. The shape gives
// the JSON schema that the model is held to, and builds the answer into an R.
// A [client] puts the task to a server in the OpenAI chat protocol, once or,
// with tools, until the model has finished. A mock model answers from a list.
//
// A key is shown to no one but its server, and is taken out of that server's errors.
package llm

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// Short names for the types in nearly every signature here.
type (
	Value  = value.Value
	Thread = value.Thread
)

// MemberMeanings is the variable of an enum or a class that maps the names of its members to their sem strings.
const MemberMeanings = "__meanings__"

// task is one thing that a model is asked for.
type task struct {
	name        string // of the function or the type, for errors
	description string
	inputs      []input
	// result reads the type of the answer, and gives nil for plain text. A mock never asks.
	result func() shape
	// finish, if set, makes the call's value from the answer.
	finish func(answer Value) Value
}

// input is a value that the model is shown.
type input struct {
	name, meaning string
	value         Value
}

// Call is the body of a function that is written "by" a model. It takes the model,
// a function that is declared as that one is, and an argument for each parameter.
func Call(t *Thread, args []Value) Value {
	f := args[1].Function()
	k := &task{name: f.Name, description: cmp.Or(descriptionOf(f), shortName(f.Name))}
	names := scope{module: f.Module}
	for i, param := range f.Signature.Params {
		k.inputs = append(k.inputs, input{param.Name, param.Sem, args[2+i]})
		if param.Name == "self" {
			names.owner = value.ClassOf(args[2+i])
		}
	}
	k.result = func() shape {
		if slices.Contains([]string{"", "None"}, f.Signature.Returns) {
			return nil
		}
		if s := newReader(t).read(f.Signature.Returns, names, "the result of "+f.Name); s != text {
			return s
		}
		return nil
	}
	return asModel(args[0]).perform(t, k)
}

// Completer gives the function that "T(a=1 by llm())" calls in place of T. It takes the model and T.
func Completer(_ *Thread, args []Value) Value {
	m, class := asModel(args[0]), args[1].Class()
	if class == nil || class.Kind == value.PlainClass {
		value.Raise(value.TypeError, `"by" within a call fills in the fields of an obj, a node, an edge or a walker, and this is a '%s'`, value.TypeName(args[1]))
	}
	return kit.Func(class.Name+"(*given, **named)", func(t *Thread, a []Value) Value {
		return m.perform(t, completion(t, class, a[0].Tuple(), kit.Named(a[1])))
	})
}

// completion asks for the fields of class that a call does not give.
func completion(t *Thread, class *value.Class, positional []Value, given *value.Dict) *task {
	fields := declaredFields(class)
	params := make([]value.Param, len(fields))
	for i, f := range fields {
		params[i] = value.Param{Name: f.name, Kind: value.Ordinary, Optional: true}
	}
	args, keywords := value.Spread(value.Tuple(positional...), given.Value())
	bound := make([]Value, len(fields))
	value.NewSignature(params).Bind(class.Name, args, keywords, bound)

	k := &task{name: class.Name, description: "Give the other fields of this " + class.Name + "."}
	if meaning := meaningOf(class); meaning != "" {
		k.description += "\n" + meaning
	}
	var wanted []field
	for i, f := range fields {
		if bound[i].IsSet() {
			given.SetStr(f.name, bound[i])
			k.inputs = append(k.inputs, input{f.name, f.meaning, bound[i]})
		} else {
			wanted = append(wanted, f)
		}
	}
	k.result = func() shape { return &record{name: class.Name, fields: newReader(t).shaped(wanted, class.Name+".")} }
	k.finish = func(answer Value) Value {
		given.Update(t, answer)
		return value.Forward(t, class.Value(), value.Tuple(), given.Value())
	}
	return k
}

// Info makes the option incl_info of one value and the text that it was written as. A dictionary names its own entries.
func Info(_ *Thread, args []Value) Value {
	if !args[1].Given() || value.Unwrap(args[1]).Dict() != nil {
		return args[1]
	}
	info := new(value.Dict)
	info.SetStr(args[0].Str(), args[1])
	return info.Value()
}

func descriptionOf(f *value.Function) string { return strings.TrimSpace(cmp.Or(f.Sem, f.Doc)) }

func meaningOf(c *value.Class) string { return strings.TrimSpace(cmp.Or(c.Sem, c.Doc)) }

// shortName takes the class off the name of a method.
func shortName(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }

func (m *model) perform(t *Thread, k *task) Value {
	o := m.settle(t)
	if o.stream && len(o.tools) > 0 {
		value.Raise(configurationError, "%s cannot both stream and use tools", k.name)
	}
	if m.mock != nil {
		return m.mock.answer(t, k, o)
	}
	result := k.result()
	if o.stream && result != nil {
		value.Raise(configurationError, "%s cannot stream, since its result is not a str", k.name)
	}
	c := newClient(t, m.provider, o)
	r := &request{task: k, options: o}
	switch {
	case o.stream:
		r.messages = k.prompt(t, o, "")
		return c.stream(r)
	case len(o.tools) > 0:
		return k.withTools(t, c, r, result)
	case result == nil:
		r.messages = k.prompt(t, o, "")
	case c.ignoresSchema:
		r.messages = k.prompt(t, o, "Answer with JSON that fits this schema: "+string(encode(t, answerSchema(t, result))))
	default:
		r.messages, r.schema = k.prompt(t, o, ""), answerSchema(t, result)
	}
	return k.fromText(t, c.complete(t, r).text(), result)
}

// fromText makes the call's value from what the model wrote.
func (k *task) fromText(t *Thread, answer string, result shape) Value {
	if result == nil || answer == "" {
		return value.Str(answer)
	}
	data, err := value.ParseJSONWithin(unfenced(answer), t.Limits)
	if err != nil {
		value.Raise(conversionError, "the model's answer to %s is not JSON (%v): %s", k.name, err, excerpt(answer))
	}
	if wrapper := data.Dict(); wrapper != nil && !isObject(result) {
		data = wrapper.GetStr(objectWrapper).Or(data)
	}
	return k.fromData(t, data, result)
}

func (k *task) fromData(t *Thread, data Value, result shape) Value {
	v, wrong := builder{t: t}.build(result, data)
	if wrong != nil {
		value.Raise(conversionError, "the model's answer to %s does not fit: %s", k.name, wrong.describe(t, "result"))
	}
	if k.finish != nil {
		return k.finish(v)
	}
	return v
}

// unfenced takes off the Markdown fence that a server which does not enforce schemas leaves around JSON.
func unfenced(answer string) string {
	inner, fenced := strings.CutPrefix(strings.TrimSpace(answer), "```")
	if !fenced {
		return answer
	}
	return strings.TrimSuffix(strings.TrimPrefix(inner, "json"), "```")
}
