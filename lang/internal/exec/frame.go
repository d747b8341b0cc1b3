package exec

import (
	"iter"
	"slices"

	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// The three forms of compiled code.
type (
	expr func(*frame) value.Value
	cond func(*frame) bool
	stmt func(*frame) flow
)

// flow is how a statement ended.
type flow int

const (
	flowNext flow = iota
	flowBreak
	flowContinue
	flowReturn // with the frame's result
	flowRaise  // with what the frame has raised, to a try statement in the same function
	flowLeave  // and above: flowLeave+n leaves the block that is n deep in its function
)

// place is a span, as an index into the machine's table of them. Storing one needs no write barrier.
type place int32

// frame is one call in progress. Its slots hold the parameters, then the other
// variables, then the temporaries in which calls gather their arguments.
type frame struct {
	slots  []value.Value
	thread *value.Thread
	code   *code
	at     place
	awaits bool // the call that it is making may hand back an exception; see [Machine.throw]
	result value.Value
	raised *value.Error
}

// stack is the calls in progress on one Go stack. Frames above depth are kept for later calls.
type stack struct {
	frames  []*frame
	depth   int
	beneath int        // calls in progress on the stacks that resumed this one
	running *coroutine // whose stack this is, or nil
}

// push begins a call. The caller sets the slots, and ends the call by lowering depth.
func (m *Machine) push(c *code) *frame {
	m.thread.Poll()
	if !m.hasRoom(c) {
		m.makeRoom(c)
	}
	return m.enter(c)
}

func (m *Machine) hasRoom(c *code) bool {
	return m.depth+1 < len(m.frames) && len(m.frames[m.depth+1].slots) >= c.size
}

func (m *Machine) enter(c *code) *frame {
	m.depth++
	fr := m.frames[m.depth]
	fr.code = c
	return fr
}

func (m *Machine) makeRoom(c *code) {
	if m.depth+1 == len(m.frames) {
		m.checkDepth()
		m.frames = append(m.frames, &frame{thread: m.thread})
	}
	m.frames[m.depth+1].slots = make([]value.Value, c.size)
}

func (m *Machine) checkDepth() {
	if most := m.thread.Limits.CallDepth; m.beneath+m.depth >= most {
		value.RaiseLimit(value.RecursionError, "maximum recursion depth exceeded: more than %d calls in progress", "calls", most)
	}
}

// Depth implements [value.CallStack].
func (m *Machine) Depth() int { return m.depth }

// Unwind implements [value.CallStack].
func (m *Machine) Unwind(depth int, err *value.Error) {
	for ; m.depth > depth; m.depth-- {
		if fr := m.frames[m.depth]; fr.code != ballast {
			err.Trace = append(err.Trace, m.traceLine(fr))
		}
	}
}

func (m *Machine) traceLine(fr *frame) value.TraceLine {
	return value.TraceLine{Name: fr.code.name, At: m.spans[fr.at]}
}

// Where implements [value.CallStack].
func (m *Machine) Where() source.Span { return m.spans[m.frames[m.depth].at] }

// Calls gives the calls in progress that have a place in the source, innermost first.
func (m *Machine) Calls() (calls []value.TraceLine) {
	for _, fr := range slices.Backward(m.frames[1 : m.depth+1]) {
		if fr.code != ballast && m.spans[fr.at].File != nil {
			calls = append(calls, m.traceLine(fr))
		}
	}
	return calls
}

// Locals goes through the variables of the innermost call that are set.
func (m *Machine) Locals() iter.Seq2[string, value.Value] {
	return func(yield func(string, value.Value) bool) {
		fr := m.frames[m.depth]
		if fr.code == nil {
			return
		}
		for slot, name := range fr.code.variables {
			v := fr.slots[slot]
			if v.Kind() == value.KindCell {
				v = v.Cell().V
			}
			if v.IsSet() && !isTemporary(name) && !yield(name, v) {
				return
			}
		}
	}
}
