package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
)

// TestPrograms runs each testdata/jac/**/NAME.jac that has a NAME.out, in a copy of its folder.
// The program must succeed and print that text, in which "..." stands for anything. The result
// object after a classic program's output may be left out. One whose first line holds
// "needs python" is skipped without Python.
func TestPrograms(t *testing.T) {
	root := filepath.Join(repository, "testdata", "jac")
	if !exists(root) {
		t.Skip("there are no programs")
	}
	check(t, fs.WalkDir(os.DirFS(root), ".", func(path string, _ fs.DirEntry, err error) error {
		if name, ok := strings.CutSuffix(path, ".out"); ok {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				testProgram(t, filepath.Join(root, name))
			})
		}
		return err
	}))
}

func testProgram(t *testing.T, stem string) {
	if first, _, _ := strings.Cut(readFile(t, stem+".jac"), "\n"); strings.Contains(first, "needs python") && !hasPython("") {
		t.Skip("python3 is not installed")
	}
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS(filepath.Dir(stem))))
	want, got := readFile(t, stem+".out"), runProgram(t, dir, filepath.Base(stem)+".jac")
	if matches(want, got) || matches(want, withoutResult(got)) {
		return
	}
	if !strings.Contains(want, "{\n  \"success\": ") {
		got = withoutResult(got)
	}
	if *update {
		writeFile(t, stem+".out", got)
		return
	}
	t.Errorf("the output differs:\n%s", diff.Diff(stem+".out", []byte(want), "output", []byte(got)))
}

// runProgram gives the standard output of a program that must succeed.
func runProgram(t *testing.T, dir, file string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	cmd := process(t, dir, "jsctl", "-m", "-timeout", "2m", "jac", "run", file)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if !succeeds(t, cmd) {
		t.Fatalf("%s failed:\n%s%s", file, &stdout, &stderr)
	}
	return stdout.String()
}
