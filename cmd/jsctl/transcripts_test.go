package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// step is one command of a transcript.
type step struct{ command, input, output string }

func stepsOf(transcript string) []step {
	steps := []step{{}}
	for line := range strings.Lines(transcript) {
		last := &steps[len(steps)-1]
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			steps = append(steps, step{command: command})
		} else if strings.HasSuffix(last.command, "\\\n") {
			last.command += line
		} else if typed, ok := afterPrompt(line); ok {
			last.input += typed
		} else {
			last.output += line
		}
	}
	if steps[0] == (step{}) {
		return steps[1:]
	}
	steps[0].command = "jsctl\n" // the transcript starts inside the shell
	return steps
}

func afterPrompt(line string) (string, bool) {
	if _, typed, ok := strings.Cut(line, ") jaseci > "); ok {
		return typed, true
	}
	for _, prompt := range []string{"jaseci > ", "   ... > ", "(debug) "} {
		if typed, ok := strings.CutPrefix(line, prompt); ok {
			return typed, true
		}
	}
	return "", false
}

func testTranscript(t *testing.T, dir string, b block) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("transcripts need sh")
	}
	variables := b.variables(t)
	for _, s := range stepsOf(b.text) {
		provideRendererFor(t, s.command)
		var printed strings.Builder
		cmd := process(t, dir, "sh", "-c", s.command)
		if cmd.Env = append(cmd.Env, variables...); b.in == "checkout" {
			cmd.Dir, cmd.Env = repository, append(os.Environ(), variables...)
		}
		cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(s.input), &printed, &printed
		ok := succeeds(t, cmd)
		want, got := strings.TrimRight(s.output, "\n")+"\n", strings.TrimRight(printed.String(), "\n")+"\n"
		if !matches(want, got) || !ok && strings.Trim(want, ".\n ") == "" {
			t.Errorf("%s: $ %sthe page says\n%s\nbut the command (success: %v) prints\n%s", b.place, s.command, want, ok, got)
		}
	}
}
