package exchange

import (
	"strings"
	"testing"
)

func TestUnreached(t *testing.T) {
	for content, want := range map[string]string{
		"B R C\nA R B":               "A",
		"A R B\nB R A\nC R C":        "C A",
		"Root R A\nB R A\nA R C":     "B",
		"graph { a -- b; c -- b d }": "d a",
		`{"graph": {"jsctl_root": 0}, "nodes": [{}, {}, {}], "edges": [{"source": 1, "target": 0}]}`: "2",
	} {
		g, err := read("g", content, ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		var keys []string
		for _, node := range g.Unreached(func(node int) bool { return g.Nodes[node].Root }) {
			keys = append(keys, g.Nodes[node].Key)
		}
		if got := strings.Join(keys, " "); got != want {
			t.Errorf("%q: got %q, want %q", content, got, want)
		}
	}
}
