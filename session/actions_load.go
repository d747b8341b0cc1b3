package session

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// actionSources holds what "actions load" has loaded, under its kind and place.
// It lists the actions, so a source is reached only when one of them is called.
const actionSources vault.Table[actionSource] = "actions"

type actionSource struct {
	Kind   string `msgpack:"kind"`
	Place  string `msgpack:"place"`  // a file's whole path, a module's name or a URL
	Module string `msgpack:"module"` // its name in "actions module list", if it is Python's
	Setup  string `msgpack:"setup"`  // the JSON of the ctx that it was loaded with
	Stamp  int64  `msgpack:"stamp"`  // when that was
	// Actions holds the parameters, where they are known, by each action's full name. No two sources have the same one.
	Actions map[string][]string `msgpack:"actions"`
}

// The kinds of source, as the setting ACTION_SETS names them.
const (
	localActions  = "local"
	moduleActions = "module"
	remoteActions = "remote"
)

func actionLoadOperations() []Operation {
	setup := optional(Dict, "ctx", "{}", "the arguments of its setup function")
	return []Operation{{
		Name: "actions load local", Topic: TopicMachine, Level: Admin, Writes: true,
		Summary: "Load the actions of a Python file",
		Example: "actions load local text.py",
		Params:  []Param{required(Text, "file", "the file").bare().completed(CompleteFile), setup},
		run:     actionsLoadLocal,
	}, {
		Name: "actions load module", Topic: TopicMachine, Level: Admin, Writes: true,
		Summary: "Load the actions of a Python module",
		Example: "actions load module shop.pricing",
		Params:  []Param{required(Text, "mod", "the module, as Python imports it").bare(), setup},
		run: func(c *call) (any, error) {
			return c.loadPython(actionSource{Kind: moduleActions, Place: c.text("mod"), Module: c.text("mod")})
		},
	}, {
		Name: "actions load remote", Topic: TopicMachine, Level: Admin, Writes: true,
		Summary: "Load the actions of a web service",
		Example: "actions load remote http://localhost:8000",
		Params:  []Param{required(Text, "url", "the address of the service").bare(), setup},
		run:     actionsLoadRemote,
	}, {
		Name: "actions module list", Topic: TopicMachine, Level: Admin,
		Summary: "List the Python modules that actions were loaded from",
		Example: "actions module list -detailed true",
		Params:  []Param{optional(Bool, "detailed", "false", "list the actions of each")},
		run:     actionsModuleList,
	}, {
		Name: "actions unload module", Topic: TopicMachine, Level: Admin, Writes: true,
		Summary: "Forget the actions of a Python module",
		Example: "actions unload module shop.pricing",
		Params:  []Param{required(Text, "name", `its name in "actions module list"`).bare()},
		run:     unloading("module", func(s actionSource, _ string) string { return s.Module }),
	}, {
		Name: "actions unload action", Topic: TopicMachine, Level: Admin, Writes: true,
		Summary: "Forget one loaded action",
		Example: "actions unload action text.shout",
		Params:  []Param{required(Text, "name", "the action").bare().completed(CompleteAction)},
		run:     unloading("action", func(_ actionSource, action string) string { return action }),
	}, {
		Name: "actions unload actionset", Topic: TopicMachine, Level: Admin, Writes: true,
		Summary: "Forget a set of loaded actions",
		Example: "actions unload actionset text",
		Params:  []Param{required(Text, "name", "the part of their names before the last dot").bare()},
		run: unloading("set of actions", func(_ actionSource, action string) string {
			return action[:max(0, strings.LastIndexByte(action, '.'))]
		}),
	}}
}

func actionsLoadLocal(c *call) (any, error) {
	file := c.text("file")
	path := c.absolute(file)
	info, err := c.req.host().Stat(path)
	if err != nil && c.within != nil && c.within.folder != "" && !filepath.IsAbs(file) {
		path = filepath.Join(c.within.folder, file)
		info, err = c.req.host().Stat(path)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot load actions from %s: %w", file, withoutPath(err))
	} else if info.IsDir() {
		return nil, fmt.Errorf(`%s is a folder; load a package with "actions load module"`, file)
	}
	module := strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))
	if folder := filepath.Base(filepath.Dir(file)); strings.Trim(folder, `./\`) != "" {
		module = folder + "." + module
	}
	return c.loadPython(actionSource{Kind: localActions, Place: path, Module: module})
}

func (c *call) loadPython(s actionSource) (any, error) {
	setup, err := c.dict("ctx")
	if err != nil {
		return nil, err
	}
	s.Setup, s.Stamp, s.Actions = string(c.appendJSON(nil, setup.Value())), time.Now().UnixNano(), map[string][]string{}
	python := c.pythonActions(s)
	python.Host = c.req.host()
	x, err := c.startBlank()
	if err != nil {
		return nil, err
	}
	err = x.Do(func(t *value.Thread) {
		for _, name := range python.Load(t) {
			s.Actions[name] = nil
		}
	})
	if err != nil {
		return nil, fmt.Errorf("cannot load actions from %s: %w", s.Module, err)
	}
	if len(s.Actions) == 0 {
		c.warn("%s marks no function with @jaseci_action()", s.Module)
	}
	c.rememberActions(s)
	return object{{"success", true}}, nil
}

func (c *call) pythonActions(s actionSource) lang.PythonActions {
	python := lang.PythonActions{Lease: c.python, Host: c.serviceHost(), Setup: parseResult(s.Place, []byte(s.Setup)), Stamp: s.Stamp}
	if s.Kind == localActions {
		python.File = s.Place
	} else {
		python.Module = s.Place
	}
	return python
}

func (c *call) loadedSources() (list []actionSource) {
	c.copyShared()
	for _, entry := range actionSources.Scan(c.tx, vault.Shared, "") {
		list = append(list, entry.Record)
	}
	slices.SortFunc(list, func(a, b actionSource) int { return cmp.Compare(a.Stamp, b.Stamp) })
	return list
}

// rememberActions records a source, whose actions take the place of loaded ones of the same names.
func (c *call) rememberActions(s actionSource) {
	for _, name := range slices.Sorted(maps.Keys(s.Actions)) {
		if lang.FindAction(name) != nil {
			c.warn("%s is built in, and stays as it is", name)
		}
	}
	c.forgetActions(func(_ actionSource, action string) bool {
		_, replaced := s.Actions[action]
		return replaced
	})
	c.putSource(s)
	c.publishActionSets()
}

func (c *call) forgetActions(unwanted func(s actionSource, action string) bool) (found bool) {
	for _, s := range c.loadedSources() {
		before := len(s.Actions)
		s.Actions = maps.Clone(s.Actions)
		maps.DeleteFunc(s.Actions, func(action string, _ []string) bool { return unwanted(s, action) })
		if len(s.Actions) < before {
			c.putSource(s)
			found = true
		}
	}
	return found
}

func (c *call) putSource(s actionSource) {
	if key := s.Kind + " " + s.Place; len(s.Actions) == 0 {
		actionSources.Delete(c.tx, vault.Shared, key)
	} else {
		actionSources.Put(c.tx, vault.Shared, key, s)
	}
}

// publishActionSets lists the sources in a setting, where scripts look for them.
func (c *call) publishActionSets() {
	places := map[string][]string{localActions: {}, moduleActions: {}, remoteActions: {}}
	for _, s := range c.loadedSources() {
		places[s.Kind] = append(places[s.Kind], s.shownPlace())
	}
	text, _ := json.Marshal(places) // strings cannot fail
	c.setSetting("ACTION_SETS", string(text))
}

// unloading is the handler that forgets each action whose group has the given name.
func unloading(what string, groupOf func(s actionSource, action string) string) func(*call) (any, error) {
	return func(c *call) (any, error) {
		name := c.text("name")
		var others []string
		found := c.forgetActions(func(s actionSource, action string) bool {
			others = append(others, groupOf(s, action))
			return name != "" && groupOf(s, action) == name
		})
		if !found {
			return nil, fmt.Errorf("no %s named %q has been loaded%s", what, name, source.Suggest(name, others))
		}
		c.publishActionSets()
		return object{{"success", true}}, nil
	}
}

func actionsModuleList(c *call) (any, error) {
	var names []string
	actions := map[string][]string{}
	for _, s := range c.loadedSources() {
		if s.Module != "" && actions[s.Module] == nil {
			names = append(names, s.Module)
		}
		actions[s.Module] = append(actions[s.Module], slices.Sorted(maps.Keys(s.Actions))...)
	}
	if !c.flag("detailed") {
		return names, nil
	}
	detailed := object{}
	for _, name := range names {
		detailed = detailed.with(name, actions[name])
	}
	return detailed, nil
}

// loadedActions is the actions of the sources that the session remembers.
func (l lender) loadedActions() actionSet {
	return actionSet{
		names: func() (names []string) {
			for _, s := range l.loadedSources() {
				names = slices.AppendSeq(names, maps.Keys(s.Actions))
			}
			return names
		},
		find: func(name string) *value.Builtin {
			if lang.FindAction(name) != nil {
				return nil // or else each "jac run" that prints would open the session
			}
			for _, s := range l.loadedSources() {
				if _, ok := s.Actions[name]; ok {
					return l.loadedAction(s, name)
				}
			}
			return nil
		},
	}
}

func (l lender) loadedAction(s actionSource, name string) *value.Builtin {
	if s.Kind == remoteActions {
		return lang.Service{URL: s.Place, Host: l.serviceHost()}.Action(name, s.Actions[name])
	}
	python := l.pythonActions(s)
	action := value.NewBuiltin("action(*args, **named)", func(t *value.Thread, a []value.Value) value.Value {
		given, err := l.x.Export(value.NewList([]value.Value{value.NewList(a[0].Tuple()), a[1].Or(value.None)}))
		raiseIf(name, err)
		return python.Call(t, name, given.List().Items[0], given.List().Items[1], l.jid(l.me.ID))
	})
	action.Name = name
	return action
}
