package session

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Action is a function written in Go that classic Jac can call.
type Action struct {
	Name   string   // with its set, such as "text.shout"
	Params []string // a name that ends in "?" may be left out
	// Run gets the arguments as one JSON object, and gives anything that encoding/json
	// can write. Its error is a run-time error that Jac can catch. It may be called from
	// many goroutines, by any user's code, and again if a transaction is retried.
	Run func(ctx context.Context, args json.RawMessage) (any, error)
}

// WithActions lends actions to every program that the session runs.
func WithActions(actions ...Action) Option {
	return func(s *Session) { s.actions = append(s.actions, actions...) }
}

func actionOperations() []Operation {
	return append([]Operation{{
		Name: "actions list", Topic: TopicMachine, Level: Admin,
		Summary: "List the actions that classic Jac can call",
		Example: "actions list -name std.",
		Params:  []Param{optional(Text, "name", "", "list only the names that start with this").bare().completed(CompleteAction)},
		run: func(c *call) (any, error) {
			return slices.DeleteFunc(c.actionNames(), func(name string) bool { return !strings.HasPrefix(name, c.text("name")) }), nil
		},
	}, {
		Name: "actions call", Topic: TopicMachine, Level: Admin, Writes: true,
		Summary: "Call one action",
		Example: `actions call rand.integer -ctx '{"start": 1, "end": 6}'`,
		Params: []Param{
			required(Text, "name", "the action").bare().completed(CompleteAction),
			optional(Dict, "ctx", "{}", "its arguments, by name"),
		},
		run: actionsCall,
	}}, actionLoadOperations()...)
}

func (c *call) actionNames() []string {
	names := append(lender{call: c}.Names(), lang.ActionNames()...)
	slices.Sort(names)
	return slices.Compact(names)
}

// startBlank starts a classic program with no code, for actions to run in.
func (c *call) startBlank() (*execution, error) {
	empty, err := lang.Compile(c.op.Name, "", lang.Options{Dialect: lang.Classic})
	if err != nil {
		return nil, err
	}
	return c.start(runnable{Program: empty, author: c.me}, c.homeRoot(nil), nil)
}

func actionsCall(c *call) (any, error) {
	given, err := c.dict("ctx")
	if err != nil {
		return nil, err
	}
	var args []value.Value
	var names []string
	for name, v := range given.All() {
		args, names = append(args, v), append(names, name.Str())
	}
	x, err := c.startBlank()
	if err != nil {
		return nil, err
	}
	name := c.text("name")
	action := lender{c, x}.Find(name)
	if action == nil {
		if action = lang.FindAction(name); action == nil {
			return nil, cmp.Or(lang.ActionOutOfScope(name), fmt.Errorf("there is no action %q%s", name, source.Suggest(name, c.actionNames())))
		}
	}
	result := value.None
	if err = x.Do(func(t *value.Thread) { result = action.Call(t, args, names) }); err == nil {
		result, err = x.Export(result)
	}
	return object{{"success", true}, {"result", result}}, err
}

// lender is the actions that the machine lends to one running program.
type lender struct {
	*call
	x *execution
}

// actionSet is one source of lent actions.
type actionSet struct {
	names func() []string
	find  func(name string) *value.Builtin
}

func (l lender) sets() []actionSet {
	return []actionSet{l.embeddedActions(), l.standardActions(), l.operationActions(), l.loadedActions()}
}

// Find is a lang.Actions method.
func (l lender) Find(name string) *value.Builtin {
	for _, set := range l.sets() {
		if action := set.find(name); action != nil {
			return action
		}
	}
	return nil
}

// Names is a lang.Actions method.
func (l lender) Names() (names []string) {
	for _, set := range l.sets() {
		names = append(names, set.names()...)
	}
	return names
}

func (l lender) embeddedActions() actionSet {
	return actionSet{
		names: func() (names []string) {
			for _, action := range l.session.actions {
				names = append(names, action.Name)
			}
			return names
		},
		find: func(name string) *value.Builtin {
			for _, action := range l.session.actions {
				if action.Name == name {
					return l.embed(action)
				}
			}
			return nil
		},
	}
}

func (l lender) embed(action Action) *value.Builtin {
	return value.NewBuiltin(action.Name+"("+strings.Join(action.Params, ", ")+")", func(t *value.Thread, args []value.Value) value.Value {
		var given object
		for i, arg := range args {
			if arg.IsSet() {
				given = given.with(strings.TrimSuffix(action.Params[i], "?"), arg)
			}
		}
		result, err := action.Run(t.Context, l.appendJSON(nil, given))
		raiseIf(action.Name, err)
		data, err := json.Marshal(result)
		raiseIf(action.Name, err)
		return parseResult(action.Name, data)
	})
}

// raiseIf turns the failure of an action into an exception.
func raiseIf(action string, err error) {
	if err != nil {
		value.Raise(value.RuntimeError, "%s: %v", action, err)
	}
}

func parseResult(action string, data []byte) value.Value {
	v, err := value.ParseJSON(string(data))
	raiseIf(action, err)
	return v
}
