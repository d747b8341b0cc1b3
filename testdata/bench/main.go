// Bench runs the project's benchmarks and prints a table of ratios. It lies here, with its
// workloads, so that "go install ./cmd/..." leaves it out.
//
//	go run ./testdata/bench [-runs N] [-cpu] [-jsctl PATH] [NAME...]
//
// Each benchmark times whole processes: jsctl, and something to hold it against, such as the same
// work in plain Python or the same command on a tenth of the data. Both are timed in the same run,
// so the ratio says more than the machine does. A NAME selects the benchmarks whose names contain
// it. The exit status is 1 if an answer is wrong or a goal is missed.
package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
)

// benchmark is one row of the table.
type benchmark struct {
	name    string
	against string // what the baseline is
	goal    goal
	// measure fails if either side gives a wrong answer.
	measure func(*lab) (ours, baseline sample, err error)
}

// groups give all the benchmarks, in the order of the table.
var groups = []func(*lab) []benchmark{
	programBenchmarks,
	scalingBenchmarks,
	sessionBenchmarks,
	queryBenchmarks,
}

func main() {
	l := new(lab)
	flag.IntVar(&l.runs, "runs", 3, "take the best of this many runs")
	flag.BoolVar(&l.cpu, "cpu", false, "compare processor time, not elapsed time; steadier on a busy machine")
	flag.StringVar(&l.jsctl, "jsctl", "", "the binary to time (default: build one)")
	flag.Parse()
	if err := run(l, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(l *lab, names []string) error {
	if err := l.open(); err != nil {
		return err
	}
	defer l.close()
	chosen, err := choose(l, names)
	if err != nil {
		return err
	}
	printHeading(os.Stdout)
	var short []string
	for _, b := range chosen {
		ours, baseline, err := b.measure(l)
		if !printRow(os.Stdout, b, ours, baseline, err) {
			short = append(short, b.name)
		}
	}
	if len(short) > 0 {
		return fmt.Errorf("not met: %s", strings.Join(short, ", "))
	}
	return nil
}

func choose(l *lab, names []string) ([]benchmark, error) {
	var all []benchmark
	for _, group := range groups {
		all = append(all, group(l)...)
	}
	for _, name := range names {
		if !slices.ContainsFunc(all, func(b benchmark) bool { return strings.Contains(b.name, name) }) {
			return nil, fmt.Errorf("no benchmark has %q in its name", name)
		}
	}
	return slices.DeleteFunc(all, func(b benchmark) bool {
		return len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return strings.Contains(b.name, name) })
	}), nil
}
