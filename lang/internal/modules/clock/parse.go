package clock

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// reader takes a moment's parts off the front of a text. Its methods report whether they found theirs.
type reader struct {
	rest   string
	fields Fields
	zone   *zone
}

func (r *reader) skip(prefix string) (found bool) {
	r.rest, found = strings.CutPrefix(r.rest, prefix)
	return found
}

func (r *reader) digits() int { return len(r.rest) - len(strings.TrimLeft(r.rest, "0123456789")) }

// number takes the longest run, of fewest to most digits, that is no greater than limit.
func (r *reader) number(n *int, fewest, most, limit int) bool {
	for size := min(most, r.digits()); size >= fewest; size-- {
		if read, _ := strconv.Atoi(r.rest[:size]); read <= limit {
			*n, r.rest = read, r.rest[size:]
			return true
		}
	}
	return false
}

// fraction keeps six digits of at most that many.
func (r *reader) fraction(most int) bool {
	size := min(most, r.digits())
	r.fields[6], _ = strconv.Atoi((r.rest[:size] + "000000")[:6])
	r.rest = r.rest[size:]
	return size > 0
}

// clock reads hours and perhaps minutes and seconds, with colons or without.
func (r *reader) clock(parts []int) bool {
	for i := range 3 {
		if !r.number(&parts[i], 2, 2, 99) {
			return false
		}
		if i == 2 || !r.skip(":") && r.digits() == 0 {
			break
		}
	}
	return true
}

func (r *reader) offset() bool {
	if r.skip("Z") {
		r.zone = utc
		return true
	}
	sign, parts := 1, make([]int, 3)
	if r.skip("-") {
		sign = -1
	} else if !r.skip("+") {
		return false
	}
	found := r.clock(parts)
	r.zone = fixedZone(sign*(parts[0]*3600+parts[1]*60+parts[2]), "")
	return found
}

func (r *reader) isoDate() bool {
	found := r.number(&r.fields[0], 4, 4, 9999)
	dashed := r.skip("-")
	return found && r.number(&r.fields[1], 2, 2, 99) && r.skip("-") == dashed && r.number(&r.fields[2], 2, 2, 99)
}

func (r *reader) isoTime() bool {
	if !r.clock(r.fields[3:]) || (r.skip(".") || r.skip(",")) && !r.fraction(len(r.rest)) {
		return false
	}
	return r.rest == "" || r.offset()
}

// ParseISO is datetime.fromisoformat.
func ParseISO(t *Thread, text Value) Moment { return parseISO(t, text, bothParts) }

func parseISO(t *Thread, text Value, p parts) Moment {
	r := reader{rest: value.AsStr(text, "a date in ISO format"), fields: noFields()}
	found := p == timePart || r.isoDate()
	switch _, separator := utf8.DecodeRuneInString(r.rest); {
	case p == timePart:
		r.skip("T")
		found = r.isoTime()
	case p == bothParts && found && r.rest != "":
		r.rest = r.rest[separator:]
		found = r.isoTime()
	}
	if !found || r.rest != "" {
		value.Raise(value.ValueError, "Invalid isoformat string: %s", value.Repr(t, text))
	}
	return Moment{r.fields.wall(), r.zone, p}
}

// formatReader reads by the directives of strptime.
type formatReader struct {
	reader
	hour12, afternoon, yearDay int
}

func parseByFormat(t *Thread, text, layout Value) Moment {
	r := formatReader{reader: reader{rest: value.AsStr(text, "strptime() argument 1"), fields: noFields()}}
	if !r.match(value.AsStr(layout, "strptime() argument 2")) {
		value.Raise(value.ValueError, "time data %s does not match format %s", value.Repr(t, text), value.Repr(t, layout))
	}
	kit.Require(r.rest == "", "unconverted data remains: "+r.rest)
	if r.hour12 > 0 {
		r.fields[3] = r.hour12%12 + 12*r.afternoon
	}
	m := Moment{r.fields.wall(), r.zone, bothParts}
	if r.yearDay > 0 {
		return m.Add(NewDelta(int64(r.yearDay-m.Wall.YearDay()), 0))
	}
	return m
}

func (r *formatReader) match(layout string) bool {
	const spaces = " \t\r\n"
	for layout != "" {
		var found bool
		switch {
		case strings.IndexByte(spaces, layout[0]) >= 0:
			rest := strings.TrimLeft(r.rest, spaces)
			found, r.rest, layout = rest != r.rest, rest, strings.TrimLeft(layout, spaces)
		case layout[0] == '%':
			kit.Require(len(layout) > 1, "stray % at the end of the format")
			found, layout = r.directive(layout[1]), layout[2:]
		default:
			found, layout = r.oneOf(new(int), layout[:1]), layout[1:]
		}
		if !found {
			return false
		}
	}
	return true
}

// oneOf takes the first of the words that comes next, in either case, and notes its place.
func (r *reader) oneOf(place *int, words ...string) bool {
	for i, word := range words {
		if len(r.rest) >= len(word) && strings.EqualFold(r.rest[:len(word)], word) {
			*place, r.rest = i, r.rest[len(word):]
			return true
		}
	}
	return false
}

// calendarWords spells each of count dates, so many days apart, by a layout of package time.
func calendarWords(layout string, count, apart int) []string {
	words := make([]string, count)
	for i := range words {
		words[i] = time.Date(2001, 1, 1+i*apart, 0, 0, 0, 0, time.UTC).Format(layout)
	}
	return words
}

func (r *formatReader) directive(letter byte) bool {
	f := &r.fields
	switch letter {
	case 'Y':
		return r.number(&f[0], 4, 4, 9999)
	case 'y':
		found := r.number(&f[0], 2, 2, 99)
		f[0] = 1969 + (f[0]+31)%100
		return found
	case 'm', 'd', 'H', 'M', 'S':
		i := strings.IndexByte("mdHMS", letter)
		return r.number(&f[1+i], 1, 2, [...]int{12, 31, 23, 59, 61}[i]) && (i > 1 || f[1+i] > 0)
	case 'e':
		return r.directive('d')
	case 'f':
		return r.fraction(6)
	case 'I':
		return r.number(&r.hour12, 1, 2, 12) && r.hour12 > 0
	case 'j':
		return r.number(&r.yearDay, 1, 3, 366) && r.yearDay > 0
	case 'p':
		return r.oneOf(&r.afternoon, "AM", "PM")
	case 'b', 'B':
		found := r.oneOf(&f[1], calendarWords(map[byte]string{'b': "Jan", 'B': "January"}[letter], 12, 31)...)
		f[1]++
		return found
	case 'a', 'A':
		return r.oneOf(new(int), calendarWords(map[byte]string{'a': "Mon", 'A': "Monday"}[letter], 7, 1)...)
	case 'z':
		return r.offset()
	case 'Z':
		local, _ := time.Now().Zone()
		return r.oneOf(new(int), "UTC", "GMT", local)
	case '%':
		return r.skip("%")
	}
	kit.Require(expand(letter) != "", fmt.Sprintf("'%c' is a bad directive in the format", letter))
	return r.match(expand(letter))
}
