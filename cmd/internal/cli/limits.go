package cli

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/jsctl/jsctl/lang/value"
)

func limitsByName(l *value.Limits) map[string]*int {
	return map[string]*int{
		"calls": &l.CallDepth, "nesting": &l.Nesting, "string": &l.StringBytes, "items": &l.ListItems,
		"int": &l.IntBits, "queue": &l.QueueItems, "pattern": &l.PatternSeconds, "http": &l.HTTPSeconds,
		"source": &l.SourceBytes, "code": &l.CodeNesting, "memory": &l.MemoryMB,
	}
}

func ceiling(name string) int {
	switch name {
	case "code":
		return value.MostCodeNesting
	case "calls":
		return value.MostCallDepth
	case "nesting":
		return value.MostNesting
	}
	return math.MaxInt32 // a place in the source is kept in 32 bits
}

func limitNames() string {
	return strings.Join(slices.Sorted(maps.Keys(limitsByName(&value.Limits{}))), ", ")
}

// adoptChanged copies the limits that -limits has changed from their defaults.
func adoptChanged(into, given *value.Limits) {
	defaults, adopted := limitsByName(new(value.DefaultLimits())), limitsByName(into)
	for name, limit := range limitsByName(given) {
		if *limit != *defaults[name] {
			*adopted[name] = *limit
		}
	}
}

// setLimits reads a list such as "calls=50000,nesting=5000".
func (o *options) setLimits(text string) error {
	limits := value.DefaultLimits()
	for setting := range strings.SplitSeq(text, ",") {
		name, size, _ := strings.Cut(strings.TrimSpace(setting), "=")
		limit := limitsByName(&limits)[name]
		if limit == nil {
			return usagef("%q is not one of %s", name, limitNames())
		}
		var err error
		if *limit, err = strconv.Atoi(size); err != nil || *limit < 1 {
			return usagef("%s takes a whole number above 0, as in %s=1000", name, name)
		}
		if most := ceiling(name); *limit > most {
			return usagef("%s can be %d at most", name, most)
		}
	}
	o.limits = &limits
	return nil
}
