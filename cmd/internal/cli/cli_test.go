package cli

import (
	"slices"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/session"
)

// TestEveryCommandExplainsItself checks that each has a summary and examples that parse, under names of its own.
func TestEveryCommandExplainsItself(t *testing.T) {
	a := testApp()
	taken := map[string]bool{}
	for _, c := range a.commands {
		for _, name := range c.Names() {
			if taken[name] {
				t.Errorf("two commands are called %q", name)
			}
			taken[name] = true
		}
		if c.Summary == "" || c.Example == "" || !slices.Contains(session.Topics(), c.Topic) {
			t.Errorf("%s lacks a summary, an example or a topic", c.Name)
		}
		for example := range strings.Lines(c.Example) {
			if _, err := a.parse(roughWords(example)); err != nil {
				t.Errorf("the example %q: %v", example, err)
			}
		}
	}
}

// roughWords splits an example, with each quoted part as one word.
func roughWords(line string) (words []string) {
	for i, part := range strings.Split(line, "'") {
		if i%2 == 1 {
			words = append(words, part)
			continue
		}
		for j, part := range strings.Split(part, `"`) {
			if j%2 == 1 {
				words = append(words, part)
			} else {
				words = append(words, strings.Fields(part)...)
			}
		}
	}
	return words
}

func TestAFaultBecomesAnError(t *testing.T) {
	t.Setenv("JSCTL_DEBUG", "")
	err := survive(func() error { panic("out of order") })
	if exitStatus(err) != statusFailed || !strings.Contains(err.Error(), "internal error: out of order") || strings.Contains(err.Error(), "goroutine") {
		t.Errorf("the error is %q", err)
	}
}
