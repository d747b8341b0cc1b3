package session

import (
	"fmt"
	"slices"

	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// settingNames is the index of settings.
func settingNames() []string {
	return []string{"CONFIG_EXAMPLE", "ACTION_SETS", tokenLifeSetting}
}

func configOperations() []Operation {
	name := required(Text, "name", "the setting's name").bare().completed(CompleteSetting)
	check := optional(Bool, "do_check", "true", "refuse a name that is not in the index")
	return []Operation{{
		Name: "config get", Topic: TopicMachine, Level: Admin,
		Summary: "Show a setting, or an empty line if it is not set",
		Example: "config get LOGIN_TOKEN_TTL_HOURS",
		Params:  []Param{name, check},
		run:     onSetting(configGet),
	}, {
		Name: "config set", Topic: TopicMachine, Level: Admin, Writes: true,
		Summary: "Change a setting",
		Example: "config set LOGIN_TOKEN_TTL_HOURS -value 24",
		Params:  []Param{name, required(Text, "value", "its value"), check},
		run:     onSetting(configSet),
	}, {
		Name: "config update", Topic: TopicMachine, Level: Admin, Writes: true,
		Summary: "Change one field of a setting that holds a JSON object",
		Example: "config update CONFIG_EXAMPLE -field_key mode -field_value fast",
		Params: []Param{
			name, required(Text, "field_key", "a field that it has"),
			required(Text, "field_value", "the new value; read as JSON unless the field holds a string"), check,
		},
		run: onSetting(configUpdate),
	}, {
		Name: "config delete", Topic: TopicMachine, Level: Admin, Writes: true,
		Summary: "Unset a setting",
		Example: "config delete LOGIN_TOKEN_TTL_HOURS",
		Params:  []Param{name, check},
		run:     onSetting(configDelete),
	}, {
		Name: "config exists", Topic: TopicMachine, Level: Admin,
		Summary: "Say whether a setting is set",
		Example: "config exists ACTION_SETS",
		Params:  []Param{name},
		run: func(c *call) (any, error) {
			_, ok := c.global(c.text("name"))
			return ok, nil
		},
	}, {
		Name: "config list", Topic: TopicMachine, Level: Admin,
		Summary: "List the settings that are set",
		Example: "config list",
		run:     configList,
	}, {
		Name: "config index", Topic: TopicMachine, Level: Admin,
		Summary: "List the settings that the machine knows",
		Example: "config index",
		run:     func(*call) (any, error) { return settingNames(), nil },
	}}
}

// onSetting checks the name that a handler gets.
func onSetting(handler func(c *call, name string) (any, error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		switch name := c.text("name"); {
		case name == globalSentinelName:
			return nil, c.checkVariable(name)
		case c.flag("do_check") && !slices.Contains(settingNames(), name):
			return nil, fmt.Errorf(`%q is not in "config index"%s; -do_check false admits it`, name, source.Suggest(name, settingNames()))
		default:
			return handler(c, name)
		}
	}
}

func configGet(c *call, name string) (any, error) {
	if g, ok := c.global(name); ok {
		return g.Value, nil
	}
	return nil, nil
}

func configSet(c *call, name string) (any, error) {
	text := c.text("value")
	if name == tokenLifeSetting && text != "" {
		if _, err := tokenLife(text); err != nil {
			return nil, err
		}
	}
	c.setSetting(name, text)
	return said("Config of '%s' to '%s' set!", name, text), nil
}

func configUpdate(c *call, name string) (any, error) {
	key, text := c.text("field_key"), c.text("field_value")
	g, _ := c.global(name)
	setting, err := value.ParseJSON(g.Value)
	if err != nil || setting.Dict() == nil {
		return nil, fmt.Errorf("the setting %s does not hold a JSON object", name)
	}
	old, field := setting.Dict().GetStr(key), value.Str(text)
	if !old.IsSet() {
		return nil, fmt.Errorf("the setting %s has no field %q", name, key)
	}
	if parsed, err := value.ParseJSON(text); err == nil && !old.IsStr() {
		field = parsed
	}
	setting.Dict().SetStr(key, field)
	updated := string(value.AppendJSON(c.thread, nil, setting, value.JSONStyle{}))
	c.setSetting(name, updated)
	return said("Config of '%s' is updated with %s:%s. Current config value: %s", name, key, text, updated), nil
}

func configDelete(c *call, name string) (any, error) {
	if _, ok := c.global(name); !ok {
		return nil, fmt.Errorf("the setting %s is not set", name)
	}
	globals.Delete(c.tx, vault.Shared, name)
	return said("%s Deleted.", name), nil
}

func configList(c *call) (any, error) {
	c.copyShared()
	var names []string
	for _, entry := range globals.Scan(c.tx, vault.Shared, "") {
		if entry.Record.Setting {
			names = append(names, entry.Name)
		}
	}
	return names, nil
}

func (c *call) setSetting(name, text string) {
	c.copyShared()
	globals.Put(c.tx, vault.Shared, name, global{Value: text, Setting: true})
}
