package exchange

import (
	"slices"
	"strings"
	"testing"
)

// fuzz checks that a reader either names the file in its refusal, or gives a graph that survives export and import.
func fuzz(f *testing.F, name string, format Format) {
	for _, test := range slices.Concat(readable, refused) {
		if len(test.content) < 1000 {
			f.Add(test.content)
		}
	}
	f.Fuzz(func(t *testing.T, content string) {
		g, err := read(name, content, ReadOptions{Format: format})
		if err != nil {
			if !strings.HasPrefix(err.Error(), name+":") {
				t.Errorf("the refusal has no place: %v", err)
			}
			return
		}
		g.AssignKeys()
		file := written(t, g, JSON)
		if back, err := read("g.json", file, ReadOptions{}); err != nil || outline(back) != outline(g) {
			t.Errorf("%s\nwas %s\ngave %v, %v", file, outline(g), back, err)
		}
	})
}

func FuzzTriples(f *testing.F) { fuzz(f, "g.txt", Triples) }
func FuzzTable(f *testing.F)   { fuzz(f, "g.csv", Auto) }
func FuzzDOT(f *testing.F)     { fuzz(f, "g.dot", Auto) }
func FuzzJSON(f *testing.F)    { fuzz(f, "g.json", Auto) }
func FuzzAnyFile(f *testing.F) { fuzz(f, "g", Auto) }
