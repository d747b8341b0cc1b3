// Package clock is the modules datetime, time and zoneinfo.
//
// A date, a time and a datetime are all a [Moment]: a reading of a wall clock,
// and perhaps the zone that the clock is in. Arithmetic works on the reading,
// as Python's does; the zone matters only between moments in different zones.
package clock

import (
	"cmp"
	"time"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// Short names for the types in nearly every signature here.
type (
	Value  = value.Value
	Thread = value.Thread
)

// Modules returns the builders of this package's modules.
func Modules() map[string]kit.Builder {
	return map[string]kit.Builder{"datetime": buildDatetime, "time": buildTime, "zoneinfo": buildZoneInfo}
}

// parts says which parts a moment has.
type parts uint8

const (
	datePart parts = 1 << iota
	timePart
	bothParts = datePart | timePart
)

// Moment is a date, a time, or both.
type Moment struct {
	// Wall is the clock's reading, held as if in UTC. A time lies on 1 January 1900, a date at midnight.
	Wall  time.Time
	zone  *zone // nil if it is naive
	parts parts
}

// fieldNames are the parts of a reading, of which the first three belong to the date.
var fieldNames = [...]string{"year", "month", "day", "hour", "minute", "second", "microsecond"}

// Fields are a reading's year, month, day, hour, minute, second and microsecond.
type Fields [len(fieldNames)]int

// FieldNames names each of [Fields].
func FieldNames() [len(fieldNames)]string { return fieldNames }

func noFields() Fields { return Fields{1900, 1, 1} }

// DaysIn is the length of a month.
func DaysIn(year, month int) int {
	return time.Date(year, time.Month(month)+1, 0, 0, 0, 0, 0, time.UTC).Day()
}

func (f Fields) wall() time.Time {
	if f[0] < 1 || f[0] > 9999 {
		value.Raise(value.ValueError, "year %d is out of range", f[0])
	}
	kit.Require(1 <= f[1] && f[1] <= 12, "month must be in 1..12")
	kit.Require(1 <= f[2] && f[2] <= DaysIn(f[0], f[1]), "day is out of range for month")
	for i, most := range [...]int{23, 59, 59, 999999} {
		if f[3+i] < 0 || f[3+i] > most {
			value.Raise(value.ValueError, "%s must be in 0..%d", fieldNames[3+i], most)
		}
	}
	return time.Date(f[0], time.Month(f[1]), f[2], f[3], f[4], f[5], f[6]*1000, time.UTC)
}

// Fields takes the reading apart.
func (m Moment) Fields() Fields {
	year, month, day := m.Wall.Date()
	hour, minute, second := m.Wall.Clock()
	return Fields{year, int(month), day, hour, minute, second, m.Wall.Nanosecond() / 1000}
}

// With returns a moment with another reading, in the same zone. It raises ValueError if there is no such reading.
func (m Moment) With(f Fields) Moment {
	m.Wall = f.wall()
	return m
}

// only drops the other parts, and from a date the zone.
func (m Moment) only(kept parts) Moment {
	f := m.Fields()
	switch m.parts = kept; kept {
	case datePart:
		f, m.zone = Fields{f[0], f[1], f[2]}, nil
	case timePart:
		f[0], f[1], f[2] = 1900, 1, 1
	}
	return m.With(f)
}

// NowUTC is the time in UTC, as a naive datetime.
func NowUTC() Moment { return naive(time.Now().UTC()) }

func naive(reading time.Time) Moment {
	_, offset := reading.Zone()
	m := Moment{Wall: reading.Add(time.Duration(offset) * time.Second).UTC(), parts: bothParts}
	return m.With(m.Fields())
}

// at gives the datetime of an instant in a zone; with no zone, the naive local one.
func at(instant time.Time, z *zone) Moment {
	m := naive(instant.In(z.place()))
	m.zone = z
	return m
}

// instant takes a naive moment to be in local time.
func (m Moment) instant() time.Time {
	f := m.Fields()
	return time.Date(f[0], time.Month(f[1]), f[2], f[3], f[4], f[5], f[6]*1000, m.zone.place())
}

// Weekday counts from Monday, which is 0.
func (m Moment) Weekday() int { return (int(m.Wall.Weekday()) + 6) % 7 }

// Add moves the reading.
func (m Moment) Add(d Delta) Moment {
	m.Wall = time.Unix(m.Wall.Unix()+d.Days*daySeconds, int64(m.Wall.Nanosecond())+d.Micros*1000).UTC()
	if year := m.Wall.Year(); year < 1 || year > 9999 {
		value.Raise(value.OverflowError, "date value out of range")
	}
	return m
}

// Since is m - earlier.
func (m Moment) Since(earlier Moment) Delta { return NewDelta(0, m.micros(earlier, "subtract")) }

func (m Moment) micros(earlier Moment, verb string) int64 {
	switch {
	case m.zone == earlier.zone:
		return m.Wall.UnixMicro() - earlier.Wall.UnixMicro()
	case m.zone == nil || earlier.zone == nil:
		value.Raise(value.TypeError, "can't %s offset-naive and offset-aware %ss", verb, m.Class().Name)
	}
	return m.instant().UnixMicro() - earlier.instant().UnixMicro()
}

// Class implements [value.Object].
func (m Moment) Class() *value.Class { return m.parts.class() }

// Binary implements [value.Operand].
func (m Moment) Binary(_ *Thread, op value.Op, other Value, reflected bool) Value {
	switch o := other.Object().(type) {
	case Delta:
		if m.parts == datePart {
			o.Micros = 0
		}
		switch {
		case m.parts == timePart:
		case op == value.OpAdd:
			return value.Wrap(m.Add(o))
		case op == value.OpSub && !reflected:
			return value.Wrap(m.Add(o.Negated()))
		}
	case Moment:
		switch {
		case o.parts != m.parts, (op == value.OpEq || op == value.OpNe) && (m.zone == nil) != (o.zone == nil):
		case op.IsComparison():
			return kit.Ordered(op, cmp.Compare(m.micros(o, "compare"), 0), reflected)
		case op == value.OpSub && !reflected && m.parts != timePart:
			return value.Wrap(m.Since(o))
		}
	}
	return value.Unset
}

// Hash implements [value.Hasher].
func (m Moment) Hash(t *Thread) uint64 {
	if m.zone != nil {
		return value.Hash(t, value.Int(m.instant().UnixMicro()))
	}
	return value.Hash(t, value.Int(m.Wall.UnixMicro()))
}

// Str implements [value.Stringer].
func (m Moment) Str(*Thread) string { return m.iso(" ", "auto") }

// span gives the range of the fields that a moment with these parts has.
func (p parts) span() (from, to int) {
	switch p {
	case datePart:
		return 0, 3
	case timePart:
		return 3, len(fieldNames)
	}
	return 0, len(fieldNames)
}

// arguments are those of the constructor, up to the zone.
func (m Moment) arguments() (args []Value) {
	f := m.Fields()
	from, to := m.parts.span()
	for _, n := range f[from:to] {
		args = append(args, value.Int(n))
	}
	return args
}

// Repr implements [value.Reprer].
func (m Moment) Repr(t *Thread) string {
	args, names := m.arguments(), []string(nil)
	for range 2 { // the microsecond and the second are left out when they are zero
		if last := len(args) - 1; args[last].Int() == 0 {
			args = args[:last]
		}
	}
	if m.zone != nil {
		args, names = append(args, m.zone.value()), []string{"tzinfo"}
	}
	return kit.CallRepr(t, "datetime."+m.Class().Name, args, names)
}

// Freeze implements [value.Storable].
func (m Moment) Freeze(*Thread) (string, Value) {
	args := m.arguments()
	if m.zone != nil {
		args = append(args, m.zone.value())
	}
	return "datetime." + m.Class().Name, value.Tuple(args...)
}
