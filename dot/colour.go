package dot

import (
	"fmt"
	"math"
)

// colour is how the nodes of one type are painted.
type colour struct {
	Fill   string `json:"fill"`
	Border string `json:"border"`
	Text   string `json:"text"`
}

const (
	ink   = "#1f2933"
	faint = "#52606d" // the text of edges
	wire  = "#7b8794" // edges
)

// palette gives each node's colour as an index into colours. Roots share a dark
// one; types get light ones in order of appearance.
func (g *Graph) palette() (byNode []int, colours []colour) {
	type kind struct {
		name string
		root bool
	}
	known := map[kind]int{}
	byNode = make([]int, len(g.Nodes))
	types := 0
	for i := range g.Nodes {
		k := kind{g.Nodes[i].Type, g.Nodes[i].Root}
		index, seen := known[k]
		if !seen {
			index = len(colours)
			known[k] = index
			if k.root {
				colours = append(colours, colour{Fill: "#323f4b", Border: ink, Text: "#ffffff"})
			} else {
				colours = append(colours, typeColour(types))
				types++
			}
		}
		byNode[i] = index
	}
	return byNode, colours
}

// typeColour starts with hues that are easy to tell apart, then steps round the
// wheel by the golden angle, which never comes back to a hue.
func typeColour(n int) colour {
	hue, lightness := math.Mod(float64(n)*137.508, 360), 0.78
	if first := [...]float64{212, 32, 135, 340, 265, 55, 180, 5}; n < len(first) {
		hue, lightness = first[n], 0.88
	}
	return colour{Fill: hsl(hue, 0.8, lightness), Border: hsl(hue, 0.55, 0.42), Text: ink}
}

func hsl(hue, saturation, lightness float64) string {
	channel := func(n float64) int {
		k := math.Mod(n+hue/30, 12)
		level := lightness - saturation*min(lightness, 1-lightness)*max(-1, min(k-3, 9-k, 1))
		return int(math.Round(255 * level))
	}
	return fmt.Sprintf("#%02x%02x%02x", channel(0), channel(8), channel(4))
}
