package source

import (
	"errors"
	"strings"
	"testing"
)

func spanOf(text, part string) Span {
	start := strings.Index(text, part)
	return NewFile("a.jac", text).Span(start, start+len(part))
}

func TestErrorUnderlinesItsSpan(t *testing.T) {
	for _, test := range []struct {
		at   Span
		want string
	}{
		{spanOf("one\né = persn;\n", "persn"), "a.jac:2:5: oops\n    2 | é = persn;\n      |     ^^^^^"},
		{spanOf("\tx\x1b y", "y"), "a.jac:1:5: oops\n    1 |     x\ufffd y\n      |        ^"},
		{spanOf("a (b\nc)", "(b\nc)"), "a.jac:1:3: oops\n    1 | a (b\n      |   ^^"},
		{NewFile("a.jac", "ab").Span(2, 9), "a.jac:1:3: oops\n    1 | ab\n      |   ^"},
		{Span{}, "oops"},
	} {
		if got := Errorf(test.at, "oops").Error(); got != test.want {
			t.Errorf("got\n%s\nwant\n%s", got, test.want)
		}
	}
}

func TestExcerptOfALongLineIsShort(t *testing.T) {
	padding := strings.Repeat("x", 100_000)
	if got := spanOf(padding+"?"+padding, "?").excerpt(); len(got) > 500 || !strings.Contains(got, "x?x") {
		t.Errorf("got %d bytes: %.300s", len(got), got)
	}
}

func TestErrorsGivesItsFirstFault(t *testing.T) {
	list := Errors{Errorf(Span{}, "first"), Errorf(Span{}, "second")}
	var found *Error
	if !errors.As(list, &found) || found != list[0] || list.Error() != "first\nsecond" {
		t.Errorf("found %v in %q", found, list.Error())
	}
}

func TestSpansJoin(t *testing.T) {
	file := NewFile("a.jac", "one two\nthree")
	if got := file.Span(4, 7).To(file.Span(8, 13)).Text(); got != "two\nthree" {
		t.Errorf("got %q", got)
	}
	if got := file.Line(0) + file.Line(2) + file.Line(3); got != "three" {
		t.Errorf("got %q", got)
	}
}

func TestNearest(t *testing.T) {
	known := []string{"person", "graph", "list", "lost"}
	for typed, want := range map[string]string{"persn": "person", "grpah": "graph", "PERSON": "person", "lst": "list", "walker": "", "": ""} {
		if got := Nearest(typed, known); got != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
	if got := Suggest("persn", known) + Suggest("walker", known); got != ` (did you mean "person"?)` {
		t.Errorf("got %q", got)
	}
}
