package value

import "slices"

// FieldBinding is [Construct] worked out for one class and one shape of call, where the
// arguments only fill in fields. A place in a program that makes many objects keeps one.
type FieldBinding struct {
	class    *Class // nil if it holds nothing
	version  uint32
	slots    []int // of each argument
	postInit Value
}

// Learn binds calls of class with that many arguments, of which the last have the given
// names. It holds nothing afterwards if they do more than fill in fields, or would fail.
func (b *FieldBinding) Learn(class *Class, count int, names []string) {
	b.Forget()
	if class.New != nil || class.maker != nil || class.Kind == PlainClass {
		return
	}
	plan, positional := class.constructor(), count-len(names)
	if plan.abstract != "" || plan.new.IsSet() || plan.init.IsSet() || positional > len(plan.slots) {
		return
	}
	b.slots = append(b.slots[:0], plan.slots[:positional]...)
	for _, name := range names {
		i := plan.signature.Index(name)
		if i < 0 || slices.Contains(b.slots, plan.slots[i]) {
			return
		}
		b.slots = append(b.slots, plan.slots[i])
	}
	for i, param := range plan.signature.Params {
		if !param.Optional && !slices.Contains(b.slots, plan.slots[i]) {
			return
		}
	}
	b.class, b.version, b.postInit = class, class.version, plan.postInit
}

// Forget leaves it holding nothing.
func (b *FieldBinding) Forget() { b.class = nil }

// Holds reports whether it has learnt a class.
func (b *FieldBinding) Holds() bool { return b.class != nil }

// IsStale reports whether the class that it learnt has changed since.
func (b *FieldBinding) IsStale() bool { return b.class != nil && b.class.version != b.version }

// Construct makes an instance. The binding must hold, and not be stale.
func (b *FieldBinding) Construct(t *Thread, args []Value) Value {
	self, postInit := NewInstance(b.class), b.postInit
	slots := self.Slots()
	for i, slot := range b.slots {
		slots[slot] = args[i]
	}
	if len(args) < len(b.class.Fields) {
		self.FillDefaults(t)
	}
	if postInit.IsSet() {
		Apply(t, postInit, self.Value())
	}
	return self.Value()
}
