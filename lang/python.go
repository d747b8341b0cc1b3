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

func (p *Program) lendPython(t *value.Thread, env Env) {
	main := filepath.FromSlash(p.bundle.Files[0].Name)
	python.Lend(t, env.Python, main, cmp.Or(env.Folder, filepath.Dir(main)))
}
