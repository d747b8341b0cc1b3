package python

import (
	"runtime"
	"sync"

	"github.com/jsctl/jsctl/lang/value"
)

// Kept is a Python object that outlasts its command, as a variable of the shell must.
// Python holds the object for as long as Go holds the Kept.
type Kept struct {
	child *child
	key   int64
}

// keepsakes numbers what a child keeps, and gathers the keys of what Go has dropped.
type keepsakes struct {
	last    int64
	mu      sync.Mutex
	dropped []Value
}

// Keep gives nil unless v is a Python object.
func Keep(v Value) *Kept {
	h := handleOf(v)
	if h == nil {
		return nil
	}
	all := &h.bridge.child.keepsakes
	all.last++
	kept := &Kept{h.bridge.child, all.last}
	h.bridge.ask("keep", value.Int(kept.key), v)
	runtime.AddCleanup(kept, all.drop, kept.key)
	if dropped := all.takeDropped(); dropped != nil {
		h.bridge.ask("discard", value.Tuple(dropped...))
	}
	return kept
}

// Value gives the object to a later run, or Unset if its process has gone.
func (k *Kept) Value(t *Thread) Value {
	b := value.Local[bridge](t)
	if !k.child.alive() || b.connect() != nil || b.child != k.child {
		return value.Unset
	}
	defer runtime.KeepAlive(k)
	return b.ask("kept", value.Int(k.key))
}

func (all *keepsakes) drop(key int64) {
	all.mu.Lock()
	defer all.mu.Unlock()
	all.dropped = append(all.dropped, value.Int(key))
}

func (all *keepsakes) takeDropped() (dropped []Value) {
	all.mu.Lock()
	defer all.mu.Unlock()
	dropped, all.dropped = all.dropped, nil
	return dropped
}
