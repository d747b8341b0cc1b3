package value

import (
	"slices"
	"sync"
	"sync/atomic"
)

// ClassKind is the keyword that a class was declared with.
type ClassKind uint8

// The kinds of class.
const (
	PlainClass ClassKind = iota // a Python class, built-in ones too
	ObjClass                    // constructed and printed from its fields, as the three below are
	NodeClass
	EdgeClass
	WalkerClass
)

func (k ClassKind) String() string { return [...]string{"class", "obj", "node", "edge", "walker"}[k] }

// Class is the type of a value. Fill in the exported fields, add members
// with [Class.Define], and call [Class.Finish] before any other use.
type Class struct {
	Name   string
	Kind   ClassKind
	Bases  []*Class
	Module *Module // where it was defined; nil if it is built in
	Doc    string
	Sem    string // what it means, for a language model

	// Label is the name under which its nodes or edges are stored and shown. Finish makes it Name if empty.
	Label string
	// Fields are the declared fields. Finish puts the inherited ones first; field i is in slot i.
	Fields []Field
	// Flat says that Fields has the inherited ones already.
	Flat bool
	// Abilities are its own; a walk works out the inherited ones.
	Abilities []Ability
	// Policy orders the walks of a walker class.
	Policy *WalkPolicy

	// New, if set, takes the place of the whole of construction. It is inherited.
	New func(t *Thread, class *Class, args []Value, names []string) Value
	// Alloc, if set, makes a blank instance inside a larger Go struct. It is inherited.
	Alloc func(class *Class) *Instance
	// Derived, if set, is told of each new subclass once that is finished. It is inherited.
	Derived func(t *Thread, subclass *Class)
	// Load marks a stand-in class. It gives an instance its real class and fields, when first needed.
	Load func(*Instance)
	// InstanceCheck, if set, lets isinstance accept values of unrelated classes. It is not inherited.
	InstanceCheck func(t *Thread, v Value) bool
	// Foreign, if set, is the class of another language that this one stands for, and holds its attributes.
	Foreign interface {
		Attributed
		AttrSetter
	}

	mro        []*Class
	subclasses []*Class
	members    map[string]Value
	order      []string // of members, as defined
	version    uint32
	populate   func(*Class)
	populated  sync.Once
	plan       atomic.Pointer[constructor]
	specials   atomic.Pointer[specials]
	maker      func() *Builtin // see Constructs
	enum       *enumTable
	wraps      *Class // see Wraps
	innerSlot  int    // where an instance keeps the value that it wraps

	layout    sync.RWMutex // instances of built-in classes gain attributes on many threads
	slotNames []string
	slotOf    map[string]int
}

// Field is a field declared with "has".
type Field struct {
	Name string
	// Default makes the value for an instance that was given none. It is nil if the field is required.
	Default    func(t *Thread, self *Instance) Value
	Annotation string // its type, as written
	Sem        string
	Private    bool // left out of the short printed form
	Anchor     bool // stands for the whole object
	NoInit     bool // not a parameter of the constructor
	Varies     bool // its default calls something, and so may differ each time
}

// NewBuiltinClass returns a class written in Go. Its members are added by
// populate, which may be nil, at first use, so an unused class costs no start-up time.
func NewBuiltinClass(name string, populate func(*Class), bases ...*Class) *Class {
	c := &Class{Name: name, Bases: bases, populate: populate}
	c.Finish()
	return c
}

// Populate sets what adds a built-in class's members. It must be called before any thread starts.
func (c *Class) Populate(populate func(*Class)) { c.populate = populate }

// Finish works out the order of the ancestors and what is inherited from them.
// It raises TypeError if the bases allow no such order.
func (c *Class) Finish() {
	c.Bases = slices.DeleteFunc(c.Bases, func(base *Class) bool { return base.Module == nil && base.Name == "object" })
	c.mro = linearize(c)
	if c.Label == "" {
		c.Label = c.Name
	}
	for _, base := range c.Bases {
		if base.Module != nil {
			base.subclasses = append(base.subclasses, c)
		}
	}
	for _, ancestor := range c.mro[1:] {
		c.inheritHooks(ancestor)
	}
	if !c.Flat {
		c.inheritFields()
	}
	for _, field := range c.Fields {
		c.AddSlot(field.Name)
	}
	if c.wraps != nil {
		c.innerSlot = c.AddSlot(HiddenPrefix + "value")
	}
}

func (c *Class) inheritHooks(ancestor *Class) {
	c.Kind = max(c.Kind, ancestor.Kind)
	if c.wraps == nil {
		c.wraps = ancestor.wraps
	}
	if c.New == nil {
		c.New = ancestor.New
	}
	if c.Alloc == nil {
		c.Alloc = ancestor.Alloc
	}
	if c.Derived == nil {
		c.Derived = ancestor.Derived
	}
	if c.Policy == nil {
		c.Policy = ancestor.Policy
	}
}

// inheritFields puts the ancestors' fields first, farthest first. A repeated
// name keeps its place and takes the nearer declaration.
func (c *Class) inheritFields() {
	var all []Field
	for _, ancestor := range slices.Backward(c.mro) {
		for _, field := range ancestor.Fields {
			if i := slices.IndexFunc(all, func(f Field) bool { return f.Name == field.Name }); i >= 0 {
				all[i] = field
			} else {
				all = append(all, field)
			}
		}
	}
	c.Fields = all
}

// linearize is Python's C3 order: a class before its bases, and bases in the order written.
func linearize(c *Class) []*Class {
	var lists [][]*Class
	for _, base := range c.Bases {
		lists = append(lists, base.mro)
	}
	lists = append(lists, c.Bases)
	order := []*Class{c}
	for {
		lists = slices.DeleteFunc(lists, func(l []*Class) bool { return len(l) == 0 })
		if len(lists) == 0 {
			return order
		}
		free := slices.IndexFunc(lists, func(candidate []*Class) bool {
			return !slices.ContainsFunc(lists, func(l []*Class) bool { return slices.Contains(l[1:], candidate[0]) })
		})
		if free < 0 {
			raiseNoOrder(c)
		}
		next := lists[free][0]
		order = append(order, next)
		for i, l := range lists {
			if l[0] == next {
				lists[i] = l[1:]
			}
		}
	}
}

// raiseNoOrder is set by init, since TypeError is itself made through linearize.
var raiseNoOrder func(*Class)

func init() {
	raiseNoOrder = func(c *Class) {
		Raise(TypeError, "Cannot create a consistent method resolution order (MRO) for the bases of %s", c.Name)
	}
}

// MRO returns the class and then its ancestors, in the order in which members are looked up.
func (c *Class) MRO() []*Class { return c.mro }

// IsSubclass reports whether c is other or descends from it.
func (c *Class) IsSubclass(other *Class) bool {
	return c == other || other == ObjectClass || slices.Contains(c.mro, other)
}

// Version changes whenever a look-up in c may give another answer. Inline caches check it.
func (c *Class) Version() uint32 { return c.version }

func (c *Class) changed() {
	c.version++
	for _, subclass := range c.subclasses {
		subclass.changed()
	}
}

// Define sets a member of the class, or removes it if v is Unset.
func (c *Class) Define(name string, v Value) {
	if c.members == nil {
		c.members = map[string]Value{}
	}
	if _, known := c.members[name]; !known {
		c.order = append(c.order, name)
	}
	c.members[name] = v
	if c.Module != nil {
		c.changed()
	}
}

// Method defines a member written in Go. The signature is as [NewBuiltin] takes it.
func (c *Class) Method(signature string, fn BuiltinFunc) {
	b := NewBuiltin(signature, fn)
	b.owner = c
	c.Define(b.Name, b.Value())
}

// Own returns a member that c itself defines, or Unset.
func (c *Class) Own(name string) Value {
	c.fill()
	return c.members[name]
}

// OwnNames returns the names of the members that c itself defines, in order.
func (c *Class) OwnNames() []string {
	c.fill()
	return slices.DeleteFunc(slices.Clone(c.order), func(name string) bool { return !c.members[name].IsSet() })
}

func (c *Class) fill() {
	if c.populate != nil {
		c.populated.Do(func() { c.populate(c) })
	}
}

// Lookup returns a member of c or of its nearest ancestor that has it, or Unset.
func (c *Class) Lookup(name string) Value {
	for _, class := range c.mro {
		if v := class.Own(name); v.IsSet() {
			return v
		}
	}
	return Unset
}

// Slot returns where instances of c keep an attribute, or -1 if none has had it.
// It is a declared field if the slot is below len(c.Fields).
func (c *Class) Slot(name string) int {
	c.layout.RLock()
	defer c.layout.RUnlock()
	if slot, ok := c.slotOf[name]; ok {
		return slot
	}
	return -1
}

// AddSlot is as Slot, but makes room for a new name.
func (c *Class) AddSlot(name string) int {
	if slot := c.Slot(name); slot >= 0 {
		return slot
	}
	c.layout.Lock()
	defer c.layout.Unlock()
	slot, ok := c.slotOf[name]
	if !ok {
		if c.slotOf == nil {
			c.slotOf = map[string]int{}
		}
		slot = len(c.slotNames)
		c.slotOf[name], c.slotNames = slot, append(c.slotNames, name)
		if c.Module != nil {
			c.version++ // the attribute may hide a method
		}
	}
	return slot
}

// SlotNames returns the name of each slot. It must not be changed.
func (c *Class) SlotNames() []string {
	c.layout.RLock()
	defer c.layout.RUnlock()
	return c.slotNames
}

// AnchorSlot returns the slot of the first anchor field, or -1.
func (c *Class) AnchorSlot() int {
	return slices.IndexFunc(c.Fields, func(f Field) bool { return f.Anchor })
}
