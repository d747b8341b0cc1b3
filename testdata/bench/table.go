package main

import (
	"errors"
	"fmt"
	"io"
	"time"
)

// goal is what a benchmark must reach. A bound of 0 is none.
type goal struct {
	speedUp float64 // the baseline's time over ours: at least this
	cost    float64 // our time over the baseline's: at most this
	memory  float64 // our peak memory over the baseline's: at most this
	stored  int     // bytes of session file for each node: at most this
}

// judge puts the ratios and their bounds into words.
func (g goal) judge(ours, baseline sample) (ratios, bounds string, met bool) {
	cost := ours.time.Seconds() / baseline.time.Seconds()
	if g.speedUp > 0 {
		ratios, bounds, met = fmt.Sprintf("%.1fx as fast", 1/cost), fmt.Sprintf("≥ %g", g.speedUp), 1/cost >= g.speedUp
	} else {
		ratios, met = fmt.Sprintf("%.2fx the time", cost), g.cost == 0 || cost <= g.cost
		if g.cost > 0 {
			bounds = fmt.Sprintf("≤ %g", g.cost)
		}
	}
	if g.memory > 0 && baseline.memory > 0 {
		memory := float64(ours.memory) / float64(baseline.memory)
		ratios += fmt.Sprintf(", %.2fx the memory", memory)
		bounds += fmt.Sprintf(", ≤ %g", g.memory)
		met = met && memory <= g.memory
	}
	if g.stored > 0 {
		ratios += fmt.Sprintf(", %d bytes a node", ours.stored)
		bounds += fmt.Sprintf(", ≤ %d", g.stored)
		met = met && ours.stored <= g.stored
	}
	return ratios, bounds, met
}

// The table is Markdown, so that it can go into docs/performance.md as it is.
const rowFormat = "| %-20s | %16s | %-20s | %16s | %-35s | %-18s |\n"

func printHeading(w io.Writer) {
	fmt.Fprintf(w, rowFormat, "benchmark", "jsctl", "against", "baseline", "ratio", "goal")
	fmt.Fprintln(w, "| --- | ---: | --- | ---: | --- | --- |")
}

// printRow reports whether the benchmark is in order: met or skipped.
func printRow(w io.Writer, b benchmark, ours, baseline sample, err error) bool {
	if err != nil {
		fmt.Fprintf(w, rowFormat, b.name, "", b.against, "", err, "")
		return errors.Is(err, errSkipped)
	}
	ratios, bounds, met := b.goal.judge(ours, baseline)
	if !met {
		bounds += " MISSED"
	}
	fmt.Fprintf(w, rowFormat, b.name, ours, b.against, baseline, ratios, bounds)
	return met
}

func (s sample) String() string {
	text := fmt.Sprintf("%.0f ms", s.time.Seconds()*1000)
	if s.time < 20*time.Millisecond {
		text = fmt.Sprintf("%.1f ms", s.time.Seconds()*1000)
	}
	if s.memory > 0 {
		text += fmt.Sprintf(", %d MiB", s.memory>>20)
	}
	return text
}
