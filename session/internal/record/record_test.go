package record

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/vmihailenco/msgpack/v5"
)

// samples holds every form of value, as an export writes it.
var samples = []string{
	`null`, `[true,false,0,-33,128,70000,-5000000000,{"$int":"0x7fffffffffffffff"},{"$int":"-0x10000000000000000"}]`,
	`[1.0,-0.0,1e+100,{"$float":"NaN"},{"$float":"-Inf"}]`, `["","é\"\\\n\u001b",{"$text":"/w=="},{"$bytes":"AAE="}]`,
	`{"a":{},"$pairs":["$b",2,3,4]}`, `[{"$tuple":[]},{"$set":[1]},{"$frozenset":[{"$tuple":[1,2]}]},{"$range":[0,5,2]}]`,
	`{"$object":[1,"Point",{"x":{"$unset":[]},"self":{"$again":0}}]}`, `[{"$member":["Colour","RED",1]},{"$type":[0,"int"]}]`,
	`{"$native":["datetime.date",{"$tuple":[2020,1,2]}]}`, `{"$element":"1000001000000000"}`, `"` + strings.Repeat("long", 20_000) + `"`,
}

func fromJSON(t testing.TB, text []byte) []byte {
	data, err := new(JSONReader).Item(nil, text)
	if err != nil {
		t.Fatalf("%.200s: %v", text, err)
	}
	return data
}

func toJSON(data []byte) ([]byte, error) {
	w := JSONWriter{Reader: NewReader(data)}
	text := w.Item(nil)
	return text, w.Done()
}

// recode decodes one value and encodes it again. It gives nil for data that the decoder refuses.
func recode(t *testing.T, data []byte) (again []byte) {
	thread := value.NewThread(context.Background(), host.Sealed{}, io.Discard, io.Discard)
	defer thread.Close()
	g := graph.NewScratch()
	raised := thread.Try(func() {
		decoder := Decoder{Thread: thread, Graph: g, Shared: func(graph.ID) value.Value { return value.None }}
		decoder.Element = func(id graph.ID) *graph.Element { g.Root().ID = id; return &g.Root().Element }
		values := make([]value.Value, 1)
		if decoder.Fields(data, values, new(Contents)); decoder.Finish() == nil {
			encoder := Encoder{Thread: thread, Graph: g, Reach: func(*graph.Element) {}, Share: func(value.Value, bool) graph.ID { return 0 }}
			again, _ = encoder.Fields(values)
		}
	})
	if raised != nil && (raised.Fatal == nil || !strings.Contains(raised.Fatal.Error(), "cannot load a stored value")) {
		t.Fatalf("%q: %+v", data, raised)
	}
	return again
}

func TestValuesSurviveEveryTranslation(t *testing.T) {
	for _, sample := range samples {
		data := fromJSON(t, []byte(sample))
		if text, err := toJSON(recode(t, data)); err != nil || string(text) != sample {
			t.Errorf("%.200s came back as %.200s: %v", sample, text, err)
		}
		for library := msgpack.NewDecoder(bytes.NewReader(data)); ; {
			if err := library.Skip(); err == io.EOF {
				break
			} else if err != nil {
				t.Fatalf("%.200s is not msgpack: %v", sample, err)
			}
		}
	}
}

func TestHostileDataIsRefused(t *testing.T) {
	for name, data := range map[string]string{
		"a huge length":     "\xdd\xff\xff\xff\xff",
		"nested lengths":    strings.Repeat("\xdc\xff\xff", 30_000),
		"endless nesting":   strings.Repeat("\x91", 300_000) + "\xc0",
		"a tail":            "123",
		"a dangling number": "\x91\xd4\x01\x0c\x05",
	} {
		var plain any
		if recode(t, []byte(data)) != nil || Unmarshal([]byte(data), &plain) == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func TestDeltasAreExactAndShort(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for size := 1; size < 5000; size += 37 {
		base := make([]byte, size)
		_, _ = random.Read(base)
		at := int(random.Uint64() % uint64(size))
		target := slices.Concat([]byte("head"), base[:at], []byte("middle"), base[at+1:])
		delta := Delta(base, target)
		if got, err := Patch(base, delta); err != nil || !bytes.Equal(got, target) || len(delta) > 64 {
			t.Fatalf("size %d: a delta of %d bytes: %v", size, len(delta), err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, sample := range samples[:len(samples)-1] {
		f.Add(fromJSON(f, []byte(sample)))
		f.Add([]byte(sample))
	}
	var page PageWriter
	page.Start(value.NodeClass)
	page.Add(3, &Entry{Layout: Layout{"item", []string{"n"}}.Append(nil), Access: AppendAccess(nil, &graph.Meta{}), Sides: [2]Side{{Count: 1, Tail: AppendLinks(nil, Link{}, []Link{{1, 2, "road", true}})}}})
	f.Add(page.Finish())
	f.Fuzz(func(t *testing.T, data []byte) {
		if again := recode(t, data); again != nil {
			text, err := toJSON(again)
			if err != nil || recode(t, again) == nil || json.Valid(text) && recode(t, fromJSON(t, text)) == nil {
				t.Fatalf("%q was encoded as %q, which cannot be read: %v", data, again, err)
			}
		}
		if json.Valid(data) {
			_, _ = new(JSONReader).Item(nil, data)
		}
		_, _ = toJSON(data)
		_, _ = Patch(data, data)
		_, _ = ParseLinks(nil, Link{}, data)
		_ = Unmarshal(data, new(map[string]any))
		for kind := value.NodeClass; kind <= value.EdgeClass; kind++ {
			parsed, err := ParsePage(data, kind)
			for slot := range PageLen {
				if entry := (Entry{}); err == nil && parsed.Has(slot) {
					parsed.Entry(slot, &entry)
					_, _ = ParseAccess(entry.Access, 0)
					_, _ = ParseLinks(nil, Link{}, entry.Sides[0].Tail)
				}
			}
		}
	})
}
