package value

// The classes of the built-in values. Package builtins gives them their methods and constructors.
var (
	ObjectClass    = NewBuiltinClass("object", nil) // an ancestor of all, though no MRO lists it
	TypeClass      = NewBuiltinClass("type", nil)
	NoneClass      = NewBuiltinClass("NoneType", nil)
	IntClass       = NewBuiltinClass("int", nil)
	BoolClass      = NewBuiltinClass("bool", nil, IntClass)
	FloatClass     = NewBuiltinClass("float", nil)
	StrClass       = NewBuiltinClass("str", nil)
	BytesClass     = NewBuiltinClass("bytes", nil)
	TupleClass     = NewBuiltinClass("tuple", nil)
	ListClass      = NewBuiltinClass("list", nil)
	DictClass      = NewBuiltinClass("dict", nil)
	SetClass       = NewBuiltinClass("set", nil)
	FrozenSetClass = NewBuiltinClass("frozenset", nil)
	RangeClass     = NewBuiltinClass("range", nil)
	SliceClass     = NewBuiltinClass("slice", nil)
	FunctionClass  = NewBuiltinClass("function", nil)
	BuiltinClass   = NewBuiltinClass("builtin_function_or_method", nil)
	ABCClass       = NewBuiltinClass("ABC", nil)
)

// ClassOf returns the class that v has.
func ClassOf(v Value) *Class {
	switch v.Kind() {
	case KindInstance:
		return v.Instance().Class()
	case KindStr:
		return StrClass
	case KindList:
		return ListClass
	case KindDict:
		return DictClass
	case KindInt, KindBigInt:
		return IntClass
	case KindFloat:
		return FloatClass
	case KindBool:
		return BoolClass
	case KindTuple:
		return TupleClass
	case KindBytes:
		return BytesClass
	case KindSet:
		if v.Set().Frozen {
			return FrozenSetClass
		}
		return SetClass
	case KindFunction:
		return FunctionClass
	case KindBuiltin:
		return BuiltinClass
	case KindClass:
		return TypeClass
	case KindObject:
		return v.Object().Class()
	}
	return NoneClass
}
