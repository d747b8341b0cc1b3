package kit

import (
	"github.com/jsctl/jsctl/lang/value"
)

// First is a function that gives its first argument.
func First(_ *Thread, a []Value) Value { return a[0] }

// Flag is the truth of an optional argument.
func Flag(t *Thread, v Value, fallback bool) bool {
	if !v.IsSet() {
		return fallback
	}
	return value.Truth(t, v)
}

// IntOr is an optional argument that must be an int or None.
func IntOr(t *Thread, v Value, fallback int) int {
	if !v.Given() {
		return fallback
	}
	return value.AsInt(t, v, "")
}

// FloatOr is an optional argument that must be a number or None.
func FloatOr(t *Thread, v Value, fallback float64) float64 {
	if !v.Given() {
		return fallback
	}
	return value.AsFloat(t, v, "")
}

// StrOr is an optional argument that must be a string or None.
func StrOr(v Value, what, fallback string) string {
	if !v.Given() {
		return fallback
	}
	return value.AsStr(v, what)
}

// Keyed applies an optional key function.
func Keyed(t *Thread, key, item Value) Value {
	if key.Given() {
		return value.Apply(t, key, item)
	}
	return item
}

// Named returns what a function took as **named, which is empty if there was none.
func Named(named Value) *value.Dict {
	if dict := named.Dict(); dict != nil {
		return dict
	}
	return new(value.Dict)
}

// Strs returns strings as values.
func Strs(texts []string) []Value {
	items := make([]Value, len(texts))
	for i, text := range texts {
		items[i] = value.Str(text)
	}
	return items
}

// Require raises ValueError unless the condition holds.
func Require(condition bool, message string) {
	if !condition {
		value.Raise(value.ValueError, "%s", message)
	}
}

// Must raises an error from the host as an OSError.
func Must(err error) {
	if err != nil {
		value.RaiseOS(err)
	}
}
