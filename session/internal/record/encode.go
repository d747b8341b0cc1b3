package record

import (
	"fmt"
	"slices"
	"unsafe"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// A tag announces a value that msgpack has no form for. The items in its
// comment follow it.
type tag uint8

const (
	tagUnset     tag = iota
	tagBigInt        // hex digits
	tagTuple         // array
	tagSet           // array
	tagFrozenSet     // array
	tagObject        // class kind, layout or the number of an earlier one, a value for each name
	tagMember        // enum's label, member's name, member's value
	tagNative        // maker, state
	tagType          // class kind, label
	tagRange         // start, stop, step
	tagElement       // id of a node, edge or walker
	tagShared        // id of a value that has a record of its own
	tagAgain         // number of an earlier list, dictionary, set or object
)

// tagExtension is the msgpack extension type of tags.
const tagExtension = 1

func appendTag(out []byte, t tag) []byte {
	return append(out, msgpcode.FixExt1, tagExtension, byte(t))
}

const (
	// maxNesting bounds the recursion of every coder, whatever limit is set.
	maxNesting = 100_000
	// MaxFields is the size of the largest encoding of one object's fields.
	MaxFields = 512 << 20
)

// AppendScalar appends v if it has no parts, and reports whether it did.
func AppendScalar(out []byte, v value.Value) ([]byte, bool) {
	switch v.Kind() {
	case value.KindInt:
		return AppendInt(out, v.Int()), true
	case value.KindStr:
		return AppendString(out, v.Str()), true
	case value.KindFloat:
		return appendFloat(out, v.Float()), true
	case value.KindBool:
		return appendBool(out, v.Bool()), true
	case value.KindNone:
		return append(out, msgpcode.Nil), true
	case value.KindBytes:
		return AppendBytes(out, v.Str()), true
	case value.KindBigInt:
		return AppendString(appendTag(out, tagBigInt), v.BigInt().Text(16)), true
	case value.KindUnset:
		return appendTag(out, tagUnset), true
	}
	return out, false
}

// IsScalar reports whether [AppendScalar] takes v.
func IsScalar(v value.Value) bool { return v.Kind() <= value.KindBytes }

// Identity tells lists, dictionaries, sets and objects apart. It is nil for any other value.
func Identity(v value.Value) unsafe.Pointer {
	switch v.Kind() {
	case value.KindList:
		return unsafe.Pointer(v.List())
	case value.KindDict:
		return unsafe.Pointer(v.Dict())
	case value.KindSet:
		return unsafe.Pointer(v.Set())
	case value.KindInstance:
		return unsafe.Pointer(v.Instance())
	}
	return nil
}

// SetSlots returns an instance's slots, less the unset ones at the end.
func SetSlots(i *value.Instance) []value.Value {
	slots := i.Slots()
	for len(slots) > 0 && !slots[len(slots)-1].IsSet() {
		slots = slots[:len(slots)-1]
	}
	return slots
}

// An UnstorableError says why one of the values given to an [Encoder] cannot be kept.
type UnstorableError struct {
	Index  int
	Reason string
}

func (e *UnstorableError) Error() string { return e.Reason }

// An Encoder writes the fields of one object at a time. Within them, a
// container that occurs again is written as a reference to the first time.
type Encoder struct {
	Thread *value.Thread
	Graph  *graph.Graph
	// Reach is told of each node, edge and walker that a value refers to.
	Reach func(*graph.Element)
	// Share is asked of each container. If it gives an id, that is written in
	// the container's place. It is also told when one occurs again.
	Share func(container value.Value, again bool) graph.ID
	// Lenient lets values pass the thread's limit on nesting. TooDeep then says whether the last ones did.
	Lenient, TooDeep bool

	out     []byte
	index   int
	depth   int
	numbers map[unsafe.Pointer]int64
	layouts []objectLayout
	natives []value.Value // being written
	plains  []value.Value // held, so that their addresses in numbers stay theirs
}

type objectLayout struct {
	class *value.Class
	slots int
}

// Fields encodes values. The result is good until the next call.
func (e *Encoder) Fields(values []value.Value) ([]byte, error) {
	return e.encode(func() {
		for e.index = range values {
			e.value(values[e.index])
		}
	})
}

// Container encodes a container that has a record of its own, as Fields does.
func (e *Encoder) Container(v value.Value) ([]byte, error) {
	return e.encode(func() { e.contents(v) })
}

func (e *Encoder) encode(write func()) (data []byte, err error) {
	const reusable = 32 // clearing a larger map costs more than making one
	if clear(e.numbers); e.numbers == nil || len(e.out) > reusable*8 {
		e.numbers = map[unsafe.Pointer]int64{}
	}
	e.out, e.layouts, e.natives, e.index, e.depth = e.out[:0], e.layouts[:0], e.natives[:0], 0, 0
	e.TooDeep, e.plains = false, nil
	defer func() {
		switch raised := recover().(type) {
		case nil:
		case *UnstorableError:
			err = raised
		default:
			panic(raised)
		}
	}()
	write()
	return e.out, nil
}

func (e *Encoder) refuse(format string, args ...any) {
	panic(&UnstorableError{e.index, fmt.Sprintf(format, args...)})
}

func (e *Encoder) value(v value.Value) {
	var done bool
	if e.out, done = AppendScalar(e.out, v); len(e.out) > MaxFields {
		e.refuse("the fields of one object may take at most %d bytes", MaxFields)
	} else if done {
		return
	}
	if limit := min(e.Thread.Limits.Nesting, maxNesting); e.depth >= limit {
		if e.TooDeep = true; !e.Lenient || e.depth >= maxNesting {
			e.refuse("values are nested more than %d deep (raise the limit with -limits nesting=N)", limit)
		}
	}
	e.Thread.Poll()
	e.depth++
	switch v.Kind() {
	case value.KindTuple:
		e.out = appendTag(e.out, tagTuple)
		e.items(v.Tuple())
	case value.KindList, value.KindDict, value.KindSet:
		e.container(v)
	case value.KindInstance:
		e.instance(v)
	case value.KindClass:
		e.class(v.Class())
	default:
		e.native(v)
	}
	e.depth--
}

func (e *Encoder) items(items []value.Value) {
	e.out = appendArray(e.out, len(items))
	for _, item := range items {
		e.value(item)
	}
}

func (e *Encoder) instance(v value.Value) {
	if element := graph.ElementOf(v); element != nil {
		e.out = AppendInt(appendTag(e.out, tagElement), int64(element.ID))
		e.Reach(element)
		return
	}
	switch class := v.Instance().Class(); {
	case class.IsEnum():
		name, _ := value.MemberName(v)
		e.member(class.Label, name, v.Instance().Get("value").Or(value.None))
	case e.Graph.Knows(class):
		e.container(v)
	case class.Lookup(freezeMethod).IsSet():
		e.frozen(v, builtinInstance{v})
	case class.Module != nil:
		e.container(v)
	default:
		e.foreign(v)
	}
}

// freezeMethod lets the instances of a built-in class be kept as a
// [value.Storable] is. It returns the maker and the state as a tuple.
const freezeMethod = "__freeze__"

type builtinInstance struct{ self value.Value }

func (i builtinInstance) Freeze(t *value.Thread) (string, value.Value) {
	pair := value.CallMethod(t, i.self, freezeMethod).Tuple()
	return pair[0].Str(), pair[1]
}

func (e *Encoder) member(label, name string, v value.Value) {
	e.out = AppendString(AppendString(appendTag(e.out, tagMember), label), name)
	e.value(v)
}

func (e *Encoder) container(v value.Value) {
	number, again := e.numbers[Identity(v)]
	switch id := e.Share(v, again); {
	case again:
		e.out = AppendInt(appendTag(e.out, tagAgain), number)
	case id != 0:
		e.out = AppendInt(appendTag(e.out, tagShared), int64(id))
	default:
		e.contents(v)
	}
}

func (e *Encoder) contents(v value.Value) {
	e.numbers[Identity(v)] = int64(len(e.numbers))
	switch v.Kind() {
	case value.KindList:
		e.items(v.List().Items)
	case value.KindDict:
		e.out = appendMap(e.out, v.Dict().Len())
		for key, item := range v.Dict().All() {
			e.value(key)
			e.value(item)
		}
	case value.KindSet:
		kind := tagSet
		if v.Set().Frozen {
			kind = tagFrozenSet
		}
		e.out = appendArray(appendTag(e.out, kind), v.Set().Len())
		for item := range v.Set().All() {
			e.value(item)
		}
	default:
		e.object(v.Instance())
	}
}

func (e *Encoder) object(i *value.Instance) {
	class, slots := i.Class(), SetSlots(i)
	e.out = AppendInt(appendTag(e.out, tagObject), int64(class.Kind))
	layout := objectLayout{class, len(slots)}
	if number := slices.Index(e.layouts, layout); number >= 0 {
		e.out = AppendInt(e.out, int64(number))
	} else {
		e.layouts = append(e.layouts, layout)
		e.out = Layout{class.Label, graph.StoredNames(class)[:len(slots)]}.Append(e.out)
	}
	for _, slot := range slots {
		e.value(slot)
	}
}

func (e *Encoder) class(class *value.Class) {
	if class.Module == nil && builtinType(class.Name) != class && !e.Graph.Knows(class) {
		e.refuse("the class %s cannot be kept in a session", class.Name)
	}
	e.out = AppendString(AppendInt(appendTag(e.out, tagType), int64(class.Kind)), class.Label)
}

func (e *Encoder) native(v value.Value) {
	switch object := v.Object().(type) {
	case *value.Range:
		e.out = AppendInt(AppendInt(AppendInt(appendTag(e.out, tagRange), object.Start), object.Stop), object.Step)
	case value.Complex:
		e.frozen(v, &unknownNative{complexMaker, value.Tuple(value.Float(real(object)), value.Float(imag(object)))})
	case *unknownMember:
		e.member(object.label, object.name, object.value)
	case value.Storable:
		e.frozen(v, object)
	default:
		e.foreign(v)
	}
}

func (e *Encoder) frozen(v value.Value, native value.Storable) {
	if slices.ContainsFunc(e.natives, func(outer value.Value) bool { return value.Is(outer, v) }) {
		e.refuse("a %s that holds itself cannot be kept in a session", value.ClassOf(v).Name)
	}
	e.natives = append(e.natives, v)
	var maker string
	var state value.Value
	if raised := e.Thread.Try(func() { maker, state = native.Freeze(e.Thread) }); raised != nil {
		if raised.Fatal != nil {
			panic(raised)
		}
		e.refuse("%s", value.ToStr(e.Thread, raised.Exception))
	}
	e.out = AppendString(appendTag(e.out, tagNative), maker)
	e.value(state)
	e.natives = e.natives[:len(e.natives)-1]
}

// foreign writes an object of Python's as the plain data that it amounts to, and refuses anything else.
func (e *Encoder) foreign(v value.Value) {
	class, plain := value.ClassOf(v), value.Unset
	if err := e.Thread.Try(func() { plain = value.PlainForm(e.Thread, v, false) }); err != nil && err.Fatal != nil {
		e.refuse("%v", err.Fatal)
	}
	switch {
	case plain.IsSet():
		e.plains = append(e.plains, plain)
		e.value(plain)
		return
	case class.Foreign != nil:
		e.refuse("a Python object of type %s cannot be kept in a session; store plain data made from it", class.Name)
	}
	e.refuse("a value of type %s cannot be kept in a session", class.Name)
}
