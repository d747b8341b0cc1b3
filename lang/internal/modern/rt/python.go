package rt

import (
	"strings"

	"github.com/jsctl/jsctl/lang/value"
)

// RunPython is a "::py::" block, whose code is as it was written. It gives a module that holds what the block defined.
func RunPython(code string) value.BuiltinFunc {
	return func(*Thread, []Value) Value {
		if strings.TrimSpace(code) != "" {
			value.Raise(value.NotImplementedError, "a \"::py::\" block needs Python, which this jsctl cannot call")
		}
		return value.NewModule("<python>").Value()
	}
}
