package value

import "slices"

// SuperClass is the class of what super() gives.
var SuperClass = NewBuiltinClass("super", nil)

func init() {
	SuperClass.Constructs("super(type, object, /)", func(_ *Thread, a []Value) Value {
		return Super(asClass(a[0], "super() argument 1"), a[1])
	})
}

// Super is super(class, self): self, seen as the classes that follow class in its order.
func Super(class *Class, self Value) Value {
	s := &super{self: self, owner: ClassOf(self)}
	if c := self.Class(); c != nil && c.IsSubclass(class) {
		s.self, s.owner = Unset, c
	}
	i := slices.Index(s.owner.mro, class)
	if i < 0 {
		Raise(TypeError, "super(type, obj): obj must be an instance or subtype of type")
	}
	s.rest, s.object = s.owner.mro[i+1:], s
	return pointer(KindObject, &s.object)
}

type super struct {
	self   Value // Unset in a class method
	owner  *Class
	rest   []*Class
	object Object
}

func (s *super) Class() *Class { return SuperClass }

func (s *super) Attr(t *Thread, name string) Value {
	member := findMember(s.rest, name)
	if name == "__new__" {
		return undecorated(member)
	}
	return bind(t, member, s.self, s.owner)
}
