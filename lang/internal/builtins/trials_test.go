package builtins

import (
	"math"
	"math/big"
	"strings"

	"github.com/jsctl/jsctl/lang/value"
)

var trialKinds = []func(*trials){
	(*trials).arithmetic, (*trials).powers, (*trials).numberFunctions, (*trials).parsing,
	(*trials).slicing, (*trials).sliceChanges, (*trials).textMethods, (*trials).textSearches,
	(*trials).formatSpecs, (*trials).percents, (*trials).sets, (*trials).sorting, (*trials).json,
}

func oneOf[T any](r *trials, choices ...T) T { return choices[r.IntN(len(choices))] }

func (r *trials) word(choices string) string { return oneOf(r, strings.Fields(choices)...) }

// maybe gives one of the words half of the time.
func (r *trials) maybe(choices string) string { return oneOf(r, "", r.word(choices)) }

func (r *trials) small() Value { return value.Int(r.IntN(25) - 12) }

func (r *trials) integer() Value {
	switch r.IntN(5) {
	case 0:
		return value.Int(int64(r.Uint64()) >> r.IntN(64))
	case 1, 2:
		edge := new(big.Int).Lsh(big.NewInt(oneOf[int64](r, 1, -1, 3)), oneOf[uint](r, 31, 32, 53, 61, 62, 63, 64, 130))
		return value.BigInt(edge.Add(edge, big.NewInt(r.Int64N(5)-2)))
	}
	return r.small()
}

func (r *trials) float() Value {
	switch r.IntN(6) {
	case 0:
		return value.Float(oneOf(r, 0, math.Copysign(0, -1), math.Inf(1), math.Inf(-1), math.NaN(), 1e16, 1e-5, 1<<63, 5e-324, 999.9996))
	case 1:
		return value.Float(math.Float64frombits(r.Uint64()))
	case 2:
		return value.Float(r.NormFloat64() * math.Pow10(r.IntN(24)-8))
	}
	return value.Float(float64(r.IntN(40001)-20000) / oneOf[float64](r, 1, 8, 100, 1000))
}

func (r *trials) number() Value {
	return oneOf(r, r.integer(), r.integer(), r.integer(), r.float(), r.float(), r.float(), value.Bool(r.IntN(2) == 0))
}

func (r *trials) drawn(alphabet string, most int) string {
	letters := []rune(alphabet)
	out := make([]rune, r.IntN(most+1))
	for i := range out {
		out[i] = oneOf(r, letters...)
	}
	return string(out)
}

func (r *trials) alphabet() string {
	return oneOf(r, "ab ", "aB1 \t\n\r,-'\"\\\x1c\x7f", "aé日😀 ", "aZßǅİﬁ²٣½_ \u00a0\u2028\u0301")
}

func (r *trials) list(most int, item func() Value) []Value {
	items := make([]Value, r.IntN(most+1))
	for i := range items {
		items[i] = item()
	}
	return items
}

func (r *trials) arithmetic() {
	x, y := r.number(), r.number()
	r.binary(oneOf(r, value.OpAdd, value.OpSub, value.OpMul, value.OpAnd, value.OpOr, value.OpXor), x, y)
	r.binary(oneOf(r, value.OpDiv, value.OpFloorDiv, value.OpMod), x, y)
	r.binary(value.OpEq+value.Op(r.IntN(6)), x, oneOf(r, x, y))
	r.binary(oneOf(r, value.OpShl, value.OpShr), x, value.Int(r.IntN(80)-2))
	op := oneOf(r, value.OpNeg, value.OpPos, value.OpInvert)
	r.add(op.String()+"("+r.show(x)+")", func() Value { return value.Unary(r.t, op, x) })
}

// powers leaves the last digits of a float out, since C libraries differ in them.
func (r *trials) powers() {
	r.binary(value.OpPow, r.integer(), value.Int(r.IntN(70)))
	r.call("pow", r.integer(), r.integer(), r.integer())
	x, y := abs(r.t, r.float()), oneOf(r, r.small(), r.float(), value.Float(r.NormFloat64()))
	r.add("format(pow("+r.show(x, y)+"), '.13g')", func() Value {
		return value.Str(value.Format(r.t, value.Binary(r.t, value.OpPow, x, y), ".13g"))
	})
}

func (r *trials) numberFunctions() {
	r.call(r.word("abs int float round hex bin oct bool str"), r.number())
	r.call("round", r.number(), r.small())
	r.call(r.word("divmod min max"), r.number(), r.number())
	r.call("hash", value.Tuple(r.integer(), value.Float(r.NormFloat64())))
	r.method(r.integer(), r.word("bit_length bit_count as_integer_ratio"))
	r.method(r.float(), r.word("hex is_integer as_integer_ratio"))
	r.method(r.integer(), "to_bytes", r.small(), value.Str(r.word("big little")))
}

func (r *trials) parsing() {
	r.call("int", value.Str(r.maybe("- + 0x 0b -0o 0")+r.drawn("0011٣79aF_ ", 5)), value.Int(oneOf(r, 0, 2, 10, 16, 36)))
	r.call("float", value.Str(r.maybe("- + inf -nan Infinity 0x")+r.drawn("001199..e-_ ", 6)))
}

func (r *trials) bound() Value { return oneOf(r, value.None, r.small(), r.small(), r.integer()) }

func (r *trials) slicing() {
	x := oneOf(r, value.Str(r.drawn(r.alphabet(), 20)), value.Bytes(r.drawn("ab\n", 9)), value.NewList(r.list(9, r.small)),
		value.Tuple(r.list(9, r.small)...))
	key := oneOf(r, r.small(), value.Wrap(&value.Slice{Start: r.bound(), Stop: r.bound(), Step: r.bound()}))
	r.add(r.show(x)+"["+r.show(key)+"]", func() Value { return value.GetItem(r.t, x, key) })
	r.binary(value.OpMul, x, r.small())

	numbers := value.Wrap(&value.Range{Start: r.small().Int(), Stop: r.small().Int(), Step: r.small().Int() | 1})
	part := value.Wrap(&value.Slice{Start: r.bound(), Stop: r.bound(), Step: r.small()})
	r.add(r.show(numbers)+"["+r.show(part)+"]", func() Value { return value.GetItem(r.t, numbers, part) })
	r.binary(value.OpIn, r.small(), numbers)
}

func (r *trials) sliceChanges() {
	x, items := value.NewList(r.list(9, r.small)), value.NewList(r.list(4, r.small))
	key := value.Wrap(&value.Slice{Start: r.bound(), Stop: r.bound(), Step: oneOf(r, value.None, r.small())})
	r.change(x, "x["+r.show(key)+"] = "+r.show(items), func() { value.SetItem(r.t, x, key, items) })
	r.change(x, "del x["+r.show(key)+"]", func() { value.DelItem(r.t, x, key) })
	name, args := r.word("pop remove index count"), []Value{r.small()}
	if r.IntN(3) == 0 {
		name, args = r.word("insert index"), append(args, r.small())
	}
	r.change(x, "x."+name+"("+r.show(args...)+")", func() { value.CallMethod(r.t, x, name, args...) })
}

// texts returns a maker of strings, or of bytes, from one alphabet.
func (r *trials) texts() func(most int) Value {
	alphabet, as := r.alphabet(), oneOf(r, value.Str, value.Str, value.Bytes)
	return func(most int) Value { return as(r.drawn(alphabet, most)) }
}

func (r *trials) textMethods() {
	text := r.texts()
	r.method(text(9), r.word("lower upper title capitalize swapcase casefold strip lstrip rstrip split rsplit splitlines expandtabs"))
	r.method(text(3), r.word("isalpha isdigit isalnum isspace islower isupper istitle isascii isdecimal isnumeric isprintable isidentifier"))
	r.method(text(9), r.word("strip lstrip rstrip partition rpartition removeprefix removesuffix split rsplit"), text(2))
	r.method(text(12), r.word("split rsplit"), oneOf(r, value.None, text(2)), value.Int(r.IntN(5)-1))
	r.method(text(5), r.word("center ljust rjust"), r.small(), text(1))
	r.method(text(5), r.word("zfill expandtabs splitlines"), r.small())
	r.method(text(2), "join", value.NewList(r.list(3, func() Value { return text(2) })))
	encoding, errors := value.Str(r.word("utf-8 ascii latin-1 utf-16-be")), value.Str(r.word("strict ignore replace"))
	r.method(value.Str(r.drawn(r.alphabet(), 4)), "encode", encoding, errors)
	r.method(value.GetSlice(r.t, value.Bytes(r.drawn("aé日😀", 4)), r.small(), r.small(), value.None), "decode", encoding, errors)
}

func (r *trials) textSearches() {
	text := r.texts()
	r.method(text(20), r.word("find rfind index rindex count startswith endswith"), append([]Value{text(2)}, r.list(2, r.bound)...)...)
	r.method(text(9), "replace", text(2), text(2), r.small())
	r.binary(oneOf(r, value.OpIn, value.OpLt, value.OpGe, value.OpEq, value.OpAdd), text(2), text(3))
}

func (r *trials) formatSpecs() {
	layout := r.maybe("< > ^ = *< é^ 0= 0>") + r.maybe("+ -") + r.maybe("# z") + r.maybe("0") + r.maybe("1 7 12 13") + r.maybe(", _")
	r.call("format", r.integer(), value.Str(layout+r.maybe("d b o x X n e f %")))
	r.call("format", r.float(), value.Str(layout+r.maybe(".0 .1 .2 .5 .17")+r.maybe("e E f F g G n %")))
	r.call("format", value.Str(r.drawn("aé", 5)), value.Str(r.maybe("< > ^ *> 0 +")+r.maybe("3 8")+r.maybe(".0 .2")+r.maybe("s d")))
	field := func() string {
		return r.maybe("x {{ }}") + "{" + r.maybe("0 1 2 0.real 1[0] name") + r.maybe("!r !a") + r.maybe(":>5 :{0} :*^{} :") + "}"
	}
	r.method(value.Str(field()+oneOf(r, "", "}", field())), "format", r.small(), value.Str("é"))
}

func (r *trials) percents() {
	template := "<%" + r.drawn("-+ #0", 2) + r.maybe("1 6 12") + r.maybe(". .0 .3") + r.word("d i x X o e f g G s r a") + r.maybe("%% % %s >")
	r.binary(value.OpMod, value.Str(template), oneOf(r, r.number(), r.number(), value.Str("é'"), value.Tuple(r.list(2, r.number)...)))
}

// sets are made from lists, since the order of a set depends on how it was built.
func (r *trials) sets() {
	item := func() Value { return value.Int(r.IntN(120) - 10) }
	a, b := value.NewList(r.list(30, item)), value.NewList(r.list(oneOf(r, 3, 30), item))
	op := oneOf(r, value.OpOr, value.OpAnd, value.OpSub, value.OpXor, value.OpLe, value.OpGt)
	r.add("set("+r.show(a)+") "+op.String()+" set("+r.show(b)+")", func() Value {
		return value.Binary(r.t, op, newSet(r.t, a).Value(), newSet(r.t, b).Value())
	})
}

func (r *trials) sorting() {
	word := func() Value { return value.Str(oneOf(r, "", "prefix..") + r.drawn("abé\x00", 3)) }
	half := func() Value { return value.Float(float64(r.small().Int()) / oneOf[float64](r, 2, -2)) }
	mixed := func() Value { return oneOf(r, half(), r.small()) }
	item := oneOf(r, r.small, word, half, mixed, func() Value { return value.Tuple(r.small(), word()) })
	items, reverse := r.list(oneOf(r, 8, 8, 8, 150), item), value.Bool(r.IntN(2) == 0)
	key := r.word("None None str bool")
	r.add("sorted("+r.show(value.NewList(items))+", key="+key+", reverse="+r.show(reverse)+")", func() Value {
		Sort(r.t, items, Lookup(key), reverse.Bool())
		return value.NewList(items)
	})
}

func (r *trials) document(depth int) Value {
	inner := func() Value { return r.document(depth - 1) }
	switch r.IntN(2 + 2*min(depth, 1)) {
	case 0:
		return oneOf(r, r.number(), value.None)
	case 1:
		return value.Str(r.drawn(r.alphabet(), 4))
	case 2:
		return value.NewList(r.list(3, inner))
	}
	dict := value.NewDict(0)
	for _, item := range r.list(3, inner) {
		dict.Set(r.t, oneOf(r, value.Str(r.drawn("aé", 2)), r.small()), item)
	}
	return dict.Value()
}

func (r *trials) json() {
	v, style, options := r.document(2), value.JSONStyle{}, ""
	if r.IntN(2) == 0 {
		style, options = value.JSONStyle{Multiline: true, Indent: " ", Unicode: true}, ", indent=1, ensure_ascii=False"
	}
	written := value.Str(string(value.AppendJSON(r.t, nil, v, style)))
	r.add("json.dumps("+r.show(v)+options+")", func() Value { return written })

	damaged := []rune(written.Str())
	damaged[r.IntN(len(damaged))] = oneOf(r, []rune(` "\[}:.e-1`)...)
	text := oneOf(r, written.Str(), string(damaged))
	if strings.Contains(text, `\ud8`) || strings.Contains(text, `\ude`) {
		text = written.Str() // half a surrogate pair has no place in UTF-8
	}
	r.add("json.loads("+r.show(value.Str(text))+")", func() Value {
		parsed, err := value.ParseJSON(text)
		if err != nil {
			value.Raise(value.NewBuiltinClass("JSONDecodeError", nil, value.ValueError), "%v", err)
		}
		return parsed
	})
}
