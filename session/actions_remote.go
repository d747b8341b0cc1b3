package session

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/value"
)

func actionsLoadRemote(c *call) (any, error) {
	setup, err := c.dict("ctx")
	if err != nil {
		return nil, err
	}
	x, err := c.startBlank()
	if err != nil {
		return nil, err
	}
	s := actionSource{Kind: remoteActions, Place: strings.TrimRight(c.text("url"), "/"), Stamp: time.Now().UnixNano()}
	service := lang.Service{URL: s.Place, Host: c.req.host()}
	err = x.Do(func(t *value.Thread) {
		s.Actions = service.Describe(t)
		for _, name := range slices.Sorted(maps.Keys(s.Actions)) {
			if setup.Len() > 0 && strings.HasSuffix(name, ".setup") {
				value.Forward(t, service.Action(name, s.Actions[name]).Value(), value.Tuple(), setup.Value())
			}
		}
	})
	if err != nil {
		return nil, fmt.Errorf("cannot load remote actions: %w", err)
	}
	if len(s.Actions) == 0 {
		c.warn("%s offers no actions", service)
	}
	c.rememberActions(s)
	return object{{"success", true}}, nil
}

// shownPlace is where a source is, without the credentials that an address may hold.
func (s actionSource) shownPlace() string {
	if s.Kind == remoteActions {
		return lang.Service{URL: s.Place}.String()
	}
	return s.Place
}
