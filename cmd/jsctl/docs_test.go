package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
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
//   - "needs=python", "needs=python:MODULE", "needs=postgres" or "needs=PROGRAM" on a fence skips the block
//     where that is missing. With PostgreSQL, $DB is the URL of an empty schema.
//   - "serves=ADDRESS" starts a Python file's FastAPI app, or each "jsctl serve" of an "sh" block, on a free port.
//     The real address replaces that one in the blocks below.
//   - "in=checkout" runs a "console" block at the top of the repository, with the tester's own settings.
//   - "by=NAME" leaves a block to the test of that name, or to .ci/run. No other block of commands goes unrun.
//
// "..." stands for any text. A command may fail only if the page shows some of what it then says.
func TestDocs(t *testing.T) {
	for _, page := range pages(t) {
		t.Run(strings.TrimSuffix(filepath.Base(page), ".md"), func(t *testing.T) {
			t.Parallel()
			testPage(t, page)
		})
	}
}

func pages(t *testing.T) []string {
	docs, err := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	check(t, err)
	return append(docs, filepath.Join(repository, "README.md"))
}

// blocksBy gives the blocks that the docs leave to the calling test.
func blocksBy(t *testing.T) (blocks []block) {
	for _, page := range pages(t) {
		blocks = append(blocks, blocksOf(filepath.Base(page), readFile(t, page))...)
	}
	if blocks = slices.DeleteFunc(blocks, func(b block) bool { return b.by != t.Name() }); len(blocks) == 0 {
		t.Fatal("the docs leave no block to this test")
	}
	return blocks
}

// block is a fenced block of a page.
type block struct {
	place, heading, language, text string
	file, needs, serves, in, by    string
	adjoins                        bool // only blank lines lie between it and the block before
}

func blocksOf(name, page string) []block {
	var blocks []block
	fence, heading, adjoins := "", "", false
	for i, line := range strings.Split(page, "\n") {
		switch {
		case fence != "" && strings.TrimSpace(line) == fence:
			fence, adjoins = "", true
		case fence != "":
			blocks[len(blocks)-1].text += line + "\n"
		case strings.HasPrefix(line, "```"):
			info := strings.TrimLeft(line, "`")
			fence = line[:len(line)-len(info)]
			blocks = append(blocks, newBlock(fmt.Sprintf("%s:%d", name, i+1), heading, info, adjoins))
		case strings.HasPrefix(line, "#"):
			heading, adjoins = strings.TrimLeft(line, "# "), false
		case strings.TrimSpace(line) != "":
			adjoins = false
		}
	}
	return blocks
}

func newBlock(place, heading, info string, adjoins bool) block {
	b := block{place: place, heading: heading, adjoins: adjoins}
	for word := range strings.FieldsSeq(info) {
		switch key, value, _ := strings.Cut(word, "="); key {
		case "file":
			b.file = value
		case "needs":
			b.needs = value
		case "serves":
			b.serves = value
		case "in":
			b.in = value
		case "by":
			b.by = value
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
	for _, b := range slices.Backward(blocks) {
		b.save(t, dir)
	}
	for i, b := range blocks {
		b.save(t, dir)
		switch {
		case b.by != "" || !b.canRun(t):
		case b.serves != "":
			b.serve(t, dir, blocks[i+1:])
		case b.language == "console":
			testTranscript(t, dir, b)
		case b.language == "" || strings.HasSuffix(b.language, "sh"):
			t.Errorf("%s: nothing runs this block; make it a console block, or else name its language", b.place)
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
		for line := range strings.Lines(b.text) {
			address = serveLine(t, dir, line, b.variables(t)...)
		}
		return address
	}
	address, stop, err := startFastAPI(dir, b.file)
	check(t, err)
	t.Cleanup(stop)
	return address
}

// serveLine starts a line of sh that ends in "jsctl serve" and its parameters, but on a free port of this machine.
func serveLine(t *testing.T, dir, line string, variables ...string) (address string) {
	line = regexp.MustCompile(` -addr \S+|[&\n]`).ReplaceAllString(line, "")
	cmd := process(t, dir, "sh", "-c", "exec "+line+" -addr 127.0.0.1:0")
	cmd.Env = append(cmd.Env, variables...)
	_, address = startServer(t, cmd)
	return address
}

// variables are those that a block may take to be set.
func (b block) variables(t *testing.T) []string {
	if b.needs != "postgres" {
		return nil
	}
	return []string{"DB=" + newSchema(t).String()}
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
