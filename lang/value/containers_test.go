package value

import (
	"context"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/lang/host"
)

func newTestThread(t *testing.T) *Thread {
	th := NewThread(context.Background(), host.Sealed{}, io.Discard, io.Discard)
	t.Cleanup(th.Close)
	return th
}

// keyNumber gives a fresh value each time, and for an int one of the types that equal it.
func keyNumber(random *rand.Rand, n int) Value {
	switch {
	case n%3 == 1:
		return Str("key" + strconv.Itoa(n))
	case n%3 == 2:
		return Tuple(Int(n), Str("é"))
	case random.IntN(2) == 0:
		return Float(float64(n << 20))
	}
	return Int(n << 20)
}

func TestDictAndSetFollowAModel(t *testing.T) {
	th, random := newTestThread(t), rand.New(rand.NewPCG(1, 2))
	for _, keys := range []int{3, 12, 40, 300} {
		dict, set := NewDict(random.IntN(20)), NewSet()
		var model []int // in order of insertion
		for step := range 10_000 {
			n := random.IntN(keys)
			key, at := keyNumber(random, n), slices.Index(model, n)
			if dict.Get(th, key).IsSet() != (at >= 0) || set.Has(th, key) != (at >= 0) {
				t.Fatalf("step %d: wrong about whether %s is there", step, Repr(th, key))
			}
			switch choice := random.IntN(10); {
			case choice < 5:
				dict.Set(th, key, Int(n))
				if set.Add(th, key); at < 0 {
					model = append(model, n)
				}
			case choice < 8 && at >= 0:
				dict.Delete(th, key)
				set.Remove(th, key)
				model = slices.Delete(model, at, at+1)
			case choice == 8 && len(model) > 0:
				last, _ := dict.PopLast()
				set.Remove(th, last)
				model = model[:len(model)-1]
			case choice == 9:
				dict, set = dict.Clone(), set.Clone()
			}
			var got []int
			for _, v := range dict.All() {
				got = append(got, int(v.Int()))
			}
			if !slices.Equal(got, model) || dict.Len() != len(model) || set.Len() != len(model) {
				t.Fatalf("step %d: got %v and a set of %d, want %v", step, got, set.Len(), model)
			}
		}
	}
}

func TestLookUpsDoNotAllocate(t *testing.T) {
	th, dict, set := newTestThread(t), NewDict(0), NewSet()
	keys := []Value{Int(7), Str("seven"), Tuple(Int(1), Str("a")), NewInstance(ObjectClass).Value()}
	for _, key := range keys {
		dict.Set(th, key, None)
		set.Add(th, key)
	}
	allocations := testing.AllocsPerRun(10, func() {
		for _, key := range keys {
			dict.Get(th, key)
			dict.GetStr("seven")
			set.Has(th, key)
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestConcatLeavesEarlierStringsAlone(t *testing.T) {
	th, random := newTestThread(t), rand.New(rand.NewPCG(3, 4))
	values, wanted := []Value{Str("")}, []string{""}
	for step := range 2000 {
		i, piece := max(len(values)-1-random.IntN(3), 0), strconv.Itoa(step)
		values, wanted = append(values, Concat(th, values[i], Str(piece))), append(wanted, wanted[i]+piece)
	}
	for i, v := range values {
		if v.Str() != wanted[i] {
			t.Fatalf("string %d is %q, want %q", i, v.Str(), wanted[i])
		}
	}
}

func TestAddingToStringsCopiesRarely(t *testing.T) {
	th, piece := newTestThread(t), Str("abcdefgh")
	allocations := testing.AllocsPerRun(1, func() {
		a, b := Str("a"), Str("b")
		for range 20_000 {
			a, b = InPlace(th, OpAdd, a, piece), Binary(th, OpAdd, b, piece)
		}
	})
	if allocations > 100 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestIndexingWideStringsInAnyOrder(t *testing.T) {
	th, random := newTestThread(t), rand.New(rand.NewPCG(5, 6))
	var texts []Value
	for i := range 6 {
		texts = append(texts, Str(strings.Repeat("aé日😀z", 3+i)))
	}
	for range 5000 {
		s := texts[random.IntN(len(texts))]
		runes := []rune(s.Str())
		i := random.IntN(len(runes))
		if got := GetItem(th, s, Int(i)).Str(); got != string(runes[i]) || Len(th, s) != len(runes) {
			t.Fatalf("%s[%d] is %s", s.Str(), i, got)
		}
	}
}

func TestParseJSONBoundsNesting(t *testing.T) {
	for _, opener := range []string{"[", `{"a":`} {
		if _, err := ParseJSON(strings.Repeat(opener, 200_000)); err == nil || !strings.Contains(err.Error(), "-limits nesting=") {
			t.Errorf("%s: got %v", opener, err)
		}
	}
}
