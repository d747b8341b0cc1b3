package clock

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

const (
	daySeconds = 24 * 60 * 60
	dayMicros  = daySeconds * 1_000_000
)

// Delta is a timedelta. Micros is less than a day, and never negative.
type Delta struct{ Days, Micros int64 }

// NewDelta carries whole days out of the microseconds.
func NewDelta(days, micros int64) Delta {
	d := Delta{days + micros/dayMicros, micros % dayMicros}
	if d.Micros < 0 {
		d = Delta{d.Days - 1, d.Micros + dayMicros}
	}
	if d.Days < -999999999 || d.Days > 999999999 {
		value.Raise(value.OverflowError, "days=%d; must have magnitude <= 999999999", d.Days)
	}
	return d
}

// Negated is -d.
func (d Delta) Negated() Delta { return NewDelta(-d.Days, -d.Micros) }

// total is the length in microseconds, which may pass 64 bits.
func (d Delta) total(t *Thread) Value {
	return value.Binary(t, value.OpAdd, value.Binary(t, value.OpMul, value.Int(d.Days), value.Int(dayMicros)), value.Int(d.Micros))
}

// fromMicros rounds a number of microseconds, halves to even.
func fromMicros(t *Thread, micros Value) Delta {
	if micros.IsFloat() {
		micros = value.Truncate(math.RoundToEven(micros.Float()))
	}
	days := value.AsInt(t, value.Binary(t, value.OpFloorDiv, micros, value.Int(dayMicros)), "")
	return NewDelta(int64(days), value.Binary(t, value.OpMod, micros, value.Int(dayMicros)).Int())
}

func isNumber(v Value) bool { return value.KindBool <= v.Kind() && v.Kind() <= value.KindFloat }

// DeltaUnits names the arguments of [SumDelta].
func DeltaUnits() []string {
	return []string{"days", "seconds", "microseconds", "milliseconds", "minutes", "hours", "weeks"}
}

// SumDelta adds up an amount of each of [DeltaUnits], Unset for none.
func SumDelta(t *Thread, amounts []Value) Delta {
	total, fractions := value.Int(0), 0.0
	for i, unit := range [...]int64{dayMicros, 1e6, 1, 1e3, 60e6, 3600e6, 7 * dayMicros} {
		amount := value.Unwrap(amounts[i].Or(value.Int(0)))
		if !isNumber(amount) {
			value.Raise(value.TypeError, "unsupported type for timedelta %s component: %s", DeltaUnits()[i], value.TypeName(amount))
		}
		if amount.IsFloat() {
			whole, fraction := math.Modf(amount.Float())
			amount, fractions = value.Truncate(whole), fractions+fraction*float64(unit)
		}
		total = value.Binary(t, value.OpAdd, total, value.Binary(t, value.OpMul, amount, value.Int(unit)))
	}
	return fromMicros(t, value.Binary(t, value.OpAdd, total, value.Int(int64(math.RoundToEven(fractions)))))
}

// Class implements [value.Object].
func (d Delta) Class() *value.Class { return deltaClass }

// Truth implements [value.Truther].
func (d Delta) Truth(*Thread) bool { return d != Delta{} }

// Hash implements [value.Hasher].
func (d Delta) Hash(t *Thread) uint64 { return value.Hash(t, d.total(t)) }

// Binary implements [value.Operand].
func (d Delta) Binary(t *Thread, op value.Op, other Value, reflected bool) Value {
	o, isDelta := other.Object().(Delta)
	switch {
	case isNumber(other) && (op == value.OpMul || !reflected && (op == value.OpDiv || op == value.OpFloorDiv)):
		return value.Wrap(fromMicros(t, value.Binary(t, op, d.total(t), other)))
	case !isDelta || reflected:
	case op == value.OpAdd, op == value.OpSub, op == value.OpMod:
		return value.Wrap(fromMicros(t, value.Binary(t, op, d.total(t), o.total(t))))
	case op == value.OpDiv, op == value.OpFloorDiv, op.IsComparison():
		return value.Binary(t, op, d.total(t), o.total(t))
	}
	return value.Unset
}

func (d Delta) parts() []Value {
	return []Value{value.Int(d.Days), value.Int(d.Micros / 1e6), value.Int(d.Micros % 1e6)}
}

// Freeze implements [value.Storable].
func (d Delta) Freeze(*Thread) (string, Value) {
	return "datetime.timedelta", value.Tuple(d.parts()...)
}

// Str implements [value.Stringer].
func (d Delta) Str(*Thread) string {
	seconds := d.Micros / 1e6
	text := fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	if d.Micros%1e6 != 0 {
		text += fmt.Sprintf(".%06d", d.Micros%1e6)
	}
	switch d.Days {
	case 0:
		return text
	case 1, -1:
		return fmt.Sprintf("%d day, %s", d.Days, text)
	}
	return fmt.Sprintf("%d days, %s", d.Days, text)
}

// Repr implements [value.Reprer].
func (d Delta) Repr(*Thread) string {
	var shown []string
	for i, part := range d.parts() {
		if part.Int() != 0 {
			shown = append(shown, fmt.Sprintf("%s=%d", DeltaUnits()[i], part.Int()))
		}
	}
	return "datetime.timedelta(" + cmp.Or(strings.Join(shown, ", "), "0") + ")"
}

var deltaClass = kit.NewClass("datetime.timedelta", func(class *value.Class) {
	kit.Constructor(class, strings.Join(DeltaUnits(), "?,")+"?", func(t *Thread, a []Value) Value { return value.Wrap(SumDelta(t, a)) })
	kit.ThawByCall(class)
	c := kit.Members[Delta]{Class: class}
	for i, name := range DeltaUnits()[:3] {
		c.Get(name, func(d Delta) Value { return d.parts()[i] })
	}
	c.Define("min", value.Wrap(Delta{-999999999, 0}))
	c.Define("max", value.Wrap(Delta{999999999, dayMicros - 1}))
	c.Define("resolution", value.Wrap(Delta{0, 1}))
	c.Def("total_seconds(self)", func(t *Thread, d Delta, _ []Value) Value {
		return value.Binary(t, value.OpDiv, d.total(t), value.Int(1_000_000))
	})
	c.Method("__pos__(self)", kit.First)
	c.Def("__neg__(self)", func(_ *Thread, d Delta, _ []Value) Value { return value.Wrap(d.Negated()) })
	c.Def("__abs__(self)", func(_ *Thread, d Delta, _ []Value) Value {
		if d.Days < 0 {
			d = d.Negated()
		}
		return value.Wrap(d)
	})
	c.Method("__divmod__(self, other)", func(t *Thread, a []Value) Value {
		return value.Tuple(value.Binary(t, value.OpFloorDiv, a[0], a[1]), value.Binary(t, value.OpMod, a[0], a[1]))
	})
})
