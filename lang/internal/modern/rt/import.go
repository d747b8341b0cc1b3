package rt

import (
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/modules"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Import gives the module, named by its argument, that is no Jac file. A relative name keeps its dots.
func Import(t *Thread, args []Value) Value {
	name := args[0].Str()
	switch top, _, _ := strings.Cut(name, "."); top {
	case "jaclang":
		return runtimeModule(t)
	case "asyncio":
		return asyncModule()
	}
	return modules.Import(t, name)
}

// ImportFrom takes a module and a name, and gives the variable or the inner module of that name.
func ImportFrom(t *Thread, args []Value) Value {
	name := args[1].Str()
	found := value.FindAttr(t, args[0], name)
	if found.IsSet() {
		return found
	}
	owner := value.ToStr(t, value.GetAttr(t, args[0], "__name__"))
	module, _ := args[0].Object().(*value.Module)
	if module == nil || module.File == "" {
		t.Catch(value.ImportError, func() { found = modules.Import(t, owner+"."+name) })
	}
	if !found.IsSet() {
		value.Raise(value.ImportError, "cannot import name '%s' from '%s'%s", name, owner, source.Suggest(name, value.AttrNames(args[0])))
	}
	return found
}

// Nest is "import a.b.c". It takes the three modules, makes each a variable of the one before, and gives the first.
func Nest(names []string) value.BuiltinFunc {
	return func(t *Thread, nested []Value) Value {
		for i, name := range names {
			value.SetAttr(t, nested[i], name, nested[i+1])
		}
		return nested[0]
	}
}

// runtimeModule stands for all of jaclang's own modules, from which programs import what is built in here.
func runtimeModule(t *Thread) Value {
	m := value.NewModule("jaclang")
	for name, v := range spatialNames() {
		m.Define(name, v)
	}
	for _, name := range []string{"JacFeature", "JacMachine", "JacMachineInterface", "JacRuntime"} {
		m.Define(name, spatialNames()["Jac"])
	}
	m.Define("Root", RootType(t, nil))
	m.Define("GenericEdge", graph.Of(t).GenericEdge.Value())
	return m.Value()
}

// asyncModule is as much of asyncio as makes sense when every async call has ended before it is awaited.
func asyncModule() Value {
	m := value.NewModule("asyncio")
	result := func(_ *Thread, args []Value) Value { return args[0] }
	for _, signature := range []string{"run(main)", "create_task(coro, name?)", "ensure_future(coro)", "wait_for(fut, timeout?)"} {
		m.Func(signature, result)
	}
	m.Func("gather(*results, return_exceptions?)", func(t *Thread, args []Value) Value {
		return value.NewList(value.Collect(t, args[0]))
	})
	m.Func("sleep(delay, result?)", func(t *Thread, args []Value) Value {
		value.CallMethod(t, modules.Import(t, "time"), "sleep", args[0])
		return args[1].Or(value.None)
	})
	m.Func("to_thread(func, /, *args, **named)", func(t *Thread, args []Value) Value {
		return value.Forward(t, args[0], args[1], args[2])
	})
	m.Define("TimeoutError", value.TimeoutError.Value())
	return m.Value()
}
