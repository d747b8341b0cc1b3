package shell

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/session"
)

// tableOnly is a service that has the commands and runs none.
type tableOnly struct{ Service }

func (tableOnly) Commands() (commands []Command) {
	for _, op := range session.Operations() {
		commands = append(commands, Command{Operation: op})
	}
	return append(commands, new(Shell).Commands()...)
}

func TestCommandOrJac(t *testing.T) {
	s := New(nil, tableOnly{})
	for _, line := range []string{
		"6 * 7", "x", "-x + 1", "-->", "walker hello { }", "walker run {", "graph g {", "walker w: a, b {", "global n = 1;",
		"info = 3;", "graph += 1;", "global.n", "look == 1", "#* a comment *#", "walker w;",
	} {
		if !s.isJac(line) {
			t.Errorf("%q is taken for a command", line)
		}
	}
	for _, line := range []string{
		"", "# a note", "graph list;", "walker", "walker nope", "walker run init", "cd /", "cd ..", "info", "--help", "jac eval 'x = 1;'",
		`walker rnu init -ctx {}`, `walker rnu -ctx '{"a": 1}'`, "global set n -value {", "alias register a -value =",
	} {
		if s.isJac(line) {
			t.Errorf("%q is taken for Jac", line)
		}
	}
}

func TestEntriesSpanLines(t *testing.T) {
	want := []string{
		"walker w {\n  // don't ( stop\n  std.out(\"}\"); # nor [ here\n}",
		"x = (7 // 2)",
		"walker allman\n{\n}",
		"if x { a(); }\nelse { b(); }",
		"s = \"\"\"one\n) two\"\"\";",
		"/* {\n*/ 1",
		"node n {\n  has a = 1);\n  graph delete active:graph\n}",
		"f(1))",
		"walker run w -ctx '{\n}' \\\n -nd here",
		"x = 'unclosed",
		"[1,",
	}
	s := New(nil, tableOnly{})
	lines := linesOf("\ufeff" + strings.ReplaceAll(strings.Join(want, "\n"), "\n", "\r\n"))
	var got []string
	for {
		e, err := s.readEntry(t.Context(), lines, "")
		if err == io.EOF {
			break
		}
		got = append(got, e.text)
	}
	if !slices.Equal(got, want) {
		t.Errorf("the entries are\n%q\nwant\n%q", got, want)
	}
}
