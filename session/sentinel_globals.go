package session

import (
	"bytes"
	"maps"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// changedGlobals holds, for a sentinel, those of its classic globals that a run has changed.
// The others get their first values afresh, so a program that only reads them writes nothing.
const changedGlobals vault.Table[[]changedGlobal] = "sentinelglobals"

type changedGlobal struct {
	Name  string `msgpack:"name"`
	Value []byte `msgpack:"value"` // as a field is stored
}

// restoreGlobals gives a program that has just started the values that earlier commands left in its globals.
func (c *call) restoreGlobals(x *execution) error {
	if x.sentinel == 0 || len(x.LastingGlobals()) == 0 {
		return nil
	}
	changed, _ := changedGlobals.GetID(c.tx, x.sentinel)
	return x.Do(func(t *value.Thread) {
		for _, global := range changed {
			x.SetLastingGlobal(global.Name, c.decodeValues(t, global.Value, 1)[0])
		}
		if c.op.Writes {
			x.globalsAtStart = map[string][]byte{}
			for name, v := range x.LastingGlobals() {
				x.globalsAtStart[name], _ = c.encodeValues(t, []value.Value{v}, func(*graph.Element) {})
			}
		}
	})
}

// keepGlobals stores the globals that a program has changed, if the master may change its sentinel.
func (c *call) keepGlobals(x *execution) error {
	if x.globalsAtStart == nil {
		return nil
	}
	s, ok := c.load(x.sentinel).(*sentinel)
	if !ok || s.Signature != x.signature || c.levelOn(s) < graph.Write {
		return nil
	}
	now := x.LastingGlobals()
	return x.Do(func(t *value.Thread) {
		for _, name := range slices.Sorted(maps.Keys(now)) {
			var reached []*graph.Element
			data, err := c.encodeValues(t, []value.Value{now[name]}, func(e *graph.Element) { reached = append(reached, e) })
			if bytes.Equal(data, x.globalsAtStart[name]) {
				continue
			}
			if err != nil {
				c.warn("global.%s keeps its new value for this command only: %v", name, err)
				continue
			}
			for _, e := range reached {
				c.keepReached(e)
			}
			changedGlobals.PutID(c.tx, s.ID, append(s.changedGlobalsBut(c, name), changedGlobal{name, data}))
		}
	})
}

func (s *sentinel) changedGlobalsBut(c *call, names ...string) []changedGlobal {
	changed, _ := changedGlobals.GetID(c.tx, s.ID)
	return slices.DeleteFunc(changed, func(global changedGlobal) bool { return slices.Contains(names, global.Name) })
}

// resetGlobals lets the named globals start from their first values again.
func (s *sentinel) resetGlobals(c *call, names []string) {
	if rest := s.changedGlobalsBut(c, names...); len(rest) > 0 {
		changedGlobals.PutID(c.tx, s.ID, rest)
	} else {
		changedGlobals.DeleteID(c.tx, s.ID)
	}
}
