package python

import (
	"runtime"
	"slices"
	"time"
	"weak"

	"github.com/jsctl/jsctl/lang/value"
)

// handle stands for an object that stays in Python.
type handle struct {
	bridge *bridge
	id     int64
	class  *value.Class
}

// handleSlot is where an exception, or a copy of a number or the like, keeps the handle of its original.
const handleSlot = value.HiddenPrefix + "python"

// handleOf gives the handle that v is or keeps, or nil.
func handleOf(v Value) *handle {
	if instance := v.Instance(); instance != nil {
		v = instance.Get(handleSlot)
	}
	h, _ := v.Object().(*handle)
	return h
}

func (h *handle) Class() *value.Class { return h.class }

// Attr implements [value.Attributed].
func (h *handle) Attr(_ *Thread, name string) Value {
	found := h.bridge.ask("getattr", value.Wrap(h), value.Str(name))
	if found.List() != nil || found.Dict() != nil || found.Set() != nil {
		h.bridge.watch(h, name, found)
	}
	return found
}

// SetAttr implements [value.AttrSetter].
func (h *handle) SetAttr(_ *Thread, name string, v Value) {
	h.bridge.giveBack()
	h.bridge.forget(h, name)
	if v.IsSet() {
		h.bridge.ask("setattr", value.Wrap(h), value.Str(name), v)
	} else {
		h.bridge.ask("setattr", value.Wrap(h), value.Str(name))
	}
}

// borrowed is the copy of a list, dictionary or set that is an attribute of a Python object.
// The latest few are watched, so that cart.items.append(x) reaches the original.
type borrowed struct {
	owner  *handle
	name   string
	copied Value
	before []Value
}

func (s *shared) watch(owner *handle, name string, copied Value) {
	const watched = 8
	s.borrowed = append(s.borrowed[max(0, len(s.borrowed)-watched+1):], borrowed{owner, name, copied, slices.Clone(contents(copied))})
}

func (s *shared) forget(owner *handle, name string) {
	s.borrowed = slices.DeleteFunc(s.borrowed, func(l borrowed) bool { return l.owner == owner && l.name == name })
}

func (b *bridge) giveBack() {
	for i := 0; i < len(b.borrowed); i++ {
		if l := &b.borrowed[i]; !holds(l.copied, l.before) {
			l.before = slices.Clone(contents(l.copied))
			b.request("refill", value.Wrap(l.owner), value.Str(l.name), l.copied)
		}
	}
}

// handles gives each Python object one handle, and finds those that the program has dropped.
type handles struct {
	byID      map[int64]weak.Pointer[handle]
	grown     bool
	nextSweep time.Time
}

func (b *bridge) handle(id int64, class *value.Class) *handle {
	all := &b.handles
	h := all.byID[id].Value()
	if h == nil {
		if all.byID == nil {
			all.byID, all.nextSweep = map[int64]weak.Pointer[handle]{}, time.Now().Add(sweepPause)
		}
		h = &handle{b, id, class}
		all.byID[id], all.grown = weak.Make(h), true
	}
	return h
}

const sweepPause = 100 * time.Millisecond

// sweep gives the ids of the dropped handles. A small handle may hold a huge array, of which
// Go's collector knows nothing, so it is run by the clock, for a twentieth of the time at most.
func (s *shared) sweep() (dropped []Value) {
	all := &s.handles
	if !all.grown || time.Now().Before(all.nextSweep) {
		return nil
	}
	began := time.Now()
	runtime.GC()
	all.grown, all.nextSweep = false, time.Now().Add(max(sweepPause, 20*time.Since(began)))
	for id, h := range all.byID {
		if h.Value() == nil {
			if delete(all.byID, id); s.classes[id] == nil {
				dropped = append(dropped, value.Int(id))
			}
		}
	}
	return dropped
}
