package actions

import (
	"strings"
	"time"

	"github.com/jsctl/jsctl/lang/internal/modules/clock"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// Places in [clock.Fields].
const (
	yearField = iota
	monthField
	dayField
)

// defineDate defines actions on dates in ISO 8601 text. Clocks are read in UTC.
func defineDate(s *set) {
	for unit, start := range map[string]func(clock.Moment) clock.Moment{
		"year":  func(m clock.Moment) clock.Moment { return m.With(clock.Fields{m.Wall.Year(), 1, 1}) },
		"month": func(m clock.Moment) clock.Moment { return m.With(clock.Fields{m.Wall.Year(), int(m.Wall.Month()), 1}) },
		"week":  func(m clock.Moment) clock.Moment { return midnight(m).Add(clock.NewDelta(-int64(m.Weekday()), 0)) },
		"day":   midnight,
	} {
		s.define("quantize_to_"+unit+"(date)", func(t *value.Thread, a []value.Value) value.Value {
			return value.Str(start(parseDate(t, a[0], "date")).ISO())
		})
	}
	s.define("date_now()", func(*value.Thread, []value.Value) value.Value {
		return value.Str(clock.NowUTC().Wall.Format(time.DateOnly))
	})
	s.define("datetime_now()", func(*value.Thread, []value.Value) value.Value { return value.Str(clock.NowUTC().ISO()) })
	s.define("timestamp_now()", func(*value.Thread, []value.Value) value.Value { return value.Int(time.Now().Unix()) })
	s.define("datetime_obj(date?)", dateParts)
	s.define("date_day_diff(start_date, end_date?)", daysBetween)
	s.define("datetime_add"+shiftParams, shiftDate(1))
	s.define("datetime_sub"+shiftParams, shiftDate(-1))
}

func parseDate(t *value.Thread, v value.Value, what string) clock.Moment {
	return clock.ParseISO(t, value.Str(value.AsStr(v, what)))
}

func dateOrNow(t *value.Thread, v value.Value) clock.Moment {
	if !kit.Flag(t, v, false) {
		return clock.NowUTC()
	}
	return parseDate(t, v, "date")
}

func midnight(m clock.Moment) clock.Moment {
	f := m.Fields()
	return m.With(clock.Fields{f[yearField], f[monthField], f[dayField]})
}

func dateParts(t *value.Thread, a []value.Value) value.Value {
	m, parts := dateOrNow(t, a[0]), value.NewDict(0)
	for i, field := range m.Fields() {
		if i == dayField {
			parts.SetStr("weekday", value.Int(m.Weekday()+1))
		}
		parts.SetStr(clock.FieldNames()[i], value.Int(field))
	}
	parts.SetStr("iso", value.Str(m.ISO()))
	return parts.Value()
}

func daysBetween(t *value.Thread, a []value.Value) value.Value {
	day := func(text string) int64 {
		date, _, _ := strings.Cut(text, "T") // the time need not even parse
		return midnight(clock.ParseISO(t, value.Str(date))).Wall.Unix() / (24 * 60 * 60)
	}
	start := day(value.AsStr(a[0], "start_date"))
	return value.Int(day(kit.StrOr(a[1], "end_date", clock.NowUTC().ISO())) - start)
}

// shiftParams are a date and the keywords of dateutil's relativedelta: a plural moves the date, and a singular sets a part of it.
const shiftParams = "(date?, *, years?, months?, weeks?, days?, hours?, minutes?, seconds?, microseconds?," +
	" year?, month?, day?, hour?, minute?, second?, microsecond?, weekday?)"

func shiftDate(sign int) value.BuiltinFunc {
	signature := value.NewBuiltin(shiftParams, nil).Signature
	return func(t *value.Thread, a []value.Value) value.Value {
		arg := func(name string) value.Value {
			if i := signature.Index(name); i >= 0 {
				return a[i]
			}
			return value.Unset
		}
		m := dateOrNow(t, a[0])
		f := m.Fields()
		for i, name := range clock.FieldNames() {
			if part := arg(name); part.Given() {
				f[i] = value.AsInt(t, part, name)
			}
		}
		months := 12*calendarUnits(t, arg("years"), "years") + calendarUnits(t, arg("months"), "months")

		var amounts []value.Value
		for _, unit := range clock.DeltaUnits() {
			amounts = append(amounts, arg(unit))
		}
		delta := clock.SumDelta(t, amounts)
		if sign < 0 {
			delta = delta.Negated()
		}
		m = m.With(addMonths(f, sign*months)).Add(delta)
		if weekday := arg("weekday"); weekday.Given() {
			m = onWeekday(m, value.AsInt(t, weekday, "weekday"))
		}
		return value.Str(m.ISO())
	}
}

// calendarUnits reads a number of years or months, which have no fractions.
func calendarUnits(t *value.Thread, v value.Value, what string) int {
	n := value.AsFloat(t, v.Or(value.Int(0)), what)
	if n != float64(int32(n)) {
		value.Raise(value.ValueError, "cannot move a date by %s %s", value.Repr(t, v), what)
	}
	return int(n)
}

// addMonths keeps the day within the month that it reaches.
func addMonths(f clock.Fields, months int) clock.Fields {
	kit.Require(1 <= f[monthField] && f[monthField] <= 12, "month must be in 1..12")
	reached := time.Date(0, time.Month(f[monthField]+months), 1, 0, 0, 0, 0, time.UTC)
	f[yearField], f[monthField] = f[yearField]+reached.Year(), int(reached.Month())
	f[dayField] = min(f[dayField], clock.DaysIn(f[yearField], f[monthField]))
	return f
}

// onWeekday moves forward to a day of the week, unless it is that day already.
func onWeekday(m clock.Moment, weekday int) clock.Moment {
	kit.Require(0 <= weekday && weekday <= 6, "weekday must be in 0..6, where 0 is Monday")
	return m.Add(clock.NewDelta(int64(weekday-m.Weekday()+7)%7, 0))
}
