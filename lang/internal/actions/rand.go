package actions

import (
	"math"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modules/clock"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/internal/modules/numeric"
	"github.com/jsctl/jsctl/lang/value"
)

// defineRand defines draws from the run's generator, in the order in which Python's random makes them.
func defineRand(s *set) {
	s.define("seed(val)", kit.Void(func(t *value.Thread, a []value.Value) { numeric.Shared(t).Seed(t, a[0]) }))
	s.define("integer(start, end)", randomInteger)
	s.define("choice(lst)", func(t *value.Thread, a []value.Value) value.Value { return numeric.Shared(t).Choice(t, a[0]) })
	s.define("uniform(low, high)", func(t *value.Thread, a []value.Value) value.Value {
		return numeric.Shared(t).Uniform(t, a[0], a[1])
	})
	s.define("time(start_date, end_date)", randomTime)
	s.define("word()", func(t *value.Thread, _ []value.Value) value.Value { return value.Str(randomWord(t)) })

	sentence := filler{least: 4, most: 10, separator: " ", part: randomWord, isSentence: true}
	paragraph := filler{least: 4, most: 8, separator: " ", part: sentence.draw}
	text := filler{least: 3, most: 6, separator: "\n\n", part: paragraph.draw}
	const params = "(min_lenth?, max_length?, sep?)" // programs name them with Jaseci's spelling
	s.define("sentence"+params, sentence.action)
	s.define("paragraph"+params, paragraph.action)
	s.define("text"+params, text.action)
}

func randomInteger(t *value.Thread, a []value.Value) value.Value {
	start, end := wholeNumber(t, a[0], "start"), wholeNumber(t, a[1], "end")
	kit.Require(!value.Less(t, end, start), "end is below start")
	return numeric.Shared(t).Between(t, start, end)
}

// wholeNumber takes a float that has no fraction too, since "/" always gives a float.
func wholeNumber(t *value.Thread, v value.Value, what string) value.Value {
	if !v.IsFloat() {
		return value.AsInteger(t, v, what)
	}
	if v.Float() != math.Trunc(v.Float()) {
		value.Raise(value.ValueError, "%s must be a whole number, not %s", what, value.Repr(t, v))
	}
	return value.Apply(t, value.IntClass.Value(), v)
}

func randomTime(t *value.Thread, a []value.Value) value.Value {
	start, end := parseDate(t, a[0], "start_date"), parseDate(t, a[1], "end_date")
	span := end.Since(start)
	kit.Require(span.Days >= 0, "end_date is before start_date")
	seconds := numeric.Shared(t).Below(int(span.Days*24*60*60+span.Micros/1e6) + 1)
	return value.Str(start.Add(clock.NewDelta(0, int64(seconds)*1e6)).ISO())
}

// fillerWords are in the order that a seed's choices depend on.
var fillerWords = [...]string{
	"adipisci", "aliquam", "amet", "consectetur", "dolor", "dolore", "dolorem", "eius", "est", "et",
	"incidunt", "ipsum", "labore", "magnam", "modi", "neque", "non", "numquam", "porro", "quaerat",
	"qui", "quia", "quisquam", "sed", "sit", "tempora", "ut", "velit", "voluptatem",
}

func randomWord(t *value.Thread) string {
	return fillerWords[numeric.Shared(t).Below(len(fillerWords))]
}

// filler is a unit of filler text: a random number of smaller parts.
type filler struct {
	least, most int
	separator   string
	part        func(*value.Thread) string
	isSentence  bool
}

func (f filler) action(t *value.Thread, a []value.Value) value.Value {
	f.least, f.most, f.separator = kit.IntOr(t, a[0], f.least), kit.IntOr(t, a[1], f.most), kit.StrOr(a[2], "sep", f.separator)
	if f.least > f.most {
		value.Raise(value.ValueError, "min_lenth, %d, is above max_length, %d", f.least, f.most)
	}
	return value.Str(f.draw(t))
}

func (f filler) draw(t *value.Thread) string {
	var joined strings.Builder
	for i := range numeric.Shared(t).Between(t, value.Int(f.least), value.Int(f.most)).Int() {
		t.Poll()
		if i > 0 {
			joined.WriteString(f.separator)
		}
		joined.WriteString(f.part(t))
		t.CheckString(joined.Len())
	}
	text := joined.String()
	if f.isSentence && text != "" {
		return strings.ToUpper(text[:1]) + text[1:] + "."
	}
	return text
}
