package rt

import (
	"path/filepath"
	"slices"

	"github.com/jsctl/jsctl/lang/internal/walk"
	"github.com/jsctl/jsctl/lang/value"
)

// Report adds a snapshot of its argument to the report.
func Report(t *value.Thread, args []value.Value) value.Value {
	walk.Of(t).Report(t, Export(t, args[0]))
	return value.None
}

// ReportStatus is report:status.
func ReportStatus(t *value.Thread, args []value.Value) value.Value {
	walk.Of(t).Status = Export(t, args[0])
	return value.None
}

// ReportCustom is report:custom.
func ReportCustom(t *value.Thread, args []value.Value) value.Value {
	walk.Of(t).Custom = Export(t, args[0])
	return value.None
}

// ReportError is report:error.
func ReportError(t *value.Thread, args []value.Value) value.Value {
	world, message := walk.Of(t), args[0]
	if caught := message.Dict(); caught != nil {
		message = caught.GetStr("msg").Or(message)
	}
	t.CheckItems(len(world.Errors) + 1)
	world.Errors = append(world.Errors, t.Where().Place()+": "+Text(t, message))
	return value.None
}

// ownReports says where the running walker's reports begin. Those before are of the walkers that spawned it.
type ownReports struct{ first int }

// Reports gives the running walker's report so far.
func Reports(t *value.Thread) value.Value {
	return value.NewList(slices.Clone(walk.Of(t).Reports[firstOwnReport(t):]))
}

// ClearReports empties the running walker's report.
func ClearReports(t *value.Thread) {
	world := walk.Of(t)
	world.Reports = slices.Clip(world.Reports[:firstOwnReport(t)])
}

func firstOwnReport(t *value.Thread) int {
	return min(value.Local[ownReports](t).first, len(walk.Of(t).Reports))
}

// RunInfo gives global.info, with the request that the run answers.
func RunInfo(t *value.Thread, request *value.Dict) value.Value {
	world, info := walk.Of(t), value.NewDict(5)
	var failures []value.Value
	for _, message := range world.Errors {
		failures = append(failures, value.Str(message))
	}
	if request == nil {
		request = value.NewDict(0)
	}
	info.SetStr("report", Reports(t))
	info.SetStr("report_status", world.Status.Or(value.None))
	info.SetStr("report_custom", world.Custom.Or(value.None))
	info.SetStr("request_context", request.Value())
	info.SetStr("runtime_errors", value.NewList(failures))
	return info.Value()
}

// Caught gives the dictionary that describes the error being handled.
func Caught(t *value.Thread, _ []value.Value) value.Value {
	exception, where := t.Handling.Exception, t.Handling.Trace[0]
	line, column := where.At.Position()
	file := ""
	if where.At.File != nil {
		file = filepath.Base(where.At.File.Name)
	}
	d := value.NewDict(8)
	d.SetStr("type", value.Str(value.ClassOf(exception).Name))
	d.SetStr("mod", value.Str(file))
	d.SetStr("msg", value.Str(describe(t, exception)))
	d.SetStr("args", Export(t, value.GetAttr(t, exception, "args")))
	d.SetStr("line", value.Int(line))
	d.SetStr("col", value.Int(column))
	d.SetStr("name", value.Str(where.Name))
	d.SetStr("rule", value.Str(where.At.Text()))
	return d.Value()
}
