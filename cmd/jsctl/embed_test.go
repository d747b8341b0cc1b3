package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestEmbedding builds testdata/embed as a module of its own, so that it can use only what is exported.
func TestEmbedding(t *testing.T) {
	t.Parallel()
	const module = "github.com/jsctl/jsctl"
	root, err := filepath.Abs(repository)
	check(t, err)
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS(filepath.Join(root, "testdata", "embed"))))
	requirements := strings.Replace(readFile(t, filepath.Join(root, "go.mod")), module, "example.com/embed", 1)
	writeFile(t, filepath.Join(dir, "go.mod"), requirements+"require "+module+" v0.0.0\nreplace "+module+` => "`+filepath.ToSlash(root)+"\"\n")
	writeFile(t, filepath.Join(dir, "go.sum"), readFile(t, filepath.Join(root, "go.sum")))
	build := exec.Command("go", "build", "-o", "embed.exe")
	build.Dir = dir
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}

	for _, want := range []string{`"report":[["ADA"]]`, `"report":[["ADA","ADA"]]`} {
		run := exec.Command(filepath.Join(dir, "embed.exe"))
		run.Dir = dir
		out, err := run.CombinedOutput()
		if got := strings.Join(strings.Fields(string(out)), ""); err != nil || !strings.Contains(got, want) {
			t.Fatalf("want %s, got %v\n%s", want, err, out)
		}
	}
}
