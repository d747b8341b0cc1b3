package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/fogleman/gg"
)

// plan is a laid-out graph in Graphviz's JSON format. Its unit is the point, and y grows upwards.
type plan struct {
	Bounds  string  `json:"bb"`
	Objects []shape `json:"objects"`
	Edges   []shape `json:"edges"`
}

type shape struct {
	Body  []step `json:"_draw_"`
	Head  []step `json:"_hdraw_"`
	Tail  []step `json:"_tdraw_"`
	Label []step `json:"_ldraw_"`
}

// step is one drawing operation. A capital letter fills the figure that the small one outlines.
type step struct {
	Op     string       `json:"op"`
	Color  string       `json:"color"`
	Points [][2]float64 `json:"points"`
	Rect   [4]float64   `json:"rect"` // an ellipse's centre and radii
	At     [2]float64   `json:"pt"`
	Align  string       `json:"align"`
	Width  float64      `json:"width"`
	Text   string       `json:"text"`
	Size   float64      `json:"size"`
	Style  int          `json:"fontchar"`
}

const margin = 18 // points

// painter carries out steps on a picture.
type painter struct {
	*gg.Context
	scale     float64 // pixels a point
	left, top float64
	pen, fill string
	lettering lettering
	fonts     *fontShelf
}

func paint(out io.Writer, planText []byte) error {
	var laidOut plan
	if err := json.Unmarshal(planText, &laidOut); err != nil {
		return fmt.Errorf("the layout cannot be read: %w", err)
	}
	var left, bottom, right, top float64
	if _, err := fmt.Sscanf(laidOut.Bounds, "%g,%g,%g,%g", &left, &bottom, &right, &top); err != nil {
		return fmt.Errorf("the layout has no size: %w", err)
	}
	width, height := right-left+2*margin, top-bottom+2*margin
	p := painter{scale: pixelsPerPoint(width, height), left: left - margin, top: top + margin, fonts: newFontShelf()}
	p.Context = gg.NewContext(int(math.Ceil(width*p.scale)), int(math.Ceil(height*p.scale)))
	p.SetHexColor("#ffffff")
	p.Clear()
	p.SetLineWidth(p.scale)

	var wires, labels, nodes []step
	for _, edge := range laidOut.Edges {
		wires = append(wires, slices.Concat(edge.Body, edge.Head, edge.Tail)...)
		labels = append(labels, edge.Label...)
	}
	for _, node := range laidOut.Objects {
		nodes = append(nodes, slices.Concat(node.Body, node.Label)...)
	}
	for _, s := range slices.Concat(wires, labels, nodes) {
		if err := p.take(s); err != nil {
			return err
		}
	}
	return p.EncodePNG(out)
}

// pixelsPerPoint is 2, for sharp text, unless that makes a picture too large for viewers.
func pixelsPerPoint(width, height float64) float64 {
	const longestSide, mostPixels = 32_000, 24e6
	return min(2, longestSide/max(width, height), math.Sqrt(mostPixels/(width*height)))
}

func (p *painter) pixel(point [2]float64) (x, y float64) {
	return (point[0] - p.left) * p.scale, (p.top - point[1]) * p.scale
}

func (p *painter) take(s step) error {
	switch s.Op {
	case "c":
		p.pen = s.Color
	case "C":
		p.fill = s.Color
	case "F":
		p.lettering = lettering{pixels: s.Size * p.scale}
	case "t":
		p.lettering.bold = s.Style&1 != 0
	case "T":
		return p.write(s)
	case "e", "E", "p", "P", "b", "B", "L":
		p.trace(s)
		if s.Op == "E" || s.Op == "P" || s.Op == "B" {
			p.SetHexColor(p.fill)
			p.FillPreserve()
		}
		p.SetHexColor(p.pen)
		p.Stroke()
	}
	return nil
}

func (p *painter) trace(s step) {
	switch s.Op {
	case "e", "E":
		x, y := p.pixel([2]float64(s.Rect[:2]))
		p.DrawEllipse(x, y, s.Rect[2]*p.scale, s.Rect[3]*p.scale)
	case "b", "B":
		for rest := s.Points; len(rest) >= 4; rest = rest[3:] {
			p.LineTo(p.pixel(rest[0]))
			x1, y1 := p.pixel(rest[1])
			x2, y2 := p.pixel(rest[2])
			x3, y3 := p.pixel(rest[3])
			p.CubicTo(x1, y1, x2, y2, x3, y3)
		}
	default:
		for _, point := range s.Points {
			p.LineTo(p.pixel(point))
		}
		if s.Op != "L" {
			p.ClosePath()
		}
	}
}

// write centres text in the room that the layout left for it, which is only an estimate of its width.
func (p *painter) write(s step) error {
	face, err := p.fonts.face(p.lettering)
	if err != nil {
		return err
	}
	switch s.Align {
	case "l":
		s.At[0] += s.Width / 2
	case "r":
		s.At[0] -= s.Width / 2
	}
	x, y := p.pixel(s.At)
	p.SetFontFace(face)
	p.SetHexColor(p.pen)
	// Graphviz escapes a backslash twice: for its drawing operations, then for JSON.
	p.DrawStringAnchored(strings.ReplaceAll(s.Text, `\\`, `\`), x, y, 0.5, 0)
	return nil
}
