package record

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// Scalars decodes fields that have no parts, and reports whether all were such.
func Scalars(data []byte, into []value.Value) bool {
	r := NewReader(data)
	for i := range into {
		if into[i] = r.scalar(r.head()); !into[i].IsSet() {
			return false
		}
	}
	return r.Done() == nil
}

func (r *Reader) scalar(f form, n uint64) value.Value {
	switch f {
	case formInt:
		return value.Int(int64(n))
	case formString:
		return value.Str(r.text(n))
	case formFloat:
		return value.Float(math.Float64frombits(n))
	case formBool:
		return value.Bool(n != 0)
	case formBytes:
		return value.Bytes(r.text(n))
	case formNil:
		return value.None
	}
	return value.Unset
}

// tag reads the rest of a tag whose head has been read.
func (r *Reader) tag(f form, n uint64) tag {
	if body := r.take(n); f == formExt && n == 2 && body[0] == tagExtension && tag(body[1]) <= tagAgain {
		return tag(body[1])
	}
	r.fail()
	return tagUnset
}

// A Decoder reads the fields of one object, and the shared values that they
// lead to. Those may form a chain of any length, so their contents wait in a
// queue until [Decoder.Finish].
type Decoder struct {
	Thread *value.Thread
	Graph  *graph.Graph
	// Element gives the node, edge or walker with an id, or nil if it is the id of none.
	Element func(graph.ID) *graph.Element
	// Shared gives the shared value with an id, through [Decoder.Container] if it is not yet loaded.
	Shared func(graph.ID) value.Value

	unfilled []func()
	// Hashing and defaults may run Jac code, which must find every object filled.
	unhashed []func()
	objects  []*value.Instance
	depth    int
	err      error
}

// Contents says what one record's values turned out to hold.
type Contents struct {
	// containers are its lists, dictionaries, sets and objects.
	containers []value.Value
	// Shared are the ids of the shared values that it refers to, perhaps repeated.
	Shared []graph.ID
	// Inexact says that encoding the values again may give other bytes.
	Inexact bool
	// Unbound says that it holds a stand-in for a type that is not defined now.
	Unbound bool
}

// A body is one record being decoded.
type body struct {
	*Decoder
	*Contents
	r        Reader
	bindings []objectBinding
	reserved int // items that open containers have yet to read
}

type objectBinding struct {
	*graph.Binding
	slots int
}

// Fields decodes one value for each place in into.
func (d *Decoder) Fields(data []byte, into []value.Value, contents *Contents) {
	b := &body{Decoder: d, Contents: contents, r: NewReader(data)}
	for i := range into {
		into[i] = b.slot()
	}
	b.end()
}

// Container returns the container that data holds, empty until Finish.
func (d *Decoder) Container(data []byte, contents *Contents) value.Value {
	b := &body{Decoder: d, Contents: contents, r: NewReader(data)}
	f, n := b.r.head()
	t := tagUnset
	if f == formExt {
		t = b.r.tag(f, n)
	}
	container, fill := b.open(f, n, t)
	d.unfilled = append(d.unfilled, func() { fill(); b.end() })
	return container
}

func (b *body) end() {
	if b.err == nil {
		b.err = b.r.Done()
	}
}

// Finish fills the containers that wait, and reports malformed data. It
// aborts the run if a key can no longer be hashed.
func (d *Decoder) Finish() error {
	d.fillQueued(0, 0)
	return d.err
}

// fillQueued works off both queues from the given places on.
func (d *Decoder) fillQueued(unfilled, unhashed int) {
	for len(d.unfilled) > unfilled && d.err == nil {
		fill := d.unfilled[len(d.unfilled)-1]
		d.unfilled = d.unfilled[:len(d.unfilled)-1]
		fill()
	}
	if d.err != nil || len(d.unhashed) == unhashed {
		return
	}
	inserts := slices.Clone(d.unhashed[unhashed:])
	d.unhashed = d.unhashed[:unhashed]
	d.must(func() {
		for _, insert := range inserts {
			insert()
		}
	})
}

// must runs a step that the program must not survive the failure of, since
// half-made values would then be saved.
func (d *Decoder) must(step func()) {
	if raised := d.Thread.Try(step); raised != nil && raised.Fatal != nil {
		panic(raised)
	} else if raised != nil {
		value.Abort(errors.New("cannot load a stored value: " + value.ToStr(d.Thread, raised.Exception)))
	}
}

// Complete gives the decoded objects the defaults of the fields they lack.
func (d *Decoder) Complete() {
	for _, object := range d.objects {
		d.Graph.Complete(object)
	}
}

// value reads a value where Unset has no place.
func (b *body) value() value.Value {
	v := b.slot()
	if !v.IsSet() {
		b.r.fail()
		return value.None
	}
	return v
}

func (b *body) slot() (v value.Value) {
	f, n := b.r.head()
	if f < formArray && f != formUint {
		return b.r.scalar(f, n)
	}
	if b.depth++; b.depth > maxNesting {
		b.r.fail()
	} else if f == formArray || f == formMap {
		v = b.whole(f, n, tagUnset)
	} else {
		v = b.tagged(b.r.tag(f, n))
	}
	b.depth--
	return v
}

func (b *body) whole(f form, n uint64, t tag) value.Value {
	container, fill := b.open(f, n, t)
	fill()
	return container
}

func (b *body) tagged(t tag) value.Value {
	switch t {
	case tagUnset:
		return value.Unset
	case tagSet, tagFrozenSet, tagObject:
		return b.whole(formExt, 0, t)
	case tagTuple:
		return value.Tuple(b.items(b.r.array(), b.value)...)
	case tagBigInt:
		if n, ok := new(big.Int).SetString(b.r.Text(), 16); ok {
			return value.BigInt(n)
		}
	case tagRange:
		if r := (&value.Range{Start: b.r.Int(), Stop: b.r.Int(), Step: b.r.Int()}); r.Step != 0 {
			return value.Wrap(r)
		}
	case tagElement:
		if e := b.Element(graph.ID(b.r.Int())); e != nil {
			return e.Value()
		}
	case tagShared:
		if id := graph.ID(b.r.Int()); !b.r.bad {
			b.Contents.Shared = append(b.Contents.Shared, id)
			return b.Decoder.Shared(id)
		}
	case tagAgain:
		if number := b.r.below(len(b.containers)); !b.r.bad {
			return b.containers[number]
		}
	default:
		return b.named(t)
	}
	b.r.fail()
	return value.None
}

// named reads a value that is found again by name.
func (b *body) named(t tag) (v value.Value) {
	b.Inexact = true
	switch t {
	case tagMember:
		v = value.Wrap(&unknownMember{b.r.Text(), b.r.Text(), b.value()})
	case tagType:
		kind, label := value.ClassKind(b.r.below(int(value.WalkerClass)+1)), b.r.Text()
		if v = builtinType(label).Value(); v.Class() == nil || kind != value.PlainClass {
			v = b.Graph.Bind(kind, label, nil).Class.Value()
		}
	default:
		unfilled, unhashed := len(b.unfilled), len(b.unhashed)
		v = value.Wrap(&unknownNative{b.r.Text(), b.value()})
		b.fillQueued(unfilled, unhashed)
	}
	if !b.r.bad && b.err == nil {
		v = b.resolve(v)
		b.Unbound = b.Unbound || b.isStandIn(v)
	}
	return v
}

// items reads n values. Each takes a byte at least, which bounds what nested
// containers can claim between them.
func (b *body) items(n int, read func() value.Value) []value.Value {
	if b.reserved += n; b.reserved > b.r.left() {
		b.r.fail()
		return nil
	}
	items := make([]value.Value, n)
	for i := range items {
		b.reserved--
		items[i] = read()
	}
	return items
}

// open returns an empty container, and the function that reads its contents.
func (b *body) open(f form, n uint64, t tag) (container value.Value, fill func()) {
	switch {
	case f == formArray:
		container = value.NewList(nil)
		fill = func() { container.List().Items = b.items(int(n), b.value) }
	case f == formMap:
		container = value.NewDict(min(int(n), smallDict)).Value()
		fill = func() { b.insert(container, b.items(2*int(n), b.value), 2) }
	case t == tagSet || t == tagFrozenSet:
		b.Inexact, container = true, value.NewSet().Value()
		container.Set().Frozen = t == tagFrozenSet
		fill = func() { b.insert(container, b.items(b.r.array(), b.value), 1) }
	case t == tagObject:
		container, fill = b.openObject()
	default:
		b.r.fail()
		return value.None, func() {}
	}
	b.containers = append(b.containers, container)
	return container, fill
}

// smallDict is the most room that a length in the data is trusted for.
const smallDict = 16

// insert adds items to a set, or with a stride of two, pairs to a dictionary.
func (b *body) insert(container value.Value, items []value.Value, stride int) {
	add := func() { addAll(b.Thread, container, items) }
	for i := 0; i < len(items); i += stride {
		if !IsScalar(items[i]) {
			b.unhashed = append(b.unhashed, add)
			return
		}
	}
	if !b.r.bad {
		add()
	}
}

func addAll(t *value.Thread, container value.Value, items []value.Value) {
	if set := container.Set(); set != nil {
		for _, item := range items {
			set.Add(t, item)
		}
		return
	}
	for i := 0; i+1 < len(items); i += 2 {
		container.Dict().Set(t, items[i], items[i+1])
	}
}

func (b *body) openObject() (value.Value, func()) {
	kind := value.ClassKind(b.r.below(int(value.NodeClass)))
	var binding objectBinding
	if peek := b.r; peek.array() > 0 {
		layout := b.r.Layout()
		binding = objectBinding{b.Graph.Bind(kind, layout.Label, layout.Names), len(layout.Names)}
		b.bindings = append(b.bindings, binding)
	} else if number := b.r.below(len(b.bindings)); !b.r.bad {
		binding = b.bindings[number]
	}
	if b.r.bad {
		return value.None, func() {}
	}
	object := new(value.Instance)
	object.Init(binding.Class, nil)
	b.objects = append(b.objects, object)
	b.Inexact, b.Unbound = true, b.Unbound || b.isStandIn(object.Value())
	return object.Value(), func() {
		if slots := b.items(binding.slots, b.slot); !b.r.bad {
			binding.Fill(object, slots)
		}
	}
}
