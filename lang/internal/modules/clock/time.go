package clock

import (
	"context"
	"strings"
	"time"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

var structTimeClass = kit.NewClass("time.struct_time", func(c *value.Class) {
	fields := strings.Fields("tm_year tm_mon tm_mday tm_hour tm_min tm_sec tm_wday tm_yday tm_isdst")
	kit.DefineRecord(c, fields)
	c.Method("__repr__(self)", func(t *Thread, a []Value) Value {
		return value.Str(kit.CallRepr(t, "time.struct_time", kit.RecordItems(a[0], len(fields)), fields))
	})
}, value.TupleClass)

func (m Moment) structTime(daylight int) Value {
	items := Moment{Wall: m.Wall, parts: bothParts}.arguments()[:6]
	return kit.NewRecord(structTimeClass, append(items, value.Int(m.Weekday()), value.Int(m.Wall.YearDay()), value.Int(daylight))...)
}

// fromStructTime lets fields run over into the next larger one, as mktime does. With no argument it is now.
func fromStructTime(t *Thread, v Value) time.Time {
	if !v.IsSet() {
		return time.Now()
	}
	items := value.Unwrap(v)
	if !items.IsTuple() || len(items.Tuple()) != 9 {
		value.Raise(value.TypeError, "Tuple or struct_time argument required")
	}
	field := func(i int) int { return value.AsInt(t, items.Tuple()[i], "") }
	return time.Date(field(0), time.Month(field(1)), field(2), field(3), field(4), field(5), 0, time.Local)
}

func instantOr(t *Thread, seconds Value) time.Time {
	if seconds.Given() {
		return fromTimestamp(t, seconds)
	}
	return time.Now()
}

func buildTime(_ *Thread, m *value.Module) {
	kit.Export(m, structTimeClass)
	start := time.Now()
	steady := func() int64 { return int64(time.Since(start)) }
	for name, read := range map[string]func() int64{
		"time": func() int64 { return time.Now().UnixNano() }, "monotonic": steady, "perf_counter": steady, "process_time": steady,
	} {
		m.Func(name+"()", func(*Thread, []Value) Value { return value.Float(float64(read()) / 1e9) })
		m.Func(name+"_ns()", func(*Thread, []Value) Value { return value.Int(read()) })
	}
	defineLocalZone(m, start.Year())
	m.Func("sleep(seconds)", kit.Void(func(t *Thread, a []Value) { Sleep(t, value.AsFloat(t, a[0], "")) }))
	m.Func("gmtime(seconds?)", func(t *Thread, a []Value) Value { return at(instantOr(t, a[0]), utc).structTime(0) })
	m.Func("localtime(seconds?)", func(t *Thread, a []Value) Value {
		instant, daylight := instantOr(t, a[0]), 0
		if instant.IsDST() {
			daylight = 1
		}
		return at(instant, nil).structTime(daylight)
	})
	m.Func("mktime(t)", func(t *Thread, a []Value) Value { return value.Float(float64(fromStructTime(t, a[0]).Unix())) })
	m.Func("ctime(seconds?)", func(t *Thread, a []Value) Value { return at(instantOr(t, a[0]), nil).format(t, "%c") })
	m.Func("asctime(t?)", func(t *Thread, a []Value) Value { return at(fromStructTime(t, a[0]), nil).format(t, "%c") })
	m.Func("strftime(format, t?)", func(t *Thread, a []Value) Value {
		return FormatLocal(t, fromStructTime(t, a[1]), value.AsStr(a[0], "format"))
	})
	m.Func("strptime(string, format?)", func(t *Thread, a []Value) Value {
		return parseByFormat(t, a[0], a[1].Or(value.Str("%c"))).structTime(-1)
	})
}

// defineLocalZone names the standard and the summer time, with their seconds west of UTC.
func defineLocalZone(m *value.Module, year int) {
	standard, offset := time.Date(year, time.January, 1, 0, 0, 0, 0, time.Local).Zone()
	summer, summerOffset := time.Date(year, time.July, 1, 0, 0, 0, 0, time.Local).Zone()
	if summerOffset < offset {
		standard, summer, offset, summerOffset = summer, standard, summerOffset, offset
	}
	m.Define("tzname", value.Tuple(value.Str(standard), value.Str(summer)))
	m.Define("timezone", value.Int(-offset))
	m.Define("altzone", value.Int(-summerOffset))
	m.Define("daylight", value.Int(min(summerOffset-offset, 1)))
}

// FormatLocal is strftime for an instant in the local zone.
func FormatLocal(t *Thread, instant time.Time, layout string) Value {
	return at(instant, &zone{location: time.Local}).format(t, layout)
}

// Sleep shows what the program has printed, and waits unless the run is stopped.
func Sleep(t *Thread, seconds float64) {
	kit.Require(seconds >= 0, "sleep length must be non-negative")
	kit.Flush(t.Stdout)
	timer := time.NewTimer(time.Duration(min(seconds, 1e9) * float64(time.Second)))
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-t.Context.Done():
		value.Abort(context.Cause(t.Context))
	}
}
