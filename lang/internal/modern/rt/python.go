package rt

import (
	"strings"

	"github.com/jsctl/jsctl/lang/internal/python"
	"github.com/jsctl/jsctl/lang/value"
)

// RunPython is a "::py::" block, whose code is as it was written. It takes the
// module that the block is in, and gives a module that holds what the block defined.
func RunPython(code string) value.BuiltinFunc {
	return func(t *Thread, args []Value) Value {
		if strings.TrimSpace(code) == "" {
			return value.NewModule("<python>").Value()
		}
		return python.RunBlock(t, code, args[0])
	}
}

// Include is [Import] for a statement that takes all of a module's names.
func Include(t *Thread, args []Value) Value { return python.Everything(Import(t, args)) }
