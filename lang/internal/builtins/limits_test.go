package builtins

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/value"
)

func call(t *Thread, name string, args ...Value) Value { return value.Apply(t, Lookup(name), args...) }

func holdingItself() Value {
	list := value.NewList([]Value{value.None})
	list.List().Items[0] = list
	return list
}

func nested(depth int, wrap func(Value) Value) Value {
	v := value.Int(0)
	for range depth {
		v = wrap(v)
	}
	return v
}

func TestGrowthIsRefusedByName(t *testing.T) {
	th := newThread(t)
	th.Limits.ListItems, th.Limits.StringBytes = 1000, 1000
	huge, ab, long := value.Int(int64(1e12)), value.Str("ab"), value.Str(strings.Repeat("a", 900))
	endless := call(th, "range", huge)
	binary := func(op value.Op, x, y Value) func() { return func() { value.Binary(th, op, x, y) } }
	method := func(self Value, name string, args ...Value) func() {
		return func() { value.CallMethod(th, self, name, args...) }
	}
	deepTuple := nested(5000, func(v Value) Value { return value.Tuple(v) })
	deepMap := func() Value {
		return nested(5000, func(v Value) Value { return call(th, "map", Lookup("abs"), oneIterable(v)) })
	}
	cases := map[string][]func(){
		"string": {
			binary(value.OpMul, ab, huge), binary(value.OpAdd, long, long), binary(value.OpMod, value.Str("%999999999999d"), huge),
			method(ab, "center", huge), method(ab, "zfill", huge), method(long, "replace", value.Str("a"), long),
			method(long, "join", value.Tuple(ab, ab, ab)), method(value.Str("\t"), "expandtabs", huge), method(huge, "to_bytes", huge),
			func() { value.Format(th, value.Float(1), ".999999999999f") },
			func() { call(th, "bytes", huge) },
			func() { value.Repr(th, nested(99, func(v Value) Value { return value.Tuple(v, v) })) },
		},
		"items": {
			binary(value.OpMul, holdingItself(), huge), method(value.NewList(nil), "extend", endless),
			method(value.DictClass.Value(), "fromkeys", endless),
			func() { call(th, "set", endless) },
			func() { call(th, "sorted", call(th, "iter", endless)) },
		},
		"int": {
			binary(value.OpPow, value.Int(9), value.Binary(th, value.OpPow, value.Int(9), value.Int(99))),
			binary(value.OpPow, value.Int(-2), huge), binary(value.OpShl, value.Int(1), huge),
			func() { call(th, "int", value.Str(strings.Repeat("9", 2e6))) },
			func() { nested(99, func(v Value) Value { return squareAndMore(th, v) }) },
		},
		"nesting": {
			binary(value.OpEq, holdingItself(), holdingItself()), binary(value.OpLt, holdingItself(), holdingItself()),
			func() { value.Hash(th, deepTuple) },
			func() { value.IsInstance(th, ab, deepTuple) },
			func() { call(th, "next", deepMap()) },
		},
	}
	for limit, attempts := range cases {
		for i, attempt := range attempts {
			if err := th.Try(attempt); err == nil || err.Fatal != nil {
				t.Errorf("%s, case %d: got %v", limit, i, err)
			} else if message := value.ToStr(th, err.Exception); !strings.Contains(message, "-limits "+limit+"=") {
				t.Errorf("%s, case %d: got %q", limit, i, message)
			}
		}
	}
}

func oneIterable(v Value) Value {
	if v.IsInt() {
		return value.Tuple(v)
	}
	return v
}

func squareAndMore(t *Thread, v Value) Value {
	return value.Binary(t, value.OpAdd, value.Binary(t, value.OpMul, v, v), value.Int(2))
}

func TestLongWorkCanBeInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	th := value.NewThread(ctx, host.Sealed{}, io.Discard, io.Discard)
	defer th.Close()
	cancel()
	endless := value.Wrap(&value.Range{Start: 1, Stop: 1 << 62, Step: 1})
	doubling := func() Value { return nested(99, func(v Value) Value { return value.Tuple(v, v) }) }
	for name, work := range map[string]func(){
		"sum":     func() { call(th, "sum", endless) },
		"max":     func() { call(th, "max", endless) },
		"all":     func() { call(th, "all", endless) },
		"filter":  func() { call(th, "next", call(th, "filter", Lookup("callable"), endless)) },
		"in":      func() { value.Contains(th, call(th, "iter", endless), value.None) },
		"compare": func() { value.Equal(th, doubling(), doubling()) },
		"hash":    func() { value.Hash(th, doubling()) },
	} {
		if err := th.Try(work); err == nil || err.Fatal != context.Canceled {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// Any member can be called on anything through its class, as in list.append(3, 4).
func TestNoArgumentsCauseAnInternalError(t *testing.T) {
	th := value.NewThread(context.Background(), host.Sealed{}, io.Discard, io.Discard)
	defer th.Close()
	th.Limits.ListItems, th.Limits.StringBytes, th.Limits.IntBits = 1000, 1000, 1000
	samples := func() []Value {
		dict := call(th, "dict", value.Tuple(value.Str("ab")))
		return []Value{
			value.None, value.True, value.Int(-1 << 63), value.Int(2), value.Binary(th, value.OpShl, value.Int(1), value.Int(70)),
			value.Float(-1.5), value.Str(""), value.Str("é{}"), value.Bytes("\xff"), value.Tuple(value.Int(1)), holdingItself(),
			dict, value.CallMethod(th, dict, "items"), call(th, "set", value.Str("a")), call(th, "range", value.Int(3)),
			call(th, "slice", value.Int(1)), call(th, "bytearray", value.Int(2)), call(th, "OSError"), Lookup("int"), Lookup("len"),
		}
	}
	functions := map[string]Value{}
	for _, name := range Names() {
		v := Lookup(name)
		if class := v.Class(); class != nil {
			for _, member := range class.OwnNames() {
				functions[name+"."+member] = value.GetAttr(th, v, member)
			}
			if class.IsSubclass(value.Exception) && len(class.OwnNames()) == 0 {
				continue
			}
		}
		functions[name] = v
	}
	for name, fn := range functions {
		all := samples()
		for i, x := range all {
			for j, y := range all {
				args := []Value{x, y, all[(i+j)%len(all)]}
				for n := 1; n <= len(args); n++ {
					if err := th.Try(func() { value.Call(th, fn, args[:n], nil) }); err != nil && err.Fatal != nil {
						t.Fatalf("%s%s: %v", name, value.Repr(th, value.Tuple(args[:n]...)), err.Fatal)
					}
				}
			}
		}
	}
}
