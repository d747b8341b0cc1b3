package rt

import (
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// ByModel is the body of "def f(a: T) -> R by llm();". It takes the value of
// what follows "by", and then one argument for each parameter of f.
func ByModel(f *tree.Func) value.BuiltinFunc {
	return func(*Thread, []Value) Value {
		value.Raise(value.NotImplementedError, "%s is written \"by\" a language model, which this jsctl cannot call", f.Name)
		return value.None
	}
}

// CompleteByModel is "T(a=1 by llm())". It takes the model, the type, and a dictionary of the fields that are given.
func CompleteByModel(*Thread, []Value) Value {
	value.Raise(value.NotImplementedError, "this object is made \"by\" a language model, which this jsctl cannot call")
	return value.None
}
