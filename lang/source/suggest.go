package source

import (
	"fmt"
	"strings"
)

// Suggest returns ` (did you mean "x"?)` for the known name nearest to a
// mistyped one, or "" if none is near.
func Suggest(name string, known []string) string {
	if nearest := Nearest(name, known); nearest != "" {
		return fmt.Sprintf(" (did you mean %q?)", nearest)
	}
	return ""
}

// Nearest returns the known name that is fewest slips away from name, or "".
func Nearest(name string, known []string) string {
	const longest = 100
	typed := []rune(strings.ToLower(name))
	if len(typed) > longest {
		return ""
	}
	best, fewest := "", (len(typed)+1)/3+1
	for _, candidate := range known {
		if candidate == name || len(candidate) > 4*longest {
			continue
		}
		slips := distance(typed, []rune(strings.ToLower(candidate)))
		if slips < fewest || slips == fewest && best != "" && candidate < best {
			best, fewest = candidate, slips
		}
	}
	return best
}

// distance counts insertions, deletions, changes and swaps of neighbours.
func distance(a, b []rune) int {
	older, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, above, row = above, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			change := 1
			if a[i-1] == b[j-1] {
				change = 0
			}
			row[j] = min(above[j]+1, row[j-1]+1, above[j-1]+change)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
