package clock

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

func formatOffset(seconds int, colon string) string {
	sign := "+"
	if seconds < 0 {
		sign, seconds = "-", -seconds
	}
	text := fmt.Sprintf("%s%02d%s%02d", sign, seconds/3600, colon, seconds/60%60)
	if seconds%60 != 0 {
		text += fmt.Sprintf("%s%02d", colon, seconds%60)
	}
	return text
}

// ISO is isoformat().
func (m Moment) ISO() string { return m.iso("T", "auto") }

func (m Moment) iso(separator, precision string) string {
	date, clock := m.Wall.Format(time.DateOnly), m.Wall.Format("15:04:05.000000")
	if precision == "auto" {
		clock = strings.TrimSuffix(clock, ".000000")
	} else {
		i := slices.Index([]string{"hours", "minutes", "seconds", "milliseconds", "microseconds"}, precision)
		kit.Require(i >= 0, "Unknown timespec value")
		clock = clock[:[...]int{2, 5, 8, 12, 15}[i]]
	}
	if m.zone != nil {
		_, offset := m.instant().Zone()
		clock += formatOffset(offset, ":")
	}
	switch m.parts {
	case datePart:
		return date
	case timePart:
		return clock
	}
	return date + separator + clock
}

// expand gives the directives that one stands for, or "".
func expand(directive byte) string {
	if i := strings.IndexByte("cDxFTXRrh", directive); i >= 0 {
		return [...]string{"%a %b %e %H:%M:%S %Y", "%m/%d/%y", "%m/%d/%y", "%Y-%m-%d", "%H:%M:%S", "%H:%M:%S", "%H:%M", "%I:%M:%S %p", "%b"}[i]
	}
	return ""
}

// format is strftime in the C locale. It takes %-d for a number with no padding, and %:z.
func (m Moment) format(t *Thread, layout string) Value {
	var out []byte
	for {
		before, rest, found := strings.Cut(layout, "%")
		out = append(out, before...)
		if !found || rest == "" {
			return value.Str(string(out) + layout[len(before):])
		}
		var flag byte
		if len(rest) > 1 && (rest[0] == '-' || rest[0] == ':') {
			flag, rest = rest[0], rest[1:]
		}
		if n, form := m.number(rest[0]); form != "" && flag == '-' {
			out = strconv.AppendInt(out, int64(n), 10)
		} else if form != "" {
			out = fmt.Appendf(out, form, n)
		} else {
			out = append(out, m.word(t, rest[0], flag)...)
		}
		t.CheckString(len(out))
		layout = rest[1:]
	}
}

// number gives the value and the form of a directive that is a number.
func (m Moment) number(directive byte) (n int, form string) {
	f, sunday, yearDay := m.Fields(), int(m.Wall.Weekday()), m.Wall.YearDay()
	isoYear, isoWeek := m.Wall.ISOWeek()
	hour12 := (f[3]+11)%12 + 1
	if i := strings.IndexByte("mdHMSyCIVUW", directive); i >= 0 {
		return [...]int{f[1], f[2], f[3], f[4], f[5], f[0] % 100, f[0] / 100, hour12, isoWeek,
			(yearDay + 6 - sunday) / 7, (yearDay + 6 - m.Weekday()) / 7}[i], "%02d"
	}
	if i := strings.IndexByte("YGwuekljf", directive); i >= 0 {
		return [...]int{f[0], isoYear, sunday, m.Weekday() + 1, f[2], f[3], hour12, yearDay, f[6]}[i],
			[...]string{"%d", "%d", "%d", "%d", "%2d", "%2d", "%2d", "%03d", "%06d"}[i]
	}
	if directive == 's' {
		return int(m.instant().Unix()), "%d"
	}
	return 0, ""
}

func (m Moment) word(t *Thread, directive, flag byte) string {
	if i := strings.IndexByte("aAbBpPnt%", directive); i >= 0 {
		return m.Wall.Format([...]string{"Mon", "Monday", "Jan", "January", "PM", "pm", "\n", "\t", "%"}[i])
	}
	switch name, offset := m.instant().Zone(); {
	case expand(directive) != "":
		return m.format(t, expand(directive)).Str()
	case directive != 'z' && directive != 'Z':
		return string([]byte{'%', directive})
	case m.zone == nil:
		return ""
	case directive == 'Z':
		return name
	case flag == ':':
		return formatOffset(offset, ":")
	default:
		return formatOffset(offset, "")
	}
}
