package classic

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/lang/internal/exec"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

var noFiles = tree.Files{Load: func(string) (*source.File, error) { return nil, fs.ErrNotExist }, Nesting: 200}

func samples(t testing.TB) (texts []string) {
	paths, _ := filepath.Glob("../../../testdata/jac/classic/*.jac")
	if len(paths) == 0 {
		t.Fatal("there are no sample programs")
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, string(data))
	}
	return texts
}

// readAnyText checks that a text either compiles or is refused at a place in it.
func readAnyText(t *testing.T, text string) {
	file := source.NewFile("any.jac", text)
	program, err := Parse(file, noFiles, false)
	if err == nil {
		if findings := Check(file, noFiles); len(findings) > 0 && findings[0].File != file {
			t.Fatalf("the finding has no place: %v", findings)
		}
		if _, err = exec.Compile(program, exec.Hooks{}); err == nil {
			tree.Print(program)
		}
	}
	_, promptErr := ParseSnippet(file, noFiles)
	for _, err := range []error{err, promptErr} {
		if err != nil && !strings.HasPrefix(err.Error(), "any.jac:") {
			t.Fatalf("the error has no place: %v", err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range samples(f) {
		for piece := range strings.SplitSeq(text, "\n\n") {
			f.Add(piece)
			f.Add("walker w {" + piece + "}")
		}
	}
	f.Add(`test t "x" with graph { has anchor a; spawn { a = spawn n::b; } } by walker { yield take:d --> else: report:status = 1; }`)
	f.Add(`import {node*, w::{a, b}} with "x"; node a:2 { can a.b::1, c=2::>d.e with w entry, f.g; } async walker w: n { sync *&x.{a}; }`)
	f.Fuzz(readAnyText)
}

func TestProgramCutShortAnywhere(t *testing.T) {
	for _, text := range samples(t) {
		for end := 0; end < len(text); end += 1 + len(text)/300 {
			readAnyText(t, text[:end])
		}
	}
}

func TestDeepNestingIsRefused(t *testing.T) {
	for _, opener := range []string{"(", "[", "{", "-", "!", "&", "2^", "a=", "a-->", "spawn ", "if a: ", ":", "x[", "a.b(", "a:", "{1:", "x::a(b=", "-[e(a=="} {
		text := "walker w { " + strings.Repeat(opener, 20_000)
		_, err := Parse(source.NewFile("deep.jac", text), noFiles, false)
		if err == nil || !strings.HasPrefix(err.Error(), "deep.jac:1:") {
			t.Errorf("%q: %.200v", opener, err)
		}
	}
}

func TestLongChainsAreRefusedOrCompiled(t *testing.T) {
	for _, link := range []string{"+1", ".a", "[0]", " or 1", "::a"} {
		readAnyText(t, "walker w { x"+strings.Repeat(link, 20_000)+"; }")
	}
	readAnyText(t, "walker w { if a {}"+strings.Repeat(" elif a {}", 20_000)+"}")
}
