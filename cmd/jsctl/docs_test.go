package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestDocs runs the examples of the README and of each page in docs, in order, in one folder a page.
// The folder starts as a copy of testdata/examples.
//
//   - A block fenced as "LANG file=NAME" is written to that file, before the page is run and again in its turn.
//   - A "jac" block directly before an "output" block must print that output.
//   - A "console" block holds commands after "$ ", each above what it prints on both streams. They are
//     run by sh. Lines after a prompt of the shell ("jaseci > ") are the standard input of the command above.
//   - "needs=python", "needs=python:MODULE" or "needs=curl" on a fence skips the block where that is missing.
//   - "serves=ADDRESS" starts a Python file's FastAPI app, or the "jsctl serve" of an "sh" block, on a free port.
//     The real address replaces that one in the blocks below.
//
// "..." stands for any text. A command may fail only if the page shows some of what it then says.
func TestDocs(t *testing.T) {
	pages, err := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	check(t, err)
	readme, err := filepath.Glob(filepath.Join(repository, "README.md"))
	check(t, err)
	for _, page := range append(readme, pages...) {
		t.Run(strings.TrimSuffix(filepath.Base(page), ".md"), func(t *testing.T) {
			t.Parallel()
			testPage(t, page)
		})
	}
}

// block is a fenced block of a page.
type block struct {
	place, language, file, needs, serves, text string
	adjoins                                    bool // only blank lines lie between it and the block before
}

func blocksOf(name, page string) []block {
	var blocks []block
	fence, adjoins := "", false
	for i, line := range strings.Split(page, "\n") {
		switch {
		case fence != "" && strings.TrimSpace(line) == fence:
			fence, adjoins = "", true
		case fence != "":
			blocks[len(blocks)-1].text += line + "\n"
		case strings.HasPrefix(line, "```"):
			info := strings.TrimLeft(line, "`")
			fence = line[:len(line)-len(info)]
			blocks = append(blocks, newBlock(fmt.Sprintf("%s:%d", name, i+1), info, adjoins))
		case strings.TrimSpace(line) != "":
			adjoins = false
		}
	}
	return blocks
}

func newBlock(place, info string, adjoins bool) block {
	b := block{place: place, adjoins: adjoins}
	for word := range strings.FieldsSeq(info) {
		switch key, value, _ := strings.Cut(word, "="); key {
		case "file":
			b.file = value
		case "needs":
			b.needs = value
		case "serves":
			b.serves = value
		default:
			b.language = word
		}
	}
	return b
}

func testPage(t *testing.T, page string) {
	dir := t.TempDir()
	if examples := filepath.Join(repository, "testdata", "examples"); exists(examples) {
		check(t, os.CopyFS(dir, os.DirFS(examples)))
	}
	blocks := blocksOf(filepath.Base(page), readFile(t, page))
	for i := len(blocks) - 1; i >= 0; i-- {
		blocks[i].save(t, dir)
	}
	for i, b := range blocks {
		b.save(t, dir)
		switch {
		case b.serves != "" && b.canRun(t):
			b.serve(t, dir, blocks[i+1:])
		case b.language == "console" && b.canRun(t):
			testTranscript(t, dir, b)
		case b.language != "output":
		case i == 0 || !b.adjoins || blocks[i-1].language != "jac":
			t.Errorf("%s: an output block must directly follow a jac block", b.place)
		case blocks[i-1].canRun(t):
			testListing(t, dir, blocks[i-1], b.text)
		}
	}
}

func exists(name string) bool {
	_, err := os.Stat(name)
	return err == nil
}

func (b block) save(t *testing.T, dir string) {
	if b.file != "" {
		writeFile(t, filepath.Join(dir, b.file), b.text)
	}
}

func (b block) serve(t *testing.T, dir string, later []block) {
	address := b.start(t, dir)
	for i := range later {
		later[i].text = strings.ReplaceAll(later[i].text, b.serves, address)
	}
}

func (b block) start(t *testing.T, dir string) (address string) {
	if b.language == "sh" {
		_, address = startServer(t, process(t, dir, "jsctl", append(strings.Fields(b.text)[1:], "-addr", "127.0.0.1:0")...))
		return address
	}
	address, stop, err := startFastAPI(dir, b.file)
	check(t, err)
	t.Cleanup(stop)
	return address
}

func (b block) canRun(t *testing.T) bool {
	if b.needs == "" {
		return true
	}
	met, err := condition(b.needs)
	check(t, err)
	if !met {
		t.Logf("%s: skipped, since it needs %s", b.place, b.needs)
	}
	return met
}

func testListing(t *testing.T, dir string, listing block, want string) {
	if listing.file == "" {
		listing.file = strings.NewReplacer(".md:", "_", "-", "_").Replace(listing.place) + ".jac"
		listing.save(t, dir)
		defer func() { check(t, os.Remove(filepath.Join(dir, listing.file))) }()
	}
	if got := runProgram(t, dir, listing.file); !matches(want, withoutResult(got)) && !matches(want, got) {
		t.Errorf("%s: the page says\n%s\nbut the program prints\n%s", listing.place, want, got)
	}
}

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
	for _, s := range stepsOf(b.text) {
		provideRendererFor(t, s.command)
		var printed strings.Builder
		cmd := process(t, dir, "sh", "-c", s.command)
		cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(s.input), &printed, &printed
		ok := succeeds(t, cmd)
		want, got := strings.TrimRight(s.output, "\n")+"\n", strings.TrimRight(printed.String(), "\n")+"\n"
		if !matches(want, got) || !ok && strings.Trim(want, ".\n ") == "" {
			t.Errorf("%s: $ %sthe page says\n%s\nbut the command (success: %v) prints\n%s", b.place, s.command, want, ok, got)
		}
	}
}
