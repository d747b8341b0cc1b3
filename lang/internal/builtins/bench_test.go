package builtins

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/jsctl/jsctl/lang/value"
)

// workload returns ten thousand values of one kind, in no order.
func workload(kind string) []Value {
	random := rand.New(rand.NewPCG(1, 2))
	items := make([]Value, 10_000)
	for i := range items {
		n := random.IntN(len(items))
		word := value.Str("word" + strconv.Itoa(n))
		items[i] = map[string]Value{
			"ints": value.Int(n), "strings": word, "tuples": value.Tuple(value.Int(n%100), word),
			"objects": value.NewInstance(value.ObjectClass).Value(),
		}[kind]
	}
	return items
}

func eachKind(b *testing.B, kinds []string, work func(t *Thread, items []Value)) {
	for _, kind := range kinds {
		b.Run(kind, func(b *testing.B) {
			t, items := newThread(b), workload(kind)
			b.ReportAllocs()
			for b.Loop() {
				work(t, items)
			}
		})
	}
}

func BenchmarkCountInDict(b *testing.B) {
	eachKind(b, []string{"ints", "strings", "tuples", "objects"}, func(t *Thread, items []Value) {
		counts := value.NewDict(0)
		for _, item := range items {
			counts.Set(t, item, value.Int(counts.Get(t, item).Int()+1))
		}
	})
}

func BenchmarkVisitedSet(b *testing.B) {
	eachKind(b, []string{"ints", "strings", "tuples", "objects"}, func(t *Thread, items []Value) {
		seen := value.NewSet()
		for _, item := range items {
			if !seen.Has(t, item) {
				seen.Add(t, item)
			}
		}
	})
}

func BenchmarkSorted(b *testing.B) {
	eachKind(b, []string{"ints", "strings", "tuples"}, func(t *Thread, items []Value) { call(t, "sorted", value.NewList(items)) })
}

func BenchmarkJoinAndSplit(b *testing.B) {
	eachKind(b, []string{"strings"}, func(t *Thread, items []Value) {
		value.CallMethod(t, value.CallMethod(t, value.Str(" "), "join", value.NewList(items)), "split")
	})
}

func BenchmarkAddToString(b *testing.B) {
	eachKind(b, []string{"strings"}, func(t *Thread, items []Value) {
		s := value.Str("")
		for _, item := range items {
			s = value.InPlace(t, value.OpAdd, s, item)
		}
	})
}

func BenchmarkListAsQueue(b *testing.B) {
	eachKind(b, []string{"ints"}, func(t *Thread, items []Value) {
		queue := new(value.List)
		for _, item := range items {
			queue.Append(t, item)
		}
		for range items {
			queue.Remove(0)
		}
	})
}
