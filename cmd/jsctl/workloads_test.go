package main

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/cmd/internal/heap"
	"github.com/jsctl/jsctl/lang"
)

// BenchmarkWorkloads runs each program of testdata/bench in this process, so that it can be profiled.
func BenchmarkWorkloads(b *testing.B) {
	heap.Tune()
	eachWorkload(b, func(name string, program *lang.Program) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				run, err := program.Start(b.Context(), lang.Env{Entry: true})
				if err == nil && !program.StartsAtEntry() {
					err = walkInit(run)
				}
				if err != nil {
					b.Fatal(err)
				}
				run.Close()
			}
		})
	})
}

func walkInit(run *lang.Run) error {
	root := run.Graph().Root()
	w, err := run.NewWalker("init", nil, root)
	if err != nil {
		return err
	}
	return cmp.Or(run.Prime(w, root, nil), run.Execute(w))
}

func TestEachWorkloadCompilesAndHasATwin(t *testing.T) {
	eachWorkload(t, func(name string, _ *lang.Program) {
		if _, err := os.Stat(filepath.Join(workloads, strings.TrimSuffix(name, ".classic")+".py")); err != nil {
			t.Error(err)
		}
	})
}

const workloads = repository + "/testdata/bench"

func eachWorkload(tb testing.TB, use func(name string, program *lang.Program)) {
	paths, _ := filepath.Glob(filepath.Join(workloads, "*.jac"))
	if len(paths) == 0 {
		tb.Fatal("there are no workloads")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			tb.Fatal(err)
		}
		program, err := lang.Compile(path, string(text), lang.Options{})
		if err != nil {
			tb.Fatal(err)
		}
		use(strings.TrimSuffix(filepath.Base(path), ".jac"), program)
	}
}
