package shell

import (
	"slices"
	"strings"
	"testing"
)

func TestSplit(t *testing.T) {
	for line, want := range map[string][]string{
		``:                           nil,
		"  a \t b\u00a0c ":           {"a", "b", "c"},
		`run -ctx '{"a": "b c"}'`:    {"run", "-ctx", `{"a": "b c"}`},
		`"say \"hi\" \n \\ \$"`:      {`say "hi" \n \ $`},
		`a\ b 'c\' '' ""`:            {"a b", `c\`, "", ""},
		`one'two'"three"`:            {"onetwothree"},
		`a#b '#c' # it's a comment`:  {"a#b", "#c"},
		"a \\\n b 'c\nd'":            {"a", "b", "c\nd"},
		`$HOME ~ *.jac $(date) a|b;`: {"$HOME", "~", "*.jac", "$(date)", "a|b;"},
		"caf\xe9.jac":                {"caf\xe9.jac"},
	} {
		if got, err := split(line); err != nil || !slices.Equal(got, want) {
			t.Errorf("split(%q) = %q, %v; want %q", line, got, err, want)
		}
	}
	for _, line := range []string{`a 'b`, `a "b\"`, `a \`} {
		if words, err := split(line); err == nil {
			t.Errorf("split(%q) = %q, but the line is unfinished", line, words)
		}
	}
}

// FuzzSplit checks that any text survives each way of quoting, and so do the words of any line.
func FuzzSplit(f *testing.F) {
	for _, seed := range []string{"", `a 'b "c' \d #e`, "'\\\n\"$`", "\xc2 \x85\u00a0"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, line := range []string{"''" + escape(text, 0), "'" + escape(text, '\'') + "'", `"` + escape(text, '"') + `"`} {
			if got, err := split(line); err != nil || !slices.Equal(got, []string{text}) {
				t.Errorf("split(%q) = %q, %v; want %q", line, got, err, text)
			}
		}
		words, _ := split(text)
		var again strings.Builder
		for _, word := range words {
			again.WriteString(" ''" + escape(word, 0))
		}
		if got, _ := split(again.String()); !slices.Equal(got, words) {
			t.Errorf("the words %q came back as %q", words, got)
		}
	})
}
