package actions

import (
	"math"
	"slices"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// defineVector defines arithmetic on lists of numbers, and on lists of such lists.
func defineVector(s *set) {
	s.define("dot_product(vec_a, vec_b)", func(t *value.Thread, a []value.Value) value.Value { return innerProduct(t, a[0], a[1]) })
	s.define("cosine_sim(vec_a, vec_b)", cosineSimilarity, "cos_sim")
	s.define("get_centroid(vec_list)", centroid)
	s.define("softmax(vec_list)", softmax)
	s.define("sort_by_key(data, reverse?, key_pos?)", func(t *value.Thread, a []value.Value) value.Value {
		if a[2].Given() {
			return sortByColumn(t, []value.Value{value.NewList(value.Items(t, a[0])), a[2], a[1]})
		}
		items := value.Collect(t, a[0])
		builtins.Sort(t, items, value.None, kit.Flag(t, a[1], false))
		return value.NewList(items)
	})
	s.define("dim_reduce_fit(data, dim?)", fitProjection)
	s.define("dim_reduce_apply(data, model)", applyProjection)
}

// isNested tells a list of vectors from a vector.
func isNested(v value.Value, what string) bool {
	items := value.AsList(v, what).Items
	return len(items) > 0 && items[0].List() != nil
}

func asVector(t *value.Thread, v value.Value, what string) []float64 {
	items, each := value.AsList(v, what).Items, "an item of "+what
	vector := make([]float64, len(items))
	for i, item := range items {
		vector[i] = value.AsFloat(t, item, each)
	}
	return vector
}

// asRows reads a list of vectors of one length. A lone vector is one row.
func asRows(t *value.Thread, v value.Value, what string) (rows [][]float64) {
	if !isNested(v, what) {
		return [][]float64{asVector(t, v, what)}
	}
	for i, item := range value.AsList(v, what).Items {
		t.Poll()
		rows = append(rows, asVector(t, item, "a row of "+what))
		requireSameLength(len(rows[0]), len(rows[i]))
		t.CheckItems(len(rows) * len(rows[0])) // the rows may all be one list
	}
	return rows
}

func requireSameLength(a, b int) {
	if a != b {
		value.Raise(value.ValueError, "the vectors differ in length: %d and %d", a, b)
	}
}

func vectorValue(vector []float64) value.Value {
	items := make([]value.Value, len(vector))
	for i, x := range vector {
		items[i] = value.Float(x)
	}
	return value.NewList(items)
}

// innerProduct keeps integers exact, and gives a result for each vector of a nested list.
func innerProduct(t *value.Thread, a, b value.Value) value.Value {
	t.Poll()
	t.Descend()
	defer t.Ascend()
	xs, ys, results := value.AsList(a, "vec_a").Items, value.AsList(b, "vec_b").Items, new(value.List)
	switch {
	case isNested(a, "vec_a"):
		for _, row := range xs {
			results.Append(t, innerProduct(t, row, b))
		}
	case isNested(b, "vec_b"):
		for _, row := range ys {
			results.Append(t, innerProduct(t, a, row))
		}
	default:
		requireSameLength(len(asVector(t, a, "vec_a")), len(asVector(t, b, "vec_b")))
		sum := value.Int(0)
		for i, x := range xs {
			sum = value.Binary(t, value.OpAdd, sum, value.Binary(t, value.OpMul, x, ys[i]))
		}
		return sum
	}
	return results.Value()
}

func dot(a, b []float64) (sum float64) {
	requireSameLength(len(a), len(b))
	for i, x := range a {
		sum += float64(x * b[i]) // the conversion forbids a fused step, so all processors agree
	}
	return sum
}

func cosine(a, b []float64) float64 { return dot(a, b) / (math.Sqrt(dot(a, a)) * math.Sqrt(dot(b, b))) }

// cosineSimilarity compares two lists row by row, and a lone vector with every row.
func cosineSimilarity(t *value.Thread, a []value.Value) value.Value {
	left, right := asRows(t, a[0], "vec_a"), asRows(t, a[1], "vec_b")
	switch leftNested, rightNested := isNested(a[0], "vec_a"), isNested(a[1], "vec_b"); {
	case !leftNested && !rightNested:
		return value.Float(cosine(left[0], right[0]))
	case !leftNested:
		left = slices.Repeat(left, len(right))
	case !rightNested:
		right = slices.Repeat(right, len(left))
	}
	cosines := make([]float64, min(len(left), len(right)))
	for i := range cosines {
		cosines[i] = cosine(left[i], right[i])
	}
	return vectorValue(cosines)
}

func meanRow(rows [][]float64) []float64 {
	mean := make([]float64, len(rows[0]))
	for i := range mean {
		for _, row := range rows {
			mean[i] += row[i]
		}
		mean[i] /= float64(len(rows))
	}
	return mean
}

func centroid(t *value.Thread, a []value.Value) value.Value {
	kit.Require(isNested(a[0], "vec_list"), "vec_list must be a list of one or more vectors")
	rows := asRows(t, a[0], "vec_list")
	mean, closeness := meanRow(rows), 0.0
	for _, row := range rows {
		closeness += cosine(row, mean)
	}
	return value.NewList([]value.Value{vectorValue(mean), value.Float(closeness / float64(len(rows)))})
}

func softmax(t *value.Thread, a []value.Value) value.Value {
	weights := asVector(t, a[0], "vec_list")
	kit.Require(len(weights) > 0, "vec_list is empty")
	largest, sum := slices.Max(weights), 0.0
	for i, x := range weights {
		weights[i] = value.Exp(x - largest) // shifted, so that it cannot overflow
		sum += weights[i]
	}
	for i := range weights {
		weights[i] /= sum
	}
	return vectorValue(weights)
}
