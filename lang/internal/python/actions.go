package python

import (
	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/value"
)

// Actions is a Python file or module whose functions are actions of classic Jac.
//
// They run with a host of their own, since an administrator loaded them for all.
// So only plain data passes: a handle would give a sealed program the run of Python.
type Actions struct {
	Lease *Lease
	Host  host.Host

	File, Module string // one is set
	Setup        Value  // a dictionary of the arguments of the module's setup function
	// Stamp differs for each loading. A child that has another imports the source again.
	Stamp int64
}

// Load imports the source, and gives the full names of its actions.
func (a Actions) Load(t *Thread) (names []string) {
	for _, name := range a.ask(t, "load actions").List().Items {
		names = append(names, name.Str())
	}
	return names
}

// Call calls an action for a master, with a tuple and a dictionary of plain data.
func (a Actions) Call(t *Thread, name string, args, named Value, master string) Value {
	return a.ask(t, "action", value.Str(name), args, named, value.Str(master))
}

func (a Actions) ask(t *Thread, operation string, args ...Value) (result Value) {
	b := a.Lease.forActions
	if b == nil || b.closed || b.broken != nil {
		own := value.NewThread(t.Context, a.Host, t.Stdout, t.Stderr)
		t.OnClose(own.Close)
		own.Limits = t.Limits
		Lend(own, a.Lease, "", "")
		b = connected(own, "an action from "+a.File+a.Module)
		a.Lease.forActions = b
	}
	source := value.Tuple(value.Str(a.File), value.Str(a.Module), a.Setup, value.Int(a.Stamp))
	err := b.t.Try(func() { result = b.ask(operation, append([]Value{source}, args...)...) })
	if err == nil {
		return result
	}
	if err.Is(value.ModuleNotFoundError) {
		b.advise(err, "")
	}
	if err.Fatal == nil {
		err.Notes = append([]string{"Python raised " + value.TypeName(err.Exception)}, err.Notes...)
		err.Exception = detached(b.t, err.Exception)
	}
	panic(err)
}

// detached gives an exception with the same name and message that leads nowhere in Python, and that ends no command.
func detached(t *Thread, exception Value) Value {
	class := value.NewBuiltinClass(value.TypeName(exception), nil, value.Exception)
	class.Define("__module__", value.GetAttr(t, value.ClassOf(exception).Value(), "__module__"))
	return value.NewException(class, value.Str(value.ToStr(t, exception)))
}
