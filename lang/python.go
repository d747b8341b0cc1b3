package lang

import (
	"cmp"
	"path/filepath"

	"github.com/jsctl/jsctl/lang/internal/python"
	"github.com/jsctl/jsctl/lang/value"
)

// Python keeps Python processes from one command to the next. The zero Python is ready, and must be closed.
type Python = python.Pool

// PythonLease is one command's use of a [Python].
type PythonLease = python.Lease

// PythonActions is a Python file or module that defines actions for classic Jac.
type PythonActions = python.Actions

// KeptPython is a Python object that outlasts the command that made it.
type KeptPython = python.Kept

// KeepPython gives nil unless v is a Python object. It must be called within [Run.Do].
func KeepPython(v value.Value) *KeptPython { return python.Keep(v) }

func (p *Program) lendPython(t *value.Thread, env Env) {
	main := filepath.FromSlash(p.bundle.Files[0].Name)
	python.Lend(t, env.Python, main, cmp.Or(env.Folder, filepath.Dir(main)))
}
