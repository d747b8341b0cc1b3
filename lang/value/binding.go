package value

// FieldBinding is [Construct] worked out for one class and one shape of call, where the
// arguments only fill in fields. A place in a program that makes many objects keeps one.
type FieldBinding struct {
	class   *Class // nil if it holds nothing
	plan    *constructor
	sources []int // see [Signature.Sources]
}

// Learn binds calls of class with that many arguments, of which the last have the given
// names. It holds nothing afterwards if they do more than fill in fields, or would fail.
func (b *FieldBinding) Learn(class *Class, count int, names []string) {
	b.Forget()
	if class.New != nil || class.maker != nil || class.Kind == PlainClass {
		return
	}
	plan := class.constructor()
	if plan.abstract != "" || plan.new.IsSet() || plan.init.IsSet() {
		return
	}
	var ok bool
	if b.sources, ok = plan.signature.Sources(b.sources, count, names); ok {
		b.class, b.plan = class, plan
	}
}

// Forget leaves it holding nothing.
func (b *FieldBinding) Forget() { b.class = nil }

// Holds reports whether it has learnt a class.
func (b *FieldBinding) Holds() bool { return b.class != nil }

// IsStale reports whether the class that it learnt has changed since.
func (b *FieldBinding) IsStale() bool { return b.class != nil && b.class.version != b.plan.version }

// Construct makes an instance. The binding must hold, and not be stale.
func (b *FieldBinding) Construct(t *Thread, args []Value) Value {
	self, postInit := NewInstance(b.class), b.plan.postInit
	slots := self.Slots()
	for i, source := range b.sources {
		if source >= 0 {
			slots[b.plan.slots[i]] = args[source]
		}
	}
	if len(args) < len(b.class.Fields) {
		self.FillDefaults(t)
	}
	if postInit.IsSet() {
		Apply(t, postInit, self.Value())
	}
	return self.Value()
}
