package python

import (
	"math/big"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// What is not plain data travels as the name of a form and its parts. forms.py is the other half.
//
//	yours      the receiver's own value, by the number that it gave
//	int        the hexadecimal digits of a large integer
//	named      what both sides know by one name, such as builtins.Ellipsis
//	made       the name of a class that both sides have, and the arguments that make a copy
//	class, function, exception, derived, object
//	           a value that stays with the sender, and what its stand-in needs

func form(name string, parts ...Value) []Value { return append([]Value{value.ASCII(name)}, parts...) }

func made(class string, args ...Value) []Value {
	return form("made", value.Str(class), value.Tuple(args...))
}

// formOf gives nil for an instance of a subclass of str, list or the like, which goes as its content.
func (b *bridge) formOf(v Value) []Value {
	h := handleOf(v)
	if class := v.Class(); class != nil {
		h = b.mirrors[class]
	}
	if h != nil && h.bridge != b {
		value.Abort(errEnded)
	} else if h != nil {
		return form("yours", value.Int(h.id))
	}
	if copied := b.copyOf(v); copied != nil {
		return copied
	}
	switch class := value.ClassOf(v); {
	case v.Class() != nil:
		return form("class", b.exports.number(v), value.Str(builtinName(b.t, v.Class())))
	case v.Function() != nil:
		fn := v.Function()
		return form("function", b.exports.number(v), value.GetAttr(b.t, v, "__name__"), value.Str(fn.Doc), parameters(fn))
	case class.IsSubclass(value.BaseException):
		return form("exception", b.exports.number(v), class.Value(), value.Tuple(value.Items(b.t, value.GetAttr(b.t, v, "args"))...))
	case !value.Unwrap(v).Same(v):
		return nil
	default:
		b.exports.sample(class, v)
		return form("object", b.exports.number(v), b.exports.number(class.Value()))
	}
}

// copyOf gives the form of a value that Python can make for itself, or nil.
func (b *bridge) copyOf(v Value) []Value {
	switch object := v.Object().(type) {
	case value.Complex:
		return made("builtins.complex", value.Float(real(object)), value.Float(imag(object)))
	case *value.Range:
		return made("builtins.range", value.Int(object.Start), value.Int(object.Stop), value.Int(object.Step))
	case *value.Slice:
		return made("builtins.slice", object.Start, object.Stop, object.Step)
	case value.Storable:
		if class, args := object.Freeze(b.t); class == "re.Pattern" {
			return made("re.compile", args.Tuple()...)
		} else if module, _, _ := strings.Cut(class, "."); modules.Has(module) && args.IsTuple() {
			return made(class, args.Tuple()...)
		}
	}
	switch name := builtinName(b.t, value.ClassOf(v)); {
	case v.BigInt() != nil:
		return form("int", value.Str(v.BigInt().Text(16)))
	case v.Same(value.Ellipsis) || v.Same(value.NotImplemented):
		return form("named", value.Str("builtins."+value.Repr(b.t, v)))
	case name == "collections.Counter" || name == "collections.OrderedDict":
		return made(name, value.Unwrap(v))
	case name == "collections.defaultdict":
		return made(name, value.GetAttr(b.t, v, "default_factory"), value.Unwrap(v))
	case name == "builtins.bytearray":
		return made(name, value.Apply(b.t, value.BytesClass.Value(), v))
	}
	return nil
}

// builtinName gives a name such as "datetime.date", or "" for a class of the program's.
func builtinName(t *Thread, class *value.Class) string {
	if class.Module != nil {
		return ""
	}
	return value.ToStr(t, class.Own("__module__").Or(value.ASCII("builtins"))) + "." + class.Name
}

// parameters describes a signature as inspect.Parameter takes it. The kinds are numbered alike.
func parameters(fn *value.Function) Value {
	var params []Value
	for i, p := range fn.Signature.Params {
		param := []Value{value.Str(p.Name), value.Int(int(p.Kind))}
		if fn.Defaults != nil && fn.Defaults[i].IsSet() {
			param = append(param, value.Ellipsis)
			if fn.Defaults[i].Kind() <= value.KindBytes {
				param[2] = fn.Defaults[i]
			}
		}
		params = append(params, value.Tuple(param...))
	}
	return value.Tuple(params...)
}

func (b *bridge) fromForm(form []Value) Value {
	switch name, parts := form[0].Str(), form[1:]; name {
	case "yours":
		return b.exports.values[parts[0].Int()]
	case "int":
		b.t.CheckInt(4 * len(parts[0].Str()))
		n, _ := new(big.Int).SetString(parts[0].Str(), 16)
		return value.BigInt(n)
	case "named":
		return b.native(parts[0].Str())
	case "made":
		return value.Call(b.t, b.native(parts[0].Str()), parts[1].Tuple(), nil)
	case "class":
		return b.class(parts[0].Int(), true).Value()
	default:
		class := b.class(parts[1].Int(), name == "exception")
		return standIn(name, b.handle(parts[0].Int(), class), parts[2:])
	}
}

func standIn(form string, h *handle, parts []Value) (v Value) {
	switch form {
	case "exception":
		v = value.NewException(h.class)
		for name, attribute := range parts[0].Dict().All() {
			v.Instance().Set(name.Str(), attribute)
		}
	case "derived":
		v = value.NewDerived(h.class, parts[0])
	default:
		return value.Wrap(h)
	}
	kit.Instance(v).Set(handleSlot, value.Wrap(h))
	return v
}

// native gives what is written in Go under a name such as "datetime.date", or Unset.
func (b *bridge) native(qualified string) Value {
	switch module, name, _ := strings.Cut(qualified, "."); {
	case name == "NoneType":
		return value.NoneClass.Value()
	case module == "builtins":
		return builtins.Lookup(name)
	case modules.Has(module):
		return modules.Import(b.t, module).Object().(*value.Module).Get(name)
	}
	return value.Unset
}

// exports numbers the values that Python has proxies of. They are kept until the run ends.
type exports struct {
	values  []Value
	numbers map[uintptr]int
	samples map[*value.Class]Value // an instance of each class, to show what its instances can do
}

func (e *exports) number(v Value) Value {
	n, known := e.numbers[value.Identity(v)]
	if !known || !value.Is(e.values[n], v) {
		if e.numbers == nil {
			e.numbers = map[uintptr]int{}
		}
		n = len(e.values)
		e.numbers[value.Identity(v)], e.values = n, append(e.values, v)
	}
	return value.Int(n)
}

func (e *exports) sample(class *value.Class, v Value) {
	if e.samples == nil {
		e.samples = map[*value.Class]Value{}
	}
	e.samples[class] = v
}
