// Package actions is the action library of classic Jac: functions such as
// std.out, grouped in sets that are built at first use.
//
// A run may be lent more, by the session (jaseci.*), by an embedding program,
// or from Python or a remote service. Those are asked first; see [Lent].
package actions

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// sets holds each set by its name. One file defines each.
var sets = map[string]func() *set{}

func init() {
	for name, define := range map[string]func(*set){
		"std":     defineStd,
		"net":     defineNet,
		"rand":    defineRand,
		"date":    defineDate,
		"vector":  defineVector,
		"file":    defineFile,
		"maths":   defineMaths,
		"regex":   defineRegex,
		"zip":     defineZip,
		"fh":      defineFileHandles,
		"url":     defineURL,
		"request": defineRequest,
	} {
		sets[name] = sync.OnceValue(func() *set {
			s := &set{name: name, actions: map[string]*value.Builtin{}}
			define(s)
			return s
		})
	}
}

type set struct {
	name    string
	actions map[string]*value.Builtin // by full name
}

// define adds an action by a signature as [value.NewBuiltin] takes it, under its name and any others.
func (s *set) define(signature string, fn value.BuiltinFunc, others ...string) {
	action := value.NewBuiltin(s.name+"."+signature, fn)
	s.actions[action.Name] = action
	for _, other := range others {
		s.actions[s.name+"."+other] = action
	}
}

// Find returns the built-in action with a full name, or nil.
func Find(name string) *value.Builtin {
	setName, _, _ := strings.Cut(name, ".")
	if build := sets[setName]; build != nil {
		return build().actions[name]
	}
	return nil
}

// Names lists the built-in actions.
func Names() (names []string) {
	for _, build := range sets {
		names = slices.AppendSeq(names, maps.Keys(build().actions))
	}
	slices.Sort(names)
	return names
}

// Lent is what the caller of a run adds. It is a thread's [value.Local]; any part may be nil.
type Lent struct {
	Actions interface {
		Find(name string) *value.Builtin
		Names() []string
	}
	Log     func(line string)
	Request func() *value.Dict
	Files   map[string]Upload

	found   map[string]*value.Builtin
	request *value.Dict
}

// RequestContext gives the HTTP request that the run answers, or nil.
func (l *Lent) RequestContext() *value.Dict {
	if l.request == nil && l.Request != nil {
		l.request = l.Request()
	}
	return l.request
}

// Call calls an action, with arguments as [value.Call] takes them. It may change
// args: an action sees a set as a list, and an object's context as a dictionary.
func Call(t *value.Thread, name string, args []value.Value, names []string) value.Value {
	lent := value.Local[Lent](t)
	action := lent.found[name]
	if action == nil {
		action = lent.find(t, name)
	}
	for i, arg := range args {
		args[i] = rt.Plain(arg)
	}
	return action.Call(t, args, names)
}

func (l *Lent) find(t *value.Thread, name string) (action *value.Builtin) {
	if l.Actions != nil {
		action = l.Actions.Find(name)
	}
	if action == nil {
		if action = Find(name); action == nil {
			l.raiseUnknown(t, name)
		}
	}
	if l.found == nil {
		l.found = map[string]*value.Builtin{}
	}
	l.found[name] = action
	return action
}

func (l *Lent) raiseUnknown(t *value.Thread, name string) {
	if err := OutOfScope(name); err != nil {
		value.Raise(value.NotImplementedError, "%v", err)
	}
	known := Names()
	if l.Actions != nil {
		known = append(known, l.Actions.Names()...)
	}
	setName, word, _ := strings.Cut(name, ".")
	near := source.Suggest(name, known)
	if sets[setName] != nil {
		value.Raise(value.NameError, "there is no action %q%s", name, cmp.Or(near, `; "actions list `+setName+`." lists that set`))
	}
	if advice, found := strings.CutPrefix(rt.CallAdvice(t, word), "; "); found {
		value.Raise(value.NameError, `action %q is not loaded (see "actions load"); if %s is a variable, %s`, name, setName, advice)
	}
	const howToLoad = `; load it with "actions load local FILE", "actions load module NAME" or "actions load remote URL"`
	value.Raise(value.NameError, "action %q is not loaded%s", name, cmp.Or(near, howToLoad))
}
