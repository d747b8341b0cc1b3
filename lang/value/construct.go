package value

import (
	"slices"
	"strings"
)

// Construct calls a class. A class with no __init__ of its own takes its declared fields as parameters.
func Construct(t *Thread, class *Class, args []Value, names []string) Value {
	if class.New != nil {
		return class.New(t, class, args, names)
	}
	if class.maker != nil {
		return class.maker().Call(t, args, names)
	}
	plan := class.constructor()
	if plan.abstract != "" {
		Raise(TypeError, "Can't instantiate abstract class %s without an implementation for abstract %s",
			class.Name, plan.abstract)
	}
	var self Value
	if plan.new.IsSet() {
		self = CallWith(t, plan.new, class.Value(), args, names)
		if !ClassOf(self).IsSubclass(class) {
			return self
		}
	} else {
		self = NewInstance(class).Value()
	}
	switch instance := self.Instance(); {
	case plan.init.IsSet():
		if instance != nil {
			instance.FillDefaults(t)
		}
		CallWith(t, plan.init, self, args, names)
	case len(args) > 0 && class.Kind == PlainClass && len(class.Fields) == 0 && !plan.new.IsSet():
		Raise(TypeError, "%s() takes no arguments", class.Name)
	case instance != nil && (!plan.new.IsSet() || class.Kind != PlainClass):
		initFields(t, instance, args, names)
	}
	return self
}

// initFields is the constructor that a class's declared fields give it:
// it binds the arguments, fills in the defaults and runs __post_init__.
func initFields(t *Thread, self *Instance, args []Value, names []string) {
	plan := self.Class().constructor()
	if len(plan.slots) == len(self.Slots()) && self.Flags&Changed == 0 {
		plan.signature.Bind(plan.name, args, names, self.Slots())
	} else {
		bound := t.reserve(len(plan.slots))
		plan.signature.Bind(plan.name, args, names, bound)
		for i, v := range bound {
			if v.IsSet() {
				self.SetSlot(plan.slots[i], v)
			}
		}
		t.release(len(bound))
	}
	self.FillDefaults(t)
	if plan.postInit.IsSet() {
		Apply(t, plan.postInit, self.Value())
	}
}

// constructor is what calling a class involves, worked out once for each version of the class.
type constructor struct {
	version             uint32
	name                string
	signature           *Signature // of the fields that are parameters
	slots               []int      // of those fields
	new, init, postInit Value
	fieldsInit          Value  // the __init__ that the fields give, as super() finds it
	abstract            string // the methods that are not implemented, if any
}

func (c *Class) constructor() *constructor {
	if plan := c.plan.Load(); plan != nil && plan.version == c.version {
		return plan
	}
	plan := &constructor{
		version:  c.version,
		name:     c.Name + ".__init__",
		new:      undecorated(c.Lookup("__new__")),
		init:     c.ownInit(),
		postInit: c.Lookup("__post_init__"),
		abstract: c.unimplemented(),
	}
	var params []Param
	for slot, field := range c.Fields {
		if !field.NoInit {
			params = append(params, Param{Name: field.Name, Kind: Ordinary, Optional: field.Default != nil})
			plan.slots = append(plan.slots, slot)
		}
	}
	plan.signature = NewSignature(params)
	plan.signature.implied = 1
	plan.fieldsInit = plan.asMethod(params)
	c.plan.Store(plan)
	return plan
}

// asMethod returns a function that initializes the fields in an instance of any subclass.
func (plan *constructor) asMethod(params []Param) Value {
	signature := NewSignature(append([]Param{{Name: "self"}}, params...))
	return (&Builtin{Name: plan.name, Signature: signature, IsMethod: true, Fn: func(t *Thread, args []Value) Value {
		self := asInstance(args[0])
		for i, v := range args[1:] {
			if v.IsSet() {
				self.Set(params[i].Name, v)
			}
		}
		self.FillDefaults(t)
		if postInit := self.Class().constructor().postInit; postInit.IsSet() && plan.postInit.IsSet() {
			Apply(t, postInit, args[0])
		}
		return None
	}}).Value()
}

// ownInit finds __init__. As with Python's dataclasses, a class that has
// fields has a constructor made for it, which hides any that it inherits.
func (c *Class) ownInit() Value {
	for _, class := range c.mro {
		if init := class.Own("__init__"); init.IsSet() {
			return init
		}
		if class.hasFieldsInit() {
			break
		}
	}
	return Unset
}

func (c *Class) hasFieldsInit() bool { return c.Kind != PlainClass && len(c.Fields) > 0 }

// unimplemented names the abstract methods of a class that descends from ABC, or gives "".
func (c *Class) unimplemented() string {
	if !c.IsSubclass(ABCClass) {
		return ""
	}
	var names []string
	for _, class := range c.mro {
		for _, name := range class.OwnNames() {
			member := undecorated(c.Lookup(name))
			if property, ok := member.Object().(*Property); ok {
				member = property.Get
			}
			if fn := member.Function(); fn != nil && fn.Abstract {
				names = append(names, name)
			}
		}
	}
	if slices.Sort(names); names == nil {
		return ""
	}
	names = slices.Compact(names)
	return "method" + plural(len(names)) + " '" + strings.Join(names, "', '") + "'"
}
