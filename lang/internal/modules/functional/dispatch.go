package functional

import (
	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// generic is a function that singledispatch has decorated.
type generic struct {
	wrapper
	variants map[*value.Class]Value
}

var genericClass = kit.NewClass("functools.singledispatch", func(class *value.Class) {
	kit.Members[*generic]{Class: class}.Def("register(self, cls, func?)", func(t *Thread, g *generic, a []Value) Value {
		class := a[0].Class()
		register := func(_ *Thread, a []Value) Value {
			g.variants[class] = a[0]
			return a[0]
		}
		switch {
		case class == nil:
			class = annotatedClass(t, a[0])
			return register(t, a)
		case a[1].Given():
			return register(t, a[1:])
		}
		return kit.Func("register(func)", register)
	})
})

// annotatedClass finds the class that the first parameter of a function is declared with.
func annotatedClass(t *Thread, fn Value) *value.Class {
	if f := fn.Function(); f != nil && len(f.Signature.Params) > 0 {
		name := f.Signature.Params[0].Annotation
		if class := f.Module.Get(name).Or(builtins.Lookup(name)).Class(); class != nil {
			return class
		}
	}
	value.Raise(value.TypeError, "register() needs a class, or a function whose first parameter has one as its type, not %s", value.Repr(t, fn))
	return nil
}

func (g *generic) Class() *value.Class { return genericClass }

func (g *generic) Call(t *Thread, args []Value, names []string) Value {
	if len(args) == len(names) {
		value.Raise(value.TypeError, "a singledispatch function requires at least 1 positional argument")
	}
	for _, class := range value.ClassOf(args[0]).MRO() {
		if variant, ok := g.variants[class]; ok {
			return callWrapped(t, variant, args, names)
		}
	}
	return callWrapped(t, g.fn, args, names)
}
