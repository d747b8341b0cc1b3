package actions

import (
	"encoding/base64"
	"encoding/json"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// projection is a model of principal components. A program holds it as JSON in base64.
type projection struct {
	Mean []float64   `json:"mean"`
	Axes [][]float64 `json:"axes"`
}

func (p projection) centred(row []float64) []float64 {
	requireSameLength(len(row), len(p.Mean))
	for i := range row {
		row[i] -= p.Mean[i]
	}
	return row
}

func fitProjection(t *value.Thread, a []value.Value) value.Value {
	rows, dimensions := asRows(t, a[0], "data"), kit.IntOr(t, a[1], 2)
	kit.Require(isNested(a[0], "data") && len(rows[0]) > 0, "data must be a list of one or more vectors")
	kit.Require(dimensions > 0, "dim must be at least 1")
	p, data := projection{Mean: meanRow(rows)}, mat.NewDense(len(rows), len(rows[0]), nil)
	for i, row := range rows {
		data.SetRow(i, p.centred(row))
		kit.Require(!slices.ContainsFunc(row, notFinite), "data must hold only finite numbers")
	}
	var svd mat.SVD
	kit.Require(svd.Factorize(data, mat.SVDThinV), "the principal axes of data cannot be found")
	var axes mat.Dense
	svd.VTo(&axes)
	for i := range min(dimensions, axes.RawMatrix().Cols) {
		p.Axes = append(p.Axes, mat.Col(nil, i, &axes))
	}
	model, err := json.Marshal(p)
	kit.Require(err == nil, "the numbers in data are too large")
	return toBase64(t, model)
}

func notFinite(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }

func applyProjection(t *value.Thread, a []value.Value) value.Value {
	var p projection
	model, err := base64.StdEncoding.DecodeString(value.AsStr(a[1], "model"))
	kit.Require(err == nil && json.Unmarshal(model, &p) == nil && len(p.Axes) > 0,
		"model is not a result of vector.dim_reduce_fit; one that the Python Jaseci made must be fitted again")
	projected := new(value.List)
	for _, row := range asRows(t, a[0], "data") {
		t.Poll()
		row, point := p.centred(row), make([]float64, len(p.Axes))
		for i, axis := range p.Axes {
			point[i] = dot(row, axis)
		}
		projected.Append(t, vectorValue(point))
	}
	return projected.Value()
}
