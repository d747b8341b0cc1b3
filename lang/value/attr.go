package value

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/source"
)

// GetAttr is x.name.
func GetAttr(t *Thread, x Value, name string) Value {
	v := attribute(t, x, name)
	if !v.IsSet() {
		RaiseNoAttr(x, name)
	}
	return v
}

// FindAttr gives Unset where GetAttr raises AttributeError.
func FindAttr(t *Thread, x Value, name string) (v Value) {
	t.Catch(AttributeError, func() { v = attribute(t, x, name) })
	return v
}

// CallMethod is x.name(args).
func CallMethod(t *Thread, x Value, name string, args ...Value) Value {
	return Apply(t, GetAttr(t, x, name), args...)
}

// RaiseNoAttr raises AttributeError for x.name, with a note of what may have been meant.
func RaiseNoAttr(x Value, name string) {
	subject := fmt.Sprintf("'%s' object", TypeName(x))
	if class := x.Class(); class != nil {
		subject = fmt.Sprintf("type object '%s'", class.Name)
	} else if module, ok := x.Object().(*Module); ok {
		subject = fmt.Sprintf("module '%s'", module.Name)
	}
	err := &Error{Exception: NewException(AttributeError, Str(subject+" has no attribute '"+name+"'"))}
	if advice := adviceOnAttr(x, name); advice != "" {
		err.Notes = append(err.Notes, advice)
	}
	panic(err)
}

func adviceOnAttr(x Value, name string) string {
	list, dict := x.List(), x.Dict()
	switch {
	case list != nil && len(list.Items) > 0 && list.Items[0].Instance() != nil && slices.Contains(AttrNames(list.Items[0]), name):
		return fmt.Sprintf("the %s in the list has it; take that with [0]", TypeName(list.Items[0]))
	case dict != nil && dict.GetStr(name).IsSet():
		return fmt.Sprintf("it has that key; take it with [%q]", name)
	case (list != nil || dict != nil || x.IsStr() || x.IsTuple() || x.Set() != nil) && slices.Contains([]string{"length", "len", "size"}, name):
		return "its length is len(x)"
	case list != nil && (name == "push" || name == "add"):
		return `did you mean "append"?`
	case slices.ContainsFunc(ClassOf(x).Fields, func(f Field) bool { return f.Name == name }):
		return "the field is declared, but has been given no value"
	}
	if near := source.Nearest(name, AttrNames(x)); near != "" && near != name {
		return fmt.Sprintf("did you mean %q?", near)
	}
	return ""
}

// AttrNames returns the sorted names of x's attributes, as dir does.
func AttrNames(x Value) []string {
	var names []string
	class := ClassOf(x)
	if x.Class() != nil {
		class = x.Class()
	} else if module, ok := x.Object().(*Module); ok {
		names = module.Names()
	} else if instance := x.Instance(); instance != nil {
		for name := range instance.Attrs() {
			names = append(names, name)
		}
	}
	for _, ancestor := range class.mro {
		names = append(names, ancestor.OwnNames()...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// attribute gives Unset if there is none, but passes on an AttributeError that the program's own code raises.
func attribute(t *Thread, x Value, name string) Value {
	switch x.Kind() {
	case KindClass:
		return x.Class().attribute(t, name)
	case KindFunction, KindBuiltin:
		if v := functionAttr(x, name); v.IsSet() {
			return v
		}
	case KindObject:
		if object, ok := x.Object().(Attributed); ok {
			if v := object.Attr(t, name); v.IsSet() {
				return v
			}
		}
	}
	fallback := specialOf(x, specialGetAttr)
	if !fallback.IsSet() {
		return declaredAttr(t, x, name)
	}
	var v Value
	t.Catch(AttributeError, func() { v = declaredAttr(t, x, name) })
	return orElse(v, func() Value { return callMember(t, fallback, x, Str(name)) })
}

func declaredAttr(t *Thread, x Value, name string) Value {
	if method := specialOf(x, specialGetAttribute); method.IsSet() {
		return callMember(t, method, x, Str(name))
	}
	return plainAttr(t, x, name)
}

// plainAttr is object.__getattribute__.
func plainAttr(t *Thread, x Value, name string) Value {
	class, instance := ClassOf(x), x.Instance()
	member := class.Lookup(name)
	if instance != nil && (!isDataDescriptor(member) || !hasGet(member)) {
		if v := instance.Get(name); v.IsSet() {
			return v
		}
	}
	if !member.IsSet() && isDunder(name) {
		switch name {
		case "__class__":
			return class.Value()
		case "__dict__":
			return Vars(x)
		case "__doc__", "__module__", "__annotations__":
			return class.attribute(t, name)
		}
		member = findMember(class.mro, name)
	}
	return bind(t, member, x, class)
}

func isDunder(name string) bool {
	return len(name) > 4 && strings.HasPrefix(name, "__") && strings.HasSuffix(name, "__")
}

// Vars is x.__dict__, or Unset. What is written to an instance's dictionary is written to the instance.
func Vars(x Value) Value {
	dict := new(Dict)
	if instance := x.Instance(); instance != nil {
		isException := instance.Class().IsSubclass(BaseException)
		for name, v := range instance.Attrs() {
			if !isException || name != "args" && !isDunder(name) {
				dict.SetStr(name, v)
			}
		}
		dict.mirror = instance
	} else if class := x.Class(); class != nil {
		for _, name := range class.OwnNames() {
			dict.SetStr(name, class.Own(name))
		}
	} else if module, ok := x.Object().(*Module); ok {
		for _, name := range module.Names() {
			dict.SetStr(name, module.Get(name))
		}
	} else if fn := x.Function(); fn != nil {
		dict = fn.attrs()
	} else {
		return Unset
	}
	return dict.Value()
}

// SetAttr is x.name = v.
func SetAttr(t *Thread, x Value, name string, v Value) {
	if method := specialOf(x, specialSetAttr); method.IsSet() {
		callMember(t, method, x, Str(name), v)
		return
	}
	storeAttr(t, x, name, v)
}

// DelAttr is del x.name.
func DelAttr(t *Thread, x Value, name string) {
	if method := specialOf(x, specialDelAttr); method.IsSet() {
		callMember(t, method, x, Str(name))
		return
	}
	storeAttr(t, x, name, Unset)
}

// storeAttr is object.__setattr__, and object.__delattr__ if v is Unset.
func storeAttr(t *Thread, x Value, name string, v Value) {
	if setter, ok := x.Object().(AttrSetter); ok {
		setter.SetAttr(t, name, v)
		return
	}
	member := ClassOf(x).Lookup(name)
	switch instance := x.Instance(); {
	case isDataDescriptor(member):
		storeThrough(t, member, x, name, v)
	case instance != nil:
		storeInInstance(t, instance, name, v)
	case x.Class() != nil && x.Class().Foreign != nil:
		x.Class().Foreign.SetAttr(t, name, v)
	case x.Class() != nil:
		x.Class().store(name, v)
	case x.Function() != nil && v.IsSet():
		x.Function().attrs().SetStr(name, v)
	case x.Function() != nil && x.Function().attrs().Delete(t, Str(name)).IsSet():
	case member.IsSet():
		Raise(AttributeError, "'%s' object attribute '%s' is read-only", TypeName(x), name)
	default:
		RaiseNoAttr(x, name)
	}
}

func storeInInstance(t *Thread, instance *Instance, name string, v Value) {
	class := instance.Class()
	switch {
	case class == ObjectClass || strings.HasPrefix(name, HiddenPrefix) || !v.IsSet() && !instance.Get(name).IsSet():
		RaiseNoAttr(instance.Value(), name)
	case class.enum != nil && (name == "name" || name == "value") && class.enum.complete:
		Raise(AttributeError, "<enum 'Enum'> cannot set attribute '%s'", name)
	case name == "__dict__":
		attrs, vars := AsDict(v.Or(None), "__dict__").Clone(), Vars(instance.Value()).Dict()
		vars.Clear()
		vars.Update(t, attrs.Value())
	default:
		instance.Set(name, v)
	}
}

// PlainAttr reports whether reading and writing that attribute of c's instances
// just uses its slot: no property, descriptor, __getattribute__ or __setattr__ is in the way.
func (c *Class) PlainAttr(name string) bool {
	return !c.special(specialGetAttribute).IsSet() && !c.special(specialSetAttr).IsSet() &&
		!isDataDescriptor(c.Lookup(name)) && c.enum == nil && c != ObjectClass && name != "__dict__"
}

func (f *Function) attrs() *Dict {
	if f.Attrs == nil {
		f.Attrs = new(Dict)
	}
	return f.Attrs
}

func functionAttr(x Value, name string) Value {
	fn := x.Function()
	if fn == nil {
		fn = &Function{Name: x.Builtin().Name}
	}
	if fn.Attrs != nil {
		if v := fn.Attrs.GetStr(name); v.IsSet() {
			return v
		}
	}
	switch name {
	case "__name__":
		return Str(fn.Name[strings.LastIndexByte(fn.Name, '.')+1:])
	case "__qualname__":
		return Str(fn.Name)
	case "__doc__":
		return docValue(fn.Doc)
	case "__module__":
		return Str(moduleName(fn.Module))
	case "__defaults__":
		if defaults := slices.DeleteFunc(slices.Clone(fn.Defaults), func(v Value) bool { return !v.IsSet() }); len(defaults) > 0 {
			return Tuple(defaults...)
		}
		return None
	}
	return Unset
}

func docValue(doc string) Value {
	if doc == "" {
		return None
	}
	return Str(doc)
}

func moduleName(m *Module) string {
	if m == nil {
		return "builtins"
	}
	return m.Name
}
