package clock

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

var (
	dateClass     = value.NewBuiltinClass("date", nil)
	datetimeClass = value.NewBuiltinClass("datetime", nil, dateClass)
	timeClass     = value.NewBuiltinClass("time", nil)
	weekDateClass = kit.NewRecordClass("datetime.IsoCalendarDate", "year week weekday")
)

func init() {
	dateClass.Populate(populateDate)
	datetimeClass.Populate(populateDatetime)
	timeClass.Populate(func(c *value.Class) {
		defineClock(defineMoment(c, timePart, "hour?, minute?, second?, microsecond?, tzinfo?"))
	})
}

func (p parts) class() *value.Class {
	return [...]*value.Class{datePart: dateClass, timePart: timeClass, bothParts: datetimeClass}[p]
}

func buildDatetime(_ *Thread, m *value.Module) {
	kit.Export(m, dateClass, timeClass, datetimeClass, deltaClass, timezoneClass, tzinfoClass)
	m.Define("UTC", utc.value())
	m.Define("MINYEAR", value.Int(1))
	m.Define("MAXYEAR", value.Int(9999))
}

// replace takes one argument for each of m's fields, and then the zone if it has a time.
func (m Moment) replace(t *Thread, a []Value) Value {
	f := m.Fields()
	from, to := m.parts.span()
	for i, arg := range a[:to-from] {
		if arg.IsSet() {
			f[from+i] = value.AsInt(t, arg, "")
		}
	}
	if m.parts != datePart && a[to-from].IsSet() {
		m.zone = asZone(a[to-from])
	}
	return value.Wrap(m.With(f))
}

// defineMoment gives a class what dates, times and datetimes all have.
func defineMoment(class *value.Class, p parts, params string) kit.Members[Moment] {
	c, blank := kit.Members[Moment]{Class: class}, Moment{Wall: noFields().wall(), parts: bothParts}.only(p)
	c.Define("__module__", value.Str("datetime"))
	kit.Constructor(class, params, blank.replace)
	kit.ThawByCall(class)
	optional := strings.ReplaceAll(strings.ReplaceAll(params, "?", "")+",", ",", "?,")
	c.Def("replace(self, "+optional+")", func(t *Thread, m Moment, a []Value) Value {
		if m.parts != p {
			kit.RaiseWrongSelf(value.Wrap(m))
		}
		return m.replace(t, a)
	})
	from, to := p.span()
	for i := from; i < to; i++ {
		c.Get(fieldNames[i], func(m Moment) Value { return value.Int(m.Fields()[i]) })
	}
	c.Define("min", value.Wrap(blank.With(Fields{1, 1, 1}).only(p)))
	c.Define("max", value.Wrap(blank.With(Fields{9999, 12, 31, 23, 59, 59, 999999}).only(p)))
	c.Def("strftime(self, format)", func(t *Thread, m Moment, a []Value) Value { return m.format(t, value.AsStr(a[0], "format")) })
	c.Def("__format__(self, spec)", func(t *Thread, m Moment, a []Value) Value {
		if spec := value.AsStr(a[0], "spec"); spec != "" {
			return m.format(t, spec)
		}
		return value.Str(m.Str(t))
	})
	c.Def("isoformat(self, timespec?)", func(_ *Thread, m Moment, a []Value) Value {
		return value.Str(m.iso("T", kit.StrOr(a[0], "timespec", "auto")))
	})
	c.Method("fromisoformat(date_string)", func(t *Thread, a []Value) Value { return value.Wrap(parseISO(t, a[0], p)) })
	if p != timePart {
		defineDateMakers(class, p)
	}
	return c
}

const ordinalOf1970 = 719163

func defineDateMakers(c *value.Class, p parts) {
	c.Method("today()", func(*Thread, []Value) Value { return value.Wrap(at(time.Now(), nil).only(p)) })
	c.Method("fromtimestamp(timestamp, tz?)", func(t *Thread, a []Value) Value {
		return value.Wrap(at(fromTimestamp(t, a[0]), asZone(a[1])).only(p))
	})
	c.Method("fromordinal(ordinal)", func(t *Thread, a []Value) Value {
		n := value.AsInt(t, a[0], "")
		kit.Require(n >= 1, "ordinal must be >= 1")
		return value.Wrap(naive(time.Unix(int64(min(n, 1<<30)-ordinalOf1970)*daySeconds, 0).UTC()).only(p))
	})
	c.Method("fromisocalendar(year, week, day)", func(t *Thread, a []Value) Value {
		year, week, day := value.AsInt(t, a[0], ""), value.AsInt(t, a[1], ""), value.AsInt(t, a[2], "")
		kit.Require(1 <= day && day <= 7, fmt.Sprintf("Invalid day: %d (range is [1, 7])", day))
		m := Moment{Wall: Fields{year, 1, 4}.wall(), parts: p}
		m = m.Add(NewDelta(int64(7*(week-1)+day-1-m.Weekday()), 0))
		_, found := m.Wall.ISOWeek()
		kit.Require(found == week, fmt.Sprintf("Invalid week: %d", week))
		return value.Wrap(m)
	})
}

func fromTimestamp(t *Thread, v Value) time.Time {
	seconds, fraction := math.Modf(value.AsFloat(t, v, ""))
	if !(math.Abs(seconds) < 1e15) {
		value.Raise(value.OverflowError, "timestamp out of range for platform time_t")
	}
	return time.Unix(int64(seconds), int64(math.RoundToEven(fraction*1e6))*1000)
}

func populateDate(class *value.Class) {
	c := defineMoment(class, datePart, "year, month, day")
	c.Def("weekday(self)", func(_ *Thread, m Moment, _ []Value) Value { return value.Int(m.Weekday()) })
	c.Def("isoweekday(self)", func(_ *Thread, m Moment, _ []Value) Value { return value.Int(m.Weekday() + 1) })
	c.Def("isocalendar(self)", func(_ *Thread, m Moment, _ []Value) Value {
		year, week := m.Wall.ISOWeek()
		return kit.NewRecord(weekDateClass, value.Int(year), value.Int(week), value.Int(m.Weekday()+1))
	})
	c.Def("toordinal(self)", func(_ *Thread, m Moment, _ []Value) Value {
		return value.Int(m.only(datePart).Wall.Unix()/daySeconds + ordinalOf1970)
	})
	c.Def("ctime(self)", func(t *Thread, m Moment, _ []Value) Value { return m.format(t, "%c") })
	c.Def("timetuple(self)", func(_ *Thread, m Moment, _ []Value) Value { return m.structTime(-1) })
}

// defineClock gives a class what belongs to a time of day.
func defineClock(c kit.Members[Moment]) {
	c.Get("tzinfo", func(m Moment) Value { return m.zone.value() })
	c.Def("utcoffset(self)", func(_ *Thread, m Moment, _ []Value) Value { return m.utcOffset() })
	c.Def("tzname(self)", func(_ *Thread, m Moment, _ []Value) Value {
		if m.zone == nil {
			return value.None
		}
		name, _ := m.instant().Zone()
		return value.Str(name)
	})
}

func (m Moment) utcOffset() Value {
	if m.zone == nil {
		return value.None
	}
	_, seconds := m.instant().Zone()
	return value.Wrap(NewDelta(0, int64(seconds)*1e6))
}

func populateDatetime(class *value.Class) {
	c := defineMoment(class, bothParts, "year, month, day, hour?, minute?, second?, microsecond?, tzinfo?")
	defineClock(c)
	c.Method("now(tz?)", func(_ *Thread, a []Value) Value { return value.Wrap(at(time.Now(), asZone(a[0]))) })
	c.Method("utcnow()", func(*Thread, []Value) Value { return value.Wrap(NowUTC()) })
	c.Method("utcfromtimestamp(timestamp)", func(t *Thread, a []Value) Value { return value.Wrap(naive(fromTimestamp(t, a[0]).UTC())) })
	c.Method("strptime(date_string, format)", func(t *Thread, a []Value) Value { return value.Wrap(parseByFormat(t, a[0], a[1])) })
	c.Method("combine(date, time, tzinfo?)", func(_ *Thread, a []Value) Value {
		day, clock := kit.Self[Moment](a[0]).Fields(), kit.Self[Moment](a[1])
		f := clock.Fields()
		copy(f[:3], day[:])
		return value.Wrap(Moment{f.wall(), asZone(a[2].Or(clock.zone.value())), bothParts})
	})
	c.Def("isoformat(self, sep?, timespec?)", func(_ *Thread, m Moment, a []Value) Value {
		return value.Str(m.iso(kit.StrOr(a[0], "sep", "T"), kit.StrOr(a[1], "timespec", "auto")))
	})
	c.Def("date(self)", func(_ *Thread, m Moment, _ []Value) Value { return value.Wrap(m.only(datePart)) })
	c.Def("timetz(self)", func(_ *Thread, m Moment, _ []Value) Value { return value.Wrap(m.only(timePart)) })
	c.Def("time(self)", func(_ *Thread, m Moment, _ []Value) Value { return value.Wrap(Moment{Wall: m.Wall}.only(timePart)) })
	c.Def("timestamp(self)", func(_ *Thread, m Moment, _ []Value) Value { return value.Float(float64(m.instant().UnixMicro()) / 1e6) })
	c.Def("astimezone(self, tz?)", func(_ *Thread, m Moment, a []Value) Value {
		z := asZone(a[0])
		if z == nil {
			name, offset := m.instant().Local().Zone()
			z = fixedZone(offset, name)
		}
		return value.Wrap(at(m.instant(), z))
	})
}
