package value

import (
	"iter"
	"unsafe"
)

// Instance is an object of a class that a program defined, or an exception.
// Its attributes lie in slots that the class numbers; an absent one is Unset.
// Nodes, edges and walkers are larger structs that begin with an Instance.
type Instance struct {
	class *Class
	slots *Value // not a slice, because eight bytes count in a million nodes
	count uint32
	// Flags holds [Changed], and above it the marks of the struct that embeds the instance.
	Flags uint32
}

// Changed is the flag that every write to a slot sets.
const Changed uint32 = 1

// NewInstance returns an instance with no attributes set.
func NewInstance(class *Class) *Instance {
	if class.Alloc != nil {
		return class.Alloc(class)
	}
	i, slots := WithSlots[Instance](max(len(class.Fields), class.usualSlots()))
	i.Init(class, slots)
	return i
}

// usualSlots guesses how many attributes an instance of a plain class will be given.
func (c *Class) usualSlots() int {
	const most = 8
	if c.Module == nil {
		return 0
	}
	return min(len(c.slotNames), most)
}

// WithSlots returns a new T and n slots, in one allocation when they are few.
func WithSlots[T any](n int) (*T, []Value) {
	switch n {
	case 0:
		return new(T), nil
	case 1:
		p := new(joined[T, [1]Value])
		return &p.head, p.slots[:]
	case 2:
		p := new(joined[T, [2]Value])
		return &p.head, p.slots[:]
	case 3:
		p := new(joined[T, [3]Value])
		return &p.head, p.slots[:]
	case 4:
		p := new(joined[T, [4]Value])
		return &p.head, p.slots[:]
	}
	return new(T), make([]Value, n)
}

type joined[T, Slots any] struct {
	head  T
	slots Slots
}

// Init gives the instance its class and its slots.
func (i *Instance) Init(class *Class, slots []Value) {
	i.class, i.slots, i.count = class, unsafe.SliceData(slots), uint32(len(slots))
}

// Class returns the instance's class, loading the instance first if need be.
func (i *Instance) Class() *Class {
	if i.class.Load != nil {
		i.class.Load(i)
	}
	return i.class
}

// HeldClass returns the class without loading: it may be a stand-in.
func (i *Instance) HeldClass() *Class { return i.class }

// Slots returns the slots of a loaded instance. There may be fewer than its class names.
func (i *Instance) Slots() []Value { return unsafe.Slice(i.slots, i.count) }

// Slot returns what is in a slot of a loaded instance, or Unset. The slot may be -1.
func (i *Instance) Slot(slot int) Value {
	if uint(slot) >= uint(i.count) {
		return Unset
	}
	return *(*Value)(unsafe.Add(unsafe.Pointer(i.slots), uintptr(slot)*unsafe.Sizeof(Value{})))
}

// SetSlot writes a slot of a loaded instance.
func (i *Instance) SetSlot(slot int, v Value) {
	if slot >= int(i.count) {
		i.grow(slot + 1)
	}
	*(*Value)(unsafe.Add(unsafe.Pointer(i.slots), uintptr(slot)*unsafe.Sizeof(Value{}))) = v
	i.Flags |= Changed
}

func (i *Instance) grow(least int) {
	slots := make([]Value, max(least, 2*int(i.count)))
	copy(slots, i.Slots())
	i.Init(i.class, slots)
}

// Get returns the instance's own attribute, or Unset.
func (i *Instance) Get(name string) Value { return i.Slot(i.Class().Slot(name)) }

// Set writes the instance's own attribute, declared or not. Unset removes it.
func (i *Instance) Set(name string, v Value) { i.SetSlot(i.Class().AddSlot(name), v) }

// HiddenPrefix starts the name of a slot that programs do not see, such as
// the kept value of a field that the type no longer declares.
const HiddenPrefix = "\x00"

// Attrs goes through the attributes that are set and not hidden, declared fields first.
func (i *Instance) Attrs() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		for slot, name := range i.Class().SlotNames() {
			v := i.Slot(slot)
			if v.IsSet() && (name == "" || name[0] != HiddenPrefix[0]) && !yield(name, v) {
				return
			}
		}
	}
}

// FillDefaults gives each declared field that is unset its default, in order.
func (i *Instance) FillDefaults(t *Thread) {
	fields := i.Class().Fields
	for slot := range fields {
		if f := &fields[slot]; f.Default != nil && !i.Slot(slot).IsSet() {
			i.SetSlot(slot, f.Default(t, i))
		}
	}
}
