package python

import (
	"context"
	"encoding/binary"
	"fmt"
	"runtime"
	"slices"

	"github.com/jsctl/jsctl/lang/internal/modules"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/internal/modules/system"
	"github.com/jsctl/jsctl/lang/value"
)

// The kinds of message. After its kind, one to the child has the number of its run. Then comes a value.
const (
	kindRequest = '?' // a tuple of an operation's name and its arguments
	kindResult  = '='
	kindFailure = '!'
)

// bridge is one run's dealings with Python. It is a thread's [value.Local].
type bridge struct {
	t      *Thread
	lease  *Lease
	closed bool   // the run is over, so its functions cannot be called
	main   string // the main file's name
	home   string // its folder

	*shared // nil until Python is needed
}

// shared is what a run has in common with the child that it has borrowed.
type shared struct {
	child  *child
	number uint64
	broken error // why Python can no longer be asked

	handles handles
	classes map[int64]*value.Class // by the id of the Python class that each stands for
	mirrors map[*value.Class]*handle
	exports exports

	environment []Value // as Python last heard of it
	borrowed    []borrowed
	reading     int          // counts the messages that are half read
	raised      *value.Error // by the last callback that failed
}

// Lend lets a run use a lease's Python, or one of its own if the lease is nil.
// Main is the name of the main file, and home is the folder that it lies in.
func Lend(t *Thread, lease *Lease, main, home string) {
	b := value.Local[bridge](t)
	*b = bridge{t: t, lease: lease, main: main, home: home}
	modules.SetFallback(t, b)
}

// connect borrows a child, unless the run has one.
func (b *bridge) connect() error {
	if b.shared != nil {
		return nil
	}
	if b.lease == nil {
		pool := new(Pool)
		b.lease = pool.Lease()
		b.t.OnClose(pool.Close)
		b.t.OnClose(b.lease.Close)
	}
	if err := b.lease.borrow(b.t); err != nil {
		if b.t.Context.Err() != nil {
			value.Abort(context.Cause(b.t.Context))
		}
		return err
	}
	c := b.lease.child
	c.lastRun++
	b.shared = &shared{child: c, number: c.lastRun, classes: map[int64]*value.Class{}, mirrors: map[*value.Class]*handle{}}
	b.lease.bridges = append(b.lease.bridges, b)
	b.t.OnClose(func() { b.closed, b.t.Calls = true, nil })
	folder, err := b.t.Host.Getwd()
	kit.Must(err)
	b.ask("begin", value.Str(folder), value.Str(b.home))
	return nil
}

// end has Python drop all that it held for the run.
func (b *bridge) end() {
	if b.t.Try(func() { b.ask("end") }) != nil {
		b.child.kill()
	}
	b.broken = errEnded
}

// ask has Python carry out an operation of operations.py, and gives its result or raises its exception.
func (b *bridge) ask(operation string, args ...Value) Value {
	if b.reading == 0 {
		b.catchUp()
	}
	return b.request(operation, args...)
}

func (b *bridge) request(operation string, args ...Value) Value {
	defer runtime.KeepAlive(args)
	request := b.write(kindRequest, value.Tuple(append([]Value{value.ASCII(operation)}, args...)...))
	message := b.exchange(request.out)
	for message[0] == kindRequest {
		message = b.exchange(b.answer(message))
	}
	reply := b.read(message, request.containers)
	for _, change := range reply[1].Tuple() {
		fill(b.t, change.Tuple()[0], contents(change.Tuple()[1]))
	}
	if message[0] == kindFailure {
		b.raise(reply[0], reply[2].Tuple())
	}
	return reply[0]
}

// catchUp tells Python what has happened here since the last request.
func (b *bridge) catchUp() {
	b.giveBack()
	if variables := system.Environ(b.t); b.environment == nil || !holds(variables.Value(), b.environment) {
		b.environment = append([]Value{}, contents(variables.Value())...)
		b.request("environment", variables.Value())
	}
	if dropped := b.sweep(); len(dropped) > 0 {
		b.request("release", value.Tuple(dropped...))
	}
}

// holds reports whether a container's contents are still the same.
func holds(container Value, items []Value) bool {
	dict := container.Dict()
	if dict == nil || 2*dict.Len() != len(items) {
		return slices.EqualFunc(contents(container), items, Value.Same)
	}
	for key, v := range dict.All() {
		if !key.Same(items[0]) || !v.Same(items[1]) {
			return false
		}
		items = items[2:]
	}
	return true
}

func (b *bridge) write(kind byte, content Value) *writer {
	w := &writer{bridge: b, out: make([]byte, lengthSize, 128)}
	w.out = binary.LittleEndian.AppendUint64(append(w.out, kind), b.number)
	w.value(content)
	return w
}

func (b *bridge) read(message []byte, known []Value) []Value {
	b.reading++
	defer func() { b.reading-- }()
	return (&reader{b, message[1:], known}).value().Tuple()
}

// exchange sends a message and waits for the next. Any failure ends the child, which is left in mid-sentence.
func (b *bridge) exchange(message []byte) (next []byte) {
	if b.broken != nil {
		value.Abort(b.broken)
	}
	defer func() {
		if next == nil {
			b.abandon()
		}
	}()
	err := b.child.send(message)
	if err == nil {
		next, err = b.child.receive(b.t.Stdout, b.t.Stderr)
	}
	switch {
	case err == nil:
	case b.t.Context.Err() != nil:
		value.Abort(context.Cause(b.t.Context))
	case err == errTooLarge:
		value.Abort(fmt.Errorf("the Python process was stopped: %w", err))
	default:
		value.Abort(fmt.Errorf("the Python process ended: %w", b.child.fate()))
	}
	if text := b.child.stray.take(); text != nil {
		_, _ = b.t.Stderr.Write(text)
	}
	return next
}

func (b *bridge) abandon() {
	b.broken = errAbandoned
	b.child.kill()
}

// raise throws an exception that came from Python, with the calls that it left there.
func (b *bridge) raise(exception Value, trace []Value) {
	const shown = 8
	err := &value.Error{Exception: exception}
	if b.raised != nil && b.raised.Exception.Same(exception) {
		err = b.raised
	}
	for _, line := range trace[:min(shown, len(trace))] {
		err.Notes = append(err.Notes, line.Str())
	}
	if len(trace) > shown {
		err.Notes = append(err.Notes, fmt.Sprintf("... %d more in Python", len(trace)-shown))
	}
	panic(err)
}
