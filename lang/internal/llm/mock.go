package llm

import (
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

const mockName = "mockllm"

// mock is a model that sends nothing, and answers with its outputs in turn.
type mock struct{ used int }

// toolCall is an output that has a mock call a tool before it goes on to the next.
type toolCall struct{ tool, args Value }

var toolCallClass = kit.NewClass("byllm.types.MockToolCall", nil)

func init() {
	toolCallClass.Populate(func(c *value.Class) {
		kit.Constructor(c, "tool, args", func(_ *Thread, a []Value) Value {
			return value.Wrap(&toolCall{a[0], value.AsDict(a[1], "args").Value()})
		})
	})
}

func (*toolCall) Class() *value.Class { return toolCallClass }

func (m *mock) answer(t *Thread, k *task, o *options) Value {
	if o.verbose {
		show(t, k.prompt(t, o, "")...)
	}
	for {
		output := m.next(t, k, o.outputs)
		call, isCall := output.Object().(*toolCall)
		switch {
		case isCall:
			attempt(t, func() Value { return value.Forward(t, call.tool, value.Tuple(), call.args) })
		case o.stream:
			words := kit.Strs(strings.SplitAfter(value.ToStr(t, output), " "))
			return value.NewIterator("generator", value.Iter(t, value.Tuple(words...)))
		default:
			return output
		}
	}
}

func (m *mock) next(t *Thread, k *task, outputs Value) Value {
	t.Poll()
	if !outputs.Given() {
		value.Raise(configurationError, "%s needs outputs=[...] to answer %s", mockName, k.name)
	}
	all := value.Items(t, outputs)
	if m.used >= len(all) {
		value.Raise(modelError, "%s has no output left for %s: it was given %d", mockName, k.name, len(all))
	}
	m.used++
	return all[m.used-1]
}
