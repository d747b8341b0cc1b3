package exec

import (
	"errors"
	"iter"
	"runtime"
	"slices"
	"sync"

	"github.com/jsctl/jsctl/lang/value"
)

// coroutine is a call of a generator function that may yield anywhere. It has a Go stack
// of its own, and with it its own frames and strand, which it swaps in while it runs.
type coroutine struct {
	machine *Machine
	body    expr
	stack   stack
	strand  value.Strand

	next  func() (value.Value, bool)
	stop  func()
	yield func(value.Value) bool

	active, done bool
	sent         value.Value  // what the pending yield gives
	thrown       *value.Error // or what it raises
	result       value.Value
	failure      *value.Error
}

// errAbandoned unwinds a coroutine that nothing will resume.
var errAbandoned = errors.New("the generator was abandoned")

// suspended turns a function's body into one that gives a generator, which takes over the arguments.
func (m *Machine) suspended(body expr) expr {
	return func(fr *frame) value.Value {
		own := &frame{slots: slices.Clone(fr.slots[:fr.code.size]), thread: fr.thread, code: fr.code}
		co := &coroutine{machine: m, body: body}
		co.stack = stack{frames: []*frame{nil, own}, running: co}
		held := &heldCoroutine{co: co}
		held.generator = generator{machine: m, name: fr.code.name, body: held, result: value.None}
		return value.Wrap(&held.generator)
	}
}

// heldCoroutine is what a program holds. The coroutine does not point back at it, so the collector can tell when it is dropped.
type heldCoroutine struct {
	generator
	co *coroutine
}

// proceed implements [resumable].
func (held *heldCoroutine) proceed() value.Value {
	m, co := held.machine, held.co
	m.checkDepth()
	if co.next == nil {
		m.generators.watch(held)
		co.next, co.stop = iter.Pull(co.run)
		m.generators.add(co)
	}
	co.sent, co.thrown, co.stack.beneath = held.sent, held.thrown, m.beneath+m.depth
	co.swap()
	item, _ := co.next()
	co.swap()
	if co.failure != nil {
		panic(co.failure)
	}
	held.result = co.result.Or(value.None)
	return item
}

func (co *coroutine) swap() {
	m := co.machine
	m.stack, co.stack = co.stack, m.stack
	m.thread.Strand, co.strand = co.strand, m.thread.Strand
	co.active = !co.active
}

func (co *coroutine) run(yield func(value.Value) bool) {
	m := co.machine
	co.yield = yield
	co.failure = m.thread.Try(func() {
		m.depth = 1
		co.result = co.body(m.frames[1])
	})
	co.done = true
	delete(m.generators.live, co)
}

// pause hands an item to whoever resumed the coroutine, and gives what they send back.
func (co *coroutine) pause(item value.Value) value.Value {
	if !co.yield(item) {
		value.Abort(errAbandoned)
	}
	if co.thrown != nil {
		panic(co.thrown)
	}
	return co.sent
}

func (co *coroutine) abandon() {
	if !co.active && !co.done {
		co.swap()
		co.stop()
		co.swap()
	}
}

// generators tracks the coroutines that have begun and not ended, since each holds a goroutine.
type generators struct {
	live map[*coroutine]bool

	mu   sync.Mutex
	lost []*coroutine // whose generator the collector has freed
}

func (g *generators) add(co *coroutine) {
	if g.live == nil {
		g.live = map[*coroutine]bool{}
	}
	g.live[co] = true
	g.mu.Lock()
	lost := g.lost
	g.lost = nil
	g.mu.Unlock()
	for _, co := range lost {
		co.abandon()
	}
}

// watch arranges to stop a generator's coroutine once the program has dropped
// the generator. That costs time, so it is only done when many are left unfinished.
func (g *generators) watch(held *heldCoroutine) {
	const harmless = 256
	if len(g.live) < harmless {
		return
	}
	runtime.AddCleanup(held, func(co *coroutine) {
		g.mu.Lock()
		defer g.mu.Unlock()
		g.lost = append(g.lost, co)
	}, held.co)
}

func (g *generators) stopAll() {
	for co := range g.live {
		co.abandon()
	}
	g.live = nil
}
