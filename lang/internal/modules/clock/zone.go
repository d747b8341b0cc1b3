package clock

import (
	"cmp"
	"io/fs"
	"time"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// zone is a fixed offset from UTC, or a region with the history of its offsets.
type zone struct {
	location *time.Location
	offset   int    // in seconds, if it is fixed
	name     string // as given, if it was
	region   bool
}

var (
	utc         = &zone{location: time.UTC}
	tzinfoClass = kit.NewClass("datetime.tzinfo", func(class *value.Class) {
		kit.Members[*zone]{Class: class}.Def("utcoffset(self, dt)", func(_ *Thread, z *zone, a []Value) Value {
			m, _ := a[0].Object().(Moment)
			return Moment{Wall: m.Wall, zone: z}.utcOffset()
		})
		kit.Members[*zone]{Class: class}.Def("tzname(self, dt)", func(_ *Thread, z *zone, a []Value) Value {
			m, _ := a[0].Object().(Moment)
			name, _ := Moment{Wall: m.Wall, zone: z}.instant().Zone()
			return value.Str(name)
		})
	})
	timezoneClass = kit.NewClass("datetime.timezone", populateTimezone, tzinfoClass)
	regionClass   = kit.NewClass("zoneinfo.ZoneInfo", populateRegion, tzinfoClass)
	regionError   = kit.NewClass("zoneinfo.ZoneInfoNotFoundError", nil, value.KeyError)
)

func fixedZone(offset int, name string) *zone {
	if offset == 0 && name == "" {
		return utc
	}
	kit.Require(-daySeconds < offset && offset < daySeconds,
		"offset must be a timedelta strictly between -timedelta(hours=24) and timedelta(hours=24)")
	return &zone{location: time.FixedZone(cmp.Or(name, "UTC"+formatOffset(offset, ":")), offset), offset: offset, name: name}
}

func asZone(v Value) *zone {
	z, ok := v.Object().(*zone)
	if !ok && v.Given() {
		value.Raise(value.TypeError, "tzinfo argument must be None, a timezone or a ZoneInfo, not type '%s'", value.TypeName(v))
	}
	return z
}

// place is the local zone for no zone.
func (z *zone) place() *time.Location {
	if z == nil {
		return time.Local
	}
	return z.location
}

func (z *zone) value() Value {
	if z == nil {
		return value.None
	}
	return value.Wrap(z)
}

func (z *zone) Class() *value.Class {
	if z.region {
		return regionClass
	}
	return timezoneClass
}

func (z *zone) Str(*Thread) string    { return z.location.String() }
func (z *zone) Hash(t *Thread) uint64 { return value.Hash(t, value.Int(z.offset)) }

func (z *zone) Binary(_ *Thread, op value.Op, other Value, _ bool) Value {
	if o, ok := other.Object().(*zone); ok && op == value.OpEq && !z.region && !o.region {
		return value.Bool(z.offset == o.offset)
	}
	return value.Unset
}

func (z *zone) Freeze(*Thread) (string, Value) {
	offset := value.Wrap(NewDelta(0, int64(z.offset)*1e6))
	switch {
	case z.region:
		return "zoneinfo.ZoneInfo", value.Tuple(value.Str(z.name))
	case z.name == "":
		return "datetime.timezone", value.Tuple(offset)
	}
	return "datetime.timezone", value.Tuple(offset, value.Str(z.name))
}

func (z *zone) Repr(t *Thread) string {
	class, args := z.Freeze(t)
	switch {
	case z == utc:
		return class + ".utc"
	case z.region:
		return kit.CallRepr(t, class, args.Tuple(), []string{"key"})
	}
	return kit.CallRepr(t, class, args.Tuple(), nil)
}

func populateTimezone(c *value.Class) {
	c.Define("utc", utc.value())
	kit.ThawByCall(c)
	kit.Constructor(c, "offset, name?", func(_ *Thread, a []Value) Value {
		d, ok := a[0].Object().(Delta)
		if !ok {
			value.Raise(value.TypeError, "timezone() argument 1 must be datetime.timedelta, not %s", value.TypeName(a[0]))
		}
		return fixedZone(int(d.Days*daySeconds+d.Micros/1e6), kit.StrOr(a[1], "name", "")).value()
	})
}

func buildZoneInfo(_ *Thread, m *value.Module) { kit.Export(m, regionClass, regionError) }

// regions holds the zones that a run has read, so that one key gives one object.
type regions struct{ value.Dict }

func populateRegion(c *value.Class) {
	kit.ThawByCall(c)
	kit.Members[*zone]{Class: c}.Get("key", func(z *zone) Value { return value.Str(z.name) })
	kit.Constructor(c, "key", func(t *Thread, a []Value) Value {
		known, key := value.Local[regions](t), value.AsStr(a[0], "key")
		if !known.GetStr(key).IsSet() {
			known.SetStr(key, (&zone{location: loadRegion(t, key), name: key, region: true}).value())
		}
		return known.GetStr(key)
	})
}

func loadRegion(t *Thread, key string) *time.Location {
	if key == "UTC" {
		return time.UTC
	}
	kit.Require(fs.ValidPath(key), "ZoneInfo keys must be normalized relative paths, got: "+key)
	if data, err := host.ReadFile(t.Host, "/usr/share/zoneinfo/"+key, 1<<20); err == nil {
		if location, err := time.LoadLocationFromTZData(key, data); err == nil {
			return location
		}
	}
	value.Raise(regionError, "No time zone found with key %s", key)
	return nil
}
